//! The topics of a typed text, and one topic over time.

use kindling_recipe::Result;
use kindling_recipe::report::{Bars, Block, Figure, Passage, Scale};
use kindling_recipe::tools::{Answer, Control, Field, Form, Tool};
use kindling_recipe::words::{percent, plural};
use kindling_runtime::no_tool;

use super::TopicModel;
use super::mixes::main_topic;

pub(super) const OVER_TIME: &str = "Over time";
const MAX_BARS: usize = 5;
const MARKED_BYTES: usize = 3000;

pub(super) fn declare(model: &TopicModel) -> Vec<Tool> {
    // The model holds no text of the person's, so the example is made of the two largest topics' words.
    let tops = model.top_terms(4);
    let terms = tops.iter().flatten().take(6);
    let example: Vec<&str> = terms.map(|(term, _)| &**term).collect();
    let mix = Tool {
        key: "mix".into(),
        title: "Topics of a text".into(),
        help: "Type or paste any text.".into(),
        fields: vec![Field::new("text", "Text", Control::Paragraph, example.join(", "))],
        ..Tool::default()
    };
    let choices = (0..).zip(model.names()).map(|(topic, name): (u32, _)| (topic.to_string(), name)).collect();
    let trend = model.trends.as_ref().map(|_| Tool {
        key: "trend".into(),
        title: "Follow a topic".into(),
        help: "See when it was written about.".into(),
        tab: Some(OVER_TIME.into()),
        fields: vec![Field::new("topic", "Topic", Control::Choice(choices), "0")],
        ..Tool::default()
    });
    [mix].into_iter().chain(trend).collect()
}

pub(super) fn ask(model: &TopicModel, tool: &str, form: &Form) -> Result<Answer> {
    match (tool, &model.trends) {
        ("mix", _) => mix(model, form.text("text")),
        ("trend", Some(trends)) => {
            let names = model.names();
            let topic = (form.number("topic").unwrap_or(0.0) as usize).min(names.len() - 1);
            let (title, plot) = (format!("Topic {}", names[topic]), trends.plot([(topic, &names[topic])]));
            let blocks = vec![Block::new(title, "How much of an average text is on it.", plot).wide()];
            Ok(Answer { blocks, ..Answer::default() })
        }
        _ => Err(no_tool(tool)),
    }
}

fn mix(model: &TopicModel, text: &str) -> Result<Answer> {
    let mut reader = model.dictionary.reader()?;
    let (terms, mut inference) = (model.dictionary.read(&mut reader, text).0, model.lda.inference());
    let mix = inference.mix(&terms).to_vec();
    let Some(main) = main_topic(&mix) else {
        let detail = match text.trim() {
            "" => "Type a few words.",
            _ => "None of these words is in any topic. Try words that the texts use.",
        };
        return Ok(Answer { headline: "No topic".into(), detail: detail.into(), ..Answer::default() });
    };
    let names = model.names();
    let mut bars: Vec<_> = names.iter().cloned().zip(mix.iter().copied().map(f64::from)).collect();
    bars.sort_by(|a, b| b.1.total_cmp(&a.1));
    bars.truncate(bars.iter().take(MAX_BARS).filter(|(_, share)| *share >= 0.01).count().max(1));
    let passage =
        Passage { title: String::new(), pieces: model.marked(&mut reader, &mut inference, main, text, MARKED_BYTES) };
    Ok(Answer {
        headline: format!("Topic {}", names[main]),
        detail: format!("It has {} of {}.", percent(mix[main].into()), plural(terms.len(), "known word")),
        blocks: vec![
            Block::new("Its mix", "", Figure::Bars(Bars { bars, scale: Scale::Share })),
            Block::new(format!("Words of topic {}", main + 1), "", Figure::Passages(vec![passage])),
        ],
        remedy: None,
    })
}

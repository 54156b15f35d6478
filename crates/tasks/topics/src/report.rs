//! What the topics are, in words, figures and tables.

use kindling_features::language::warning_for_column;
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{
    Axis, BarSet, Bars, Block, Figure, Mark, Passage, Plot, Remedy, Report, Scale, Section, Series, Warning,
};
use kindling_recipe::words::{count, percent, plural, quoted};
use kindling_runtime::Outcome;
use kindling_table::{Column, Table};
use serde_json::json;

use super::mixes::{TopicShares, main_topic};
use super::tools::OVER_TIME;
use super::trends::{Timeline, Trends};
use super::typical::{Example, TypicalTexts};
use super::{LdaFit, ScoreOfK, TopicAnalysis, TopicModel};

const SHOWN_TERMS: usize = 10;
const LISTED_TERMS: usize = 30;
const SHOWN_BYTES: usize = 400;
const MAX_LINES: usize = 6;
/// With fewer words than this for each topic, the topics are mostly luck.
const WORDS_A_TOPIC: usize = 100;

pub(super) fn conclude(
    run: &TopicAnalysis,
    LdaFit { lda, losses }: LdaFit,
    trials: &[ScoreOfK],
    watch: Watcher,
) -> Result<Outcome> {
    let (rows, topics) = (run.corpus.len(), lda.topics());
    let (mut mixes, mut typical) = (TopicShares::new(rows, topics)?, TypicalTexts::new(&run.corpus, topics));
    let mut timeline = run.source.date.as_ref().and_then(|dates| Timeline::new(dates, topics));
    let mut inference = lda.inference();
    for (row, document) in run.corpus.documents().enumerate() {
        let mix = inference.mix(document);
        mixes.push(mix);
        if let Some(main) = main_topic(mix) {
            typical.offer(row, main, mix[main]);
            timeline.iter_mut().for_each(|timeline| timeline.add(row, mix));
        }
        if row.is_multiple_of(1024) {
            watch(Progress::Share(row as f64 / rows as f64));
        }
    }
    let (column, trends) = (run.source.text.name().into(), timeline.and_then(Timeline::finish));
    let model = TopicModel { column, rows, dictionary: run.dictionary.clone(), lda, trends };

    let (names, coherence) = (model.names(), model.lda.coherence(&run.documents()));
    let section = |title: &str, blocks| Section { title: title.into(), blocks };
    let mut sections = vec![
        section("Topics", overview(&model, &names)),
        section("Typical texts", typical_texts(run, &model, &names, &typical.examples)?),
    ];
    sections.extend(model.trends.as_ref().map(|trends| section(OVER_TIME, over_time(trends, &names))));
    let terms = terms(&model)?;
    sections.push(section("Quality", quality(trials, &names, &coherence, &losses)));

    let wordless = mixes.without_topic();
    let metrics = [
        ("topics", json!(topics)),
        ("documents", json!(rows - wordless)),
        ("words", json!(run.corpus.tokens().len())),
        ("vocabulary", json!(run.dictionary.terms())),
        ("coherence", json!(coherence.iter().sum::<f64>() / topics as f64)),
        ("perplexity", json!(losses.last().map(|&[_, loss]| libm::exp(loss)))),
        ("sizes", json!(model.lda.sizes())),
    ];
    let not_english = (!model.dictionary.rewrite.changes_nothing()).then(|| warning_for_column(&run.source.text));
    let warnings = [little_text_warning(run, topics), model.wordless_warning(wordless), not_english.flatten()];
    let report = Report {
        verdict: format!("{} in {}", plural(topics, "topic"), plural(rows - wordless, "text")),
        detail: detail(&model, &names, trials),
        metrics: metrics.into_iter().map(|(key, value)| (key.into(), value)).collect(),
        warnings: warnings.into_iter().flatten().collect(),
        sections,
    };
    let caption = "Each row's main topic, and the percentage of its words on each topic.";
    Outcome::new(report)
        .with_table(["topics.csv", "Words", "Each topic's likeliest words, with their probabilities."], terms)
        .with_columns(["documents.csv", "Rows", caption], mixes.into_table("topic", &names)?)
        .with_model(model)
}

fn detail(model: &TopicModel, names: &[String], trials: &[ScoreOfK]) -> String {
    let largest = names[0].split_once(' ').unwrap_or_default().1;
    let mut detail = format!("The largest, {}, has {} of the words.", quoted(largest), percent(model.lda.sizes()[0]));
    if let [first, .., last] = trials {
        detail += &format!(" The number was chosen by coherence, from {} to {}.", first.topics, last.topics);
    }
    detail
}

fn bars(names: &[String], values: &[f64], scale: Scale) -> Figure {
    Figure::Bars(Bars { bars: names.iter().cloned().zip(values.iter().copied()).collect(), scale })
}

fn overview(model: &TopicModel, names: &[String]) -> Vec<Block> {
    let sizes = model.lda.sizes();
    let set = |(topic, bars): (usize, _)| BarSet {
        title: format!("Topic {}", topic + 1),
        detail: format!("{} of the words", percent(sizes[topic])),
        bars: Bars { bars, scale: Scale::Share },
    };
    let sets = model.top_terms(SHOWN_TERMS).into_iter().enumerate().map(set).collect();
    vec![
        Block::new("Top words", "Each word's share of its topic.", Figure::BarSets(sets)).wide(),
        Block::new("Sizes", "Each topic's share of all the words.", bars(names, &sizes, Scale::Share)).wide(),
    ]
}

fn typical_texts(
    run: &TopicAnalysis,
    model: &TopicModel,
    names: &[String],
    examples: &[Vec<Example>],
) -> Result<Vec<Block>> {
    let (mut reader, mut inference) = (model.dictionary.reader()?, model.lda.inference());
    let block = |(topic, examples): (usize, &Vec<Example>)| {
        let passage = |&Example { row, share, .. }: &Example| {
            let date = run.source.date.as_ref().and_then(|dates| dates.text(row));
            let date = date.map(|date| format!(", {}", date.split('T').next().unwrap_or_default())).unwrap_or_default();
            Passage {
                title: format!("Row {}{date}: {} on this topic", count(row + 1), percent(share.min(1.0).into())),
                pieces: model.marked(
                    &mut reader,
                    &mut inference,
                    topic,
                    &run.source.text.text(row).unwrap_or_default(),
                    SHOWN_BYTES,
                ),
            }
        };
        Block::new(format!("Topic {}", names[topic]), "", Figure::Passages(examples.iter().map(passage).collect()))
    };
    Ok(examples.iter().enumerate().filter(|(_, examples)| !examples.is_empty()).map(block).collect())
}

fn over_time(trends: &Trends, names: &[String]) -> Vec<Block> {
    let mut topics: Vec<(usize, &String)> = names.iter().enumerate().collect();
    topics.sort_by(|a, b| trends.change(b.0).total_cmp(&trends.change(a.0)));
    let limit = (topics.len() / 2).min(MAX_LINES / 2);
    let caption = |verb| format!("Those that {verb} most from the first third of the time to the last.");
    vec![
        Block::new("Rising topics", caption("gained"), trends.plot(topics.iter().take(limit).copied())).wide(),
        Block::new("Fading topics", caption("lost"), trends.plot(topics.iter().rev().take(limit).copied())).wide(),
    ]
}

fn quality(trials: &[ScoreOfK], names: &[String], coherence: &[f64], losses: &[[f64; 2]]) -> Vec<Block> {
    let plot =
        |x, y, series| Figure::Plot(Plot { x: Axis::new(x, Scale::Linear), y: Axis::new(y, Scale::Linear), series });
    let mut blocks = Vec::new();
    if trials.len() > 1 {
        let points = trials.iter().map(|trial| [trial.topics as f64, trial.coherence]);
        let chosen =
            Series::new("Chosen", Mark::Dots, points.clone().filter(|&[topics, _]| topics == names.len() as f64));
        blocks.push(Block::new(
            "Coherence by number of topics",
            "From a quick trial of each. The choice is the most distinct topics that are about as coherent as the best.",
            plot("Topics", "Coherence", vec![Series::new("Tried", Mark::Line, points), chosen]),
        ));
    }
    let perplexity =
        Series::new("Perplexity", Mark::Line, losses.iter().map(|&[sweep, loss]| [sweep, libm::exp(loss)]));
    let settling = Block::new(
        "Settling",
        "Among how many words the topics leave one guessing. If it still falls steeply at the end, raise “Sweeps”.",
        plot("Sweeps", "Perplexity", vec![perplexity]),
    );
    blocks.push(Block { wide: blocks.is_empty(), ..settling });
    let caption =
        "Whether its ten top words share texts more often (up to 1) or less often (down to -1) than by chance.";
    blocks.push(Block::new("Coherence of each topic", caption, bars(names, coherence, Scale::Linear)).wide());
    blocks
}

fn little_text_warning(run: &TopicAnalysis, topics: usize) -> Option<Warning> {
    let words = run.corpus.tokens().len();
    let fewer = (words / WORDS_A_TOPIC).max(2);
    let remedy = (fewer < topics).then(|| Remedy::amend(format!("Find {fewer} topics"), [("k", fewer.into())]));
    let message = format!(
        "{} has only {} to learn from, which is little for {topics} topics. Another seed may give quite different ones.",
        quoted(run.source.text.name()),
        plural(words, "word")
    );
    let title = "There is little text.";
    (words < topics * WORDS_A_TOPIC).then(|| Warning::new("little_text", title, message).with_remedy(remedy))
}

fn terms(model: &TopicModel) -> Result<Table> {
    let tops = model.top_terms(LISTED_TERMS);
    let rows =
        || (1_u32..).zip(&tops).flat_map(|(topic, top)| top.iter().map(move |(term, weight)| (topic, term, weight)));
    Table::new(vec![
        Column::from_numbers("topic", rows().map(|(topic, ..)| topic.into()).collect()),
        Column::from_texts("word", ColumnType::Text, rows().map(|(_, term, _)| Some(&**term))),
        Column::from_numbers("weight", rows().map(|(.., weight)| (weight * 1e6).round() / 1e6).collect()),
    ])
}

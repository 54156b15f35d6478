use kindling_numeric::random::seeded;
use kindling_recipe::report::Figure;
use kindling_recipe::tools::Form;
use kindling_runtime::ToolInputs;
use kindling_testing::{TestRun, cells, check_model, run_with, study, table};
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

use super::*;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const THEMES: [&str; 3] = [
    "rain storm wind flood cloud snow frost thunder drought forecast hail fog",
    "goal match team coach league striker referee stadium penalty season trophy keeper",
    "bank shares market profit loan price budget trade export tax wages debt",
];

/// Half on the weather. Sport is in the early years, and money, with "central reserve board", in the late ones.
fn headlines() -> Table {
    let (mut random, mut text) = (seeded(1), "published,headline\n2001-01-01,the 42\n".to_owned());
    for row in 0..360 {
        let theme = if row % 2 == 0 { 0 } else { 1 + usize::from(row >= 240) };
        let words: Vec<_> = THEMES[theme].split(' ').collect();
        let drawn: Vec<_> = words.sample(&mut random, 5).copied().collect();
        let phrase = if theme == 2 { " at Central Reserve Board" } else { "" };
        text += &format!("{}-06-15,The {} and the {}{phrase}\n", 2001 + row / 20, drawn[0], drawn[1..].join(" "));
    }
    table(&text)
}

fn topics(table: &Table, mut keys: Value) -> Result<TestRun> {
    keys["task"] = "topics".into();
    run(&study(table, keys))
}

#[test]
fn the_themes_are_found_with_their_number_their_phrases_and_their_times() {
    let study = study(&headlines(), json!({"task": "topics", "phrase_words": 3}));
    let outcome = run(&study).unwrap();
    assert_eq!(outcome.report.verdict, "3 topics in 360 texts");
    let Figure::BarSets(sets) = outcome.figure("Top words") else { panic!() };
    for (set, theme) in sets.iter().zip(THEMES) {
        assert!(set.bars.bars[1..].iter().all(|(word, _)| theme.contains(word)), "{set:?}");
    }
    assert_eq!(sets[2].bars.bars[0].0, "central reserve board");
    assert!(matches!(outcome.figure("Coherence by number of topics"), Figure::Plot(_)));
    let Figure::Plot(rising) = outcome.figure("Rising topics") else { panic!() };
    let line = &rising.series[0];
    assert!(line.name.starts_with("3: central") && line.points[0][1] < 0.01 && line.points[5][1] > 0.45, "{line:?}");
    let Figure::Passages(typical) = outcome.figure(&format!("Topic {}", line.name)) else { panic!() };
    assert!(typical.len() == 3 && typical[0].pieces.iter().any(|piece| piece.0 == "Central Reserve Board"));
    check_model("topics", &study, &outcome);
}

#[test]
fn a_saved_model_gives_the_mixes_of_the_run_and_of_typed_text() {
    let table = headlines();
    let outcome = topics(&table, json!({"k": 3, "phrase_words": 2})).unwrap();
    let (model, mixes) = (outcome.open_model(), outcome.table("documents.csv"));
    let scored = model.score(&table).unwrap().0;
    assert_eq!(cells(&mixes, "topic"), cells(&scored, "prediction"));
    assert_eq!(cells(&mixes, "topic_2_percent"), cells(&scored, "topic_2_percent"));
    assert_eq!(cells(&mixes, "topic_1_percent")[..3], ["", "100", "0"]);
    assert!(cells(&mixes, "topic")[0] == "none" && outcome.warns("empty_documents"));

    let ask = |text: &str| {
        let form = Form { texts: [("text".into(), text.into())].into(), ..Form::default() };
        model.ask("mix", &form, ToolInputs::default()).unwrap()
    };
    let mixed = ask("Rain, hail and fog stop the match");
    let Figure::Bars(mix) = &mixed.blocks[0].figure else { panic!() };
    assert!(mixed.headline.starts_with("Topic 1:") && mixed.detail.ends_with("of 4 known words."), "{mixed:?}");
    assert!(mix.bars[1].0.starts_with("2:") && (mix.bars[1].1 - 0.25).abs() < 0.05, "{mix:?}");
    assert_eq!(ask("zebra").headline, "No topic");
}

#[test]
fn the_most_distinct_topics_within_the_error_of_the_best_are_chosen() {
    let trials = [(3, 3, 0.10), (5, 5, 0.20), (8, 7, 0.19), (12, 7, 0.19), (16, 16, 0.15)];
    assert_eq!(
        choose(&trials.map(|(topics, distinct, coherence)| ScoreOfK { topics, distinct, coherence, error: 0.02 })),
        8
    );
}

#[test]
fn one_huge_document_and_mixed_languages_have_topics() {
    let book = THEMES.map(|theme| format!("{theme} ").repeat(125)).concat();
    let outcome = topics(&table(&format!("id,book\n1,{book}\n")), json!({"k": 3, "text": "book"})).unwrap();
    assert!(outcome.metric("coherence") > 0.99);

    let lines = "1,the rain and the storm are over the town\n2,der Regen und der Sturm sind in der Stadt\n3,北京大学\n";
    let keys = json!({"k": 2, "text": "text", "phrase_words": 3});
    let outcome = topics(&table(&format!("id,text\n{}", lines.repeat(20))), keys).unwrap();
    let words = cells(&outcome.table("topics.csv"), "word");
    assert!(words.contains(&"北京大学".into()) && words.contains(&"regen sturm stadt".into()), "{words:?}");
    assert!(!words.contains(&"und".into()) && !words.contains(&"the".into()), "{words:?}");
}

#[test]
fn more_topics_than_the_text_can_fill_are_a_warning() {
    let outcome = topics(&table("id,text\n1,rain and more storm\n"), json!({"k": 200, "text": "text"})).unwrap();
    assert!(outcome.warns("little_text"));
}

#[test]
fn bad_input_names_the_setting_to_change() {
    let (headlines, numbers) = (headlines(), table("a,b\n1,2\n3,4\n"));
    for (table, keys, wanted) in [
        (&numbers, json!({}), "Choose one as “Text”"),
        (&numbers, json!({"text": "a"}), "“a” holds no words"),
        (&headlines, json!({"date": "headline"}), "another column as “Date”"),
        (&headlines, json!({"min_count": 5000}), "“Least count of a word” (now 5000)"),
        (&headlines, json!({"min_length": 20}), "lower “Shortest word”"),
    ] {
        let message = topics(table, keys).unwrap_err().message;
        assert!(message.contains(wanted), "{message}");
    }
}

#[test]
fn topics_can_be_made_of_corrected_lemmas_of_nouns() {
    let table =
        table(&format!("text\n{}", "The storms flooded the villages.\nThe teams won their matchs.\n".repeat(20)));
    let keys = json!({"task": "topics", "text": "text", "k": 2, "lemmas": true, "correct_spelling": true, "parts_of_speech": "nouns"});
    let outcome = run(&study(&table, keys)).unwrap();
    let mut words = cells(&outcome.table("topics.csv"), "word");
    words.sort();
    words.dedup();
    assert_eq!(words, ["match", "storm", "team", "village"]);
    let form = Form { texts: [("text".into(), "We fear storms.".into())].into(), ..Form::default() };
    let answer = outcome.open_model().ask("mix", &form, ToolInputs::default()).unwrap();
    let Figure::Passages(passages) = &answer.blocks[1].figure else { panic!("no passage") };
    assert_eq!(passages[0].pieces.iter().find(|piece| piece.1 > 0.0).unwrap().0, "storms");
}

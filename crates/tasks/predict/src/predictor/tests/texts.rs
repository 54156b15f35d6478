//! Predicting from text, from the recipe to Try it.

use kindling_numeric::random::seeded;
use kindling_recipe::Result;
use kindling_recipe::model::Trial;
use kindling_recipe::report::Figure;
use kindling_runtime::Study;
use kindling_table::Table;
use kindling_testing::{TestRun, check_model, run_with, study, table};
use rand::RngExt;
use serde_json::{Value, json};

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

const FILLER: [&str; 10] = ["the", "film", "was", "story", "we", "saw", "actors", "music", "really", "today"];

/// The mood is told by one word, unless “not” comes before it. Every 29th is mislabelled, and every 31st is empty.
fn reviews(rows: usize) -> String {
    let mut random = seeded(1);
    let row = |row: usize| {
        let (is_good, is_negated) = (row.is_multiple_of(2), row % 10 < 2);
        let mut filler =
            || (0..3).map(|_| FILLER[random.random_range(0..10_u32) as usize]).collect::<Vec<_>>().join(" ");
        let (not, word) = (if is_negated { "not " } else { "" }, if is_good != is_negated { "great" } else { "awful" });
        let text = if row % 31 == 30 { String::new() } else { format!("{} {not}{word} {}", filler(), filler()) };
        let (mood, stars) = if is_good != (row % 29 == 28) { ("good", 4) } else { ("bad", 1) };
        format!("{text},{},{mood},{}\n", row % 7, stars + row % 3)
    };
    format!("review,weekday,mood,stars\n{}", (0..rows).map(row).collect::<String>())
}

fn moods(table: &Table, models: Value) -> TestRun {
    let keys = json!({"task": "classify", "target": "mood", "ignore": ["weekday", "stars"], "models": models});
    run(&study(table, keys)).unwrap()
}

fn try_text(outcome: &TestRun, text: &str) -> Trial {
    outcome.open_model().try_row(&[("review".into(), text.into())]).unwrap()
}

fn strongest(trial: &Trial) -> &str {
    trial.passages[0].pieces.iter().find(|(_, weight)| *weight == 1.0).map_or("", |(words, _)| words)
}

#[test]
fn text_alone_is_learnt_and_explained_by_its_words() {
    let outcome = moods(&table(&reviews(300)), json!([]));
    assert!(outcome.metric("accuracy") > 0.9 && outcome.report.warnings.is_empty(), "{:?}", outcome.report.warnings);
    let Figure::BarSets(sets) = outcome.figure("The most telling words") else { panic!() };
    let good = sets.iter().find(|set| set.title == "good").unwrap();
    assert!(good.bars.bars.iter().any(|(term, _)| term == "not awful"), "{good:?}");
    assert!(matches!(outcome.figure("The worst mistakes"), Figure::Passages(passages) if passages.len() > 3));

    let trial = try_text(&outcome, "The music was GREAT!");
    assert!(trial.answer.starts_with("good") && trial.reasons[0].0 == "“great”", "{trial:?}");
    assert_eq!(strongest(&trial), "GREAT");
    assert_eq!(trial.passages[0].pieces.iter().map(|(text, _)| &**text).collect::<String>(), "The music was GREAT!");
    assert!(try_text(&outcome, "The music was not great").answer.starts_with("bad"));
    assert!(try_text(&outcome, "Ganz toll").notes[0].starts_with("There is no word here that the model knows"));
    assert!(try_text(&outcome, "").passages.is_empty());
}

#[test]
fn every_learner_takes_text_beside_other_columns() {
    let rows = table(&reviews(120));
    let learners = ["logistic", "linear_svm", "naive_bayes", "decision_tree", "boosted_trees", "neural_net", "stack"];
    let models = learners.map(|kind| json!({"type": kind})).into_iter();
    for model in models.chain([json!({"type": "random_forest", "trees": 20})]) {
        let keys = json!({"task": "classify", "target": "mood", "ignore": ["stars"], "models": [model],
            "validation": {"type": "hold_out", "share": 0.25}});
        let outcome = run(&study(&rows, keys)).unwrap();
        assert!(outcome.metric("auc") > 0.7 && !outcome.warns("not_explained"), "{model}: {}", outcome.metric("auc"));
        // A tree may ask about only one of the two.
        let is_marked = |word| strongest(&try_text(&outcome, &format!("we saw {word} actors"))) == word;
        assert!(is_marked("awful") || is_marked("great"), "{model}");
    }
}

#[test]
fn a_number_is_predicted_from_text() {
    let outcome = run(&study(
        &table(&reviews(200)),
        json!({"task": "regress", "target": "stars", "ignore": ["weekday", "mood"]}),
    ));
    let outcome = outcome.unwrap();
    let guessing = outcome.report.metrics["baseline"]["rmse"].as_f64().unwrap();
    assert!(outcome.metric("rmse") < 0.85 * guessing, "{} against {guessing}", outcome.metric("rmse"));
    assert!(matches!(outcome.figure("The most telling words"), Figure::BarSets(sets) if sets.len() == 2));
}

#[test]
fn one_huge_text_does_no_harm() {
    let huge = (0..200_000).map(|word| format!("w{} ", word % 5000)).collect::<String>();
    let outcome = moods(&table(&format!("{}{huge},1,bad,1\n", reviews(100))), json!([{"type": "naive_bayes"}]));
    assert!(outcome.metric("auc") > 0.75);
    let pieces = &try_text(&outcome, &format!("{huge} great")).passages[0].pieces;
    assert_eq!(pieces.iter().map(|(text, _)| text.len()).sum::<usize>(), huge.len() + 6);
}

#[test]
fn a_model_of_text_is_saved_whole() {
    let steps = json!([{"type": "stop_words", "language": "none", "words": ["the"]}, {"type": "stem"},
        {"type": "ngrams", "shortest": 1}, {"type": "hashing_tf", "buckets": 64}, {"type": "idf"}]);
    let members = json!([{"type": "logistic"}, {"type": "naive_bayes"}]);
    let keys = json!({"task": "classify", "target": "mood", "ignore": ["stars"], "features": steps,
        "models": [{"type": "stack", "members": members}], "validation": {"type": "hold_out"}});
    let study = study(&table(&reviews(60)), keys);
    check_model("text", &study, &run(&study).unwrap());
}

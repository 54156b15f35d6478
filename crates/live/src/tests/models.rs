use kindling::bindings::runner;
use kindling_recipe::live::{Command, Injection, PanelContent};
use kindling_testing::{run_with, study, table};
use serde_json::{Value, json};

use super::Screen;

/// A stream of this scenario, scored by a model that was trained on its first events.
fn with_saved_model(source: &str, recipe: Value) -> Screen {
    let mut screen = Screen::playing(&[("source", source), ("rate", "100"), ("collect", "1500")]);
    screen.send(Command::Collect);
    screen.take(1_500, 1_500);
    let events = table(&String::from_utf8(screen.send(Command::TakeCollected).unwrap()).unwrap());
    let study = study(&events, recipe);
    screen.model = Some(run_with(runner(study.recipe.task), &study).unwrap().open_model());
    screen.set("model", "2");
    screen.take(2_000, 1_000);
    assert!(screen.caption("model").contains("your model “Own”"));
    screen
}

fn latest(screen: &Screen) -> f64 {
    let line = screen.line("model");
    line[line.len() - 4..].iter().sum::<f64>() / 4.0
}

#[test]
fn accuracy_falls_with_a_drift_and_recovers_by_the_rule() {
    for (source, least) in [("clicks", 0.45), ("posts", 0.88)] {
        let mut screen = Screen::playing(&[("source", source)]);
        screen.take(10_000, 5_000);
        let before = latest(&screen);
        assert!(before > least && screen.marks().is_empty(), "{source}: {before}");
        screen.send(Command::Inject(Injection::Drift));
        screen.take(4_500, 5_000);
        assert!(latest(&screen) < before - 0.15 && screen.marks() == ["drift"], "{source}: {}", latest(&screen));
        screen.take(6_000, 5_000);
        assert!(
            latest(&screen) > least - 0.05 && screen.marks() == ["drift", "retrained"],
            "{source}: {}",
            latest(&screen)
        );
    }
}

#[test]
fn a_flood_trends_and_the_topics_are_found() {
    let mut screen = Screen::playing(&[("source", "posts"), ("model", "none"), ("rate", "200")]);
    screen.take(3_000, 3_000);
    assert_eq!(screen.listed("hashtags")[0].split(' ').next(), Some("#matchday"));
    assert!(screen.listed("topics")[0].contains("matchday") && !screen.listed("topics")[0].contains("dinner"));
    screen.send(Command::Inject(Injection::Anomaly));
    screen.take(1_100, 3_000);
    assert!(screen.listed("hashtags")[0].starts_with("#giveaway ↑"));
}

#[test]
fn most_fraud_is_odd_and_little_else() {
    let mut screen = Screen::playing(&[("source", "payments")]);
    screen.take(15_000, 5_000);
    let bars = screen.bars("caught");
    assert!(bars[0].1 < 0.03 && bars[1].1 > 0.5, "{bars:?}");
    assert!(screen.marks().is_empty());
}

#[test]
fn a_number_is_learnt_by_regression() {
    let mut screen = Screen::playing(&[("source", "payments"), ("model", "predict"), ("target", "items")]);
    screen.take(6_000, 6_000);
    assert!(latest(&screen) < 1.8, "{}", latest(&screen));
}

#[test]
fn a_saved_classifier_is_checked_against_the_labels_until_a_retraining_takes_over() {
    let recipe = json!({"task": "classify", "target": "topic", "ignore": ["time", "author", "text"], "models": [{"type": "naive_bayes"}]});
    let mut screen = with_saved_model("posts", recipe);
    assert!((0.25..0.45).contains(&latest(&screen)));
    screen.send(Command::Retrain);
    screen.take(1_000, 1_000);
    assert!(latest(&screen) > 0.95 && screen.marks() == ["retrained"]);

    screen.set("source", "clicks");
    screen.set("model", "2");
    screen.take(10, 10);
    assert!(matches!(screen.panel("fault"), PanelContent::List { empty, .. } if empty.contains("mood")));
    assert_eq!(screen.stat("Events"), "10");
}

#[test]
fn saved_sequences_guess_the_next_item_and_are_matched() {
    let screen =
        with_saved_model("clicks", json!({"task": "sequences", "user": "visitor", "item": "page", "min_support": 0.1}));
    assert!(latest(&screen) > 0.4, "{}", latest(&screen));
    let matches = screen.caption("matches");
    assert!(matches.contains("saved model") && !matches.starts_with("0 "), "{matches}");
}

#[test]
fn a_saved_isolation_forest_finds_a_typed_payment_odd() {
    let mut screen = with_saved_model("payments", json!({"task": "anomalies", "columns": ["amount", "distance_km"]}));
    screen.type_event("amount=9000, distance_km=900");
    assert_eq!(screen.listed("odd")[0], "amount: 9000 · distance_km: 900");
}

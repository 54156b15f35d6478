//! Scores must not flatter.

use kindling_numeric::random::seeded;
use kindling_table::Table;
use serde_json::json;

use crate::support::*;

fn noise(rows: usize, columns: usize, seed: u64) -> Table {
    let random = &mut seeded(seed);
    let y = yes_no("y", uniform(rows, random).iter().map(|&u| u < 0.5));
    table((0..columns).map(|place| numbers(&format!("x{place}"), uniform(rows, random))).chain([y]))
}

#[test]
fn the_best_of_many_tries_on_noise_scores_as_noise() {
    let cuts: Vec<f64> = (1..20).map(|step| f64::from(step) / 20.0).collect();
    let keys = json!({
        "features": [{"type": "binarize", "search": {"threshold": cuts}}],
        "models": [{"type": "logistic", "penalty": 0.1}],
    });
    let (mut reported, mut shown, mut fooled) = (0.0, 0.0, 0);
    for seed in 0..8 {
        let found = report(&noise(100, 5, seed), keys.clone());
        reported += metric(&found, "auc") / 8.0;
        shown += text_table(&found, "Leaderboard").rows[0].cells[2].parse::<f64>().unwrap() / 8.0;
        fooled += u32::from(warning(&found, "no_better_than_baseline").is_none());
    }
    assert!(shown > 0.56, "picking the best should flatter, but gave {shown}");
    assert!(reported < 0.54, "{reported}");
    assert_eq!(fooled, 0);
}

#[test]
fn columns_are_selected_without_the_scored_rows() {
    // Selected on all the rows, the best 10 of 500 columns of noise would give an AUC of about 0.9.
    let keys = json!({"features": [{"type": "binarize", "threshold": 0.5}, {"type": "chi_squared", "top": 10}], "models": [{"type": "logistic", "penalty": 0.01}]});
    let auc = (0..3).map(|seed| metric(&report(&noise(60, 500, seed), keys.clone()), "auc")).sum::<f64>() / 3.0;
    assert!(auc < 0.65, "{auc}");
}

#[test]
fn a_test_table_is_scored_but_never_learnt_from() {
    let (data, test) = (classes(200), people(100, 2, Some(0.5)));
    let flipped = yes_no("y", (0..100).map(|row| test.column("y").unwrap().text(row).unwrap() == "no"));
    let (right, model) = run(&tested_on(&data, &test)).unwrap();
    let (wrong, same_model) = run(&tested_on(&data, &with(&test, flipped))).unwrap();
    let predictions = |model| values(&open(model).score(&test).unwrap().0, "probability_yes");
    assert_eq!(predictions(&model), predictions(&same_model));
    assert!((metric(&right, "auc") + metric(&wrong, "auc") - 1.0).abs() < 1e-5);
    let (_, scored) = open(&model).score(&test).unwrap();
    assert_eq!(scored.metrics["accuracy"], right.metrics["accuracy"]);
}

#[test]
fn a_test_table_may_spell_its_classes_in_another_case() {
    let (data, test) = (classes(200), people(100, 2, Some(0.5)));
    let capitals = category("y", (0..100).map(|row| test.column("y").unwrap().text(row).unwrap().to_uppercase()));
    let [same, other] = [test.clone(), with(&test, capitals)].map(|test| run(&tested_on(&data, &test)).unwrap().0);
    assert_eq!(other.metrics, same.metrics);
}

#[test]
fn groups_keep_a_model_from_recognising_people() {
    let people = noise(40, 3, 1).take(&(0..200).map(|row| row / 5).collect::<Vec<_>>());
    let data = with(&people, category("person", (0..200).map(|row| format!("p{}", row / 5))));
    let forest = json!([{"type": "random_forest", "trees": 20}]);
    let mixed = report(&data, json!({"models": forest}));
    let grouped = report(&data, json!({"models": forest, "validation": {"type": "grouped", "column": "person"}}));
    assert!(metric(&mixed, "auc") > 0.95);
    assert!(warning(&grouped, "no_better_than_baseline").is_some());
}

#[test]
fn time_order_keeps_a_model_from_seeing_the_future() {
    let days = uniform(200, &mut seeded(1));
    let data = table([numbers("day", days.clone()), numbers("y", days.iter().map(|day| 100.0 * day * day))]);
    let tree = json!([{"type": "decision_tree"}]);
    let mixed = report(&data, json!({"models": tree}));
    let timed = report(&data, json!({"models": tree, "validation": {"type": "time_ordered", "column": "day"}}));
    assert!(metric(&timed, "rmse") > 3.0 * metric(&mixed, "rmse"));
}

#[test]
fn the_interval_is_about_as_wide_as_theory_says() {
    let found = report(&classes(1000), json!({}));
    let accuracy = metric(&found, "accuracy");
    let [low, high] = serde_json::from_value::<[f64; 2]>(found.metrics["accuracy_interval"].clone()).unwrap();
    let binomial = 2.0 * 1.96 * (accuracy * (1.0 - accuracy) / 1000.0).sqrt();
    assert!(low < accuracy && accuracy < high && (0.8..1.2).contains(&((high - low) / binomial)), "{low} to {high}");
}

#[test]
fn rows_count_by_their_weights_in_learning_and_in_scoring() {
    let data = amounts(200);
    let spoilt = values(&data, "y").into_iter().enumerate().map(|(row, y)| if row % 2 == 0 { y } else { 50.0 });
    let weights = numbers("w", (0..200).map(|row| if row % 2 == 0 { 1.0 } else { 1e-9 }));
    let (found, model) =
        run(&study(&with(&with(&data, numbers("y", spoilt)), weights), json!({"weight": "w"}))).unwrap();
    assert!(metric(&found, "rmse") < 0.25);
    assert!(open(&model).card().inputs.iter().all(|input| input.name != "w"));
}

use kindling_recipe::report::Figure;
use kindling_recipe::tools::Form;
use kindling_runtime::ToolInputs;
use kindling_testing::{TestRun, check_model, run_with, study, table};
use serde_json::{Value, json};

use super::*;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

/// Standardised, the columns have a correlation of 0.6, so the shares are 0.8 and 0.2.
const PAIRS: &str = "a,b,kind\n3,2000,x\n-1,-2000,y\n2,-1000,x\n0,1000,y\n3,2000,x\n-1,-2000,y\n2,-1000,x\n0,1000,y\n";

fn reduce(text: &str, mut keys: Value) -> Result<TestRun> {
    keys["task"] = "reduce".into();
    run(&study(&table(text), keys))
}

fn shares(outcome: &TestRun) -> Vec<f64> {
    let shares = outcome.report.metrics["explained_variance"].as_array().unwrap();
    shares.iter().map(|share| (share.as_f64().unwrap() * 1e4).round() / 1e4).collect()
}

/// Bars of ink, 6 pixels square, of two widths and many strengths.
fn pictures() -> Table {
    let names: Vec<String> = (0..36).map(|pixel| format!("p{pixel}")).collect();
    let line = |row: usize| {
        let inks = (0..36).map(|pixel| if (1..3 + row % 2).contains(&(pixel % 6)) { 100 + 5 * row } else { 0 });
        inks.map(|ink| ink.to_string()).collect::<Vec<_>>().join(",")
    };
    table(&format!("{}\n{}", names.join(","), (0..8).map(line).collect::<Vec<_>>().join("\n")))
}

#[test]
fn shares_and_loadings_are_those_of_the_formula() {
    for solver in ["exact", "randomized"] {
        let outcome = reduce(PAIRS, json!({"ignore": ["kind"], "solver": solver})).unwrap();
        assert_eq!(shares(&outcome), [0.8, 0.2]);
        let first = outcome.table("loadings.csv").column("component_1").unwrap().numbers();
        assert!(first.iter().all(|weight| (weight - 0.5_f64.sqrt()).abs() < 1e-5));
    }
    assert_eq!(shares(&reduce(PAIRS, json!({"ignore": ["kind"], "standardize": false})).unwrap()), [1.0, 0.0]);
}

#[test]
fn svd_measures_from_zero() {
    let outcome = reduce("a,b\n3,4\n6,8\n", json!({"method": "svd", "standardize": false, "components": 1})).unwrap();
    assert_eq!(outcome.table("components.csv").columns()[0].numbers(), [5.0, 10.0]);
}

#[test]
fn the_map_is_coloured_by_a_column_that_was_not_used_and_the_model_repeats_the_run() {
    let study = study(&table(PAIRS), json!({"task": "reduce", "columns": ["a", "b"], "components": 5}));
    let outcome = run(&study).unwrap();
    let (model, places) = (outcome.open_model(), outcome.table("components.csv"));
    assert!(outcome.warns("truncated"));
    assert_eq!(model.score(&study.table).unwrap().0.columns()[1].numbers(), places.columns()[1].numbers());
    let tool = model.card().tools.into_iter().find(|tool| tool.key == "map").unwrap();
    let answer = model.ask("map", &Form::of(&tool), ToolInputs { table: Some(&study.table), output: Some(&places) });
    let Figure::Map(map) = answer.unwrap().blocks.remove(0).figure else { panic!() };
    let colours = map.colours.unwrap();
    assert_eq!((colours.label.as_str(), &colours.values.to_vec()[..3]), ("kind", &[0.0, 1.0, 0.0][..]));
    check_model("reduce", &study, &outcome);
}

#[test]
fn pictures_are_rebuilt_from_their_components() {
    let study = study(&pictures(), json!({"task": "reduce", "components": 2}));
    let outcome = run(&study).unwrap();
    let rebuilt = |count: &str| {
        let form = Form { texts: [("count".into(), count.into())].into(), ..Form::default() };
        let blocks = outcome.open_model().ask("rebuild", &form, ToolInputs { table: Some(&study.table), output: None });
        let blocks = blocks.unwrap().blocks;
        blocks[0].figure == blocks[1].figure
    };
    assert!(rebuilt("2") && !rebuilt("1"));
    assert!(matches!(outcome.figure("The components as pictures"), Figure::Images(images) if images.images.len() == 3));
    check_model("reduce_pictures", &study, &outcome);
}

#[test]
fn awkward_tables_give_finite_components_or_a_reason() {
    for text in ["a,b\n1e300,1e-300\n-1e300,3e-300\n5,\n", "a,b\nx,\ny,\nx,1\n,1\n", "a,b\n1,5\n2,5\n"] {
        for (method, standardize) in [("pca", true), ("pca", false), ("svd", true), ("svd", false)] {
            let outcome = reduce(text, json!({"method": method, "standardize": standardize})).unwrap();
            assert!(outcome.table("components.csv").columns().iter().all(|column| column.missing() == 0));
            assert!(outcome.metric("total_explained_variance") > 0.89, "{text} {method}");
        }
    }
    assert!(reduce("a,b\n1,2\n", json!({})).unwrap_err().message.contains("has 1 row"));
}

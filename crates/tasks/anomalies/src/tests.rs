use kindling_numeric::random::seeded;
use kindling_recipe::report::{Action, Figure};
use kindling_recipe::tools::Form;
use kindling_runtime::ToolInputs;
use kindling_testing::{TestRun, check_model, run_with, study, table};
use rand::RngExt;
use serde_json::{Value, json};

use super::*;

fn run(study: &Study) -> Result<TestRun> {
    run_with(crate::RUNNER, study)
}

/// Rows 1 to 3 are frauds: by their amount, by their shop, and by their number of items.
fn payments() -> Table {
    let mut text =
        "amount,items,shop,score,kind\n9000,3,web,7,fraud\n70,1,abroad,7,fraud\n50,80,web,7,fraud\n".to_owned();
    let mut random = seeded(1);
    for row in 0..197 {
        let mut around = |half: u32| random.random_range(0..half) + random.random_range(1..=half);
        let amount = if row == 50 { String::new() } else { around(50).to_string() };
        text += &format!("{amount},{},{},7,fine\n", around(3), ["web", "store"][row % 2]);
    }
    table(&text)
}

fn find(table: &Table, mut keys: Value) -> Result<TestRun> {
    keys["task"] = "anomalies".into();
    run(&study(table, keys))
}

fn form(fields: &[(&str, &str)]) -> Form {
    Form { texts: fields.iter().map(|&(key, text)| (key.into(), text.into())).collect(), ..Form::default() }
}

#[test]
fn odd_rows_are_found_with_their_reasons_in_their_own_units() {
    let outcome = find(&payments(), json!({"label": "kind", "contamination": 0.015})).unwrap();
    assert_eq!((&*outcome.report.verdict, outcome.metric("auc")), ("3 of 200 rows are odd", 1.0));
    let scores = outcome.table("anomalies.csv");
    let reasons = |row| scores.column("reasons").unwrap().text(row).unwrap_or_default();
    assert!(reasons(0).starts_with("amount is high: 9,000 (usually "), "{}", reasons(0));
    assert!(reasons(1).contains("shop is “abroad” (<1% of rows)"), "{}", reasons(1));
    assert_eq!((&*reasons(2), &*reasons(3)), ("items is high: 80 (usually 1 to 5)", ""));
    let listed = outcome.table("odd_rows.csv");
    assert!(listed.rows() == 3 && listed.column("odd_score").unwrap().number(0) > 0.7);
    assert!(matches!(outcome.figure("ROC curve"), Figure::Plot(_)));

    let scored = outcome.open_model().score(&payments()).unwrap().0;
    assert_eq!(scored.column("score").unwrap().numbers(), scores.column("score").unwrap().numbers());
    assert_eq!(scored.column("reasons").unwrap().text(0), Some(reasons(0)));
}

#[test]
fn the_labels_are_never_learnt_from() {
    let scores = |keys| find(&payments(), keys).unwrap().table("anomalies.csv").column("score").unwrap().numbers();
    assert_eq!(scores(json!({"label": "kind", "keep": ["kind"]})), scores(json!({"ignore": ["kind"]})));
    assert_eq!(find(&payments(), json!({"label": "kind", "odd_label": "Fine"})).unwrap().metric("auc"), 0.0);
}

#[test]
fn a_dragged_threshold_can_be_kept_and_a_typed_row_is_scored() {
    let (table, keys) = (payments(), json!({"label": "kind", "contamination": 0.1}));
    let outcome = find(&table, keys.clone()).unwrap();
    let (model, output) = (outcome.open_model(), outcome.table("anomalies.csv"));
    let sources = ToolInputs { table: Some(&table), output: Some(&output) };
    let answer = model.ask("threshold", &form(&[("threshold", "0.55")]), sources).unwrap();
    assert!(answer.detail.contains("catches 3 of the 3 rows whose “kind” is “fraud”"), "{}", answer.detail);
    let Figure::Histogram(histogram) = &answer.blocks[0].figure else { panic!() };
    assert_eq!(histogram.counts.iter().sum::<f64>(), 200.0);
    let (Action::Amend(changes), mut kept) = (answer.remedy.unwrap().action, keys) else { panic!() };
    changes.into_iter().for_each(|(key, value)| kept[key] = value);
    assert_eq!(find(&table, kept).unwrap().report.verdict, answer.headline);

    assert_eq!(model.ask("row", &form(&[]), sources).unwrap().headline, "Usual");
    let typed = model.ask("row", &form(&[("amount", "20000")]), sources).unwrap();
    assert!(typed.headline == "Odd" && typed.blocks[0].caption.starts_with("amount is high: 20,000"), "{typed:?}");
}

#[test]
fn a_saved_model_is_sound() {
    let study = study(&payments(), json!({"task": "anomalies", "label": "kind", "trees": 5, "sample_size": 32}));
    check_model("anomalies", &study, &run(&study).unwrap());
}

#[test]
fn two_rows_tied_rows_and_a_nearly_constant_column_are_scored() {
    let two = find(&table("a,b\n1,5\n2,5\n"), json!({"contamination": 0.5})).unwrap();
    assert!(two.report.verdict == "None of 2 rows is odd" && two.warns("few_rows"));
    let lone = find(&table(&format!("a,b\n{}4,9\n", "4,5\n".repeat(400))), json!({"contamination": 0.1})).unwrap();
    assert_eq!(lone.report.verdict, "1 of 401 rows is odd");
}

#[test]
fn bad_input_names_its_cause() {
    let payments = payments();
    let step = json!([{"type": "sql", "formula": "length(kind) AS cheat"}]);
    for (table, keys, wanted) in [
        (&table("a,b\n1,2\n"), json!({}), "has 1 row"),
        (&table("a,b\n1,2\n1,2\n"), json!({}), "same value in every row"),
        (&payments, json!({"label": "amount"}), "from 2 to 50 different values"),
        (&payments, json!({"label": "kind", "odd_label": "frauds"}), "Did you mean “fraud”?"),
        (&payments, json!({"label": "kind", "features": step}), "must not be learnt from"),
    ] {
        let message = find(table, keys).unwrap_err().message;
        assert!(message.contains(wanted), "{message}");
    }
}

use kindling_recipe::report::{Action, Report};
use kindling_testing::data::{labels, numbers, table};

use super::*;

fn codes(report: &Report) -> Vec<&str> {
    report.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

#[test]
fn columns_are_matched_by_name() {
    let (model, rows) = (classifier(), people(30, 2));
    let predictions = model.predict(&rows).unwrap();
    let names: Vec<_> = predictions.columns().iter().map(Column::name).collect();
    assert_eq!(names, ["prediction", "probability_high", "probability_low"]);
    let reversed = model.predict(&table(rows.columns().iter().rev().cloned())).unwrap();
    assert_eq!(reversed.columns()[1].numbers(), predictions.columns()[1].numbers());

    let misspelt = [without(&rows, &["pay"]).columns(), &[numbers("Pay", &[1.0; 30])][..]].concat();
    let message = model.predict(&table(misspelt)).unwrap_err().message;
    assert_eq!(message, "The model needs the column “pay”, and this table does not have it. Did you mean “Pay”?");
}

#[test]
fn the_threshold_decides_and_is_saved() {
    let (model, rows) = (SavedModel::new(classifier()).with_threshold(0.9).unwrap(), people(200, 2));
    let predictions = open(&model.to_bytes().unwrap()).unwrap().score(&rows).unwrap().0;
    let [answers, high, _] = predictions.columns() else { panic!("three columns") };
    assert!((0..200).all(|row| (answers.text(row).unwrap() == "high") == (high.number(row) >= 0.9)));
    assert!(model.with_threshold(f64::NAN).is_err() && regressor().with_threshold(0.5).is_err());
}

#[test]
fn answers_give_metrics() {
    let rows = people(200, 2);
    assert!(classifier().score(&rows).unwrap().1.metrics["accuracy"].as_f64().unwrap() > 0.85);
    assert!(regressor().score(&rows).unwrap().1.metrics["rmse"].as_f64().unwrap() < 70.0);
    let (predictions, report) = classifier().score(&without(&rows, &["class"])).unwrap();
    assert!(predictions.rows() == 200 && report.metrics.is_empty());
    assert_eq!(report.verdict, "Predicted “class” for 200 rows");
    assert_eq!(classifier().score(&rows.take(&[])).unwrap().0.rows(), 0);
}

#[test]
fn new_labels_and_unreadable_cells_are_warnings() {
    let rows = with(&people(4, 2), labels("city", "Lima|oslo|Lima|"));
    let rows = with(&with(&rows, labels("pay", "1200|soon|8000|4000")), labels("class", "LOW|middling|high|"));
    let (predictions, report) = classifier().score(&rows).unwrap();
    assert_eq!(codes(&report), ["unreadable_cells", "unknown_answer", "unseen_category"]);
    assert!(report.warnings[0].message.contains("“soon” in row 2"));
    assert!(report.warnings[2].message.starts_with("In 2 rows, “city” has a value that the model did not meet"));
    assert!(predictions.rows() == 4 && report.detail.contains("2 rows"));

    let wrong = classifier().predict(&with(&rows, labels("pay", "a|b|c|4"))).unwrap_err();
    assert!(wrong.message.starts_with("The model needs a number in “pay”"));
}

#[test]
fn drift_names_its_columns() {
    let rows = people(100, 2);
    let in_cents: Vec<f64> = rows.column("pay").unwrap().numbers().iter().map(|pay| pay * 100.0).collect();
    let changed = with(&with(&rows, numbers("pay", &in_cents)), labels("city", &["Oslo"; 100].join("|")));
    let report = classifier().score(&with(&changed, numbers("age", &[f64::NAN; 100]))).unwrap().1;
    assert_eq!(codes(&report), ["data_drift"]);
    assert!(report.warnings[0].message.contains("in “age”, “pay” and “city”,"));
    assert_eq!(report.warnings[0].remedy.as_ref().unwrap().action, Action::OpenScoredFile);
}

#[test]
fn like_data_of_any_size_and_later_dates_raise_no_alarm() {
    let model = classifier();
    for (seed, size) in (10..).zip([1, 2, 5, 10, 20, 50, 100, 2000].repeat(4)) {
        let rows = without(&people(size, seed), &["class"]);
        let later = rows.column("joined").unwrap().numbers().iter().map(|date| date + 1e8).collect();
        let report = model.score(&with(&rows, Column::from_dates("joined", later))).unwrap().1;
        assert_eq!(codes(&report), [""; 0], "{size} rows");
    }
}

#[test]
fn only_pictures_are_taken_for_pictures() {
    let of = |pixel: &dyn Fn(u32, u32, u32) -> f64| {
        let column = |at: u32| (0..40).map(|row| pixel(row, at % 8, at / 8)).collect();
        table((0..64).map(|at| Column::from_numbers(format!("p{at}"), column(at))).chain([numbers("id", &[1.0; 40])]))
    };
    let stroke = of(&|row, x, y| if x == 2 + row % 4 && y > 0 { 0.0 } else { 16.0 });
    let found = picture::find_picture(&stroke, "class").unwrap();
    assert_eq!((found.side, found.paper, found.ink), (8, 16.0, 0.0));
    assert_eq!(picture::pixels(&found, &stroke, 0)[8..12], [0, 0, 255, 0]);

    let noise = of(&|row, x, y| kindling_numeric::random::child_seed(row.into(), (8 * y + x).into()) as f64);
    let series = of(&|row, x, y| libm::sin(f64::from(row + 8 * y + x) / 9.0));
    for other in [noise, series, of(&|_, _, _| 1.0), without(&stroke, &["p9"])] {
        assert_eq!(picture::find_picture(&other, "class"), None);
    }
}

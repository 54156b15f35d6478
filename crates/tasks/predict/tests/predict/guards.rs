//! Each guard fires when it should, its remedy clears it, and it is quiet otherwise.

use kindling_numeric::random::seeded;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Action, Report};
use kindling_runtime::Study;
use kindling_table::Table;
use serde_json::{Value, json};

use crate::support::*;

/// Checks the warning and applies its remedy. Returns the reports before and after.
fn mend(data: &Table, keys: Value, code: &str, named: &[&str]) -> (Report, Report) {
    let first = study(data, keys);
    let before = run(&first).unwrap().0;
    let found = warning(&before, code).unwrap_or_else(|| panic!("no {code} in {:?}", before.warnings));
    assert!(named.iter().all(|name| found.message.contains(name)), "{}", found.message);
    let mut recipe = first.recipe.clone();
    match &found.remedy.as_ref().unwrap().action {
        Action::Retrain(mended) => recipe = (**mended).clone(),
        Action::UseThreshold(threshold) => drop(recipe.options.insert("threshold".into(), json!(threshold))),
        _ => panic!("a run scores no file"),
    }
    let after = run(&Study { recipe, ..first }).unwrap().0;
    assert_eq!(warning(&after, code), None);
    (before, after)
}

fn labels(data: &Table) -> impl Iterator<Item = String> {
    (0..data.rows()).map(|row| data.column("y").unwrap().text(row).unwrap().into_owned())
}

#[test]
fn sound_data_gets_no_warning() {
    for seed in 0..4 {
        for data in [people(60, seed, Some(0.5)), people(400, seed, Some(0.5)), people(200, seed, None)] {
            assert_eq!(report(&data, json!({})).warnings, []);
        }
    }
}

#[test]
fn a_column_that_tells_the_answer_is_a_leak() {
    let data = classes(200);
    let refund = labels(&data).zip(values(&data, "age")).map(|(y, age)| if y == "yes" { age } else { f64::NAN });
    let status = labels(&data).enumerate().map(|(row, y)| format!("{y}-{}", row % 4));
    let code = labels(&data).enumerate().map(|(row, y)| (row % 4 * 2 + usize::from(y == "yes")) as f64);
    for leak in [numbers("leak", refund), category("leak", status), numbers("leak", code)] {
        mend(&with(&data, leak), json!({}), "possible_leak", &["“leak” alone"]);
    }
    let data = amounts(200);
    let curved = numbers("leak", values(&data, "y").into_iter().map(|y| libm::exp(9.0 * y)));
    mend(&with(&data, curved), json!({}), "possible_leak", &["“leak” alone"]);
}

#[test]
fn columns_that_add_up_to_the_answer_are_a_leak() {
    let (data, part) = (amounts(200), uniform(200, &mut seeded(5)));
    let rest = numbers("rest", values(&data, "y").iter().zip(&part).map(|(y, part)| y - part));
    mend(&with(&with(&data, rest), numbers("part", part)), json!({}), "possible_leak", &["from “rest” and “part”."]);
}

#[test]
fn easy_data_is_not_a_leak() {
    // As with irises: one measurement is right for about 96 of 100.
    let (size, noise) = (uniform(150, &mut seeded(1)), uniform(150, &mut seeded(2)));
    let kind = size
        .iter()
        .zip(noise)
        .map(|(size, noise)| format!("k{}", (3.0 * size + 0.24 * (noise - 0.5)).clamp(0.0, 2.0) as u8));
    let found = report(&table([category("y", kind), numbers("size", size.clone())]), json!({}));
    assert!(metric(&found, "accuracy") > 0.93 && found.warnings.is_empty(), "{:?}", found.warnings);
}

#[test]
fn left_out_columns_get_one_warning_for_each_reason() {
    let extra = [
        numbers("n", (1..=60).map(f64::from)),
        texts("code", ColumnType::Id, (0..60).map(|row| format!("A{row}"))),
        numbers("blank", [f64::NAN; 60]),
        numbers("void", [f64::NAN; 60]),
        numbers("same", [7.0; 60]),
    ];
    let found = report(&table(classes(60).columns().iter().cloned().chain(extra.clone())), json!({}));
    let told: Vec<_> = found.warnings.iter().map(|warning| (&*warning.message, warning.remedy.is_some())).collect();
    let wanted = [
        ("“code” is not learnt from: it is an identifier.", true),
        ("“n” is not learnt from: it only numbers the rows.", true),
        ("“blank” and “void” are not learnt from: they are empty.", false),
        ("“same” is not learnt from: it has the same value in every row.", false),
    ];
    assert_eq!(told, wanted);
    for column in &extra[..2] {
        mend(&with(&classes(60), column.clone()), json!({}), "column_left_out", &[column.name()]);
    }
}

#[test]
fn a_rare_class_can_be_left_out() {
    let data = classes(60);
    let y = category("y", labels(&data).enumerate().map(|(row, y)| if row == 5 { "yess".into() } else { y }));
    let (_, after) = mend(&with(&data, y), json!({}), "rare_class", &["“yess” (1 row)"]);
    assert_eq!(metric(&after, "scored_rows"), 59.0);
}

#[test]
fn a_neglected_class_gets_a_threshold_or_class_weights() {
    let (before, after) = mend(&people(1500, 1, Some(1.05)), json!({}), "imbalance", &["“yes”", "threshold"]);
    assert!(metric(&after, "f1") > metric(&before, "f1") && metric(&after, "recall") > metric(&before, "recall"));
    assert!(after.detail.contains("gives up") && !before.detail.contains("gives up"), "{}", after.detail);

    let data = amounts(1500);
    let y = category(
        "y",
        values(&data, "y").iter().map(|&y| ["low", "middle", "top"][usize::from(y > 0.5) + usize::from(y > 1.05)]),
    );
    let (before, after) = mend(&with(&data, y), json!({}), "imbalance", &["“top”", "equally"]);
    let recall =
        |of: &Report| text_table(of, "Class by class").rows[2].cells[3].trim_end_matches('%').parse::<f64>().unwrap();
    assert!(recall(&after) > recall(&before) + 20.0);
}

#[test]
fn copied_rows_are_told_from_rows_that_are_alike_by_chance() {
    let copied = classes(100).take(&(0..130).map(|row| row % 100).collect::<Vec<_>>());
    let (_, after) = mend(&copied, json!({}), "duplicate_rows", &[]);
    assert_eq!(metric(&after, "scored_rows"), 100.0);

    let data = classes(300);
    let coarse = |name| numbers(name, values(&data, name).into_iter().map(|value| (value * 4.0).round()));
    assert_eq!(report(&with(&with(&data, coarse("pay")), coarse("age")), json!({})).warnings, []);
}

#[test]
fn a_tree_that_memorises_is_overfitting() {
    let unpruned = json!({"type": "decision_tree", "min_leaf_rows": 1, "pruning": 0, "smoothing": 0});
    let (before, after) = mend(&amounts(200), json!({"models": [unpruned], "budget": "quick"}), "overfitting", &["R²"]);
    assert!(metric(&after, "rmse") < metric(&before, "rmse"));
}

#[test]
fn the_verdict_says_when_nothing_was_learnt() {
    for data in [classes(200), amounts(200)] {
        let found = report(&data, json!({"ignore": ["pay"]}));
        assert_eq!(found.verdict, "The model is not clearly better than guessing");
        assert_eq!(found.warnings[0].code, "no_better_than_baseline");
    }
}

#[test]
fn rows_without_an_answer_are_left_out_or_given_one() {
    let data = classes(200);
    let y = category("y", labels(&data).enumerate().map(|(row, y)| if row % 4 == 0 { y } else { String::new() }));
    let (before, after) = mend(&with(&data, y), json!({}), "missing_target", &["150 rows"]);
    assert_eq!([&before, &after].map(|found| metric(found, "scored_rows")), [50.0; 2]);
    assert_ne!(before.metrics["log_loss"], after.metrics["log_loss"]);
}

#[test]
fn a_test_table_that_is_unlike_the_training_table_is_named() {
    let (data, test) = (classes(300), people(200, 2, Some(0.5)));
    assert_eq!(run(&tested_on(&data, &test)).unwrap().0.warnings, []);
    let in_months = numbers("age", values(&test, "age").into_iter().map(|age| age * 12.0));
    let new_class = category("y", labels(&test).enumerate().map(|(row, y)| if row < 3 { "maybe".into() } else { y }));
    let found = run(&tested_on(&data, &with(&with(&test, in_months), new_class))).unwrap().0;
    assert!(warning(&found, "data_drift").unwrap().message.contains("in “age”,"));
    assert!(warning(&found, "unknown_answer").unwrap().message.contains("3 rows"));
}

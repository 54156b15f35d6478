use kindling_numeric::random::seeded;
use kindling_recipe::read::ColumnType;
use rand::RngExt;
use serde_json::json;

use crate::reports::assert_presentable;
use crate::support::*;

#[test]
fn what_cannot_be_learnt_is_refused_with_its_cause() {
    let data = classes(40);
    let serials = texts("y", ColumnType::Id, (0..40).map(|row| format!("A{row}")));
    let nothing = json!({});
    for (data, keys, cause) in [
        (data.take(&[]), &nothing, "no rows"),
        (classes(6), &nothing, "only 6 rows"),
        (with(&data, category("y", ["on"; 40])), &nothing, "same value in every row"),
        (with(&data, numbers("y", [f64::NAN; 40])), &nothing, "“y” is empty"),
        (with(&data, serials), &nothing, "identifier"),
        (with(&data, numbers("y", (0..40).map(|row| f64::from(row) * 1e200))), &nothing, "too large in row 2"),
        (data.clone(), &json!({"task": "regress", "models": []}), "does not hold numbers"),
        (data.clone(), &json!({"target": "citty"}), "Did you mean “city”?"),
        (data.clone(), &json!({"ignore": ["agee"]}), "“agee”"),
        (data.clone(), &json!({"ignore": ["age", "pay", "city"]}), "no column to learn"),
        (data.clone(), &json!({"weight": "city"}), "cannot weigh"),
        (with(&data, numbers("w", [-1.0; 40])), &json!({"weight": "w"}), "in row 1"),
        (with(&data, numbers("w", [0.0; 40])), &json!({"weight": "w"}), "leaves 0 rows"),
        (data.clone(), &json!({"min_class_rows": 100}), "leaves 0 rows"),
        (amounts(40), &json!({"threshold": 0.3}), "needs two classes"),
        (data.clone(), &json!({"validation": {"type": "grouped"}}), "needs a group column"),
        (data.clone(), &json!({"validation": {"type": "time_ordered", "column": "city"}}), "neither dates nor"),
        (data.clone(), &json!({"validation": {"type": "table"}}), "needs that table"),
        (data.clone(), &json!({"features": [{"type": "binarize", "columns": ["nope"]}]}), "“nope”"),
    ] {
        let message = run(&study(&data, keys.clone())).err().map(|error| error.message).unwrap_or_default();
        assert!(message.contains(cause), "wanted {cause}, got {message:?}");
    }
    let lacking = table(data.columns()[1..].to_vec());
    let message = run(&tested_on(&data, &lacking)).unwrap_err().message;
    assert!(message.starts_with("The test table") && message.contains("“age”"), "{message}");
}

#[test]
fn small_and_odd_tables_give_a_report_or_a_message() {
    let mut reports = 0;
    for seed in 0..120 {
        let random = &mut seeded(seed);
        let rows = random.random_range(10..30_u32);
        let mut odd = |name: &str| {
            let (values, gaps) = (random.random_range(2..8_u32), random.random_range(0..3_u32));
            let (scale, is_word) =
                ([1.0, -1e30, 1e-30][random.random_range(0..3_u32) as usize], random.random_bool(0.5));
            let draw = |_| (random.random_range(0..8_u32) >= gaps).then(|| random.random_range(0..values).pow(2) / 3);
            let cells: Vec<Option<u32>> = (0..rows).map(draw).collect();
            match is_word {
                true => category(name, cells.iter().map(|cell| cell.map_or(String::new(), |cell| format!("v{cell}")))),
                false => numbers(name, cells.iter().map(|cell| cell.map_or(f64::NAN, |cell| f64::from(cell) * scale))),
            }
        };
        let data = table(["a", "b", "y"].map(&mut odd));
        let validations = [
            json!({"type": "k_fold", "folds": 50}),
            json!({"type": "hold_out", "share": 0.01}),
            json!({"type": "hold_out", "share": 0.9}),
            json!({"type": "grouped", "column": "a"}),
            json!({"type": "time_ordered", "folds": 12}),
        ];
        let keys = json!({
            "models": [], "budget": "quick", "validation": validations[seed as usize % 5],
            "class_weights": seed % 2 == 0, "spread_labels": seed % 3 == 0, "drop_duplicates": seed % 7 == 0,
        });
        if let Ok((report, model)) = run(&study(&data, keys)) {
            assert_presentable(&report);
            assert_eq!(open(&model).score(&data).unwrap().0.rows(), data.rows());
            reports += 1;
        }
    }
    assert!(reports > 50, "only {reports}");
}

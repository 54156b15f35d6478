use super::*;
use crate::columns_used;

fn homes() -> Table {
    table([
        numbers("price", &[7.0, 9.0, MISSING]),
        numbers("floor area", &[2.0, 4.0, 1.0]),
        typed("note", ColumnType::Text, "sea view|from the road|"),
        labels("class", "a|b|a"),
    ])
}

fn sql(formula: &str) -> Value {
    json!([{"type": "sql", "formula": formula}])
}

#[test]
fn formulas_add_columns_and_may_read_text() {
    let steps = sql(r#"PRICE / "floor area" AS rate, note LIKE '%from%' AS noisy"#);
    let pipeline = fit(steps.clone(), &homes());
    assert_eq!(names(&pipeline), ["price", "floor area", "rate", "noisy"]);
    assert_eq!(described(&pipeline, &homes())[2..], ["3.5|2.25|missing", "0|1|missing"]);
    assert_eq!(columns_used(&parts(steps), &homes()), ["price", "floor area", "note"]);
}

#[test]
fn a_column_keeps_the_meaning_that_it_had_in_training() {
    let offers = |prices: &str, classes: &str| table([labels("price", prices), labels("class", classes)]);
    let pipeline = fit(sql("price > 100 AS dear"), &offers("95|1,204.50|TBD", "a|b|a"));
    let dear = |prices, classes| described(&pipeline, &offers(prices, classes)).pop().unwrap();
    assert_eq!(dear("95|1,204.50|TBD", "a|b|a"), "0|1|missing");
    assert_eq!([dear("TBD", "a"), dear("95", "a")], ["missing", "0"]);
}

#[test]
fn a_formula_from_an_older_model_file_keeps_its_answers() {
    let stored = json!({"sql": "price > 100, lower(city)"});
    let operation: crate::stage::Operation = serde_json::from_value(stored).unwrap();
    let results = operation.apply(&[labels("price", "95|TBD"), labels("city", "ÉVORA|")], 2).unwrap();
    assert_eq!((results[0].numbers(), results[1].text(0)), (vec![1.0, 1.0], Some("Évora".into())));
}

#[test]
fn a_statement_as_spark_writes_it_is_understood() {
    let pipeline = fit(sql("SELECT *, (price + 1) AS more, coalesce(price, 0) AS price FROM __THIS__;"), &homes());
    assert_eq!(names(&pipeline), ["price (formula)", "more", "floor area"]);
    assert_eq!(described(&pipeline, &homes())[..2], ["7|9|0", "8|10|missing"]);
}

#[test]
fn what_reaches_past_the_row_is_refused() {
    for (formula, expected) in [
        ("", "no formula yet"),
        ("class = 'a' AS leak", "“class” is the column to predict"),
        (r#"price + length("Class") AS leak"#, "“class” is the column to predict"),
        ("avg(price) AS mean", "cannot sum up rows"),
        ("price - avg(price) OVER () AS above", "cannot use OVER"),
        ("(SELECT max(price) FROM data) AS top", "cannot use SELECT"),
        ("SELECT price FROM __THIS__ ORDER BY price", "cannot use FROM"),
        ("price + random() AS shaken", "cannot use RANDOM"),
        ("price -- the rest", "cannot have “--”"),
        ("prise * 2 AS double", "Did you mean “price”?"),
        ("1 AS one", "uses none of the columns"),
    ] {
        let message = refusal(sql(formula), &homes());
        assert!(message.contains(expected), "{formula}: {message}");
    }
}

use kindling_numeric::random::seeded;
use kindling_recipe::Task;
use kindling_recipe::read::ColumnType;
use kindling_table::{Column, Table};
use kindling_task_predict::advise;

use crate::support::*;

fn measured(name: &str) -> Column {
    numbers(name, uniform(100, &mut seeded(1)))
}

fn kinds(name: &str) -> Column {
    yes_no(name, (0..100).map(|row| row < 27))
}

#[test]
fn the_target_is_guessed_from_names_and_places() {
    let serial = texts("serial", ColumnType::Id, (0..100).map(|row| format!("A{row}")));
    for (columns, wanted) in [
        (vec![measured("a"), measured("b"), kinds("c")], "c"),
        (vec![measured("a"), kinds("Class label"), measured("c")], "Class label"),
        (vec![measured("a"), measured("salePrice"), kinds("c")], "salePrice"),
        (vec![kinds("a"), measured("b"), measured("year")], "a"),
        (vec![kinds("a"), measured("b"), serial, numbers("same", [1.0; 100])], "a"),
    ] {
        assert_eq!(advise(&table(columns), None, None).unwrap().target, wanted);
    }
    assert!(advise(&Table::default(), None, None).is_err());
}

#[test]
fn the_task_follows_the_values() {
    let data = table([kinds("word"), measured("size"), numbers("stars", (0..100).map(|row| f64::from(row % 5)))]);
    let advice = ["word", "size", "stars"].map(|name| advise(&data, Some(name), None).unwrap());
    let tasks = advice.each_ref().map(|advice| (advice.task, advice.either_task));
    assert_eq!(tasks, [(Task::Classify, false), (Task::Regress, false), (Task::Classify, true)]);
    assert_eq!(advice[0].description, "Two classes: no (73%), yes (27%)");
    assert_eq!(
        advise(&data, Some("stars"), Some(Task::Regress)).unwrap().description,
        "Numbers from 0 to 4, 2 on average"
    );
    assert!(advise(&data, Some("size"), Some(Task::Classify)).unwrap().obstacle.unwrap().contains("too many classes"));
}

#[test]
fn identifiers_are_told_from_measurements_that_all_differ() {
    let data = table([
        numbers("line", (0..100).map(|row| f64::from(row * 37 % 100))),
        numbers("customerID", (0..100).map(|row| f64::from(row * 37 + 5000))),
        numbers("salary", (0..100).map(|row| f64::from(row * 37 + 5000))),
        numbers("year", (1900..2000).map(f64::from)),
        numbers("flag", (0..100).map(|row| if row < 30 { 1.0 } else { f64::NAN })),
        measured("weight"),
        kinds("y"),
    ]);
    let left_out = advise(&data, None, None).unwrap().left_out;
    assert_eq!(left_out.iter().map(|one| &one.column).collect::<Vec<_>>(), ["line", "customerID"]);
}

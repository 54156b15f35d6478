//! The column to predict: what it holds, and whether it can be predicted.

use std::collections::HashMap;

use kindling_features::cells::{distinct, fingerprint, holds_whole_numbers, present_rows};
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, Task, bail, ensure};
use kindling_table::Column;

pub(super) const MIN_ROWS: usize = 10;
const MAX_CLASSES: usize = 200;
/// Up to this many different whole numbers are taken for classes.
const MAX_CODES: usize = 10;
/// Squares of larger numbers are out of the learners' range.
const LARGEST_NUMBER: f64 = 1e100;

pub(super) fn likeliest_task(column: &Column) -> Task {
    let (values, rows) = (distinct(column, MAX_CODES + 1), column.len() - column.missing());
    let are_codes = values <= 2 || (values <= MAX_CODES && rows >= 5 * values && holds_whole_numbers(column));
    if column.kind() == ColumnType::Number && !are_codes { Task::Regress } else { Task::Classify }
}

/// Says what stands in the way of predicting the column.
pub(super) fn check(column: &Column, task: Task) -> Result<()> {
    let (name, rows) = (quoted(column.name()), column.len() - column.missing());
    ensure!(!column.is_empty(), "The table has no rows, so there is nothing to learn from.");
    ensure!(rows > 0, "{name} is empty, so there is nothing to learn. Choose another column.");
    let values = distinct(column, MAX_CLASSES + 1);
    ensure!(values > 1, "{name} has the same value in every row, so there is nothing to learn. Choose another column.");
    ensure!(
        rows >= MIN_ROWS,
        "{name} has a value in only {}. Learning and scoring need at least {MIN_ROWS}.",
        plural(rows, "row")
    );
    let too_many = values > MAX_CLASSES || 3 * values > 2 * rows;
    match (column.kind(), task) {
        (ColumnType::Number, Task::Regress) => {
            match present_rows(column).find(|&row| column.number(row).abs() > LARGEST_NUMBER) {
                Some(row) => bail!("{name} is too large in row {}. Correct it, or use a larger unit.", count(row + 1)),
                None => Ok(()),
            }
        }
        (ColumnType::Date, _) => bail!("{name} holds dates. To predict one, first make it a number of days with SQL."),
        (ColumnType::Id, _) if too_many => {
            bail!("{name} is an identifier: it names rows and follows no pattern. Choose another column.")
        }
        (_, Task::Regress) => bail!("{name} does not hold numbers. Use classification, or change the column's type."),
        (kind, _) if too_many => {
            let how_many = if values > MAX_CLASSES { format!("over {MAX_CLASSES}") } else { count(values) };
            let instead = if kind == ColumnType::Number { "Use regression" } else { "Choose another column" };
            bail!("{name} has {how_many} different values in {}: too many classes. {instead}.", plural(rows, "row"))
        }
        _ => Ok(()),
    }
}

/// The classes of some rows, in order and spelt as in the file, and each row's place among them.
pub(super) fn classes(column: &Column, rows: &[u32]) -> (Vec<String>, Vec<u32>) {
    let mut first_rows = Vec::new();
    let mut places = HashMap::new();
    let mut place = |row: usize| {
        *places.entry(fingerprint(column, row)).or_insert_with(|| {
            first_rows.push(row);
            first_rows.len() - 1
        })
    };
    let by_appearance: Vec<usize> = rows.iter().map(|&row| place(row as usize)).collect();
    let mut order: Vec<usize> = (0..first_rows.len()).collect();
    order.sort_by(|&a, &b| match column.kind() {
        ColumnType::Number => column.number(first_rows[a]).total_cmp(&column.number(first_rows[b])),
        _ => column.text(first_rows[a]).cmp(&column.text(first_rows[b])),
    });
    let mut labels = vec![0; order.len()];
    (0..).zip(&order).for_each(|(label, &class)| labels[class] = label);
    let names = order.iter().map(|&class| column.text(first_rows[class]).unwrap_or_default().into_owned());
    (names.collect(), by_appearance.into_iter().map(|class| labels[class]).collect())
}

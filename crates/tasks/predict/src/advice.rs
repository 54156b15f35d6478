//! The first answer to "What do you want to do?".

use std::cmp::Reverse;

use kindling_features::cells::{name_words, present_rows};
use kindling_features::columns::{ColumnSelection, ExclusionReason, reason};
use kindling_recipe::model::{Advice, LeftOut};
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{count, isolated, list, number, percent};
use kindling_recipe::{Recipe, Result, Task, bail};
use kindling_table::{Column, Table};

use super::target;

/// Words that people use for the answer itself.
const ANSWER_WORDS: &[&str] = &["target", "label", "labels", "outcome", "response", "answer"];
/// Words for what is often predicted.
const OUTCOME_WORDS: &[&str] = &[
    "y",
    "class",
    "result",
    "churn",
    "churned",
    "fraud",
    "spam",
    "survived",
    "diagnosis",
    "sentiment",
    "species",
    "price",
    "value",
    "sales",
    "revenue",
    "rating",
    "quality",
];
/// Words for when and where, which describe a row and are seldom asked for.
const CONTEXT_WORDS: &[&str] = &["year", "month", "day", "hour", "date", "time", "name", "id", "latitude", "longitude"];
/// How many of the likeliest columns are examined.
const EXAMINED: usize = 50;

/// What predicting `target` would mean. Left out, the target and the task are the likeliest ones.
pub fn advise(table: &Table, target: Option<&str>, task: Option<Task>) -> Result<Advice> {
    let column = match target {
        Some(name) => table.column(name)?,
        None => likeliest_target(table, task)?,
    };
    let task = task.unwrap_or_else(|| target::likeliest_task(column));
    let other_task = if task == Task::Classify { Task::Regress } else { Task::Classify };
    let obstacle = target::check(column, task).err().map(|error| error.message);
    let columns = ColumnSelection::choose(&Recipe::new(task, "", column.name()), table)?;
    let left_out = |(column, reason): (String, ExclusionReason)| LeftOut { column, reason: reason.words()[0].into() };
    Ok(Advice {
        target: column.name().into(),
        task,
        either_task: target::check(column, other_task).is_ok(),
        description: if obstacle.is_none() { describe(column, task) } else { String::new() },
        obstacle,
        unlabelled: column.missing(),
        left_out: columns.left_out.into_iter().map(left_out).collect(),
    })
}

/// By its name and place, among the columns that can be predicted.
fn likeliest_target(table: &Table, task: Option<Task>) -> Result<&Column> {
    let columns = table.columns();
    let only_category =
        match columns.iter().filter(|column| column.kind() == ColumnType::Category).collect::<Vec<_>>()[..] {
            [only] => Some(only.name()),
            _ => None,
        };
    let likelihood = |place: usize| {
        let column = &columns[place];
        let words = name_words(column.name());
        let ends_in = |known: &[&str]| words.last().is_some_and(|word| known.contains(&&**word));
        let clues = [
            (ends_in(ANSWER_WORDS), 10),
            (ends_in(OUTCOME_WORDS), 6),
            (ends_in(CONTEXT_WORDS), -6),
            (place + 1 == columns.len(), 4),
            (place == 0, 2),
            (only_category == Some(column.name()), 1),
            (column.missing() > 0, -3),
        ];
        clues.iter().filter(|(holds, _)| *holds).map(|(_, points)| points).sum::<i32>()
    };
    let mut ranked: Vec<usize> = (0..columns.len()).rev().collect();
    ranked.sort_by_cached_key(|&place| Reverse(likelihood(place)));
    let Some(&first) = ranked.first() else { bail!("The table has no columns, so there is nothing to predict.") };
    let suits = |column: &&Column| {
        target::check(column, task.unwrap_or_else(|| target::likeliest_task(column))).is_ok()
            && column.kind() != ColumnType::Text
            && reason(column).is_none()
    };
    Ok(ranked.iter().take(EXAMINED).map(|&place| &columns[place]).find(suits).unwrap_or(&columns[first]))
}

fn describe(column: &Column, task: Task) -> String {
    let rows: Vec<u32> = present_rows(column).map(|row| row as u32).collect();
    if task == Task::Regress {
        let numbers = || rows.iter().map(|&row| column.number(row as usize));
        let (low, high) = (numbers().fold(f64::MAX, f64::min), numbers().fold(f64::MIN, f64::max));
        let mean = numbers().sum::<f64>() / rows.len() as f64;
        return format!("Numbers from {} to {}, {} on average", number(low), number(high), number(mean));
    }
    let (names, labels) = target::classes(column, &rows);
    let mut classes: Vec<(String, usize)> = names.into_iter().map(|name| (name, 0)).collect();
    labels.iter().for_each(|&label| classes[label as usize].1 += 1);
    classes.sort_by_key(|(_, rows)| Reverse(*rows));
    let shares = classes
        .iter()
        .map(|(name, size)| format!("{} ({})", isolated(name), percent(*size as f64 / rows.len() as f64)));
    match classes.len() {
        2 => format!("Two classes: {}", shares.collect::<Vec<_>>().join(", ")),
        many => format!("{} classes: {}", count(many), list(shares)),
    }
}

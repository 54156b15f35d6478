//! Which columns look like times, values and keys.

use std::collections::HashSet;

use kindling_features::cells::{distinct, fingerprint, name_words};
use kindling_features::columns::{ExclusionReason, reason};
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::Suggestion;
use kindling_series::MIN_STEPS;
use kindling_table::{Column, Table};

use super::source::MAX_SERIES;

const SAMPLED_ROWS: usize = 50_000;
const MAX_CODES: usize = 31;
const VALUE_WORDS: [&str; 9] = ["value", "count", "cnt", "total", "sales", "revenue", "amount", "demand", "close"];
const TIME_WORDS: [&str; 11] =
    ["year", "quarter", "month", "week", "day", "hour", "time", "timestamp", "step", "period", "t"];

/// A table of nothing but times, perhaps keys, and values seems made for it.
pub(super) fn suggest(table: &Table) -> Suggestion {
    let Some(time) = likeliest_time(table) else { return Suggestion::default() };
    let is_one_series = tells_rows_apart(time, None);
    let could_be_key = |column: &&Column| {
        column.categories().is_some_and(|own| own.levels().len() <= MAX_SERIES.min(table.rows() / MIN_STEPS))
    };
    let mut keys = table.columns().iter().filter(could_be_key).take(if is_one_series { 0 } else { 20 });
    let key = keys.find(|key| tells_rows_apart(time, Some(key)));
    let value = likeliest_value(table, time, key);
    let chosen = [("time", Some(time)), ("value", value), ("key", key)];
    let values = chosen.into_iter().filter_map(|(role, column)| Some((role.into(), column?.name().into()))).collect();
    let has_series = value.is_some() && (is_one_series || key.is_some()) && table.rows() >= 2 * MIN_STEPS;
    let is_all = table.columns().len() == 2 + usize::from(key.is_some());
    Suggestion {
        fit: if has_series && is_all {
            0.9
        } else if has_series {
            0.5
        } else {
            0.25
        },
        values,
    }
}

fn names_a_time(column: &Column) -> bool {
    matches!(&name_words(column.name())[..], [word] if TIME_WORDS.contains(&&**word))
}

pub(super) fn likeliest_time(table: &Table) -> Option<&Column> {
    let of_kind = |kind| table.columns().iter().filter(move |column| column.kind() == kind);
    of_kind(ColumnType::Date).next().or_else(|| of_kind(ColumnType::Number).find(|column| names_a_time(column)))
}

pub(super) fn likeliest_value<'a>(table: &'a Table, time: &Column, key: Option<&Column>) -> Option<&'a Column> {
    let is_free = |column: &&Column| column.name() != time.name() && key.is_none_or(|key| key.name() != column.name());
    let numbers = table.columns().iter().filter(|column| column.kind() == ColumnType::Number).filter(is_free);
    let mut measures = numbers.filter(|column| !names_a_time(column));
    let is_constant = |column: &&Column| reason(column) == Some(ExclusionReason::Constant);
    // A column of a few numbers is more often a code, such as a season or a weekday, than something measured.
    let rank = |column: &&Column| {
        let is_named = name_words(column.name()).iter().any(|word| VALUE_WORDS.contains(&&**word));
        (!is_named, distinct(column, MAX_CODES + 1) <= MAX_CODES)
    };
    measures.clone().filter(|column| reason(column).is_none()).min_by_key(rank).or_else(|| measures.find(is_constant))
}

/// Whether, among the first rows, hardly two have the same time and key.
fn tells_rows_apart(time: &Column, key: Option<&Column>) -> bool {
    let (rows, mut seen) = (time.len().min(SAMPLED_ROWS), HashSet::new());
    let mut repeats =
        (0..rows).filter(|&row| !seen.insert((fingerprint(time, row), key.map(|key| fingerprint(key, row)))));
    repeats.nth(rows / 20).is_none()
}

//! Which columns the task reads.

use std::collections::HashSet;

use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::forecast::{ForecastSettings, Total};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_series::FEWEST_STEPS;
use kindling_table::{Column, Table};

use super::grid::Clock;
use crate::cells::{distinct, fingerprint, is_measured, name_words, range};
use crate::columns::{Reason, reason};

const MOST_SERIES: usize = 2000;
const MOST_SEASONS: usize = 4;
const LARGEST_VALUE: f64 = 1e100;
const SAMPLED_ROWS: usize = 50_000;
const TIME_WORDS: [&str; 11] =
    ["year", "quarter", "month", "week", "day", "hour", "time", "timestamp", "step", "period", "t"];

pub(super) struct Source {
    pub time: Column,
    pub clock: Clock,
    /// `None` if rows are counted.
    pub value: Option<Column>,
    pub key: Option<Column>,
    /// How many values the key has, or 1.
    pub keys: usize,
}

impl Source {
    pub(super) fn new(table: &Table, settings: &ForecastSettings) -> Result<Self> {
        let named = |name: &Option<ColumnName>| name.as_ref().map(|name| table.column(&name.0)).transpose();
        let Some(time) = named(&settings.time)?.or_else(|| likeliest_time(table)) else {
            bail!("A forecast needs a column of dates, years or step numbers. Choose one as “Time”.")
        };
        ensure!(
            is_measured(time.kind()) && time.missing() < time.len(),
            "{} holds neither dates nor numbers. Choose another column as “Time”, or change its type to date.",
            quoted(time.name())
        );
        let key = named(&settings.key)?;
        let value = named(&settings.value)?.or_else(|| likeliest_value(table, time, key));
        let value = value.filter(|_| settings.total != Some(Total::Count));
        let chosen = [Some(time), value, key].into_iter().flatten().map(Column::name);
        ensure!(
            chosen.clone().collect::<HashSet<_>>().len() == chosen.count(),
            "“Time”, “Value” and “One series for each” need different columns."
        );
        value.map(check_value).transpose()?;
        let rows = time.len() - time.missing().max(value.map_or(0, Column::missing));
        ensure!(
            rows >= FEWEST_STEPS,
            "The series is too short: it has {}, and a forecast needs {FEWEST_STEPS}.",
            plural(rows, "value")
        );
        let keys = key.map_or(1, |key| distinct(key, MOST_SERIES + 1));
        ensure!(
            keys <= MOST_SERIES,
            "{} has too many different values: there can be {} series. Choose another column, or filter the rows.",
            quoted(key.map_or("", Column::name)),
            count(MOST_SERIES)
        );
        ensure!(settings.seasons.len() <= MOST_SEASONS, "“Seasons” can have at most {MOST_SEASONS} lengths.");
        let clock = clock_of(time);
        ensure!(
            clock == Clock::Dates || settings.frequency.is_none(),
            "{} holds numbers, not dates, so “Frequency” must be automatic. Or change the column's type to date.",
            quoted(time.name())
        );
        Ok(Self { time: time.clone(), clock, value: value.cloned(), key: key.cloned(), keys })
    }

    pub(super) fn value_name(&self) -> &str {
        self.value.as_ref().map_or("rows", Column::name)
    }
}

fn check_value(value: &Column) -> Result<()> {
    let name = quoted(value.name());
    let Some((low, high)) = range(value).filter(|_| value.kind() == ColumnType::Number) else {
        bail!("{name} holds no numbers. Choose a column of numbers as “Value”.")
    };
    ensure!(high.max(-low) <= LARGEST_VALUE, "{name} has a number beyond 1e100, which is too large to forecast.");
    Ok(())
}

fn clock_of(time: &Column) -> Clock {
    let is_year = |row: usize| time.is_missing(row) || time.number(row).fract() == 0.0;
    match range(time) {
        _ if time.kind() == ColumnType::Date => Clock::Dates,
        Some((1400.0.., ..2300.0)) if (0..time.len()).all(is_year) => Clock::Years,
        _ => Clock::Numbers,
    }
}

fn names_a_time(column: &Column) -> bool {
    matches!(&name_words(column.name())[..], [word] if TIME_WORDS.contains(&&**word))
}

fn likeliest_time(table: &Table) -> Option<&Column> {
    let of_kind = |kind| table.columns().iter().filter(move |column| column.kind() == kind);
    of_kind(ColumnType::Date).next().or_else(|| of_kind(ColumnType::Number).find(|column| names_a_time(column)))
}

fn likeliest_value<'a>(table: &'a Table, time: &Column, key: Option<&Column>) -> Option<&'a Column> {
    let is_free = |column: &&Column| column.name() != time.name() && key.is_none_or(|key| key.name() != column.name());
    let numbers = table.columns().iter().filter(|column| column.kind() == ColumnType::Number).filter(is_free);
    let mut measures = numbers.filter(|column| !names_a_time(column));
    let is_constant = |column: &&Column| reason(column) == Some(Reason::Constant);
    measures.clone().find(|column| reason(column).is_none()).or_else(|| measures.find(is_constant))
}

/// Whether, among the first rows, hardly two have the same time and key.
fn tells_rows_apart(time: &Column, key: Option<&Column>) -> bool {
    let (rows, mut seen) = (time.len().min(SAMPLED_ROWS), HashSet::new());
    let mut repeats =
        (0..rows).filter(|&row| !seen.insert((fingerprint(time, row), key.map(|key| fingerprint(key, row)))));
    repeats.nth(rows / 20).is_none()
}

/// A table of nothing but times, perhaps keys, and values seems made for it.
pub(super) fn suggest(table: &Table) -> Suggestion {
    let Some(time) = likeliest_time(table) else { return Suggestion::default() };
    let is_one_series = tells_rows_apart(time, None);
    let could_be_key = |column: &&Column| {
        column.categories().is_some_and(|own| own.levels().len() <= MOST_SERIES.min(table.rows() / FEWEST_STEPS))
    };
    let mut keys = table.columns().iter().filter(could_be_key).take(if is_one_series { 0 } else { 20 });
    let key = keys.find(|key| tells_rows_apart(time, Some(key)));
    let value = likeliest_value(table, time, key);
    let chosen = [("time", Some(time)), ("value", value), ("key", key)];
    let values = chosen.into_iter().filter_map(|(role, column)| Some((role.into(), column?.name().into()))).collect();
    let has_series = value.is_some() && (is_one_series || key.is_some()) && table.rows() >= 2 * FEWEST_STEPS;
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

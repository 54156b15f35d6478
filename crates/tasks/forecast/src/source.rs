//! Which columns the task reads.

use std::collections::HashSet;

use kindling_features::cells::{distinct, is_measured, range};
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::tasks::forecast::{ForecastSettings, Total};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_series::MIN_STEPS;
use kindling_table::{Column, Table};

use super::grid::Clock;
use super::suggest::{likeliest_time, likeliest_value};

pub(super) const MAX_SERIES: usize = 2000;
const MAX_SEASONS: usize = 4;
const LARGEST_VALUE: f64 = 1e100;

pub(super) struct ForecastSource {
    pub time: Column,
    pub clock: Clock,
    /// `None` if rows are counted.
    pub value: Option<Column>,
    pub key: Option<Column>,
    /// How many values the key has, or 1.
    pub keys: usize,
}

impl ForecastSource {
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
            rows >= MIN_STEPS,
            "The series is too short: it has {}, and a forecast needs {MIN_STEPS}.",
            plural(rows, "value")
        );
        let keys = key.map_or(1, |key| distinct(key, MAX_SERIES + 1));
        ensure!(
            keys <= MAX_SERIES,
            "{} has too many different values: there can be {} series. Choose another column, or filter the rows.",
            quoted(key.map_or("", Column::name)),
            count(MAX_SERIES)
        );
        ensure!(settings.seasons.len() <= MAX_SEASONS, "“Seasons” can have at most {MAX_SEASONS} lengths.");
        let clock = clock_of(time);
        ensure!(
            clock == Clock::Dates || settings.frequency.is_none(),
            "{} holds numbers, not dates, so “Frequency” must be automatic. Or change the column's type to date.",
            quoted(time.name())
        );
        Ok(Self { time: time.in_local_time(), clock, value: value.cloned(), key: key.cloned(), keys })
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

//! A table's rows as events: each one's time, key and value, and whether it passes the filter.

use std::borrow::Cow;

use kindling_recipe::explore::{Filter, View};
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::tasks::stream::{Measure, Stream};
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, ensure};
use kindling_stream::{Millis, millis};
use kindling_table::{Column, Expected, Table, arrange, parse_cell};
use kindling_time::Instant;

use super::clock::WindowClock;

/// A larger number than this, as a time, is in a smaller unit: in seconds it would be past the year 5000.
const MAX_SECONDS: f64 = 1e11;

pub struct Events<'a> {
    time: Option<&'a Column>,
    key: Option<&'a Column>,
    value: Option<&'a Column>,
    passes: Option<Vec<bool>>,
    /// For rows without a time: how many came before the first, and how many come in a second.
    pace: (u64, f64),
    clock: WindowClock,
}

impl<'a> Events<'a> {
    /// `earlier` events came before the table's first.
    pub fn new(table: &'a Table, settings: &Stream, earlier: u64) -> Result<Self> {
        let value = named(table, &settings.value)?;
        if let Some(value) = value {
            let name = quoted(value.name());
            ensure!(value.kind() == ColumnType::Number, "{name} does not hold numbers. Choose another “Value”.");
        }
        ensure!(value.is_some() || settings.measure == Measure::Count, "A sum or a mean needs a column in “Value”.");
        let passes = named(table, &settings.filter)?.map(|column| passing(column, settings)).transpose()?;
        let (time, key) = (named(table, &settings.time)?, named(table, &settings.key)?);
        Ok(Self { time, key, value, passes, pace: (earlier, settings.rate), clock: WindowClock::default() })
    }

    /// With their times as this clock shows them.
    pub(super) fn on(self, clock: WindowClock) -> Self {
        Self { clock, ..self }
    }

    pub fn time(&self, row: usize) -> Option<Millis> {
        let (earlier, rate) = self.pace;
        let time =
            self.time.map_or_else(|| moment((earlier + row as u64) as f64 / rate), |column| time_in(column, row));
        time.map(|time| self.clock.reading(time))
    }

    /// Why a row has no time.
    pub fn fault(&self, row: usize) -> String {
        match self.time.and_then(|column| column.text(row)) {
            Some(text) => format!("{} is not a time", quoted(&text)),
            None => "It has no time that can be read".into(),
        }
    }

    pub fn key(&self, row: usize) -> Cow<'a, str> {
        self.key.map_or("all".into(), |column| column.text(row).unwrap_or("(missing)".into()))
    }

    /// NaN if it has none.
    pub fn value(&self, row: usize) -> f64 {
        self.value.map_or(f64::NAN, |column| column.number(row))
    }

    pub fn passes(&self, row: usize) -> bool {
        self.passes.as_ref().is_none_or(|passes| passes[row])
    }

    /// The rows by time, those of one time in their own order.
    pub fn by_time(&self, rows: usize) -> Vec<u32> {
        let mut order: Vec<u32> = (0..rows as u32).collect();
        order.sort_by_cached_key(|&row| self.time(row as usize));
        order
    }
}

pub fn named<'a>(table: &'a Table, name: &Option<ColumnName>) -> Result<Option<&'a Column>> {
    name.as_ref().map(|name| table.column(&name.0)).transpose()
}

/// A date, or a number of seconds, or of milli-, micro- or nanoseconds, since 1970.
pub fn time_in(column: &Column, row: usize) -> Option<Millis> {
    match column.kind() {
        ColumnType::Date => Some(column.number(row)).filter(|&seconds| seconds < Instant::NO_END).map(millis),
        ColumnType::Number => moment(column.number(row)),
        _ => parse_time(&column.text(row)?),
    }
}

pub fn parse_time(text: &str) -> Option<Millis> {
    let read = |kind| parse_cell(text, kind, &Expected::default());
    read(ColumnType::Date).map(millis).or_else(|| moment(read(ColumnType::Number)?))
}

fn moment(number: f64) -> Option<Millis> {
    let seconds = [1.0, 1e3, 1e6, 1e9].map(|unit| number / unit).into_iter().find(|time| time.abs() <= MAX_SECONDS)?;
    (-MAX_SECONDS / 2.0..=MAX_SECONDS).contains(&seconds).then(|| millis(seconds))
}

fn passing(column: &Column, settings: &Stream) -> Result<Vec<bool>> {
    let filter = Filter { column: 0, test: settings.filter_test, value: settings.filter_value.clone() };
    let rows = arrange(&Table::new(vec![column.clone()])?, &View { sort: None, filters: vec![filter] })?;
    let mut passes = vec![false; column.len()];
    rows.into_iter().flatten().for_each(|row| passes[row as usize] = true);
    Ok(passes)
}

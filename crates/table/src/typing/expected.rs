//! How a model's data was read, and reading single cells in the same way.

use std::collections::BTreeMap;

use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Reading};
use kindling_time::{Instant, Offset, parse_date, parse_period};
use serde::{Deserialize, Serialize};

use super::scan::clocks;
use crate::column::{Cells, Numbers, Unit};
use crate::values::{Spelt, parse_amount, parse_number};
use crate::{Column, Table};

/// So that new files can be read the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Expected {
    #[serde(rename = "types")]
    pub types: BTreeMap<String, ColumnType>,
    #[serde(rename = "decimal")]
    pub decimal: Option<DecimalMark>,
    #[serde(rename = "date_order")]
    pub date_order: Option<DateOrder>,
    #[serde(rename = "units", skip_serializing_if = "BTreeMap::is_empty")]
    pub units: BTreeMap<String, Unit>,
    #[serde(rename = "rules", default = "Rules::first")]
    pub rules: Rules,
}

/// What cells mean. A model goes on reading files by the rules that it was trained under.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rules {
    /// Times are in UTC, a dash or a bound is no number, labels take their commonest letter case, and a value in a
    /// workbook or in Parquet is the bare number that is stored: 15% is 0.15.
    #[serde(rename = "first")]
    First,
    #[default]
    #[serde(rename = "second")]
    Second,
}

impl Rules {
    fn first() -> Self {
        Self::First
    }

    pub(super) fn parse_number(self, text: &str, mark: DecimalMark) -> Option<Spelt> {
        if self == Self::First { parse_number(text, mark) } else { parse_amount(text, mark) }
    }
}

impl Expected {
    pub fn new(table: &Table, reading: &Reading) -> Self {
        let columns = || table.columns().iter();
        Self {
            types: columns().map(|column| (column.name().to_owned(), column.kind())).collect(),
            decimal: reading.used.decimal,
            date_order: reading.used.date_order,
            units: columns().filter_map(|column| Some((column.name().to_owned(), column.unit()?))).collect(),
            rules: Rules::default(),
        }
    }

    fn amount(&self, text: &str) -> Option<f64> {
        let mut marks = self.decimal.into_iter().chain(DecimalMark::ALL.iter().copied());
        marks.find_map(|mark| self.rules.parse_number(text, mark)).map(|spelt| spelt.number.value())
    }
}

/// One number or date as a person types it, by the expected convention unless only the other one fits.
pub fn parse_cell(text: &str, kind: ColumnType, expected: &Expected) -> Option<f64> {
    if kind == ColumnType::Date {
        parse_instant(text, expected).map(Instant::seconds)
    } else {
        expected.amount(text.trim())
    }
}

/// As [`parse_cell`], for a date with its zone.
fn parse_instant(text: &str, expected: &Expected) -> Option<Instant> {
    let text = text.trim();
    let usual = usual_order(text, expected.decimal);
    let mut orders = expected.date_order.into_iter().chain([usual]).chain(DateOrder::ALL.iter().copied());
    let date = orders.find_map(|order| parse_date(text, order)).map(|date| date.instant);
    let instant = date.or_else(|| Some(parse_period(text)?.start))?;
    Some(if expected.rules == Rules::First {
        instant.with_offset(instant.offset().and(Some(Offset::UTC)))
    } else {
        instant
    })
}

/// Month first is written with slashes, where decimals have points.
pub(super) fn usual_order(date: &str, decimal: Option<DecimalMark>) -> DateOrder {
    if date.contains('/') && decimal != Some(DecimalMark::Comma) { DateOrder::MonthFirst } else { DateOrder::DayFirst }
}

impl Column {
    /// Dates if `kind` says so, and otherwise numbers, each cell by itself. One that is no such value is missing.
    pub fn parsed(
        name: &str,
        kind: ColumnType,
        texts: impl Iterator<Item = impl AsRef<str>>,
        expected: &Expected,
    ) -> Self {
        if kind == ColumnType::Date {
            return Self::from_instants(name, texts.map(|text| parse_instant(text.as_ref(), expected)));
        }
        let mut unit = expected.units.get(name).copied().filter(|unit| unit.is_clock());
        let takes_clocks = unit.is_some() || !expected.types.contains_key(name);
        let mut value = |text: &str| {
            let clock = clocks::parse(text, unit).filter(|_| takes_clocks && (unit.is_some() || text.contains(':')));
            unit = unit.or(clock.map(|_| Unit::Clock));
            clock.map(|(seconds, _)| seconds).or_else(|| expected.amount(text)).unwrap_or(f64::NAN)
        };
        let values = texts.map(|text| value(text.as_ref().trim())).collect();
        Self::new(name, Cells::Numbers(Numbers { unit, ..Numbers::from_floats(values) }))
    }
}

//! From cells as a file spells them to typed columns.

use std::collections::BTreeMap;

use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Reading};
use serde::{Deserialize, Serialize};

use crate::column::{Cells, Numbers};
use crate::values::Number;
use crate::{Column, Table, date_text};

/// How a model's data was read, so that new files can be read the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Expected {
    pub types: BTreeMap<String, ColumnType>,
    pub decimal: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
}

impl Expected {
    pub fn new(table: &Table, reading: &Reading) -> Self {
        let types = table.columns().iter().map(|column| (column.name().to_owned(), column.kind())).collect();
        Self { types, decimal: reading.used.decimal, date_order: reading.used.date_order }
    }
}

/// One typed number or date.
pub fn parse_cell(text: &str, kind: ColumnType, _expected: &Expected) -> Option<f64> {
    match kind {
        ColumnType::Date => {
            let moment = jiff::tz::Offset::UTC.to_timestamp(text.trim().parse().ok()?).ok()?;
            Some(moment.as_second() as f64)
        }
        _ => text.trim().parse().ok().filter(|value: &f64| value.is_finite()),
    }
}

/// A cell as a file gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Empty,
    /// Still to be interpreted: it may spell a number, a date, or that it is missing.
    Text(&'a str),
    Number(f64),
    /// Seconds since 1970 in UTC.
    Date(f64),
}

/// Takes cells one by one, and infers the type from all of them.
#[derive(Default)]
pub struct ColumnBuilder(Vec<String>);

impl ColumnBuilder {
    pub fn push(&mut self, cell: Cell) {
        self.0.push(match cell {
            Cell::Empty => String::new(),
            Cell::Text(text) => text.trim().into(),
            Cell::Number(value) => value.to_string(),
            Cell::Date(seconds) => date_text(seconds),
        });
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn finish(self, name: impl AsRef<str>) -> Column {
        let present = || self.0.iter().filter(|text| !["", "NA", "?"].contains(&text.as_str()));
        let all = |kind| present().all(|text| parse_cell(text, kind, &Expected::default()).is_some());
        if all(ColumnType::Number) {
            let mut numbers = Numbers::with_capacity(self.len());
            for text in &self.0 {
                let whole = text.parse().ok().map(|digits| Number::Decimal { digits, places: 0, plus: false });
                numbers.push(whole.or(text.parse().ok().map(Number::Float)), self.len());
            }
            return Column::new(name, Cells::Numbers(numbers));
        }
        let wordy = present().map(|text| text.split(' ').count()).sum::<usize>() > 3 * self.len();
        let other = if wordy { ColumnType::Text } else { ColumnType::Category };
        let kind = if all(ColumnType::Date) { ColumnType::Date } else { other };
        Column::from_texts(name, kind, self.0.iter().map(|text| Some(text.as_str())))
    }
}

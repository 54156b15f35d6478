//! From the values that a query gives back to typed columns.

use std::borrow::Cow;

use kindling_recipe::read::{ColumnType, DateOrder};
use kindling_table::{Cell, Column, ColumnBuilder, Strings};
use kindling_time::parse_date;
use rusqlite::types::ValueRef;

use super::LONG_WHOLE;
use super::functions::text_of;
use super::tables::{CLOCK_TYPE, declared_type};

/// A column of the result while its rows arrive. Text is never reinterpreted as a number: '007' and 'NA' stay.
pub(super) struct ResultColumn {
    /// The type of the table's column that this one repeats, if it does.
    declared: Option<ColumnType>,
    /// NaN for NULL and for text.
    numbers: Vec<f64>,
    /// Text, and the digits of long integers.
    texts: Strings,
    has_text: bool,
    /// It is declared as times or dates, some of whose spellings only the reader knows.
    holds_times: bool,
    has_real: bool,
}

impl ResultColumn {
    pub(super) fn new(declared: Option<&str>) -> Self {
        let holds_times = declared.is_some_and(|name| [CLOCK_TYPE, declared_type(ColumnType::Date)].contains(&name));
        let declared = ColumnType::ALL.iter().copied().find(|&kind| declared == Some(declared_type(kind)));
        Self {
            declared,
            numbers: Vec::new(),
            texts: Strings::with_capacity(0, 0),
            has_text: false,
            holds_times,
            has_real: false,
        }
    }

    /// Returns about how many bytes the value takes.
    pub(super) fn push(&mut self, value: ValueRef) -> usize {
        let (number, text) = match value {
            ValueRef::Null => (f64::NAN, "".into()),
            ValueRef::Integer(whole) if (whole as f64).abs() < LONG_WHOLE => (whole as f64, "".into()),
            ValueRef::Integer(whole) => (whole as f64, text_of(value)),
            ValueRef::Real(number) => (number, "".into()),
            ValueRef::Text(_) | ValueRef::Blob(_) => (f64::NAN, text_of(value)),
        };
        self.has_text |= number.is_nan() && !text.is_empty();
        self.has_real |= matches!(value, ValueRef::Real(_));
        self.numbers.push(number);
        self.texts.push(&text);
        size_of::<f64>() + text.len()
    }

    pub(super) fn finish(self, name: &str) -> Column {
        let has_long_wholes = !self.has_real && !self.texts.joined().is_empty();
        let has_numbers = self.numbers.iter().any(|number| number.is_finite());
        let kind = match self.declared {
            _ if !self.has_text && has_long_wholes => ColumnType::Id,
            _ if !self.has_text && has_numbers => ColumnType::Number,
            declared if !self.has_text => declared.unwrap_or(ColumnType::Number),
            Some(kind @ (ColumnType::Category | ColumnType::Text | ColumnType::Id)) => kind,
            _ if !has_numbers && let Some(dates) = self.as_dates(name) => return dates,
            _ if !has_numbers && self.holds_times => {
                let mut builder = ColumnBuilder::default();
                self.cells().for_each(|text| builder.push(Cell::Text(text)));
                return builder.finish(name);
            }
            _ if self.is_prose() => ColumnType::Text,
            _ => ColumnType::Category,
        };
        if kind == ColumnType::Number {
            return Column::from_numbers(name, self.numbers);
        }
        let mut texts = self.texts;
        if has_numbers {
            let without_numbers = std::mem::replace(&mut texts, Strings::with_capacity(self.numbers.len(), 0));
            for (row, number) in self.numbers.iter().enumerate() {
                let text = without_numbers.get(row);
                texts.push(&if text.is_empty() && number.is_finite() {
                    number.to_string().into()
                } else {
                    Cow::from(text)
                });
            }
        }
        Column::from_texts(name, kind, (0..self.numbers.len()).map(|row| Some(texts.get(row))))
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.numbers.len()).map(|row| self.texts.get(row))
    }

    /// `Some` if every cell is a date as SQLite writes them.
    fn as_dates(&self, name: &str) -> Option<Column> {
        let parse = |text: &str| match text.as_bytes() {
            [] => Some(None),
            [_, _, _, _, b'-', _, _, b'-', _, _, ..] => {
                Some(Some(parse_date(text.trim(), DateOrder::DayFirst)?.instant))
            }
            _ => None,
        };
        Some(Column::from_instants(name, self.cells().map(parse).collect::<Option<Vec<_>>>()?))
    }

    fn is_prose(&self) -> bool {
        let present = self.cells().filter(|text| !text.is_empty()).count();
        memchr::memchr_iter(b' ', self.texts.joined().as_bytes()).count() >= 4 * present
    }
}

use std::fmt::Write;

use kindling_time::clock_text;
use serde::{Deserialize, Serialize};

use super::{Cells, Column, Packed};
use crate::values::{Number, POWERS_OF_TEN};

/// Numbers that remember how they were spelt, so that 89.50 and +1 come back as they were written.
#[derive(Clone, Debug)]
pub struct Numbers {
    pub(crate) values: Values,
    /// For each row: its decimal places or `SHORTEST`, perhaps with `PLUS`; or `MISSING`.
    pub(crate) spellings: Packed,
    pub(crate) unit: Option<Unit>,
}

/// What a column's numbers were written as. A model keeps it, as a few rows to score may not show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unit {
    /// 15% is 15.
    #[serde(rename = "percent")]
    Percent,
    /// Amounts among which a dash is zero.
    #[serde(rename = "accounting")]
    Accounting,
    /// Seconds, from "9:30:00". So are all that follow.
    #[serde(rename = "clock")]
    Clock,
    /// "9:30", which is written back without seconds.
    #[serde(rename = "hours_and_minutes")]
    HoursAndMinutes,
    /// "59:30" beside "1:02:10", where two fields are minutes and seconds.
    #[serde(rename = "stopwatch")]
    Stopwatch,
    /// "0930" or "093000".
    #[serde(rename = "compact_clock")]
    CompactClock,
}

impl Unit {
    pub(crate) const ALL: [Self; 6] =
        [Self::Percent, Self::Accounting, Self::Clock, Self::HoursAndMinutes, Self::Stopwatch, Self::CompactClock];

    pub fn is_clock(self) -> bool {
        !matches!(self, Self::Percent | Self::Accounting)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Values {
    /// The digits without their point: 8950 for 89.50. Far smaller than floats, for most files.
    Digits(Packed),
    Floats(Vec<f64>),
}

const PLACES: i64 = 0x1f;
const SHORTEST: i64 = 0x1f;
const PLUS: i64 = 0x20;
const MISSING: i64 = 0x40;

impl Numbers {
    pub fn with_capacity(rows: usize) -> Self {
        Self { values: Values::Digits(Packed::with_capacity(rows)), spellings: Packed::with_capacity(rows), unit: None }
    }

    /// What is not finite is missing.
    pub(crate) fn from_floats(mut values: Vec<f64>) -> Self {
        let is_whole = |value: &f64| !value.is_finite() || (value.abs() < 1e15 && *value == *value as i64 as f64);
        let whole = values.iter().all(is_whole);
        let spelling = if whole { 0 } else { SHORTEST };
        let spellings = values.iter().map(|value| if value.is_finite() { spelling } else { MISSING }).collect();
        values.iter_mut().filter(|value| !value.is_finite()).for_each(|value| *value = f64::NAN);
        let values = if whole {
            Values::Digits(values.iter().map(|&value| value as i64).collect())
        } else {
            Values::Floats(values)
        };
        Self { values, spellings, unit: None }
    }

    /// `rows` is how many there will be in the end.
    #[inline(always)]
    pub fn push(&mut self, number: Option<Number>, rows: usize) {
        let spelling = match number {
            None => MISSING,
            Some(Number::Decimal { places, plus, .. }) => i64::from(places) | if plus { PLUS } else { 0 },
            Some(Number::Float(_)) => SHORTEST,
        };
        match (&mut self.values, number) {
            (Values::Digits(all), Some(Number::Decimal { digits, .. })) => all.push(digits),
            (Values::Digits(all), None) => all.push(0),
            (Values::Floats(all), _) => all.push(number.map_or(f64::NAN, Number::value)),
            (Values::Digits(_), Some(Number::Float(value))) => self.become_floats(value, rows),
        }
        self.spellings.push(spelling);
    }

    pub fn into_column(self, name: impl AsRef<str>) -> Column {
        Column::new(name, Cells::Numbers(self))
    }

    #[cold]
    fn become_floats(&mut self, next: f64, rows: usize) {
        let mut floats = Vec::with_capacity(rows);
        floats.extend((0..self.len()).map(|row| self.get(row)).chain([next]));
        self.values = Values::Floats(floats);
    }

    pub(crate) fn len(&self) -> usize {
        self.spellings.len()
    }

    pub(crate) fn missing(&self) -> usize {
        self.spellings.count(MISSING)
    }

    #[inline]
    pub(crate) fn is_missing(&self, row: usize) -> bool {
        self.spellings.get(row) == MISSING
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> f64 {
        match &self.values {
            Values::Floats(values) => values[row],
            Values::Digits(digits) => spelt(digits.get(row) as f64, self.spellings.get(row)),
        }
    }

    pub(crate) fn at(&self, rows: &[u32]) -> Vec<f64> {
        match (&self.values, &self.spellings) {
            (Values::Floats(values), _) => rows.iter().map(|&row| values[row as usize]).collect(),
            (Values::Digits(digits), Packed::Same { value: 0, .. }) => digits.gather(rows, |digits| digits as f64),
            (Values::Digits(digits), spellings) => {
                let mut values = digits.gather(rows, |digits| digits as f64);
                let spellings = spellings.gather(rows, |spelling| spelling as u8);
                values.iter_mut().zip(spellings).for_each(|(value, spelling)| *value = spelt(*value, spelling.into()));
                values
            }
        }
    }

    /// The digits of the numbers that have exactly so many decimal places and no plus sign.
    pub(crate) fn digits_with(&self, places: u8) -> impl Iterator<Item = i64> {
        let digits = match &self.values {
            Values::Digits(digits) if self.spellings.count(places.into()) > 0 => Some(digits),
            _ => None,
        };
        let all = digits.into_iter().flat_map(|digits| digits.iter().zip(self.spellings.iter()));
        all.filter(move |&(_, spelling)| spelling == i64::from(places)).map(|(digits, _)| digits)
    }

    pub(crate) fn write(&self, row: usize, out: &mut String) {
        if self.unit.is_some_and(Unit::is_clock) {
            let text = clock_text(self.get(row));
            let short = text.strip_suffix(":00").filter(|_| self.unit == Some(Unit::HoursAndMinutes));
            return out.push_str(short.unwrap_or(&text));
        }
        let spelling = self.spellings.get(row);
        if spelling & PLUS != 0 {
            out.push('+');
        }
        match (spelling & PLACES, &self.values) {
            (SHORTEST, _) => write_shortest(self.get(row), out),
            (0, Values::Digits(digits)) => out.push_str(itoa::Buffer::new().format(digits.get(row))),
            // Writing to a string cannot fail.
            (places, _) => _ = write!(out, "{:.*}", places as usize, self.get(row)),
        }
    }

    pub(crate) fn take(&self, rows: &[u32]) -> Self {
        let values = match &self.values {
            Values::Digits(digits) => Values::Digits(digits.take(rows)),
            Values::Floats(_) => Values::Floats(self.at(rows)),
        };
        Self { values, spellings: self.spellings.take(rows), unit: self.unit }
    }
}

#[inline]
fn spelt(digits: f64, spelling: i64) -> f64 {
    match spelling {
        0 => digits,
        MISSING => f64::NAN,
        _ => digits / POWERS_OF_TEN[(spelling & PLACES) as usize],
    }
}

/// The fewest digits that read back as this value. Past 15 whole digits, they would read back as an identifier.
pub(crate) fn write_shortest(value: f64, out: &mut String) {
    let _ = if value == 0.0 || (1e-7..1e15).contains(&value.abs()) {
        write!(out, "{}", value + 0.0)
    } else {
        write!(out, "{value:e}")
    };
}

//! What one cell says: a number, a date, or that it is missing.

mod number;
mod short_number;

use kindling_recipe::read::{DateOrder, DecimalMark};
use kindling_time::{ClockFields, parse_clock, parse_date, parse_period};

pub use self::number::Number;
pub(crate) use self::number::{POWERS_OF_TEN, Spelt, is_dash, parse_amount, parse_number, parse_plain};
pub(crate) use self::short_number::parse_short;

/// Spellings that mean "missing" among labels too.
pub const MISSING: &[&str] = &["na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "(null)", "\\n", "?"];

/// Spellings that could be labels, but mean "missing" among numbers and dates.
const NO_VALUE: &[&str] = &[
    "-",
    "--",
    "---",
    "–",
    "—",
    ".",
    "..",
    "...",
    "…",
    ":",
    "??",
    "none",
    "nil",
    "missing",
    "unknown",
    "undefined",
    "n.a",
    "n/d",
    "n.d.",
    "nd",
    "k.a.",
    "k. a.",
    "-nan",
    "inf",
    "+inf",
    "-inf",
    "infinity",
    "-infinity",
    "#na",
    "#nv",
    "#div/0!",
    "#value!",
    "#ref!",
    "#num!",
    "#name?",
    "#null!",
    "0000-00-00",
    "0000-00-00 00:00:00",
    "(blank)",
    "not available",
];

pub(crate) fn is_missing_label(text: &str) -> bool {
    // Nan and Nat are names, and Na is sodium.
    MISSING.iter().any(|marker| marker.eq_ignore_ascii_case(text)) && !["Nan", "Nat", "Na"].contains(&text)
}

pub(crate) fn is_missing_value(text: &str) -> bool {
    MISSING.iter().chain(NO_VALUE).any(|marker| marker.eq_ignore_ascii_case(text))
}

/// What a cell looks like by itself, under any convention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Missing,
    Number,
    /// Also a period, a time of day or a duration.
    Date,
    Words,
}

impl CellKind {
    pub fn of(text: &str) -> Self {
        let text = text.trim();
        if parse_plain(text.as_bytes(), b'.').is_some() {
            Self::Number
        } else if text.is_empty() || is_missing_value(text) {
            Self::Missing
        } else if DecimalMark::ALL.iter().any(|&mark| parse_amount(text, mark).is_some_and(|spelt| !spelt.is_bound)) {
            Self::Number
        } else if DateOrder::ALL.iter().any(|&order| parse_date(text, order).is_some())
            || parse_period(text).is_some()
            || parse_clock(text).is_some_and(|(_, fields)| fields != ClockFields::One)
        {
            Self::Date
        } else {
            Self::Words
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
}

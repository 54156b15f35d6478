//! What a column's cells stand for. SQLite itself knows only numbers and text.

use kindling_recipe::read::{ColumnType, DecimalMark};
use kindling_table::{Column, Expected, parse_cell, spellings};
use serde::{Deserialize, Serialize};

/// With more different words than this among its numbers, a column is text.
const MAX_STRAY_WORDS: usize = 10;
/// A float holds this many digits exactly. A longer whole number is a code.
const EXACT_DIGITS: usize = 15;
/// As workbooks in other languages have them.
const YES: [&str; 6] = ["ja", "wahr", "oui", "vrai", "sí", "si"];
const NO: [&str; 5] = ["nein", "nee", "falsch", "non", "faux"];

/// How a query takes a column, or a value that it works out. Model files hold it, under these names.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Meaning {
    #[serde(rename = "number")]
    Number,
    /// Text that says yes or no.
    #[serde(rename = "truth")]
    Truth,
    /// Text that spells numbers, but for a few words. It has no decimal mark if SQLite can read them as they are.
    #[serde(rename = "numerals")]
    Numerals(Option<DecimalMark>),
    #[serde(rename = "day")]
    Day,
    #[serde(rename = "time")]
    Time,
    #[serde(rename = "zoned_time")]
    ZonedTime,
    /// A time of day or a duration, which is seconds where a number belongs.
    #[serde(rename = "clock")]
    Clock,
    /// Any other column.
    #[serde(rename = "text")]
    Text,
    /// Every cell is missing, so the column's type says nothing.
    #[serde(rename = "null")]
    Null,
    /// Text that is no column's, which SQLite never finds equal to a number.
    #[serde(skip)]
    ComputedText,
    #[serde(skip)]
    Unknown,
}

impl Meaning {
    pub fn of(column: &Column) -> Self {
        let mut cells = (0..column.len()).filter_map(|row| column.text(row));
        match (column.kind(), column.categories()) {
            _ if column.missing() == column.len() => Self::Null,
            _ if column.holds_clocks() => Self::Clock,
            (ColumnType::Number, _) => Self::Number,
            (ColumnType::Date, _) => cells.next().and_then(|text| Self::of_iso_date(&text)).unwrap_or(Self::Text),
            (_, Some(labels)) if are_truths(labels.levels()) => Self::Truth,
            (_, Some(labels)) => Self::of_texts(labels.levels().iter()),
            _ => Self::of_texts(cells),
        }
    }

    pub(super) fn of_iso_date(text: &str) -> Option<Self> {
        let (day, time) = text.split_at_checked("2024-01-31".len())?;
        kindling_time::parse_iso(day.as_bytes())?;
        match time.as_bytes() {
            [] => Some(Self::Day),
            [b'T' | b' ', _, _, b':', ..] if time.contains(['Z', '+', '-']) => Some(Self::ZonedTime),
            [b'T' | b' ', _, _, b':', ..] => Some(Self::Time),
            _ => None,
        }
    }

    fn of_texts(texts: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let (mut numbers, mut words, mut mark) = (0, Vec::new(), None);
        for text in texts {
            let text = text.as_ref();
            if let Some(value) = number(text, DecimalMark::Point) {
                numbers += 1;
                if has_decimal_comma(text) {
                    mark = Some(DecimalMark::Comma);
                } else if text.parse() != Ok(value) {
                    mark = mark.or(Some(DecimalMark::Point));
                }
            } else if !words.iter().any(|word| word == text) {
                words.push(text.to_owned());
            }
            if is_code(text) || words.len() > MAX_STRAY_WORDS {
                return Self::Text;
            }
        }
        // Without any word, they would have been read as numbers unless they are codes.
        if (1..=numbers).contains(&words.len()) { Self::Numerals(mark) } else { Self::Text }
    }

    pub(super) fn is_date(self) -> bool {
        matches!(self, Self::Day | Self::Time | Self::ZonedTime)
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self, Self::Truth | Self::Numerals(_) | Self::Clock | Self::Text | Self::ComputedText)
    }

    /// Of a value that may be either, as in CASE, coalesce() and UNION.
    pub(super) fn or(self, other: Self) -> Self {
        let in_order = |a: Self, b: Self| match (a, b) {
            _ if a == b => Some(a),
            (_, Self::Null) | (Self::Truth | Self::Numerals(_), Self::Number | Self::ComputedText) => Some(a),
            (Self::Numerals(_), Self::Numerals(None))
            | (Self::Clock, Self::ComputedText)
            | (Self::Time, Self::Day)
            | (Self::ZonedTime, Self::Day | Self::Time) => Some(a),
            (Self::Text | Self::ComputedText, _) if b.is_date() || b == Self::Text => Some(Self::ComputedText),
            _ => None,
        };
        in_order(self, other).or(in_order(other, self)).unwrap_or(Self::Unknown)
    }
}

/// In any spelling that a file may have. `mark` decides what fits both, such as 1,204.
pub(super) fn number(text: &str, mark: DecimalMark) -> Option<f64> {
    parse_cell(text, ColumnType::Number, &Expected { decimal: Some(mark), ..Expected::default() })
}

pub(super) fn clock_seconds(text: &str) -> Option<f64> {
    text.contains(':').then(|| kindling_time::parse_clock(text.trim()))?.map(|(seconds, _)| seconds)
}

pub(super) fn truth(text: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text.trim()));
    spellings::truth(text).or_else(|| if is_among(&YES) { Some(true) } else { is_among(&NO).then_some(false) })
}

/// Beside a yes and a no there may be a "maybe".
fn are_truths(labels: &[String]) -> bool {
    let words = || labels.iter().filter(|label| !matches!(label.parse::<f64>(), Ok(0.0 | 1.0)));
    let truths = words().filter(|word| truth(word).is_some()).count();
    truths > 0 && truths >= 2 * (words().count() - truths)
}

fn is_code(text: &str) -> bool {
    (text.len() > EXACT_DIGITS || (text.len() > 1 && text.starts_with('0'))) && text.bytes().all(|b| b.is_ascii_digit())
}

/// Whether a number can only have been written with one: 1,5 or 1.204,500 or 1.000.000.
fn has_decimal_comma(number: &str) -> bool {
    match number.rsplit_once(',') {
        Some((_, after)) if after.contains('.') => false,
        Some((before, after)) => before.contains('.') || after.bytes().take_while(u8::is_ascii_digit).count() != 3,
        None => number.matches('.').count() > 1,
    }
}

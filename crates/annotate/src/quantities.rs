//! Dates, times, money, percentages and numbers, found by rules and each written in one way.

mod dates;
mod numbers;

use jiff::civil::Date;

use crate::EntityKind;
use crate::words::TokenWindow;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const UNITS: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
const ORDINALS: [&str; 20] = [
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "fifteenth",
    "sixteenth",
    "seventeenth",
    "eighteenth",
    "nineteenth",
    "twentieth",
];
/// More digits are a code, and would not survive as a number.
const MAX_DIGITS: usize = 15;

/// How to read a text's dates.
#[derive(Clone, Copy, Debug, Default)]
pub struct DateContext {
    /// When it was written, which gives "yesterday" a date.
    pub today: Option<Date>,
    /// Whether 03/04/2024 is in April.
    pub day_first: bool,
}

/// The part that a word can play in a quantity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cue {
    None,
    Digits(f64),
    /// Below a hundred.
    Spelt(f64),
    Scale(f64),
    Ordinal(i8),
    /// From 1, as is a weekday from Monday.
    Month(i8),
    Weekday(i8),
    Currency(&'static str),
    /// It may start one in another way: "10:30", "next", "-".
    Other,
}

impl Cue {
    pub(crate) fn of(lower: &str) -> Self {
        if lower.starts_with(|c: char| c.is_ascii_digit()) {
            let ordinal = ["st", "nd", "rd", "th"].iter().find_map(|ending| lower.strip_suffix(ending)?.parse().ok());
            let is_plain = lower.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b'.'))
                && lower.bytes().filter(u8::is_ascii_digit).count() <= MAX_DIGITS;
            let digits = is_plain.then(|| lower.replace(',', "").parse().ok()).flatten();
            return ordinal.map(Self::Ordinal).or(digits.map(Self::Digits)).unwrap_or(Self::Other);
        }
        let place = |list: &[&str]| list.iter().position(|listed| *listed == lower);
        let short = lower.trim_end_matches('.');
        let is_month =
            |month: &&str| *month == lower || month[..3] == *short || (short == "sept" && *month == "september");
        match lower {
            _ if let Some(month) = MONTHS.iter().position(is_month) => Self::Month(month as i8 + 1),
            _ if let Some(day) = place(&WEEKDAYS) => Self::Weekday(day as i8 + 1),
            _ if let Some(units) = place(&UNITS) => Self::Spelt(units as f64),
            _ if let Some(tens) = place(&TENS) => Self::Spelt(20.0 + 10.0 * tens as f64),
            _ if let Some(ordinal) = place(&ORDINALS) => Self::Ordinal(ordinal as i8 + 1),
            "dozen" => Self::Scale(12.0),
            "hundred" => Self::Scale(1e2),
            "thousand" => Self::Scale(1e3),
            "million" => Self::Scale(1e6),
            "billion" | "bn" => Self::Scale(1e9),
            "trillion" => Self::Scale(1e12),
            "$" | "usd" | "dollar" | "dollars" | "bucks" => Self::Currency("USD"),
            "€" | "eur" | "euro" | "euros" => Self::Currency("EUR"),
            "£" | "gbp" | "quid" => Self::Currency("GBP"),
            "¥" | "jpy" | "yen" => Self::Currency("JPY"),
            "₹" | "inr" | "rupee" | "rupees" => Self::Currency("INR"),
            "cny" | "yuan" => Self::Currency("CNY"),
            "chf" => Self::Currency("CHF"),
            "cad" => Self::Currency("CAD"),
            "aud" => Self::Currency("AUD"),
            "today" | "tonight" | "yesterday" | "tomorrow" | "last" | "next" | "this" | "a" | "-" | "−" => {
                Self::Other
            }
            _ => Self::None,
        }
    }
}

/// The quantity that starts at this token: the token after it, its kind and its value.
#[inline]
pub(crate) fn find(window: TokenWindow, at: usize, calendar: DateContext) -> Option<(usize, EntityKind, String)> {
    if matches!(window.word(at).cue, Cue::None) {
        return None;
    }
    let of = |kind| move |(end, value)| (end, kind, value);
    (dates::date(window, at, calendar).map(of(EntityKind::Date)))
        .or_else(|| dates::time(window, at).map(of(EntityKind::Time)))
        .or_else(|| numbers::money(window, at).map(of(EntityKind::Money)))
        .or_else(|| numbers::percent(window, at).map(of(EntityKind::Percent)))
        .or_else(|| dates::year(window, at).map(of(EntityKind::Date)))
        .or_else(|| numbers::plain(window, at).map(of(EntityKind::Number)))
}

/// The token after a quantity, and its value.
type Found = Option<(usize, String)>;

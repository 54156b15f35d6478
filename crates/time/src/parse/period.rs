//! Periods by their names: quarters, weeks, fiscal years and the like.

use jiff::civil::{ISOWeekDate, Weekday};

use super::{digits, full_year, month_named};
use crate::{DateStyle, Instant};

/// The day that a period starts on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParsedPeriod {
    pub start: Instant,
    pub style: DateStyle,
    /// "Jan-24" may be a day instead of a month.
    pub may_be_day: bool,
}

#[derive(Clone, Copy)]
enum Token<'a> {
    Word(&'a str),
    /// A value, and how many digits spelt it.
    Digits(i32, usize),
}

/// "2024-Q1", "1Q24", "H2 2024", "2024-W05", "2024M01", "Jan-24", "FY24", "Q1 FY2024", "2023/24".
pub fn parse_period(text: &str) -> Option<ParsedPeriod> {
    use Token::{Digits, Word};
    if !(4..=20).contains(&text.len()) || !text.starts_with(char::is_alphanumeric) {
        return None;
    }
    let (text, mut style, mut may_be_day) = (text.to_lowercase(), DateStyle::Day, false);
    let month = |year, length, month| Instant::from_date(likely_year(year, length)?, month, 1);
    let start = match tokens(&text)?[..] {
        [Digits(year, length @ 4), Word("q" | "qtr" | "quarter"), Digits(quarter, ..=2)]
        | [Digits(year, length @ 2), Word("q"), Digits(quarter, 1)]
        | [Word("q" | "qtr" | "quarter"), Digits(quarter, 1), Digits(year, length)]
        | [Digits(quarter, 1), Word("q"), Digits(year, length)] => month(year, length, 3 * quarter - 2),
        [Digits(year, 4), Word("h"), Digits(half, 1)]
        | [Word("h"), Digits(half, 1), Digits(year, 4)]
        | [Digits(half, 1), Word("h"), Digits(year, 4)] => month(year, 4, 6 * half - 5),
        [Digits(year, 4), Word("m"), Digits(number, ..=2)] => month(year, 4, number),
        [Digits(year, 4), Word("w" | "wk" | "week" | "kw" | "cw"), Digits(week, ..=2)]
        | [Word("w" | "wk" | "week" | "kw" | "cw"), Digits(week, ..=2), Digits(year, 4)] => week_day(year, week, 1),
        [Digits(year, 4), Word("w"), Digits(week, 2), Digits(day, 1)] => week_day(year, week, day),
        [Word("fy"), Digits(year, length)] => {
            style = DateStyle::FiscalYear;
            month(year, length, 1)
        }
        [Word("fy"), Digits(year, length), Word("q"), Digits(quarter, 1)]
        | [Word("q"), Digits(quarter, 1), Word("fy"), Digits(year, length)] => {
            style = DateStyle::FiscalQuarter;
            month(year, length, 3 * quarter - 2)
        }
        [Digits(year, length @ 4), Digits(next, digits @ (2 | 4))]
        | [Word("fy"), Digits(year, length), Digits(next, digits @ (2 | 4))]
            if text.contains(['/', '-', '–']) && (year + 1) % 10_i32.pow(digits as u32) == next =>
        {
            style = DateStyle::SplitYear;
            month(year, length, 1)
        }
        [Word(name), Digits(year, 2)] => {
            may_be_day = true;
            month(year, 2, month_named(name)?)
        }
        _ => None,
    };
    Some(ParsedPeriod { start: start?, style, may_be_day })
}

/// Four digits that are far from today are more likely a code.
pub(super) fn likely_year(year: i32, digits: usize) -> Option<i32> {
    Some(full_year(year, digits)).filter(|year| (1800..2200).contains(year))
}

/// By ISO 8601: Monday is day 1, and week 1 holds the year's first Thursday.
pub(super) fn week_day(year: i32, week: i32, day: i32) -> Option<Instant> {
    let day = Weekday::from_monday_one_offset(day as i8).ok()?;
    let date = ISOWeekDate::new(likely_year(year, 4)? as i16, week as i8, day).ok()?.date();
    Instant::from_date(date.year().into(), date.month().into(), date.day().into())
}

fn tokens(mut text: &str) -> Option<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if first.is_ascii_digit() {
            let (value, length) = digits(&mut text, 4)?;
            tokens.push(Token::Digits(value, length));
        } else if first.is_alphabetic() {
            let word;
            (word, text) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
            tokens.push(Token::Word(word));
        } else {
            text = text.strip_prefix([' ', '\u{a0}', '-', '–', '/', '.', ',', '_', '\'', '’'])?;
        }
    }
    Some(tokens)
}

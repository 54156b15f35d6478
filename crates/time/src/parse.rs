//! Dates and times as people and programs spell them.

mod clock;
mod count;
mod iso;
mod period;

use jiff::tz::Offset;
use kindling_recipe::read::DateOrder;

pub use self::clock::{ClockFields, parse_clock};
pub use self::count::{Count, parse_count};
pub use self::iso::parse_iso;
pub use self::period::{ParsedPeriod, parse_period};
use crate::{DAY, Instant};

/// An instant, and what its spelling left open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParsedDate {
    pub instant: Instant,
    /// Day and month are both numbers, before the year.
    pub needs_order: bool,
    pub short_year: bool,
}

impl From<Instant> for ParsedDate {
    #[inline(always)]
    fn from(instant: Instant) -> Self {
        Self { instant, needs_order: false, short_year: false }
    }
}

/// In English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more of one will do.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: [&str; 7] = ["st", "nd", "rd", "th", "of", "de", "at"];

#[derive(Clone, Copy)]
enum Field {
    /// A value, and how many digits spelt it.
    Digits(i32, usize),
    Month(i32),
}

/// 20240330, perhaps with the time after it, which could as well be a number.
pub fn is_compact_date(text: &[u8]) -> bool {
    matches!(text.len(), 8 | 12 | 14)
        && matches!(text, [b'1', b'8' | b'9', ..] | [b'2', b'0', ..])
        && text.iter().all(u8::is_ascii_digit)
}

/// The text is trimmed already.
pub fn parse_date(text: &str, order: DateOrder) -> Option<ParsedDate> {
    if !(6..=64).contains(&text.len()) {
        return None;
    }
    parse_iso(text.as_bytes()).or_else(|| parse_spelt(text, order)).or_else(|| parse_compact_time(text))
}

/// A time without separators after a day that starts with its year: "20240330T140500Z", "202403301405".
fn parse_compact_time(text: &str) -> Option<ParsedDate> {
    let (day, rest) = text.split_at_checked(if text.as_bytes()[4] == b'-' { 10 } else { 8 })?;
    let time = match rest.strip_prefix(['T', ' ']) {
        Some(time) if is_compact_date(day.as_bytes()) || parse_iso(day.as_bytes()).is_some() => time,
        None if is_compact_date(day.as_bytes()) => rest,
        _ => return None,
    };
    let spelt = match time.bytes().take_while(u8::is_ascii_digit).count() {
        4 => format!("{day}T{}:{}", &time[..2], &time[2..]),
        6 => format!("{day}T{}:{}:{}", &time[..2], &time[2..4], &time[4..]),
        _ => return None,
    };
    parse_spelt(&spelt, DateOrder::DayFirst)
}

fn parse_spelt(text: &str, order: DateOrder) -> Option<ParsedDate> {
    let Some(colon) = text.bytes().position(|byte| byte == b':') else { return parse_day(text, "", order) };
    let day = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let (time, rest) = parse_time(&text[day.len()..])?;
    let (offset, year) = parse_zone(rest.trim_start())?;
    let day = parse_day(day.strip_suffix(['T', ' ', '_', '\u{a0}'])?.trim_end_matches([',', ' ']), year, order)?;
    let seconds = day.instant.seconds() + time - f64::from(offset.map_or(0, Offset::seconds));
    Some(ParsedDate { instant: Instant::from_seconds(seconds)?.with_offset(offset), ..day })
}

/// Whether a word in lower case has at least three letters, and one of these names starts with it.
fn begins(word: &str, names: &str) -> bool {
    word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word))
}

fn month_named(word: &str) -> Option<i32> {
    MONTHS.iter().position(|names| begins(word, names)).map(|month| month as i32 + 1)
}

/// By the centuries of POSIX's strptime.
fn full_year(year: i32, digits: usize) -> i32 {
    match (digits, year) {
        (2, ..69) => 2000 + year,
        (2, _) => 1900 + year,
        _ => year,
    }
}

/// `year` is what followed the time, as in "Wed Oct 10 20:19:24 2018".
fn parse_day(text: &str, year: &str, order: DateOrder) -> Option<ParsedDate> {
    use Field::{Digits, Month};
    if let (Some(day), 10, "") = (parse_iso(text.as_bytes()), text.len(), year) {
        return Some(day);
    }
    let mut fields = [Month(0); 3];
    let (mut count, mut marks) = (0, [' '; 2]);
    for mut rest in [text, year] {
        while let Some(first) = rest.chars().next() {
            let is_mark = |c: char| matches!(c, '-' | '/' | '.' | ' ' | ',' | '年' | '月' | '日' | '\u{a0}');
            let field = if first.is_ascii_digit() {
                let (value, length) = digits(&mut rest, 8)?;
                Digits(value, length)
            } else if is_mark(first) && count > 0 {
                if let Some(mark @ ' ') = marks.get_mut(count - 1) {
                    *mark = first;
                }
                rest = &rest[first.len_utf8()..];
                continue;
            } else {
                let (word, after) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
                let word = word.to_lowercase();
                rest = after.trim_start_matches([',', '.', ' ']);
                match month_named(&word) {
                    Some(month) => Month(month),
                    None if begins(&word, WEEKDAYS) || FILLERS.contains(&word.as_str()) => continue,
                    None => return None,
                }
            };
            *fields.get_mut(count)? = field;
            count += 1;
        }
    }

    let regular = marks[0] == marks[1] && matches!(marks[0], '-' | '/' | '.');
    let mut needs_order = false;
    let ((year, length), month, day) = match fields[..count] {
        [Digits(all, 8)] if is_compact_date(text.as_bytes()) => ((all / 10_000, 4), all / 100 % 100, all % 100),
        [Digits(year, 4), Digits(month, 2)] | [Digits(month, 2), Digits(year, 4)]
            if matches!(marks, ['-' | '/', ' ']) && (1500..2200).contains(&year) =>
        {
            ((year, 4), month, 1)
        }
        [Digits(year, 4), Digits(month, ..=2)] if marks[0] == '年' => ((year, 4), month, 1),
        [Month(month), Digits(year, 4)] | [Digits(year, 4), Month(month)] => ((year, 4), month, 1),
        [Digits(year, 4), Digits(month, ..=2), Digits(day, ..=2)] if regular || marks[0] == '年' => {
            ((year, 4), month, day)
        }
        [Digits(year, 4), Month(month), Digits(day, ..=2)] => ((year, 4), month, day),
        [Digits(day, ..=2), Month(month), Digits(year, length @ (2 | 4))]
        | [Month(month), Digits(day, ..=2), Digits(year, length @ (2 | 4))] => ((year, length), month, day),
        // 1.2.10 is more likely a version than a date.
        [Digits(first, a @ ..=2), Digits(second, b @ ..=2), Digits(year, length @ (2 | 4))]
            if regular && (length == 4 || marks[0] == '/' || a + b == 4) =>
        {
            needs_order = first != second;
            let (day, month) = if order == DateOrder::DayFirst { (first, second) } else { (second, first) };
            ((year, length), month, day)
        }
        _ => return None,
    };
    Some(ParsedDate {
        instant: Instant::from_date(full_year(year, length), month, day)?,
        needs_order,
        short_year: length == 2,
    })
}

/// Seconds since midnight, and what follows.
fn parse_time(mut text: &str) -> Option<(f64, &str)> {
    let (mut hour, _) = digits(&mut text, 2)?;
    text = text.strip_prefix(':')?;
    let (minute, 2) = digits(&mut text, 2)? else { return None };
    let mut second = 0.0;
    if let Some(rest) = text.strip_prefix(':') {
        text = rest;
        second = digits(&mut text, 2)?.0.into();
        if let Some(rest) = text.strip_prefix(['.', ',']) {
            text = rest;
            let (fraction, length) = digits(&mut text, 9)?;
            second += decimals(fraction, length);
        }
    }
    let after = text.trim_start();
    for (suffix, add) in [("am", 0), ("pm", 12), ("a.m.", 0), ("p.m.", 12)].into_iter().filter(|_| !after.is_empty()) {
        if (1..=12).contains(&hour) && after.get(..suffix.len()).is_some_and(|found| found.eq_ignore_ascii_case(suffix))
        {
            (hour, text) = (hour % 12 + add, &after[suffix.len()..]);
        }
    }
    let seconds = f64::from(hour * 3600 + minute * 60) + second;
    (seconds <= DAY && minute < 60 && second < 61.0).then_some((seconds, text))
}

/// The zone, if one is given, and what follows.
pub(crate) fn parse_zone(text: &str) -> Option<(Option<Offset>, &str)> {
    let named = ["Z", "UTC", "GMT"].iter().find_map(|name| text.strip_prefix(name));
    let text = named.unwrap_or(text);
    let Some(mut rest) = text.strip_prefix(['+', '-']) else {
        return Some((named.map(|_| Offset::UTC), text.trim_start()));
    };
    let (hours, minutes) = match (digits(&mut rest, 4)?, rest.strip_prefix(':')) {
        ((both, 4), _) => (both / 100, both % 100),
        ((hours, _), Some(after)) => {
            rest = after;
            (hours, digits(&mut rest, 2)?.0)
        }
        ((hours, _), None) => (hours, 0),
    };
    let offset = (hours * 3600 + minutes * 60) * if text.starts_with('-') { -1 } else { 1 };
    (hours <= 14 && minutes < 60).then_some((Some(Offset::from_seconds(offset).ok()?), rest.trim_start()))
}

/// The value of at most nine digits after a point.
#[inline(always)]
fn decimals(digits: i32, length: usize) -> f64 {
    f64::from(digits) / f64::from(10_u32.pow(length as u32))
}

/// Takes the digits at the start, if there are from one to `most`: their value and their count.
fn digits(text: &mut &str, most: usize) -> Option<(i32, usize)> {
    let (found, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    *text = rest;
    let value = || found.bytes().fold(0, |value, digit| value * 10 + i32::from(digit - b'0'));
    (1..=most).contains(&found.len()).then(|| (value(), found.len()))
}

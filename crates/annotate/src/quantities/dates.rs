//! Dates and times in ISO 8601, with X for the digits that the text does not give.

use jiff::Span;
use jiff::civil::{Date, Weekday};

use super::numbers::number;
use super::{Cue, DateContext, Found};
use crate::PosTag;
use crate::words::{TokenWindow, capitalised};

/// Any day of any month exists in it.
const LEAP_YEAR: i16 = 2000;
/// A year of two digits below this is in the 2000s, as in POSIX.
const CENTURY_PIVOT: i16 = 69;
const BEFORE_YEARS: &[&str] = &["in", "since", "until", "before", "after", "during", "year"];

pub(super) fn date(window: TokenWindow, at: usize, calendar: DateContext) -> Found {
    let full = |at| in_digits(window, at, calendar).or_else(|| with_month(window, at, calendar));
    match window.word(at).cue {
        Cue::Weekday(_) => full(skip(window, skip(window, at + 1, ","), "the"))
            .or_else(|| Some((at + 1, capitalised(window.lower(at))))),
        _ => full(at).or_else(|| relative(window, at, calendar.today)),
    }
}

fn skip(window: TokenWindow, at: usize, word: &str) -> usize {
    at + usize::from(window.lower(at) == word)
}

/// "2024-03-05", "3/5/24", "5.3.2024". Where only one order gives a date, that is the one.
fn in_digits(window: TokenWindow, at: usize, calendar: DateContext) -> Found {
    let token = Some(window.lower(at)).filter(|token| (6..=10).contains(&token.len()))?;
    let mark = token.chars().find(|c| matches!(c, '/' | '-' | '.'))?;
    let (first, rest) = token.split_once(mark)?;
    let (second, third) = rest.split_once(mark)?;
    let made = |year: i16, month: &str, day: &str| Date::new(year, month.parse().ok()?, day.parse().ok()?).ok();
    let year = match (first.len(), third.len(), third.parse::<i16>().ok()?) {
        (4, ..) => return Some((at + 1, made(first.parse().ok()?, second, third)?.to_string())),
        (_, 4, year) => year,
        (_, 2, year) if mark != '.' => year + if year < CENTURY_PIVOT { 2000 } else { 1900 },
        _ => return None,
    };
    let (month_first, day_first) = (made(year, first, second), made(year, second, first));
    let date = if calendar.day_first || mark == '.' { day_first.or(month_first) } else { month_first.or(day_first) };
    Some((at + 1, date?.to_string()))
}

fn day(window: TokenWindow, at: usize) -> Option<i8> {
    match window.word(at).cue {
        Cue::Ordinal(day) => Some(day),
        Cue::Digits(day) if window.lower(at).len() <= 2 => Some(day as i8),
        _ => None,
    }
    .filter(|day| (1..=31).contains(day))
}

fn month(window: TokenWindow, at: usize) -> Option<i8> {
    let is_verb = matches!(window.lower(at), "may" | "march" | "mar")
        && !window.word(at).is_capital()
        && window.tag(at) != PosTag::Name;
    if let Cue::Month(month) = window.word(at).cue { Some(month).filter(|_| !is_verb) } else { None }
}

fn four_digits(window: TokenWindow, at: usize) -> Option<i16> {
    window.lower(at).parse().ok().filter(|year| (1000..2200).contains(year))
}

/// "5th of March", "March 5, 2024", "March 2024", "March".
fn with_month(window: TokenWindow, at: usize, calendar: DateContext) -> Found {
    let (end, month, day) = match day(window, at) {
        Some(day) => {
            let next = skip(window, skip(window, at + 1, "of"), "-");
            (next + 1, month(window, next)?, Some(day))
        }
        None => {
            let (month, next) = (month(window, at)?, skip(window, at + 1, "the"));
            day(window, next).map_or((at + 1, month, None), |day| (next + 1, month, Some(day)))
        }
    };
    let year_at = end + usize::from(matches!(window.lower(end), "," | "of" | "-"));
    let (end, year) = four_digits(window, year_at).map_or((end, None), |year| (year_at + 1, Some(year)));
    // Alone, "Jan" is more likely a person, and "May" at the start a question.
    if end == at + 1 && (window.tag(at) != PosTag::Name || (window.lower(at).len() <= 4 && !(5..=7).contains(&month))) {
        return None;
    }
    let exists = |year: &i16| Date::new(*year, month, day.unwrap_or(1)).is_ok();
    Some(year.unwrap_or(LEAP_YEAR)).filter(exists)?;
    let year = year.or(calendar.today.map(Date::year).filter(exists)).map_or("XXXX".into(), |year| year.to_string());
    Some((end, format!("{year}-{month:02}{}", day.map(|day| format!("-{day:02}")).unwrap_or_default())))
}

/// "in 1776", "the 2024 election", "the 1990s", but not "2000 people".
pub(super) fn year(window: TokenWindow, at: usize) -> Found {
    if let Some(decade) = window.lower(at).strip_suffix("0s") {
        return decade
            .parse()
            .ok()
            .filter(|decade| (100..220).contains(decade))
            .map(|decade: i16| (at + 1, format!("{decade}X")));
    }
    let (year, next) = (four_digits(window, at)?, window.lower(at + 1));
    let counts = window.tag(at + 1) == PosTag::Noun && (next.ends_with('s') || next == "people");
    let is_year = BEFORE_YEARS.contains(&window.lower(at.wrapping_sub(1))) || ((1800..2100).contains(&year) && !counts);
    is_year.then(|| (at + 1, year.to_string()))
}

/// "yesterday", "next Friday", "last year", "three weeks ago".
fn relative(window: TokenWindow, at: usize, today: Option<Date>) -> Found {
    let (end, count, unit) = match window.lower(at) {
        "today" | "tonight" => (at + 1, 0, "day"),
        "yesterday" => (at + 1, -1, "day"),
        "tomorrow" => (at + 1, 1, "day"),
        // "The last week of May" is not last week.
        "last" | "next" if window.lower(at.wrapping_sub(1)) == "the" => return None,
        "last" => (at + 2, -1, window.lower(at + 1)),
        "this" => (at + 2, 0, window.lower(at + 1)),
        "next" => (at + 2, 1, window.lower(at + 1)),
        word => {
            let (end, count) = number(window, at).or((word == "a").then_some((at + 1, 1.0)))?;
            let is_past = window.lower(end + 1) == "ago" && count.fract() == 0.0 && (0.0..1000.0).contains(&count);
            is_past.then(|| (end + 2, -(count as i32), window.lower(end).trim_end_matches('s')))?
        }
    };
    if let Cue::Weekday(weekday) = window.word(end - 1).cue {
        let date =
            today.and_then(|today| today.nth_weekday(count, Weekday::from_monday_one_offset(weekday).ok()?).ok());
        return Some((
            end,
            date.map_or_else(|| format!("{} {}", window.lower(at), capitalised(unit)), |date| date.to_string()),
        ));
    }
    let (span, shown) = match unit {
        "day" => (Span::new().days(count), 10),
        "week" => (Span::new().weeks(count), 10),
        "month" => (Span::new().months(count), 7),
        "year" => (Span::new().years(count), 4),
        _ => return None,
    };
    let value = match (today.and_then(|today| today.checked_add(span).ok()).filter(|date| date.year() > 0), count) {
        (Some(date), _) => date.to_string()[..shown].into(),
        (None, 0) if unit == "day" => "today".into(),
        (None, 0) => format!("this {unit}"),
        (None, _) => {
            let (sign, plural) = (if count < 0 { '-' } else { '+' }, if count.abs() == 1 { "" } else { "s" });
            format!("today {sign} {} {unit}{plural}", count.abs())
        }
    };
    Some((end, value))
}

/// "17:30", "5:30 pm", "5 p.m.".
pub(super) fn time(window: TokenWindow, at: usize) -> Found {
    let token = Some(window.lower(at)).filter(|token| token.starts_with(|c: char| c.is_ascii_digit()))?;
    let is_afternoon = match window.lower(at + 1) {
        "am" | "a.m." | "a.m" => Some(false),
        "pm" | "p.m." | "p.m" => Some(true),
        _ => None,
    };
    let (hour, rest) = token.split_once(':').or(is_afternoon.map(|_| token.split_once('.').unwrap_or((token, "00"))))?;
    let is_sixtieth = |part: &str| part.len() == 2 && part.parse().is_ok_and(|part: u8| part < 60);
    let hour = match (hour.parse::<u8>().ok()?, is_afternoon) {
        (hour @ 1..=12, Some(is_afternoon)) => hour % 12 + 12 * u8::from(is_afternoon),
        (hour @ 0..=23, _) => hour,
        _ => return None,
    };
    (rest.len() <= 5 && rest.split(':').all(is_sixtieth))
        .then(|| (at + 1 + usize::from(is_afternoon.is_some()), format!("{hour:02}:{rest}")))
}

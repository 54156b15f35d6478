//! Dates, which SQLite holds as text.

use kindling_recipe::read::DateOrder;
use kindling_recipe::words::quoted;
use kindling_time::{DAY, DateStyle, Instant, parse_date};
use rusqlite::functions::Context;
use rusqlite::types::{Value, ValueRef};
use rusqlite::{Connection, Result};

use super::{failure, number, scalar, text};
use crate::sql::meaning::{Meaning, clock_seconds};

pub(super) fn register(connection: &Connection) -> Result<()> {
    scalar(connection, "to_date", 1..=1, |call| {
        Ok(parse(&text(call, 0)).map_err(failure)?.map(|date| written(date, DateStyle::Day)))
    })?;
    // The rest are for rewritten queries.
    scalar(connection, "date_or_error", 1..=1, |call| Ok(Some(with_time(date(call, 0)?))))?;
    scalar(connection, "date_or_text", 2..=2, |call| {
        let (text, keeps_zone) = (text(call, 0), number(call, 1)? != 0.0);
        let respelt = |date| if keeps_zone { with_time(date) } else { written(date, DateStyle::Time) };
        Ok(Some(parse(&text).map_err(failure)?.map_or_else(|| text.to_string(), respelt)))
    })?;
    scalar(connection, "date_plus", 2..=2, |call| match (days(call, 0), days(call, 1)) {
        (None, Some(days)) => shifted(call, 0, days),
        (Some(days), None) => shifted(call, 1, days),
        _ => Err(failure("only a number of days can be added to a date. For months, write date(x, '+1 month')".into())),
    })?;
    scalar(connection, "date_minus", 2..=2, |call| {
        if let Some(days) = days(call, 1) {
            return shifted(call, 0, -days);
        }
        let (a, b) = (date(call, 0)?, date(call, 1)?);
        let in_utc = a.offset().is_some() && b.offset().is_some();
        let days = (seconds(a, in_utc) - seconds(b, in_utc)) / DAY;
        Ok(Some(if days.fract() == 0.0 { Value::Integer(days as i64) } else { Value::Real(days) }))
    })?;
    // date_seconds(date, in_utc, start, end, start, end, …): a time within one of the periods counts as its start.
    scalar(connection, "date_seconds", -1..=-1, |call| {
        if call.len() < 2 {
            return Ok(None);
        }
        let time = seconds(date(call, 0)?, number(call, 1)? != 0.0);
        for end in (3..call.len()).step_by(2) {
            let period = number(call, end - 1)?..number(call, end)?;
            if period.contains(&time) {
                return Ok(Some(period.start));
            }
        }
        Ok(Some(time))
    })?;
    connection.create_collation("instant", |a, b| match (time_key(a), time_key(b)) {
        (Some(a), Some(b)) => a.total_cmp(&b),
        (first, second) => (first.is_some(), a).cmp(&(second.is_some(), b)),
    })
}

/// In any spelling that a file may have, but for one that could mean two days.
pub(in crate::sql) fn parse(text: &str) -> Result<Option<Instant>, String> {
    let text = text.trim();
    let day_first = parse_date(text, DateOrder::DayFirst);
    if let Some(date) = day_first.filter(|date| !date.needs_order) {
        return Ok(Some(date.instant));
    }
    match (day_first.map(|date| date.instant), parse_date(text, DateOrder::MonthFirst).map(|date| date.instant)) {
        (Some(a), Some(b)) if a != b => {
            Err(format!("{} could mean two dates. Write the year first, as in '{a}' or '{b}'", quoted(text)))
        }
        (a, b) => Ok(a.or(b)),
    }
}

/// The seconds by which a time sorts: on a clock, or in UTC if it starts as ISO 8601 spells it.
pub(in crate::sql) fn time_key(text: &str) -> Option<f64> {
    if Meaning::of_iso_date(text).is_none() {
        return clock_seconds(text);
    }
    Some(parse_date(text, DateOrder::DayFirst)?.instant.seconds())
}

/// Since 1970, in UTC or by its own clock.
pub(in crate::sql) fn seconds(date: Instant, in_utc: bool) -> f64 {
    if in_utc { date.seconds() } else { date.local_seconds() }
}

/// As SQLite's own functions write it.
pub(in crate::sql) fn written(date: Instant, style: DateStyle) -> String {
    let mut text = String::new();
    date.write(style, &mut text);
    text.replace('T', " ")
}

fn with_time(date: Instant) -> String {
    written(date, if date.offset().is_some() { DateStyle::Zoned } else { DateStyle::Time })
}

fn date(call: &Context, argument: usize) -> Result<Instant> {
    let text = text(call, argument);
    parse(&text).map_err(failure)?.ok_or_else(|| {
        failure(format!("it needs a date but got {}. Write to_date(x) to take such values for missing", quoted(&text)))
    })
}

fn days(call: &Context, argument: usize) -> Option<f64> {
    match call.get_raw(argument) {
        ValueRef::Text(_) => {
            let text = text(call, argument);
            text.trim().parse().ok().or_else(|| Some(clock_seconds(&text)? / DAY))
        }
        _ => number(call, argument).ok(),
    }
}

/// A date without a time stays one, unless a time is added.
fn shifted(call: &Context, argument: usize, days: f64) -> Result<Option<Value>> {
    let date = date(call, argument)?;
    let moved = Instant::from_seconds(date.seconds() + (days * DAY * 1e3).round() / 1e3);
    let has_time = (0..2).any(|argument| text(call, argument).contains(':'));
    let write = |moved| if has_time { with_time(moved) } else { written(moved, DateStyle::Day) };
    Ok(moved.map(|moved| Value::Text(write(moved.with_offset(date.offset())))))
}

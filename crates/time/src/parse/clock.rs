//! Times of day and durations.

use super::{decimals, digits, parse_time};
use crate::{DAY, parse_duration};

/// What the spelling of a time of day or a duration says of its fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClockFields {
    /// "9:30:00", "9:30 PM", "1h 30m", "PT90M".
    Clear,
    /// "9:30" is read as hours and minutes, but may be minutes and seconds.
    Two,
    /// "9:30.5".
    MinutesFirst,
    /// "5m" is read as minutes, but may be metres.
    One,
}

/// In seconds. The text is trimmed already.
pub fn parse_clock(text: &str) -> Option<(f64, ClockFields)> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    if text.len() > 40 || !text.starts_with(|c: char| c.is_ascii_digit() || c == 'P') {
        return None;
    }
    let Some((days, rest)) = split_days(text) else {
        return parse_within_day(text).map(|(seconds, fields)| (sign * seconds, fields));
    };
    let (seconds, fields) = match (text.starts_with('P'), rest) {
        (false, "") => (0.0, ClockFields::One),
        (true, "") => (0.0, ClockFields::Clear),
        (true, _) => (sign * parse_duration(&format!("P{rest}"))?, ClockFields::Clear),
        // Python's sign belongs to the days alone: "-1 day, 23:00:00" is an hour back.
        (false, _) if rest.contains(':') => (parse_within_day(rest)?.0, ClockFields::Clear),
        (false, _) => (sign * parse_within_day(rest)?.0, ClockFields::Clear),
    };
    Some((sign * days * DAY + seconds, fields))
}

/// "2 days 03:00:00", "2d 3h", "P2DT3H".
fn split_days(text: &str) -> Option<(f64, &str)> {
    let mut rest = text.strip_prefix('P').unwrap_or(text);
    let (days, _) = digits(&mut rest, 6)?;
    let rest = ["days", "day", "d", "D"].iter().find_map(|unit| rest.trim_start().strip_prefix(unit))?;
    Some((days.into(), rest.trim_start_matches([',', ' ', '+'])))
}

fn parse_within_day(text: &str) -> Option<(f64, ClockFields)> {
    if !text.contains(':') {
        let units = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|unit| !unit.is_empty()).count();
        // Capitals make a code of "1H2M".
        let is_code = !text.starts_with("PT") && text.contains(|c: char| c.is_ascii_uppercase());
        let seconds = (units > 0 && !is_code).then(|| parse_duration(text))?.filter(|seconds| seconds.abs() < 1e12)?;
        return Some((seconds, if units == 1 { ClockFields::One } else { ClockFields::Clear }));
    }
    if text.ends_with(['m', 'M', '.']) {
        let (seconds, rest) = parse_time(text).filter(|_| text.contains(['m', 'M']))?;
        return rest.is_empty().then_some((seconds, ClockFields::Clear));
    }
    let mut rest = text;
    let (mut whole, mut fields) = (f64::from(digits(&mut rest, 9)?.0), 1);
    while let Some(after) = rest.strip_prefix(':') {
        rest = after;
        let (field @ ..60, 2) = digits(&mut rest, 2)? else { return None };
        (whole, fields) = (whole * 60.0 + f64::from(field), fields + 1);
    }
    let mut fraction = None;
    if let Some(after) = rest.strip_prefix(['.', ',']) {
        rest = after;
        fraction = digits(&mut rest, 9).map(|(value, length)| decimals(value, length));
        fraction?;
    }
    match (rest, fields, fraction) {
        ("", 2, None) => Some((whole * 60.0, ClockFields::Two)),
        ("", 2, Some(fraction)) => Some((whole + fraction, ClockFields::MinutesFirst)),
        ("", 3, _) => Some((whole + fraction.unwrap_or(0.0), ClockFields::Clear)),
        _ => None,
    }
}

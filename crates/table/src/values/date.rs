use std::fmt::Write;

const DAY: f64 = 86_400.0;

/// How a column's dates are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DateStyle {
    Day,
    Time,
    /// The file gave time zones.
    Utc,
}

impl DateStyle {
    pub const ALL: [Self; 3] = [Self::Day, Self::Time, Self::Utc];

    pub fn fitting(seconds: &[f64]) -> Self {
        let is_midnight = |value: &f64| value.is_nan() || (value / DAY).floor() * DAY == *value;
        if seconds.iter().all(is_midnight) { Self::Day } else { Self::Time }
    }
}

/// Whether this many seconds from 1970 falls in the years 1 to 9999.
pub(crate) fn is_date(seconds: f64) -> bool {
    (-62_135_596_800.0..253_402_207_200.0).contains(&seconds)
}

/// "2024-03-30", or "2024-03-30T14:05:00" if it is not midnight. Empty for what is not a date.
pub fn date_text(seconds: f64) -> String {
    let mut text = String::new();
    write_date(seconds, DateStyle::fitting(&[seconds]), &mut text);
    text
}

pub(crate) fn write_date(seconds: f64, style: DateStyle, out: &mut String) {
    let whole = seconds.floor();
    let microseconds =
        (whole as i64).saturating_mul(1_000_000).saturating_add(((seconds - whole) * 1e6).round() as i64);
    let Some(moment) = jiff::Timestamp::from_microsecond(microseconds).ok().filter(|_| is_date(seconds)) else {
        return;
    };
    let moment = jiff::tz::Offset::UTC.to_datetime(moment);
    // Writing to a string cannot fail.
    let _ = match style {
        DateStyle::Day => write!(out, "{}", moment.date()),
        DateStyle::Time => write!(out, "{moment}"),
        DateStyle::Utc => write!(out, "{moment}Z"),
    };
}

//! Lengths of time, in seconds.

pub const MINUTE: f64 = 60.0;
pub const HOUR: f64 = 60.0 * MINUTE;
pub const DAY: f64 = 24.0 * HOUR;
pub const WEEK: f64 = 7.0 * DAY;
/// The average over the 400 years in which the calendar repeats.
pub const YEAR: f64 = 365.2425 * DAY;

/// A time of day or a duration, to the microsecond: "09:30:00", "00:01:01.62".
pub fn clock_text(seconds: f64) -> String {
    let microseconds = (seconds.abs() * 1e6).round() as u64;
    let (sign, whole) = (if seconds < 0.0 && microseconds > 0 { "-" } else { "" }, microseconds / 1_000_000);
    let fraction = format!(".{:06}", microseconds % 1_000_000);
    let fraction = fraction.trim_end_matches(['0', '.']);
    format!("{sign}{:02}:{:02}:{:02}{fraction}", whole / 3600, whole / 60 % 60, whole % 60)
}

/// A duration as ISO 8601 spells it: "PT13H30M00S".
pub fn parse_duration(text: &str) -> Option<f64> {
    Some(text.parse::<jiff::SignedDuration>().ok()?.as_secs_f64())
}

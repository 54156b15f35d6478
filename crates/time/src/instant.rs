use std::fmt::{self, Write};
use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::{DateTime, Weekday};
use jiff::tz::Offset;

use crate::DAY;

/// From the start of the year 1 to the end of `jiff`'s range, on 30 December 9999.
const RANGE: Range<f64> = -62_135_596_800.0..253_402_207_200.0;

/// A point in the years 1 to 9999, and the zone that it was given in. Without a zone, it counts as UTC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instant {
    seconds: f64,
    offset: Option<Offset>,
}

impl Instant {
    /// From seconds since 1970 in UTC. `None` for NaN and outside the range.
    #[inline(always)]
    pub fn from_seconds(seconds: f64) -> Option<Self> {
        RANGE.contains(&seconds).then_some(Self { seconds, offset: None })
    }

    /// The start of a day. It is on the hot path of reading, so it counts the days itself: in years that start in March,
    /// which puts the leap day last (Hinnant, 2013).
    #[inline(always)]
    pub fn from_date(year: i32, month: i32, day: i32) -> Option<Self> {
        const LENGTHS: [i32; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let is_leap_day = || (month, day) == (2, 29) && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length = *LENGTHS.get(usize::try_from(month).ok()?.checked_sub(1)?)?;
        if !(1..=9999).contains(&year) || !((1..=length).contains(&day) || is_leap_day()) {
            return None;
        }
        let (year, month) = ((year - i32::from(month < 3)) as u32, (month as u32 + 9) % 12);
        let days = (year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5) as i32 + day - 719_469;
        Self::from_seconds(f64::from(days) * DAY)
    }

    /// Since 1970 in UTC.
    #[inline(always)]
    pub fn seconds(self) -> f64 {
        self.seconds
    }

    #[inline(always)]
    pub fn offset(self) -> Option<Offset> {
        self.offset
    }

    /// The same point in time, in another zone or in none.
    #[inline(always)]
    pub fn with_offset(self, offset: Option<Offset>) -> Self {
        Self { offset, ..self }
    }

    /// What the calendar and the clock show in its zone, to the second.
    pub fn civil(self) -> DateTime {
        self.civil_at(Timestamp::from_second(self.seconds.floor() as i64).unwrap_or(Timestamp::MAX))
    }

    pub fn is_weekend(self) -> bool {
        matches!(self.civil().weekday(), Weekday::Saturday | Weekday::Sunday)
    }

    fn civil_at(self, timestamp: Timestamp) -> DateTime {
        self.offset.unwrap_or(Offset::UTC).to_datetime(timestamp)
    }

    /// Appends it as ISO 8601 spells it, to the microsecond.
    pub fn write(self, style: DateStyle, out: &mut String) {
        let whole = self.seconds.floor();
        let microseconds = whole as i64 * 1_000_000 + ((self.seconds - whole) * 1e6).round() as i64;
        let civil = self.civil_at(Timestamp::from_microsecond(microseconds).unwrap_or(Timestamp::MAX));
        // Writing to a string cannot fail.
        let _ = match (style, self.offset.unwrap_or(Offset::UTC)) {
            (DateStyle::Day, _) => write!(out, "{}", civil.date()),
            (DateStyle::Time, _) => write!(out, "{civil}"),
            (DateStyle::Zoned, Offset::UTC) => write!(out, "{civil}Z"),
            (DateStyle::Zoned, offset) => write!(out, "{civil}{offset}"),
        };
    }
}

/// In the shortest style that loses nothing.
impl fmt::Display for Instant {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::new();
        self.write(DateStyle::fitting(&[self.seconds], self.offset.is_some()), &mut text);
        formatter.write_str(&text)
    }
}

/// How much of an instant is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateStyle {
    Day,
    Time,
    Zoned,
}

impl DateStyle {
    pub const ALL: [Self; 3] = [Self::Day, Self::Time, Self::Zoned];

    /// The shortest that loses nothing of these times. NaN is no time.
    pub fn fitting(seconds: &[f64], has_zone: bool) -> Self {
        let is_midnight = |value: &f64| value.is_nan() || (value / DAY).floor() * DAY == *value;
        match has_zone {
            true => Self::Zoned,
            false if seconds.iter().all(is_midnight) => Self::Day,
            false => Self::Time,
        }
    }
}

/// A time that was computed, such as a median: "2024-03-30", or "2024-03-30T14:05:00". Empty if it is no instant.
pub fn date_text(seconds: f64) -> String {
    Instant::from_seconds(seconds).map(|instant| instant.to_string()).unwrap_or_default()
}

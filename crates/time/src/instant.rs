use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use jiff::civil::{DateTime, Weekday};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use crate::DAY;

/// From the start of the year 1 to the end of 9999, which a float cannot tell from that year's last microsecond.
const RANGE: RangeInclusive<f64> = -62_135_596_800.0..=253_402_300_800.0;

/// A point in the years 1 to 9999, and the zone that it was given in. Without a zone, it counts as UTC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instant {
    seconds: f64,
    offset: Option<Offset>,
}

impl Instant {
    /// Where 9999-12-31 starts in the earliest usual zones. Databases write that day for "no end".
    pub const NO_END: f64 = 253_402_207_200.0;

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

    /// Since 1970 on the clock of its zone.
    pub fn local_seconds(self) -> f64 {
        self.seconds + f64::from(self.offset.map_or(0, Offset::seconds))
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
        civil_after(SignedDuration::from_secs(self.local_seconds().floor() as i64))
    }

    pub fn is_weekend(self) -> bool {
        matches!(self.civil().weekday(), Weekday::Saturday | Weekday::Sunday)
    }

    /// Appends it as ISO 8601 spells it, to the microsecond.
    pub fn write(self, style: DateStyle, out: &mut String) {
        let whole = self.seconds.floor();
        let offset = self.offset.map_or(0, Offset::seconds);
        let microseconds =
            (whole as i64 + i64::from(offset)) * 1_000_000 + ((self.seconds - whole) * 1e6).round() as i64;
        let civil = civil_after(SignedDuration::from_micros(microseconds));
        let (year, sign, minutes) = (civil.year(), if offset < 0 { '-' } else { '+' }, offset.abs() / 60);
        // Writing to a string cannot fail.
        let _ = match style {
            DateStyle::Day => write!(out, "{}", civil.date()),
            DateStyle::Time => write!(out, "{civil}"),
            DateStyle::Zoned if offset == 0 => write!(out, "{civil}Z"),
            DateStyle::Zoned => write!(out, "{civil}{sign}{:02}:{:02}", minutes / 60, minutes % 60),
            DateStyle::FiscalYear => write!(out, "FY{year}"),
            DateStyle::FiscalQuarter => write!(out, "FY{year}-Q{}", (civil.month() + 2) / 3),
            DateStyle::SplitYear => write!(out, "{year}/{:02}", (year + 1) % 100),
        };
    }
}

/// `jiff`'s timestamps are quicker, but end a day before its calendar does.
fn civil_after(since_1970: SignedDuration) -> DateTime {
    match Timestamp::from_duration(since_1970) {
        Ok(timestamp) => Offset::UTC.to_datetime(timestamp),
        Err(_) => DateTime::constant(1970, 1, 1, 0, 0, 0, 0).saturating_add(since_1970),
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

/// How an instant is written.
///
/// No file says when its fiscal year starts. So a fiscal period stands at the calendar's period of the same name, which
/// keeps its order and its spacing, and is never written as a day.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum DateStyle {
    #[serde(rename = "day")]
    Day,
    #[serde(rename = "time")]
    Time,
    #[serde(rename = "zoned")]
    Zoned,
    /// "FY2024".
    #[serde(rename = "fiscal_year")]
    FiscalYear,
    /// "FY2024-Q1".
    #[serde(rename = "fiscal_quarter")]
    FiscalQuarter,
    /// "2023/24".
    #[serde(rename = "split_year")]
    SplitYear,
}

impl DateStyle {
    pub const ALL: [Self; 6] =
        [Self::Day, Self::Time, Self::Zoned, Self::FiscalYear, Self::FiscalQuarter, Self::SplitYear];

    pub fn is_fiscal(self) -> bool {
        matches!(self, Self::FiscalYear | Self::FiscalQuarter | Self::SplitYear)
    }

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

//! Bare numbers that stand for times.

use super::period::{likely_year, week_day};
use crate::{DAY, Frequency, Instant};

/// What a number counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Count {
    Years,
    Quarters,
    Months,
    Weeks,
    SpreadsheetDays,
    /// In units of which this power of a thousand make a second.
    Since1970(u8),
}

impl Count {
    pub fn words(self) -> &'static str {
        match self {
            Self::Years => "years",
            Self::Quarters => "years with their quarters",
            Self::Months => "years with their months",
            Self::Weeks => "years with their ISO weeks",
            Self::SpreadsheetDays => "a spreadsheet's day numbers",
            Self::Since1970(0) => "seconds since 1970",
            Self::Since1970(1) => "milliseconds since 1970",
            Self::Since1970(2) => "microseconds since 1970",
            Self::Since1970(_) => "nanoseconds since 1970",
        }
    }
}

/// The size of the number tells what it counts. `period` is what follows the year in 202401 or 2024.1, if that is known.
pub fn parse_count(text: &str, period: Option<Frequency>) -> Option<(Instant, Count)> {
    let count: f64 = text.parse().ok()?;
    // `both` has the year, and then the period's number in its last places.
    let numbered = |both: f64, places: i32, period: Frequency| {
        let both = Some(both.round()).filter(|whole| (whole - both).abs() < 1e-6)? as i32;
        let (year, number) = (likely_year(both / places, 4)?, both % places);
        Some(match period {
            _ if period == Frequency::WEEKS => (week_day(year, number, 1)?, Count::Weeks),
            _ if period == Frequency::QUARTERS => (Instant::from_date(year, 3 * number - 2, 1)?, Count::Quarters),
            _ => (Instant::from_date(year, number, 1)?, Count::Months),
        })
    };
    let since_1970 = |power: u8| {
        let seconds = count / f64::from(1000_u32.pow(power.into()));
        Some((Instant::from_seconds(seconds)?, Count::Since1970(power)))
    };
    let are_quarters = period == Some(Frequency::QUARTERS);
    match count {
        1e3..3e3 if count.fract() == 0.0 => Some((Instant::from_date(count as i32, 1, 1)?, Count::Years)),
        1e3..3e3 if are_quarters => numbered(count * 10.0, 10, period?),
        1e3..3e3 => numbered(count * 100.0, 100, period?),
        1e4..3e4 if are_quarters => numbered(count, 10, period?),
        1e4..1e5 => Some((Instant::from_seconds(((count - 25_569.0) * DAY).round())?, Count::SpreadsheetDays)),
        1e5..3e5 => numbered(count, 100, period.unwrap_or(Frequency::MONTHS)),
        1e8..1e10 => since_1970(0),
        1e11..1e13 => since_1970(1),
        1e14..1e16 => since_1970(2),
        1e17..1e19 => since_1970(3),
        _ => None,
    }
}

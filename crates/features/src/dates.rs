//! The parts of a date that come round again.

use kindling_table::Column;
use kindling_time::Instant;
use serde::{Deserialize, Serialize};

const MONTHS: &str = "January February March April May June July August September October November December";
const WEEKDAYS: &str = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";

/// Each row's time as its own clock showed it. The day that stands for "no end" is missing, or it would dwarf the rest.
pub(super) fn local_times<'a>(column: &'a Column, rows: &'a [u32]) -> impl Iterator<Item = f64> + Clone + 'a {
    rows.iter()
        .map(|&row| column.local_number(row as usize))
        .map(|time| if time < Instant::NO_END { time } else { f64::NAN })
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum DatePart {
    #[serde(rename = "month")]
    Month,
    #[serde(rename = "day")]
    Day,
    #[serde(rename = "weekday")]
    Weekday,
    #[serde(rename = "hour")]
    Hour,
}

impl DatePart {
    pub(super) const ALL: [Self; 4] = [Self::Month, Self::Day, Self::Weekday, Self::Hour];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Month => "month",
            Self::Day => "day of the month",
            Self::Weekday => "weekday",
            Self::Hour => "hour",
        }
    }

    /// The day of the month is a number. The others are categories, since December is next to January.
    pub(super) fn levels(self) -> Vec<String> {
        match self {
            Self::Month => MONTHS.split(' ').map(String::from).collect(),
            Self::Day => Vec::new(),
            Self::Weekday => WEEKDAYS.split(' ').map(String::from).collect(),
            Self::Hour => (0..24).map(|hour| format!("{hour:02}:00")).collect(),
        }
    }

    /// `None` for a missing date.
    pub(super) fn of(self, seconds: f64) -> Option<i8> {
        let civil = Instant::from_seconds(seconds)?.civil();
        Some(match self {
            Self::Month => civil.month() - 1,
            Self::Day => civil.day(),
            Self::Weekday => civil.weekday().to_monday_zero_offset(),
            Self::Hour => civil.hour(),
        })
    }
}

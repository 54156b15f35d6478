//! Time cut into numbered periods.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::{DAY, Instant, WEEK, YEAR};

/// The Monday before 1970, which began on a Thursday.
const FIRST_MONDAY: f64 = -3.0 * DAY;

/// A way to cut time into periods, by the calendar of UTC. Model files hold it, under these names.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Frequency {
    /// Periods of one length, of which number 0 starts at `origin`. They can also cut plain numbers.
    #[serde(rename = "even")]
    Even {
        #[serde(rename = "origin")]
        origin: f64,
        #[serde(rename = "length")]
        length: f64,
    },
    /// A weekend belongs to its Friday.
    #[serde(rename = "workdays")]
    Workdays,
    /// Period 0 is `phase` months after the start of year 0, so fiscal years from April have `every` 12 and `phase` 3.
    /// `day` stands for each period. In a month without it, the last day does.
    #[serde(rename = "months")]
    Months {
        #[serde(rename = "every")]
        every: u32,
        #[serde(rename = "phase")]
        phase: u32,
        #[serde(rename = "day")]
        day: i8,
    },
}

impl Frequency {
    pub const DAYS: Self = Self::even(DAY);
    /// From Monday.
    pub const WEEKS: Self = Self::Even { origin: FIRST_MONDAY, length: WEEK };
    pub const MONTHS: Self = Self::months(1);
    pub const QUARTERS: Self = Self::months(3);
    pub const YEARS: Self = Self::months(12);

    /// From 1970.
    pub const fn even(length: f64) -> Self {
        Self::Even { origin: 0.0, length }
    }

    /// From January.
    pub const fn months(every: u32) -> Self {
        Self::Months { every, phase: 0, day: 1 }
    }

    /// For one that was loaded or computed.
    pub fn is_valid(self) -> bool {
        match self {
            Self::Even { origin, length } => origin.is_finite() && length.is_finite() && length > 0.0,
            Self::Workdays => true,
            Self::Months { every, day, .. } => every > 0 && (1..=31).contains(&day),
        }
    }

    /// A period's average length.
    pub fn length(self) -> f64 {
        match self {
            Self::Even { length, .. } => length,
            Self::Workdays => WEEK / 5.0,
            Self::Months { every, .. } => f64::from(every) * YEAR / 12.0,
        }
    }

    /// The period that holds this time.
    pub fn period_at(self, seconds: f64) -> Period {
        let index = match self {
            Self::Even { origin, length } => (seconds - origin) / length,
            Self::Workdays => {
                let days = (seconds / DAY).floor() - FIRST_MONDAY / DAY;
                days.div_euclid(7.0) * 5.0 + days.rem_euclid(7.0).min(4.0)
            }
            Self::Months { every, phase, .. } => {
                let date = Instant::from_seconds(seconds).map(Instant::civil);
                let month = date.map_or(0, |date| i32::from(date.year()) * 12 + i32::from(date.month()) - 1);
                (f64::from(month) - f64::from(phase)) / f64::from(every)
            }
        };
        Period { frequency: self, index: (index.floor() as i64).clamp(-Period::MAX_INDEX, Period::MAX_INDEX) }
    }
}

/// A day, a week, a quarter or the like. The next one has the next index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    pub frequency: Frequency,
    pub index: i64,
}

impl Period {
    /// [`Frequency::period_at`] stays this near to 0, so that sums of indexes are exact.
    pub const MAX_INDEX: i64 = 1 << 52;

    /// The time that stands for it: its start, or its day of the month. NaN for a month that the calendar lacks.
    pub fn seconds(self) -> f64 {
        let index = self.index as f64;
        match self.frequency {
            Frequency::Even { origin, length } => origin + index * length,
            Frequency::Workdays => (index.div_euclid(5.0) * 7.0 + index.rem_euclid(5.0)) * DAY + FIRST_MONDAY,
            Frequency::Months { every, phase, day } => {
                let month = index * f64::from(every) + f64::from(phase);
                let first = Date::new(month.div_euclid(12.0) as i16, month.rem_euclid(12.0) as i8 + 1, 1);
                first.map_or(f64::NAN, |first| {
                    let start = first.duration_since(Date::constant(1970, 1, 1)).as_secs_f64();
                    start + f64::from(day.min(first.days_in_month()) - 1) * DAY
                })
            }
        }
    }

    pub fn instant(self) -> Option<Instant> {
        Instant::from_seconds(self.seconds())
    }
}

//! Even steps of time, numbered, and how they are put in words.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use kindling_recipe::report::{Axis, Scale};
use kindling_recipe::words::{number, plural, rounded};
use kindling_series::Calendar;
use kindling_table::Column;
use kindling_time::date_text;
use serde::{Deserialize, Serialize};

pub(super) const HOUR: f64 = 3600.0;
pub(super) const DAY: f64 = 24.0 * HOUR;
pub(super) const WEEK: f64 = 7.0 * DAY;
pub(super) const YEAR: f64 = 365.2425 * DAY;
const UNITS: [(f64, &str); 5] = [(WEEK, "week"), (DAY, "day"), (HOUR, "hour"), (60.0, "minute"), (1.0, "second")];
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// Step numbers stay below this, so that sums of them are exact.
pub(super) const FARTHEST_STEP: i64 = 1 << 52;

/// What the numbers of the time column mean.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Clock {
    /// Seconds since 1970.
    #[serde(rename = "dates")]
    Dates,
    #[serde(rename = "years")]
    Years,
    #[serde(rename = "numbers")]
    Numbers,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Pace {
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
    /// Step 0 is `phase` months after the start of year 0. In a month without this day, its last stands in.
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Grid {
    #[serde(rename = "clock")]
    pub clock: Clock,
    #[serde(rename = "pace")]
    pub pace: Pace,
    /// A time that is this much early still belongs to the step.
    #[serde(rename = "slack")]
    pub slack: f64,
}

pub(super) fn civil(seconds: f64) -> Option<DateTime> {
    let moment = Timestamp::from_second(seconds.floor() as i64).ok().filter(|_| seconds.is_finite())?;
    Some(Offset::UTC.to_datetime(moment))
}

/// Weeks since the Monday before 1970, and the weekday from 0.
pub(super) fn week_of(seconds: f64) -> (f64, f64) {
    let days = (seconds / DAY).floor() + 3.0;
    (days.div_euclid(7.0), days.rem_euclid(7.0))
}

pub(super) fn month_of(date: DateTime) -> i32 {
    i32::from(date.year()) * 12 + i32::from(date.month()) - 1
}

impl Grid {
    pub(super) fn is_sound(&self) -> bool {
        match self.pace {
            Pace::Even { origin, length } => origin.is_finite() && length.is_finite() && length > 0.0,
            Pace::Workdays => true,
            Pace::Months { every, day, .. } => every > 0 && (1..=31).contains(&day),
        }
    }

    pub(super) fn step_of(&self, time: f64) -> i64 {
        let time = time + self.slack;
        let step = match self.pace {
            Pace::Even { origin, length } => (time - origin) / length,
            Pace::Workdays => week_of(time).0 * 5.0 + week_of(time).1.min(4.0),
            Pace::Months { every, phase, .. } => {
                (f64::from(civil(time).map_or(0, month_of)) - f64::from(phase)) / f64::from(every)
            }
        };
        (step.floor() as i64).clamp(-FARTHEST_STEP, FARTHEST_STEP)
    }

    /// NaN past the calendar's end.
    pub(super) fn time_of(&self, step: i64) -> f64 {
        let step = step as f64;
        match self.pace {
            Pace::Even { origin, length } if self.clock == Clock::Numbers => rounded(origin + step * length, 14),
            Pace::Even { origin, length } => origin + step * length,
            Pace::Workdays => (step.div_euclid(5.0) * 7.0 + step.rem_euclid(5.0) - 3.0) * DAY,
            Pace::Months { every, phase, day } => {
                let month = step * f64::from(every) + f64::from(phase);
                let first = Date::new(month.div_euclid(12.0) as i16, month.rem_euclid(12.0) as i8 + 1, 1).ok();
                let start = first.and_then(|first| Some((Offset::UTC.to_timestamp(first.into()).ok()?, first)));
                start.map_or(f64::NAN, |(start, first)| {
                    start.as_second() as f64 + f64::from(day.min(first.days_in_month()) - 1) * DAY
                })
            }
        }
    }

    /// A step's average length, in the clock's unit.
    pub(super) fn length(&self) -> f64 {
        match self.pace {
            Pace::Even { length, .. } => length,
            Pace::Workdays => WEEK / 5.0,
            Pace::Months { every, .. } => f64::from(every) * YEAR / 12.0,
        }
    }

    /// The seasons that the calendar suggests, in steps, with their names.
    fn named_seasons(&self) -> impl Iterator<Item = (f64, &'static str)> {
        let spans = [(60.0, "Minute"), (HOUR, "Hourly"), (DAY, "Daily"), (WEEK, "Weekly"), (YEAR, "Yearly")];
        let in_steps = spans.map(|(span, name)| (rounded(span / self.length(), 8), name));
        in_steps.into_iter().filter(|(steps, _)| self.clock == Clock::Dates && *steps >= 2.0)
    }

    pub(super) fn likely_seasons(&self) -> Vec<f64> {
        self.named_seasons().map(|(steps, _)| steps).collect()
    }

    /// "Yearly season".
    pub(super) fn season_name(&self, steps: f64) -> String {
        match self.named_seasons().find(|(own, _)| (own / steps - 1.0).abs() < 0.005) {
            Some((_, name)) => format!("{name} season"),
            None => format!("Season of {}", self.span(steps.round() as usize)),
        }
    }

    /// One round of the first season that has a good number of steps, or a month of days.
    pub(super) fn usual_horizon(&self) -> usize {
        match self.likely_seasons().first().map(|steps| steps.round() as usize) {
            Some(steps @ 12..) => steps.min(200),
            Some(steps @ 5..) => 4 * steps,
            Some(steps) => 2 * steps,
            None => 10,
        }
    }

    pub(super) fn calendar(&self, step: i64) -> Option<Calendar> {
        let time = self.time_of(step);
        let date = civil(time).filter(|_| self.clock == Clock::Dates)?;
        Some([date.hour().into(), week_of(time).1 as f32, date.day().into(), date.day_of_year().into()])
    }

    /// A step as a whole number of the largest unit that fits.
    fn unit(&self) -> (usize, &'static str) {
        match (self.clock, self.pace) {
            (_, Pace::Workdays) => (1, "working day"),
            (_, Pace::Months { every: 3, .. }) => (1, "quarter"),
            (_, Pace::Months { every, .. }) if every.is_multiple_of(12) => (every as usize / 12, "year"),
            (_, Pace::Months { every, .. }) => (every as usize, "month"),
            (Clock::Years, Pace::Even { length, .. }) if length.fract() == 0.0 => (length as usize, "year"),
            (Clock::Dates, Pace::Even { length, .. }) => {
                let fitting = UNITS.into_iter().find(|(unit, _)| length % unit == 0.0);
                fitting.map_or((1, "step"), |(unit, name)| ((length / unit) as usize, name))
            }
            _ => (1, "step"),
        }
    }

    /// "12 months".
    pub(super) fn span(&self, steps: usize) -> String {
        let (each, unit) = self.unit();
        plural(steps.saturating_mul(each), unit)
    }

    /// "month", or "15 minutes".
    pub(super) fn each(&self) -> String {
        match self.unit() {
            (1, "step") if self.length() != 1.0 => format!("step of {}", number(self.length())),
            (1, unit) => unit.into(),
            _ => self.span(1),
        }
    }

    /// "Mar 2024", or "2024-03-30 14:00".
    pub(super) fn spell(&self, step: i64) -> String {
        let time = self.time_of(step);
        match (self.clock, self.pace, civil(time)) {
            (Clock::Years | Clock::Numbers, ..) => rounded(time, 10).to_string(),
            (.., None) => "the far future".into(),
            (_, Pace::Months { every: 12.., .. }, Some(date)) => date.year().to_string(),
            (_, Pace::Months { .. }, Some(date)) => format!("{} {}", MONTHS[date.month() as usize - 1], date.year()),
            _ => {
                let text = date_text(time).replace('T', " ");
                text.strip_suffix(":00").unwrap_or(&text).into()
            }
        }
    }

    pub(super) fn axis(&self, label: &str) -> Axis {
        Axis::new(label, if self.clock == Clock::Numbers { Scale::Linear } else { Scale::Time })
    }

    /// Where a step lies on the [`axis`](Self::axis).
    pub(super) fn place(&self, step: i64) -> f64 {
        let months = Self { pace: Pace::Months { every: 12, phase: 0, day: 1 }, ..*self };
        if self.clock == Clock::Years { months.time_of(self.time_of(step) as i64) } else { self.time_of(step) }
    }

    pub(super) fn column(&self, name: &str, steps: impl Iterator<Item = i64>) -> Column {
        let times = steps.map(|step| self.time_of(step)).collect();
        if self.clock == Clock::Dates { Column::from_dates(name, times) } else { Column::from_numbers(name, times) }
    }
}

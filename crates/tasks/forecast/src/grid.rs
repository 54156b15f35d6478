//! Even steps of time, numbered, and how they are put in words.

use kindling_recipe::report::{Axis, Scale};
use kindling_recipe::words::{number, plural, rounded};
use kindling_series::CalendarFeatures;
use kindling_table::Column;
use kindling_time::{DAY, Frequency, HOUR, Instant, MINUTE, Period, WEEK, YEAR, date_text};
use serde::{Deserialize, Serialize};

const UNITS: [(f64, &str); 5] = [(WEEK, "week"), (DAY, "day"), (HOUR, "hour"), (MINUTE, "minute"), (1.0, "second")];
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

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
pub(super) struct Grid {
    #[serde(rename = "clock")]
    pub clock: Clock,
    #[serde(rename = "pace")]
    pub frequency: Frequency,
    /// A time that is this much early still belongs to the step.
    #[serde(rename = "slack")]
    pub slack: f64,
}

impl Grid {
    pub(super) fn step_of(&self, time: f64) -> i64 {
        self.frequency.period_at(time + self.slack).index
    }

    /// NaN past the calendar's end.
    pub(super) fn time_of(&self, step: i64) -> f64 {
        let time = Period { frequency: self.frequency, index: step }.seconds();
        if self.clock == Clock::Numbers { rounded(time, 14) } else { time }
    }

    /// A step's average length, in the clock's unit.
    pub(super) fn length(&self) -> f64 {
        self.frequency.length()
    }

    /// The seasons that the calendar suggests, in steps, with their names.
    fn named_seasons(&self) -> impl Iterator<Item = (f64, &'static str)> {
        let spans = [(MINUTE, "Minute"), (HOUR, "Hourly"), (DAY, "Daily"), (WEEK, "Weekly"), (YEAR, "Yearly")];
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

    pub(super) fn calendar(&self, step: i64) -> Option<CalendarFeatures> {
        let date = Instant::from_seconds(self.time_of(step)).filter(|_| self.clock == Clock::Dates)?.civil();
        let weekday = date.weekday().to_monday_zero_offset();
        Some([date.hour().into(), weekday.into(), date.day().into(), date.day_of_year().into()])
    }

    /// A step as a whole number of the largest unit that fits.
    fn unit(&self) -> (usize, &'static str) {
        match (self.clock, self.frequency) {
            (_, Frequency::Workdays) => (1, "working day"),
            (_, Frequency::Months { every: 3, .. }) => (1, "quarter"),
            (_, Frequency::Months { every, .. }) if every.is_multiple_of(12) => (every as usize / 12, "year"),
            (_, Frequency::Months { every, .. }) => (every as usize, "month"),
            (Clock::Years, Frequency::Even { length, .. }) if length.fract() == 0.0 => (length as usize, "year"),
            (Clock::Dates, Frequency::Even { length, .. }) => {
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
        match (self.clock, self.frequency, Instant::from_seconds(time).map(Instant::civil)) {
            (Clock::Years | Clock::Numbers, ..) => rounded(time, 10).to_string(),
            (.., None) => "the far future".into(),
            (_, Frequency::Months { every: 12.., .. }, Some(date)) => date.year().to_string(),
            (_, Frequency::Months { .. }, Some(date)) => {
                format!("{} {}", MONTHS[date.month() as usize - 1], date.year())
            }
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
        let time = self.time_of(step);
        if self.clock == Clock::Years {
            Period { frequency: Frequency::YEARS, index: time as i64 }.seconds()
        } else {
            time
        }
    }

    pub(super) fn column(&self, name: &str, steps: impl Iterator<Item = i64>) -> Column {
        let times = steps.map(|step| self.time_of(step)).collect();
        if self.clock == Clock::Dates { Column::from_dates(name, times) } else { Column::from_numbers(name, times) }
    }
}

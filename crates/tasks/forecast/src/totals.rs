//! One value for each step, from the rows that fall in it.

use kindling_recipe::tasks::forecast::Total;
use kindling_series::numbers::{autocorrelation, quantile};
use kindling_time::{HOUR, Instant, Weekday};

use super::grid::{Clock, Grid};

/// A row's time and value.
pub(super) type Observation = [f64; 2];

/// A step's number and rows.
type Bucket<'a> = (i64, &'a [Observation]);

/// A series' rows in time order, by step.
pub(super) struct Buckets<'a>(pub Vec<Bucket<'a>>);

impl<'a> Buckets<'a> {
    pub(super) fn new(observations: &'a [Observation], grid: &Grid) -> Self {
        let numbers: Vec<i64> = observations.iter().map(|&[time, _]| grid.step_of(time)).collect();
        let mut rest = observations;
        Self(
            numbers.chunk_by(|a, b| a == b).filter_map(|same| Some((same[0], rest.split_off(..same.len())?))).collect(),
        )
    }

    fn share(&self, holds: impl Fn(&[Observation]) -> bool) -> f64 {
        self.0.iter().filter(|(_, rows)| holds(rows)).count() as f64 / self.0.len() as f64
    }

    pub(super) fn usual_rows(&self) -> usize {
        quantile(self.0.iter().map(|(_, rows)| rows.len() as f64).collect(), 0.5) as usize
    }

    fn are_resampled(&self) -> bool {
        self.share(|rows| rows[0][0] != rows[rows.len() - 1][0]) > 0.05
    }

    /// Whether steps hold several measurements of one thing, such as a temperature: each is then like the last.
    pub(super) fn hold_measurements(&self) -> bool {
        let values: Vec<f64> = self.0.iter().flat_map(|(_, rows)| rows.iter().map(|row| row[1])).collect();
        self.are_resampled() && autocorrelation(&values, 1)[1] > 0.5
    }

    /// Whether rows are things that happen, such as sales: then some steps have many, and some few.
    pub(super) fn hold_events(&self) -> bool {
        let usual = self.usual_rows();
        self.share(|rows| rows.len() == usual) < 0.7
    }

    /// Whether the rows begin well into their first step, and whether they end well before their last does.
    pub(super) fn ragged_ends(&self, grid: &Grid) -> [bool; 2] {
        let lead = |&(step, rows): &Bucket| rows[0][0] - grid.time_of(step);
        let tail = |&(step, rows): &Bucket| grid.time_of(step + 1) - rows[rows.len() - 1][0];
        let is_ragged = |end: &Bucket, unused: &dyn Fn(&Bucket) -> f64| {
            let usual = quantile(self.0.iter().map(unused).collect(), 0.9);
            end.1.len() < self.usual_rows() && unused(end) > usual + 0.05 * grid.length()
        };
        let can_tell = self.0.len() > 10 && self.are_resampled();
        [can_tell && is_ragged(&self.0[0], &lead), can_tell && is_ragged(&self.0[self.0.len() - 1], &tail)]
    }
}

/// Whether a step is the hour that comes twice when clocks go back: early on an autumn Sunday, north or south.
pub(super) fn is_clock_change(rows: &[Observation], usual_rows: usize, grid: &Grid) -> bool {
    let is_early_in_autumn = || {
        Instant::from_seconds(rows[0][0]).map(Instant::civil).is_some_and(|date| {
            date.weekday() == Weekday::Sunday && date.hour() < 4 && matches!(date.month(), 3 | 4 | 9..=11)
        })
    };
    grid.clock == Clock::Dates && grid.length() <= HOUR && rows.len() == 2 * usual_rows && is_early_in_autumn()
}

pub(super) fn total(rows: &[Observation], how: Total) -> f64 {
    let sum = || rows.iter().map(|row| row[1]).sum::<f64>();
    match how {
        Total::Sum => sum(),
        Total::Mean => sum() / rows.len() as f64,
        Total::Last => rows[rows.len() - 1][1],
        Total::Count => rows.len() as f64,
    }
}

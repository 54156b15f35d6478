//! A model's rolling score.

use std::collections::VecDeque;

use kindling_recipe::report::{Mark, Series};
use kindling_stream::{Millis, Totals, seconds};
use serde::{Deserialize, Serialize};

use crate::history::POINTS;

/// A point takes in those before it until it has this many events.
const STEADY_EVENTS: u64 = 50;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct ScoreCurve {
    /// Their ends, with the totals of each line. The last is still being filled.
    #[serde(rename = "points")]
    points: VecDeque<(Millis, [Totals; 2])>,
    #[serde(rename = "marks")]
    marks: VecDeque<(Millis, String)>,
}

impl ScoreCurve {
    pub fn advance(&mut self, now: Millis, step: Millis) {
        if self.points.back().is_none_or(|&(end, _)| now >= end) {
            self.points.push_back(((now.div_euclid(step) + 1) * step, Default::default()));
            self.points.drain(..self.points.len().saturating_sub(POINTS));
            self.marks.retain(|&(time, _)| time >= self.points[0].0 - step);
        }
    }

    pub fn add(&mut self, line: usize, value: f64) {
        self.points.back_mut().into_iter().for_each(|(_, lines)| lines[line].add(Totals::of(value)));
    }

    pub fn mark(&mut self, now: Millis, name: &str) {
        self.marks.push_back((now, name.into()));
        self.marks.drain(..self.marks.len().saturating_sub(POINTS));
    }

    /// The mean of a line's latest events up to this point.
    fn rolling(&self, line: usize, point: usize) -> f64 {
        let mut totals = Totals::default();
        for (_, lines) in self.points.range(..=point).rev() {
            totals.add(lines[line]);
            if totals.valued >= STEADY_EVENTS {
                break;
            }
        }
        totals.mean()
    }

    /// Of the last point that is whole.
    pub fn latest(&self) -> Option<f64> {
        self.points
            .len()
            .checked_sub(1)
            .map(|last| self.rolling(0, last.saturating_sub(1)))
            .filter(|mean| mean.is_finite())
    }

    /// A line for each name, and the marks.
    pub fn series(&self, names: impl Iterator<Item = String>) -> Vec<Series> {
        let line = |(line, name)| {
            let points =
                self.points.iter().enumerate().map(|(point, &(end, _))| [seconds(end), self.rolling(line, point)]);
            Series::new(name, Mark::Line, points)
        };
        let marks = self.marks.iter().map(|(time, name)| Series::event(name, seconds(*time)));
        names.enumerate().map(line).chain(marks).collect()
    }
}

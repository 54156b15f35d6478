//! Moving averages of each key's figure over the last few windows.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use crate::{KeyedState, Millis};

#[derive(Clone, Serialize, Deserialize)]
pub struct MovingAverage {
    #[serde(rename = "windows")]
    windows: i64,
    #[serde(rename = "slide")]
    slide: Millis,
    #[serde(rename = "first_start")]
    first_start: Option<Millis>,
    /// The starts of each key's latest windows, with its figures.
    #[serde(rename = "figures")]
    figures: KeyedState<VecDeque<(Millis, f64)>>,
}

impl MovingAverage {
    pub fn new(windows: u32, slide: Millis) -> Self {
        let windows = i64::from(windows.max(1));
        Self { windows, slide, first_start: None, figures: KeyedState::new(windows * slide, i32::MAX as usize) }
    }

    /// The average up to this window; they come in order. A window without the key counts as zero if
    /// `absent_is_zero`, as for a count, and is otherwise left out, as is a figure that is NaN.
    pub fn next(&mut self, start: Millis, key: &str, figure: f64, absent_is_zero: bool) -> f64 {
        let so_far = (start - *self.first_start.get_or_insert(start)) / self.slide + 1;
        let figures = self.figures.touch(key, start);
        while figures.front().is_some_and(|&(then, _)| start - then >= self.windows * self.slide) {
            figures.pop_front();
        }
        if !figure.is_nan() {
            figures.push_back((start, figure));
        }
        let count = if absent_is_zero { so_far.min(self.windows) } else { figures.len() as i64 };
        figures.iter().map(|(_, figure)| figure).sum::<f64>() / count as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_without_the_key_is_zero_for_counts_and_no_part_of_a_mean() {
        let averages = |absent_is_zero| {
            let mut average = MovingAverage::new(3, 10);
            [(0, 3.0), (10, 9.0), (30, 6.0), (90, 12.0)]
                .map(|(start, figure)| average.next(start, "a", figure, absent_is_zero))
        };
        assert_eq!(averages(true), [3.0, 6.0, 5.0, 4.0]);
        assert_eq!(averages(false), [3.0, 6.0, 7.5, 12.0]);
    }
}

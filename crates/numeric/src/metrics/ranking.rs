use kindling_recipe::report::ThresholdPoint;
use ndarray::ArrayView2;

use super::{Weights, ratio, weight};

/// Rows ordered by their score for one class: what every threshold would catch. Tied rows cross a threshold together.
///
/// A curve has a point for each distinct score, and is empty where it is undefined. Draw a [`Ranking::thinned`] one.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    /// By falling threshold, so the last one takes every row.
    points: Vec<ThresholdPoint>,
}

impl Ranking {
    /// From each row's (score, is positive). One score that is not finite leaves the ranking undefined.
    pub fn new(rows: impl IntoIterator<Item = (f64, bool)>, weights: Weights) -> Self {
        let weighted =
            rows.into_iter().enumerate().map(|(row, (score, positive))| (score, positive, weight(weights, row)));
        let mut rows: Vec<_> = weighted.filter(|&(_, _, weight)| weight > 0.0).collect();
        if rows.iter().any(|(score, ..)| !score.is_finite()) {
            rows.clear();
        }
        rows.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut point = ThresholdPoint::default();
        let points = rows.chunk_by(|a, b| a.0 == b.0).map(|tied| {
            for &(score, positive, weight) in tied {
                point.threshold = score;
                *(if positive { &mut point.caught } else { &mut point.false_alarms }) += weight;
            }
            point
        });
        Self { points: points.collect() }
    }

    /// One class against the rest, by its column of probabilities.
    pub fn of_class(labels: &[u32], probabilities: ArrayView2<f64>, class: u32, weights: Weights) -> Self {
        let scores = probabilities.rows().into_iter().map(|row| row.get(class as usize).map_or(f64::NAN, |&p| p));
        Self::new(scores.zip(labels.iter().map(|&label| label == class)), weights)
    }

    pub fn positives(&self) -> f64 {
        self.points.last().map_or(0.0, |all| all.caught)
    }

    pub fn negatives(&self) -> f64 {
        self.points.last().map_or(0.0, |all| all.false_alarms)
    }

    /// The area under the ROC curve: how often a positive row outscores a negative one. A tie counts a half.
    pub fn auc(&self) -> Option<f64> {
        let strips = self.steps().map(|(from, to)| (to.false_alarms - from.false_alarms) * (from.caught + to.caught));
        ratio(strips.sum::<f64>() / 2.0, self.positives() * self.negatives())
    }

    /// The area under the precision-recall curve, by steps: straight lines between its points would flatter it.
    pub fn average_precision(&self) -> Option<f64> {
        ratio(self.steps().map(|(from, to)| (to.caught - from.caught) * precision(to)).sum(), self.positives())
    }

    /// (False-positive rate, recall), from (0, 0) to (1, 1).
    pub fn roc(&self) -> Vec<[f64; 2]> {
        let origin = ThresholdPoint::default();
        let rates = |at: &ThresholdPoint| Some([ratio(at.false_alarms, self.negatives())?, self.recall(at)?]);
        [&origin].into_iter().chain(&self.points).filter_map(rates).collect()
    }

    /// (Recall, precision), by rising recall.
    pub fn precision_recall(&self) -> Vec<[f64; 2]> {
        self.points.iter().filter_map(|at| Some([self.recall(at)?, precision(at)])).collect()
    }

    /// (The share of the rows taken from the top, how many times richer in positives they are than all rows).
    pub fn lift(&self) -> Vec<[f64; 2]> {
        let lift = |at: &ThresholdPoint| {
            let taken = ratio(taken(at), self.positives() + self.negatives())?;
            Some([taken, ratio(self.recall(at)?, taken)?])
        };
        self.points.iter().filter_map(lift).collect()
    }

    /// The counts of the rows that score at least this.
    pub fn at(&self, threshold: f64) -> ThresholdPoint {
        let reaching = &self.points[..self.points.partition_point(|point| point.threshold >= threshold)];
        ThresholdPoint { threshold, ..reaching.last().copied().unwrap_or_default() }
    }

    /// The point with the highest F1, and that F1. Of equals, the highest threshold.
    pub fn best_f1(&self) -> Option<(ThresholdPoint, f64)> {
        let positives = Some(self.positives()).filter(|&positives| positives > 0.0)?;
        let scored = self.points.iter().rev().map(|at| (*at, 2.0 * at.caught / (taken(at) + positives)));
        scored.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// About `limit` of the points, spread along the ROC curve and the scores, with both ends and the best F1.
    /// Take areas from the whole ranking.
    pub fn thinned(&self, limit: usize) -> Self {
        let (Some(first), Some(last)) = (self.points.first(), self.points.last()) else { return self.clone() };
        let best = self.best_f1().map(|(best, _)| best);
        let stretch = |at: &ThresholdPoint| {
            let shares = [
                self.recall(at),
                ratio(at.false_alarms, self.negatives()),
                ratio(first.threshold - at.threshold, first.threshold - last.threshold),
            ];
            (shares.into_iter().flatten().sum::<f64>() / 3.0 * limit as f64) as u64
        };
        let mut reached = None;
        let keep = |at: &ThresholdPoint| {
            let is_new = reached.replace(stretch(at)) != Some(stretch(at));
            is_new || self.points.len() <= limit || at == last || Some(*at) == best
        };
        Self { points: self.points.iter().copied().filter(keep).collect() }
    }

    fn recall(&self, at: &ThresholdPoint) -> Option<f64> {
        ratio(at.caught, self.positives())
    }

    fn steps(&self) -> impl Iterator<Item = (ThresholdPoint, &ThresholdPoint)> {
        [ThresholdPoint::default()].into_iter().chain(self.points.iter().copied()).zip(&self.points)
    }
}

fn taken(at: &ThresholdPoint) -> f64 {
    at.caught + at.false_alarms
}

/// Every point has taken some weight, so this is defined.
fn precision(at: &ThresholdPoint) -> f64 {
    at.caught / taken(at)
}

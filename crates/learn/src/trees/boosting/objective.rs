//! The loss that boosting lowers: squared error for numbers, log loss for classes.

use super::gradients::Gradients;
use crate::trees::Standardized;
use crate::trees::binning::Binning;
use crate::trees::ensemble::Ensemble;
use crate::trees::tree::Tree;
use crate::{Dataset, LinkFunction};

/// No probability is taken to be lower, neither a class's first one nor one in the loss.
const MIN_PROBABILITY: f32 = 1e-7;

pub(super) struct Objective {
    loss: Loss,
    /// For each row, its standardized number or its class.
    targets: Vec<f32>,
    weights: Vec<f32>,
    /// The score of each tree of a round before any is grown.
    pub first_scores: Vec<f32>,
}

#[derive(Clone, Copy)]
enum Loss {
    Squared {
        mean: f64,
        deviation: f64,
    },
    /// Two classes need one score: the logit of the second.
    Logistic,
    Softmax,
}

impl Objective {
    pub fn new(data: &Dataset) -> Self {
        let weights = data.relative_weights().iter().map(|&weight| weight as f32).collect();
        if data.classes().is_none() {
            let Standardized { targets, mean, deviation } = Standardized::new(data);
            let targets = targets.iter().map(|&target| target as f32).collect();
            return Self { loss: Loss::Squared { mean, deviation }, targets, weights, first_scores: vec![0.0] };
        }
        let logs: Vec<f32> = data.prior().iter().map(|&share| floored_log(share as f32)).collect();
        let (loss, first_scores) = match logs[..] {
            [first, second] => (Loss::Logistic, vec![second - first]),
            _ => (Loss::Softmax, logs),
        };
        Self { loss, targets: (0..data.len()).map(|row| data.label(row) as f32).collect(), weights, first_scores }
    }

    pub fn rows(&self) -> usize {
        self.targets.len()
    }

    pub fn trees_per_round(&self) -> usize {
        self.first_scores.len()
    }

    /// The output of the model that a round's tree adds to.
    pub fn output_of(&self, tree: usize) -> usize {
        tree + usize::from(matches!(self.loss, Loss::Logistic))
    }

    /// Newton's step for log loss grows without bound where the model is sure and wrong.
    pub fn max_delta_step(&self) -> f64 {
        if let Loss::Squared { .. } = self.loss { f64::INFINITY } else { 10.0 }
    }

    /// A fall in the loss that is too small to matter, as a share of the first loss.
    pub fn negligible(&self) -> f64 {
        if let Loss::Squared { .. } = self.loss { 1e-6 } else { 1e-4 }
    }

    /// Both have a list of rows for each tree of a round.
    pub fn predict(&self, scores: &[Vec<f32>], predictions: &mut [Vec<f32>]) {
        match self.loss {
            Loss::Squared { .. } => predictions[0].copy_from_slice(&scores[0]),
            Loss::Logistic => update(&mut predictions[0], &scores[0], |_, score| 1.0 / (1.0 + exp(-score))),
            Loss::Softmax => {
                let (mut highest, mut totals) = (scores[0].clone(), vec![0.0; self.rows()]);
                for scores in scores {
                    update(&mut highest, scores, |highest, score| if highest < score { score } else { highest });
                }
                for (shares, scores) in predictions.iter_mut().zip(scores) {
                    shares.copy_from_slice(scores);
                    update(shares, &highest, |score, highest| exp(score - highest));
                    update(&mut totals, shares, |total, share| total + share);
                }
                predictions.iter_mut().for_each(|shares| update(shares, &totals, |share, total| share / total));
            }
        }
    }

    /// The first and second derivatives of each row's loss by the score of one tree of the round.
    pub fn derive(&self, tree: usize, predictions: &[f32], gradients: &mut Gradients) {
        let rows = predictions.iter().zip(&self.targets).zip(&self.weights);
        let classes = self.trees_per_round() as f32;
        let caution = match self.loss {
            Loss::Squared { .. } => {
                return gradients.set(rows.map(|((guess, target), &weight)| (weight * (guess - target), weight)));
            }
            Loss::Logistic => 1.0,
            // The classes' trees all move at once, and would overshoot together (Friedman, 2001, algorithm 6).
            Loss::Softmax => classes / (classes - 1.0),
        };
        let class = self.output_of(tree) as f32;
        gradients.set(rows.map(|((&chance, &label), &weight)| {
            let truth = if label == class { 1.0 } else { 0.0 };
            (weight * (chance - truth), weight * caution * chance * (1.0 - chance))
        }));
    }

    pub fn loss(&self, predictions: &[Vec<f32>], rows: impl Iterator<Item = u32>) -> MeanLoss {
        let weighted = rows.map(|row| {
            let row = row as usize;
            let (first, target, weight) = (predictions[0][row], self.targets[row], f64::from(self.weights[row]));
            let loss = match self.loss {
                Loss::Squared { .. } => (first - target) * (first - target),
                Loss::Logistic => -floored_log((1.0 - target - first).abs()),
                Loss::Softmax => -floored_log(predictions[target as usize][row]),
            };
            MeanLoss { sum: weight * f64::from(loss), weight }
        });
        weighted.sum()
    }

    /// Log loss, or the root of the mean squared error in the target's own unit.
    pub fn reported(&self, loss: MeanLoss) -> f64 {
        if let Loss::Squared { deviation, .. } = self.loss { deviation * loss.mean().sqrt() } else { loss.mean() }
    }

    pub fn ensemble(&self, binning: Binning, trees: Vec<Tree>) -> Ensemble {
        let scores = self.first_scores.iter().map(|&score| f64::from(score));
        let (base, scale, link) = match self.loss {
            Loss::Squared { mean, deviation } => (vec![mean], deviation, LinkFunction::Identity),
            Loss::Logistic => ([0.0].into_iter().chain(scores).collect(), 1.0, LinkFunction::Softmax),
            Loss::Softmax => (scores.collect(), 1.0, LinkFunction::Softmax),
        };
        Ensemble { binning, trees, base, scale, averaged: false, link }
    }
}

/// A weighted mean that can be pooled over folds.
#[derive(Clone, Copy, Default)]
pub(super) struct MeanLoss {
    sum: f64,
    weight: f64,
}

impl MeanLoss {
    pub fn mean(self) -> f64 {
        self.sum / self.weight.max(f64::MIN_POSITIVE)
    }
}

impl std::iter::Sum for MeanLoss {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |all, part| Self { sum: all.sum + part.sum, weight: all.weight + part.weight })
    }
}

fn floored_log(probability: f32) -> f32 {
    libm::logf(if probability > MIN_PROBABILITY { probability } else { MIN_PROBABILITY })
}

#[inline]
fn update(values: &mut [f32], others: &[f32], combine: impl Fn(f32, f32) -> f32) {
    values.iter_mut().zip(others).for_each(|(value, &other)| *value = combine(*value, other));
}

/// e to the power of `x`, which is held within ±30. Plain arithmetic, so that it vectorises and is the same everywhere.
#[inline]
fn exp(x: f32) -> f32 {
    // Adding this rounds to a whole number, and leaves that number in the lowest bits.
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    let x = x.clamp(-30.0, 30.0);
    let twos = x * std::f32::consts::LOG2_E + ROUNDER;
    let rest = x - (twos - ROUNDER) * std::f32::consts::LN_2;
    let series = [1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0].iter().fold(1.0 / 120.0, |sum: f32, term| sum * rest + term);
    f32::from_bits(series.to_bits().wrapping_add(twos.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_is_right_to_five_digits() {
        for x in (-3000..=3000).map(|step| step as f32 / 100.0) {
            assert!((exp(x) / libm::expf(x) - 1.0).abs() < 1e-5, "at {x}");
        }
        assert_eq!([exp(-1e30), exp(0.0), exp(1e30)], [exp(-30.0), 1.0, exp(30.0)]);
    }
}

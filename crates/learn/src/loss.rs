//! What linear models and neural nets minimise.

use kindling_recipe::Result;
use serde::{Deserialize, Serialize};

use crate::design::{Design, Matrix};
use crate::view::DenseLayer;
use crate::{Dataset, LinkFunction};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Loss {
    /// Log loss. Two classes share one score: the logit of the second.
    Log,
    /// The squared hinge of each class against the rest.
    Hinge,
    /// Half the square of what is left of an error after `epsilon` is forgiven.
    Squares { epsilon: f64 },
}

impl Loss {
    /// Returns one row's loss, and replaces each score by the slope of the loss along it.
    #[inline]
    pub(crate) fn at(self, scores: &mut [f64], target: f64) -> f64 {
        match (self, scores) {
            (Self::Squares { epsilon }, scores) => {
                let error = scores[0] - target;
                scores[0] = error - error.clamp(-epsilon, epsilon);
                scores[0] * scores[0] / 2.0
            }
            (Self::Log, [score]) => {
                let odds = libm::exp(-score.abs());
                let loss = libm::log1p(odds) + score.max(0.0) - target * *score;
                *score = if *score > 0.0 { 1.0 } else { odds } / (1.0 + odds) - target;
                loss
            }
            (Self::Log, scores) => {
                let highest = scores.iter().copied().fold(f64::MIN, |a, b| if b > a { b } else { a });
                let shortfall = highest - scores[target as usize];
                scores.iter_mut().for_each(|score| *score = libm::exp(*score - highest));
                let total: f64 = scores.iter().sum();
                scores.iter_mut().for_each(|score| *score /= total);
                scores[target as usize] -= 1.0;
                shortfall + libm::log(total)
            }
            (Self::Hinge, scores) => {
                let first_class = usize::from(scores.len() == 1);
                let hinge = |(class, score): (usize, &mut f64)| {
                    let side = if class == target as usize { 1.0 } else { -1.0 };
                    let shortfall = (1.0 - side * *score).max(0.0);
                    *score = -side * shortfall;
                    shortfall * shortfall / 2.0
                };
                (first_class..).zip(scores).map(hinge).sum()
            }
        }
    }
}

/// Encoded rows, with what their scores should be.
pub(crate) struct EncodedDataset {
    pub matrix: Matrix,
    pub targets: Vec<f64>,
    /// They average 1.
    pub weights: Vec<f64>,
    pub loss: Loss,
    /// The scores with the least loss, if nothing is known of a row.
    pub prior: Vec<f64>,
}

impl EncodedDataset {
    /// The learner will have `fan_out` weights for each term of the design, and need this many bytes for each.
    pub(crate) fn new(
        data: &Dataset,
        encoding: TargetEncoding,
        loss: Loss,
        fan_out: usize,
        bytes: u64,
    ) -> Result<(Design, Self)> {
        let weights = data.relative_weights();
        let design = Design::fit(data.rows(), &weights, fan_out);
        let matrix = design.encoder().matrix(data.rows(), bytes * fan_out as u64)?;
        let mut prior = encoding.prior_scores(data);
        if loss == Loss::Hinge {
            prior = data.prior()[encoding.outputs() - prior.len()..].iter().map(|share| 2.0 * share - 1.0).collect();
        }
        Ok((design, Self { matrix, targets: encoding.targets(data), weights, loss, prior }))
    }

    pub(crate) fn weight_of(&self, rows: &[u32]) -> f64 {
        rows.iter().map(|&row| self.weights[row as usize]).sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// The mean loss of rows that have these scores.
    pub(crate) fn mean_loss(&self, rows: &[u32], mut scores: Vec<f64>) -> f64 {
        let losses = rows.iter().zip(scores.chunks_mut(self.prior.len()));
        let losses =
            losses.map(|(&row, scores)| self.weights[row as usize] * self.loss.at(scores, self.targets[row as usize]));
        losses.sum::<f64>() / self.weight_of(rows)
    }
}

/// How a model's scores stand for its predictions.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum TargetEncoding {
    #[serde(rename = "classes")]
    Classes(u32),
    /// One score: the number in standard deviations from its mean.
    #[serde(rename = "number")]
    Number {
        #[serde(rename = "mean")]
        mean: f64,
        #[serde(rename = "deviation")]
        deviation: f64,
    },
}

impl TargetEncoding {
    pub(crate) fn of(data: &Dataset) -> Self {
        if let Some(classes) = data.classes() {
            return Self::Classes(classes as u32);
        }
        let mean = data.prior()[0];
        let square = |row| data.weight(row) * (data.target(row) - mean) * (data.target(row) - mean);
        Self::Number { mean, deviation: ((0..data.len()).map(square).sum::<f64>() / data.total_weight()).sqrt() }
    }

    /// The targets as a [`Loss`] takes them.
    fn targets(self, data: &Dataset) -> Vec<f64> {
        let target = |row| match self {
            Self::Classes(_) => data.target(row),
            Self::Number { deviation: 0.0, .. } => 0.0,
            Self::Number { mean, deviation } => (data.target(row) - mean) / deviation,
        };
        (0..data.len()).map(target).collect()
    }

    /// The scores with the least log loss or squared error, if nothing is known of a row.
    pub(crate) fn prior_scores(self, data: &Dataset) -> Vec<f64> {
        let logs = || data.prior().into_iter().map(|share| libm::log(share.max(1e-9)));
        match self {
            Self::Classes(2) => logs().reduce(|first, second| second - first).into_iter().collect(),
            Self::Classes(_) => logs().collect(),
            Self::Number { .. } => vec![0.0],
        }
    }

    pub(crate) fn outputs(self) -> usize {
        match self {
            Self::Classes(classes) => classes as usize,
            Self::Number { .. } => 1,
        }
    }

    pub(crate) fn scores(self) -> usize {
        if self.outputs() == 2 { 1 } else { self.outputs() }
    }

    pub(crate) fn link(self) -> LinkFunction {
        match self {
            Self::Classes(_) => LinkFunction::Softmax,
            Self::Number { .. } => LinkFunction::Identity,
        }
    }

    /// A loss as a learning curve shows it: for numbers, as a root mean square in their own unit.
    pub(crate) fn shown(self, loss: f64) -> f64 {
        match self {
            Self::Classes(_) => loss,
            Self::Number { deviation, .. } => (2.0 * loss).sqrt() * deviation,
        }
    }

    /// How a change in the scores changes each output, before the link. The first of two classes stays at 0.
    pub(crate) fn changes(self, scores: impl IntoIterator<Item = f64>) -> impl Iterator<Item = f64> {
        let unit = if let Self::Number { deviation, .. } = self { deviation } else { 1.0 };
        (self.outputs() == 2).then_some(0.0).into_iter().chain(scores.into_iter().map(move |score| score * unit))
    }

    /// Each output, before the link.
    pub(crate) fn levels(self, scores: impl IntoIterator<Item = f64>) -> impl Iterator<Item = f64> {
        let origin = if let Self::Number { mean, .. } = self { mean } else { 0.0 };
        self.changes(scores).map(move |change| origin + change)
    }

    pub(crate) fn predict(self, scores: impl IntoIterator<Item = f64>, prediction: &mut [f64]) {
        prediction.iter_mut().zip(self.levels(scores)).for_each(|(output, level)| *output = level);
        self.link().apply(prediction);
    }

    /// From a layer that gives the scores, one that gives each output before the link.
    pub(crate) fn last_layer(self, DenseLayer { weights, biases }: DenseLayer) -> DenseLayer {
        let weights = weights.chunks(self.scores()).flat_map(|row| self.changes(row.iter().copied())).collect();
        DenseLayer { weights, biases: self.levels(biases).collect() }
    }

    pub(crate) fn has_outputs(self, outputs: usize) -> bool {
        match self {
            Self::Classes(classes) => classes > 1 && classes as usize == outputs,
            Self::Number { mean, deviation } => outputs == 1 && (mean + deviation).is_finite(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slopes_match_finite_differences() {
        let (one, three) = (&[0.7][..], &[0.7, -1.5, 0.2][..]);
        let squares = Loss::Squares { epsilon: 0.1 };
        for (loss, scores) in
            [(Loss::Log, one), (Loss::Log, three), (Loss::Hinge, one), (Loss::Hinge, three), (squares, one)]
        {
            for (target, along) in [(0.0, 0), (1.0, scores.len() - 1)] {
                let (mut derivatives, mut moved) = (scores.to_vec(), scores.to_vec());
                moved[along] += 1e-6;
                let rise = loss.at(&mut moved, target) - loss.at(&mut derivatives, target);
                assert!((rise / 1e-6 - derivatives[along]).abs() < 1e-5, "{loss:?} at {scores:?}");
            }
        }
    }
}

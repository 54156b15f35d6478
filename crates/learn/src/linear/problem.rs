//! The objective of a linear model: the mean loss plus an elastic-net penalty (Zou and Hastie, 2005).
//!
//! A *point* is a row of weights for each term, then a row of biases, with a column for each score. The biases are the
//! scores of the mean row: that centres the terms, which speeds convergence, and leaves their zeros alone.

use kindling_numeric::kernels::without_dust;

use super::lbfgs::{Minimizer, StoppingRule};
use crate::layer::Layer;
use crate::loss::{EncodedDataset, Loss};

/// Gradients are summed in `f32` over about this many rows, and those sums in `f64`.
const BLOCK_ROWS: usize = 1024;

pub(super) struct Problem {
    pub examples: EncodedDataset,
    /// Of each term.
    pub means: Vec<f64>,
    pub variances: Vec<f64>,
    /// What each term's weights are multiplied by before they are penalised.
    pub penalty_scales: Vec<f64>,
    pub l1_share: f64,
}

impl Problem {
    pub(super) fn scores(&self) -> usize {
        self.examples.prior.len()
    }

    pub(super) fn start(&self) -> Vec<f64> {
        [&vec![0.0; self.examples.matrix.width() * self.scores()][..], &self.examples.prior].concat()
    }

    /// Moves the point to the least objective on these rows, and reports the objective after each round.
    pub(super) fn solve(
        &self,
        point: &mut Vec<f64>,
        rows: &[u32],
        penalty: f64,
        stopping: StoppingRule,
        after_round: impl FnMut(f64),
    ) {
        let (l1, l2) = self.costs(penalty);
        // The log loss bends less as the model grows sure.
        let bend = if self.examples.loss == Loss::Log { 0.1 / self.scores() as f64 } else { 1.0 };
        let spreads = self.for_each_variable(self.variances.iter().copied(), 1.0);
        let curvature: Vec<f64> = spreads.iter().zip(&l2).map(|(spread, l2)| bend * spread + l2 + 1e-9).collect();
        let smooth = |point: &[f64], gradient: &mut [f64]| {
            let loss = self.loss_and_gradient(point, rows, gradient);
            gradient.iter_mut().zip(&l2).zip(point).for_each(|((slope, cost), at)| *slope += cost * at);
            loss + l2_cost(&l2, point)
        };
        Minimizer { l1: &l1, curvature: &curvature, stopping }.minimize(point, smooth, after_round);
    }

    /// For each variable, the cost of its absolute value, and of half its square.
    pub(super) fn costs(&self, penalty: f64) -> (Vec<f64>, Vec<f64>) {
        let l1 = self.penalty_scales.iter().map(|scale| penalty * self.l1_share * scale);
        let l2 = self.penalty_scales.iter().map(|scale| penalty * (1.0 - self.l1_share) * scale * scale);
        (self.for_each_variable(l1, 0.0), self.for_each_variable(l2, 0.0))
    }

    fn for_each_variable(&self, by_term: impl Iterator<Item = f64>, for_biases: f64) -> Vec<f64> {
        by_term.chain([for_biases]).flat_map(|value| std::iter::repeat_n(value, self.scores())).collect()
    }

    /// The mean loss on these rows. Writes its gradient.
    pub(super) fn loss_and_gradient(&self, point: &[f64], rows: &[u32], gradient: &mut [f64]) -> f64 {
        let (layer, scores, total) = (self.layer(point), self.scores(), self.examples.weight_of(rows));
        let mut block_gradient = Layer::zeros(self.examples.matrix.width(), scores);
        let (mut sums, mut slopes) = (vec![0.0; layer.stride()], vec![0.0; scores]);
        let mut loss = 0.0;
        gradient.fill(0.0);
        for block in rows.chunks(BLOCK_ROWS.max(self.examples.matrix.width())) {
            for row in block.iter().map(|&row| row as usize) {
                let (input, weight) = (self.examples.matrix.row(row), self.examples.weights[row]);
                layer.apply(input, &mut sums);
                slopes.iter_mut().zip(&sums).for_each(|(score, &sum)| *score = sum.into());
                loss += weight * self.examples.loss.at(&mut slopes, self.examples.targets[row]);
                sums.iter_mut().zip(&slopes).for_each(|(sum, slope)| *sum = without_dust((weight * slope) as f32));
                if sums.iter().any(|&slope| slope != 0.0) {
                    block_gradient.accumulate(input, &sums);
                }
            }
            for (slopes, sums) in gradient.chunks_mut(scores).zip(block_gradient.weights.chunks_mut(layer.stride())) {
                slopes.iter_mut().zip(sums).for_each(|(slope, sum)| *slope += f64::from(std::mem::take(sum)) / total);
            }
        }
        let (term_slopes, bias_slopes) = gradient.split_at_mut(self.examples.matrix.width() * scores);
        for (slopes, mean) in term_slopes.chunks_mut(scores).zip(&self.means) {
            slopes.iter_mut().zip(&*bias_slopes).for_each(|(slope, bias_slope)| *slope -= mean * bias_slope);
        }
        loss / total
    }

    /// Adds the scores of each of these rows to a list.
    pub(super) fn score(&self, point: &[f64], rows: &[u32], scores: &mut Vec<f64>) {
        let layer = self.layer(point);
        let mut sums = vec![0.0; layer.stride()];
        for &row in rows {
            layer.apply(self.examples.matrix.row(row as usize), &mut sums);
            scores.extend(sums[..self.scores()].iter().map(|&sum| f64::from(sum)));
        }
    }

    fn layer(&self, point: &[f64]) -> Layer {
        let mut layer = Layer::zeros(self.examples.matrix.width(), self.scores());
        let biases = biases_at_zero(point, &self.means, self.scores());
        let rows = point.chunks(self.scores()).take(self.examples.matrix.width()).chain([&biases[..]]);
        for (term, row) in rows.enumerate() {
            layer.row_mut(term).iter_mut().zip(row).for_each(|(weight, &exact)| *weight = exact as f32);
        }
        layer
    }
}

/// The scores of a row whose terms are all 0.
pub(super) fn biases_at_zero(point: &[f64], means: &[f64], scores: usize) -> Vec<f64> {
    let mut biases = point[means.len() * scores..].to_vec();
    for (weights, mean) in point.chunks(scores).zip(means) {
        biases.iter_mut().zip(weights).for_each(|(bias, weight)| *bias -= mean * weight);
    }
    biases
}

pub(super) fn l2_cost(l2: &[f64], point: &[f64]) -> f64 {
    l2.iter().zip(point).map(|(cost, at)| cost * at * at).sum::<f64>() / 2.0
}

//! Chooses the penalty on rows held out. Each weaker penalty starts from the fit of the one before, so the whole
//! path costs little more than one fit (Friedman, Hastie and Tibshirani, 2010).

use super::lbfgs::StoppingRule;
use super::problem::Problem;
use crate::Dataset;
use crate::loss::Loss;

const FOLDS: usize = 5;
/// Larger data is sampled.
const MAX_ROWS: usize = 25_000;
/// Folds are added until this many rows are scored.
const ENOUGH_SCORED: usize = 2_500;
const COARSE_STOPPING: StoppingRule = StoppingRule { rounds: 30, tolerance: 1e-3 };
/// Two to each power of ten.
const PENALTIES: [f64; 21] = [
    1e2, 3e1, 1e1, 3.0, 1.0, 3e-1, 1e-1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8,
    1e-8,
];

/// A penalty, and the scores that it gave to rows that were not fitted to.
pub(super) struct PenaltyTrial {
    pub penalty: f64,
    pub rows: Vec<u32>,
    pub scores: Vec<f64>,
}

pub(super) struct RegularizationPath<'a> {
    problem: &'a Problem,
    /// For each fold: the rows to fit on, the rows to score, and its latest fit.
    folds: Vec<(Vec<u32>, Vec<u32>, Vec<f64>)>,
    /// The share of the rows that were sampled. A penalty is weighed against the mean loss, so the same belief about
    /// the weights is a penalty that much smaller on all the rows.
    sampled: f64,
}

impl<'a> RegularizationPath<'a> {
    pub(super) fn new(problem: &'a Problem, data: &Dataset, seed: u64) -> Self {
        let sample = data.folds(data.len().div_ceil(MAX_ROWS).min(64), seed).into_iter().next();
        let sample = sample.map_or_else(|| (0..data.len() as u32).collect(), |(_, part)| part);
        let in_data = |rows: Vec<u32>| rows.into_iter().map(|row| sample[row as usize]).collect();
        let needed = (ENOUGH_SCORED * FOLDS).div_ceil(sample.len());
        let folds = data.subset(&sample).folds(FOLDS, seed).into_iter().take(needed);
        let folds = folds.map(|(fitted, scored)| (in_data(fitted), in_data(scored), problem.start())).collect();
        Self { problem, folds, sampled: sample.len() as f64 / data.len() as f64 }
    }

    /// `penalty` is meant for all the rows.
    pub(super) fn try_penalty(&mut self, penalty: f64) -> PenaltyTrial {
        let mut trial = PenaltyTrial { penalty, rows: Vec::new(), scores: Vec::new() };
        for (fitted, scored, point) in &mut self.folds {
            self.problem.solve(point, fitted, penalty / self.sampled, COARSE_STOPPING, |_| {});
            self.problem.score(point, scored, &mut trial.scores);
            trial.rows.extend(&*scored);
        }
        trial
    }

    /// Weakens the penalty until the scored rows stop gaining by it. Reports the share of the path that is done.
    pub(super) fn best(&mut self, mut report: impl FnMut(f64)) -> PenaltyTrial {
        // Classes that a line can separate always gain by less, but the probabilities then become certainties.
        let weakest = if matches!(self.problem.examples.loss, Loss::Squares { .. }) { 1e-5 } else { 1e-2 };
        let rows = self.problem.examples.matrix.rows() as f64;
        let steps = PENALTIES.iter().take_while(|&&penalty| penalty * rows >= weakest).count();
        let mut best = (self.try_penalty(PENALTIES[0]), 0);
        let mut least = self.problem.examples.mean_loss(&best.0.rows, best.0.scores.clone());
        for (step, &penalty) in PENALTIES.iter().enumerate().take(steps).skip(1) {
            let trial = self.try_penalty(penalty);
            let loss = self.problem.examples.mean_loss(&trial.rows, trial.scores.clone());
            // Weak penalties take more rounds.
            report((step * step) as f64 / (steps * steps) as f64);
            // Equal losses mean that an L1 penalty still holds every weight at 0.
            if loss <= least * (1.0 + 1e-6) {
                (best, least) = ((trial, step), loss);
            } else if loss > least * 1.01 || step > best.1 + 2 {
                break;
            }
        }
        best.0
    }
}

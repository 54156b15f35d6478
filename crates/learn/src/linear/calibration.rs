//! Turns an SVM's margins into logits (Platt, 1999), with one slope for all classes and a shift for each.

use super::lbfgs::{Minimizer, StoppingRule};
use super::path::PenaltyTrial;
use super::problem::Problem;
use crate::loss::Loss;

/// Rescales the point, by the margins that a model like it gave to rows that it had not seen.
pub(super) fn calibrate(point: &mut [f64], problem: &Problem, trial: &PenaltyTrial, prior: &[f64]) {
    let scores = problem.scores();
    let (weights, biases) = point.split_at_mut(point.len() - scores);
    let margins: Vec<f64> = trial.scores.iter().zip(biases.iter().cycle()).map(|(score, bias)| score - bias).collect();
    let spread = (margins.iter().map(|margin| margin * margin).sum::<f64>() / margins.len().max(1) as f64).sqrt();
    let unit = if spread > 1e-6 { spread } else { 1.0 };
    let total = problem.examples.weight_of(&trial.rows);

    // The variables are the shifts, then the logarithm of the slope: a negative slope would turn the ranking round.
    // A weak pull on the slope keeps it finite where the classes are separated.
    let pull = 0.01;
    let objective = |variables: &[f64], gradient: &mut [f64]| {
        let slope = libm::exp(variables[scores]);
        gradient.fill(0.0);
        gradient[scores] = pull * slope * slope;
        let mut loss = gradient[scores] / 2.0;
        let mut odds = vec![0.0; scores];
        for (&row, margins) in trial.rows.iter().zip(margins.chunks(scores)) {
            let weight = problem.examples.weights[row as usize];
            (0..scores).for_each(|score| odds[score] = slope * margins[score] / unit + variables[score]);
            loss += weight * Loss::Log.at(&mut odds, problem.examples.targets[row as usize]);
            for score in 0..scores {
                gradient[score] += weight * odds[score];
                gradient[scores] += weight * odds[score] * slope * margins[score] / unit;
            }
        }
        loss
    };
    let mut variables = [prior, &[0.0]].concat();
    if !trial.rows.is_empty() {
        let (l1, curvature) = (vec![0.0; scores + 1], vec![total; scores + 1]);
        let stopping = StoppingRule { rounds: 100, tolerance: 1e-8 };
        Minimizer { l1: &l1, curvature: &curvature, stopping }.minimize(&mut variables, objective, |_| {});
    }
    let slope = libm::exp(variables[scores]) / unit;
    weights.iter_mut().for_each(|weight| *weight *= slope);
    biases.copy_from_slice(&variables[..scores]);
}

//! The linear meta-learner: the weighted average of the members that has the least loss.

use kindling_recipe::{Result, ensure};
use ndarray::Array2;

use crate::Dataset;

const MAX_MOVES: usize = 100;
const BISECTIONS: usize = 20;

/// Weights from 0 to 1 that sum to one, with the least log loss or squared error. Each member's predictions have a
/// row for each position of the data, made by a model that was not fitted to it. A useless member gets exactly 0.
pub fn best_weights(predictions: &[Array2<f64>], data: &Dataset) -> Result<Vec<f64>> {
    let fits = |member: &Array2<f64>| member.dim() == (data.len(), data.outputs());
    ensure!(!predictions.is_empty() && predictions.iter().all(fits), "The members' predictions do not match the data.");
    let (is_classes, weights) = (data.classes().is_some(), data.relative_weights());
    // All that the loss needs of a prediction: its probability for the right class, or its error.
    let gist = |member: &Array2<f64>, row: usize| match member.get((row, data.label(row))) {
        Some(chance) if is_classes => chance.max(1e-9),
        Some(number) => number - data.target(row),
        None => 1e-9,
    };
    let members: Vec<Vec<f64>> =
        predictions.iter().map(|member| (0..data.len()).map(|row| gist(member, row)).collect()).collect();
    let slope = |row: usize, mixed: f64| weights[row] * if is_classes { -1.0 / mixed.max(1e-9) } else { mixed };

    // Pairwise Frank-Wolfe (Lacoste-Julien and Jaggi, 2015): move weight from the worst member in use to the best.
    let mut shares = vec![1.0 / members.len() as f64; members.len()];
    for _ in 0..MAX_MOVES {
        let mix = |row| shares.iter().zip(&members).map(|(share, member)| share * member[row]).sum();
        let mixed: Vec<f64> = (0..data.len()).map(mix).collect();
        let slope_along = |values: &[f64]| (0..data.len()).map(|row| slope(row, mixed[row]) * values[row]).sum::<f64>();
        let mut ranked: Vec<(f64, usize)> = members.iter().map(|member| slope_along(member)).zip(0..).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (steepest, to) = ranked[0];
        let worth_moving =
            |&&(slope, from): &&(f64, usize)| shares[from] > 0.0 && slope - steepest > 1e-5 * slope.abs();
        let Some(&(_, from)) = ranked.iter().rfind(worth_moving) else { break };

        let still_falls = |moved: f64| {
            let change = |row: usize| members[to][row] - members[from][row];
            (0..data.len()).map(|row| slope(row, mixed[row] + moved * change(row)) * change(row)).sum::<f64>() < 0.0
        };
        let moved = bisect(shares[from], still_falls);
        if moved == 0.0 {
            break;
        }
        shares[from] -= moved;
        shares[to] += moved;
    }
    Ok(shares)
}

/// How far from 0 towards `limit` a condition holds.
fn bisect(limit: f64, holds: impl Fn(f64) -> bool) -> f64 {
    if holds(limit) {
        return limit;
    }
    let halve = |(low, high): (f64, f64), _| {
        let middle = low.midpoint(high);
        if holds(middle) { (middle, high) } else { (low, middle) }
    };
    (0..BISECTIONS).fold((0.0, limit), halve).0
}

//! Finding the few parameters of a model.

use crate::numbers::dot;

/// The simplex method of Nelder and Mead (1965), for a loss that is never negative.
pub(crate) fn nelder_mead(start: &[f64], loss: &mut dyn FnMut(&[f64]) -> f64) -> Vec<f64> {
    let size = start.len();
    let mut rate = |point: Vec<f64>| (loss(&point).min(f64::MAX), point);
    let corner = |axis| start.iter().enumerate().map(|(at, value)| value + f64::from(at == axis)).collect();
    let mut corners: Vec<(f64, Vec<f64>)> = (0..=size).map(corner).map(&mut rate).collect();
    for _ in 0..60 * size {
        corners.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (best, (worst, from)) = (corners[0].clone(), corners[size].clone());
        if worst - best.0 <= 1e-5 * best.0 {
            break;
        }
        let centre = |axis: usize| corners[..size].iter().map(|(_, point)| point[axis]).sum::<f64>() / size as f64;
        let along = |factor: f64| (0..size).map(|axis| centre(axis) + factor * (centre(axis) - from[axis])).collect();
        let mirrored = rate(along(1.0));
        let other = match mirrored.0 {
            loss if loss < best.0 => Some(rate(along(2.0))),
            loss if loss < corners[size - 1].0 => None,
            loss => Some(rate(along(if loss < worst { 0.5 } else { -0.5 }))),
        };
        let next = other.filter(|other| other.0 < mirrored.0).unwrap_or(mirrored);
        if next.0 < worst {
            corners[size] = next;
            continue;
        }
        for corner in &mut corners[1..] {
            *corner = rate(corner.1.iter().zip(&best.1).map(|(own, best)| (own + best) / 2.0).collect());
        }
    }
    corners.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point).unwrap_or_default()
}

/// Levenberg–Marquardt: the point with the least sum of squared errors, and that sum.
pub(crate) fn least_squares(mut point: Vec<f64>, errors_at: &dyn Fn(&[f64]) -> Vec<f64>) -> (Vec<f64>, f64) {
    const NUDGE: f64 = 1e-6;
    let mut errors = errors_at(&point);
    let (mut loss, mut damping) = (dot(&errors, &errors), 1e-2);
    for _ in 0..if point.is_empty() { 0 } else { 30 } {
        let slope = |axis: usize| {
            let mut nudged = point.clone();
            nudged[axis] += NUDGE;
            let mut slope = errors_at(&nudged);
            slope.iter_mut().zip(&errors).for_each(|(new, old)| *new = (*new - old) / NUDGE);
            slope
        };
        let slopes: Vec<Vec<f64>> = (0..point.len()).map(slope).collect();
        let equation = |own: &Vec<f64>| slopes.iter().chain([&errors]).map(|other| dot(own, other)).collect();
        let (equations, before): (Vec<Vec<f64>>, f64) = (slopes.iter().map(equation).collect(), loss);
        while loss == before && damping < 1e4 {
            let step = solve(equations.clone(), damping * loss);
            let tried: Vec<f64> = point.iter().zip(step).map(|(own, step)| own - step.clamp(-1.0, 1.0)).collect();
            let new_errors = errors_at(&tried);
            match dot(&new_errors, &new_errors) {
                lower if lower < loss => (point, errors, loss, damping) = (tried, new_errors, lower, damping / 5.0),
                _ => damping *= 10.0,
            }
        }
        // In units of log-likelihood, a gain this small changes no choice.
        if (before - loss) * errors.len() as f64 <= 0.02 * loss {
            break;
        }
    }
    (point, loss)
}

/// Each row ends with its right side. With `ridge` on the diagonal the matrix is positive definite, so needs no pivots.
fn solve(mut rows: Vec<Vec<f64>>, ridge: f64) -> Vec<f64> {
    let size = rows.len();
    rows.iter_mut().enumerate().for_each(|(at, row)| row[at] += ridge);
    for at in 0..size {
        let pivot: Vec<f64> = rows[at].iter().map(|cell| cell / rows[at][at]).collect();
        for row in &mut rows {
            let factor = row[at];
            row.iter_mut().zip(&pivot).for_each(|(cell, pivot)| *cell -= factor * pivot);
        }
        rows[at] = pivot;
    }
    rows.iter().map(|row| row[size]).collect()
}

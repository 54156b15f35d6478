//! How good predictions are. They mean what they mean in scikit-learn.
//!
//! Every measure takes optional row weights. One that is undefined (no rows, a single class, a prediction that is not
//! a number) is `None`, never NaN. The arguments have an entry for each row, in one order.

mod classes;
mod confusion;
mod numbers;
mod ranking;

pub use classes::{CalibrationBin, accuracy, auc, calibration, likeliest, log_loss};
pub use confusion::{ClassScores, Confusion};
pub use numbers::{mae, mse, r2, rmse};
pub use ranking::Ranking;

/// How much each row counts. Without them, every row counts once.
pub type Weights<'a> = Option<&'a [f64]>;

fn weight(weights: Weights, row: usize) -> f64 {
    weights.map_or(1.0, |weights| weights.get(row).copied().unwrap_or(0.0))
}

fn ratio(part: f64, whole: f64) -> Option<f64> {
    Some(part / whole).filter(|ratio| whole > 0.0 && ratio.is_finite())
}

fn mean(values: impl Iterator<Item = f64>, weights: Weights) -> Option<f64> {
    weighted_mean(values.enumerate().map(|(row, value)| (value, weight(weights, row))))
}

fn weighted_mean(pairs: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let counted = pairs.filter(|&(_, weight)| weight > 0.0);
    let (sum, total) = counted.fold((0.0, 0.0), |(sum, total), (value, weight)| (sum + value * weight, total + weight));
    ratio(sum, total)
}

#[cfg(test)]
mod tests;

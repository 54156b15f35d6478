//! Prediction intervals as wide as a model's theory says, corrected by how far off its backtests were.

use crate::numbers::{dot, quantile};

/// A forecast with its intervals, rising: the lower 95% and 80% bounds, the point forecast, and the upper bounds.
pub type ForecastStep = [f64; 5];

/// The share that each interval should hold, and how many standard deviations that takes in a normal distribution.
const LEVELS: [(f64, f64); 2] = [(0.8, 1.281_551_565_5), (0.95, 1.959_963_984_5)];
/// The theory counts as much as this many backtests.
const PRIOR_BACKTESTS: f64 = 3.0;

/// How many standard deviations each interval reaches, from each backtest's absolute errors in that unit.
pub(crate) fn widths(standardized_errors: &[&Vec<f64>]) -> [f64; 2] {
    let all: Vec<f64> = standardized_errors.iter().copied().flatten().copied().collect();
    let tests = standardized_errors.len() as f64;
    let typical = (dot(&all, &all) / all.len().max(1) as f64).sqrt();
    let [narrow, wide] = LEVELS.map(|(share, normal)| {
        // Backtests overlap, so they have seen few independent errors, and rarely the worst.
        let seen = (quantile(all.clone(), share) + normal * typical) / 2.0;
        let doubt = 1.0 + (normal * normal + 1.0) / (4.0 * (tests + PRIOR_BACKTESTS));
        doubt * (tests * seen + PRIOR_BACKTESTS * normal) / (tests + PRIOR_BACKTESTS)
    });
    [narrow, wide.max(narrow)]
}

/// The share of the backtests' values in each interval, where no backtest has a say in its own intervals.
pub(crate) fn coverage(standardized_errors: &[Vec<f64>]) -> [f64; 2] {
    let mut inside = [0, 0];
    for (place, own) in standardized_errors.iter().enumerate() {
        let others: Vec<&Vec<f64>> =
            standardized_errors[..place].iter().chain(&standardized_errors[place + 1..]).collect();
        for (inside, width) in inside.iter_mut().zip(widths(&others)) {
            *inside += own.iter().filter(|&&error| error <= width).count();
        }
    }
    inside.map(|inside| inside as f64 / standardized_errors.iter().map(Vec::len).sum::<usize>().max(1) as f64)
}

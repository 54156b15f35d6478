//! Bands as wide as a model's theory says, corrected by how far off its backtests were.

use crate::numbers::{dot, quantile};

/// A forecast with its bands, rising: the lower ends of the 95% and 80% bands, the forecast, and the upper ends.
pub type Step = [f64; 5];

/// The share that each band should hold, and how many standard deviations that takes in a normal distribution.
const BANDS: [(f64, f64); 2] = [(0.8, 1.281_551_565_5), (0.95, 1.959_963_984_5)];
/// The theory counts as much as this many backtests.
const TRUST_IN_THEORY: f64 = 3.0;

/// How many standard deviations each band reaches. `misses` has each backtest's absolute errors in that unit.
pub(crate) fn widths(misses: &[&Vec<f64>]) -> [f64; 2] {
    let all: Vec<f64> = misses.iter().copied().flatten().copied().collect();
    let tests = misses.len() as f64;
    let typical = (dot(&all, &all) / all.len().max(1) as f64).sqrt();
    let [narrow, wide] = BANDS.map(|(share, normal)| {
        // Backtests overlap, so they have seen few independent errors, and rarely the worst.
        let seen = (quantile(all.clone(), share) + normal * typical) / 2.0;
        let doubt = 1.0 + (normal * normal + 1.0) / (4.0 * (tests + TRUST_IN_THEORY));
        doubt * (tests * seen + TRUST_IN_THEORY * normal) / (tests + TRUST_IN_THEORY)
    });
    [narrow, wide.max(narrow)]
}

/// The share of the backtests' values in each band, where no backtest has a say in its own bands.
pub(crate) fn coverage(misses: &[Vec<f64>]) -> [f64; 2] {
    let mut inside = [0, 0];
    for (place, own) in misses.iter().enumerate() {
        let others: Vec<&Vec<f64>> = misses[..place].iter().chain(&misses[place + 1..]).collect();
        for (inside, width) in inside.iter_mut().zip(widths(&others)) {
            *inside += own.iter().filter(|&&miss| miss <= width).count();
        }
    }
    inside.map(|inside| inside as f64 / misses.iter().map(Vec::len).sum::<usize>().max(1) as f64)
}

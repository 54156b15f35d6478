//! Measures of class probabilities: a row for each row, a column for each class.

use ndarray::ArrayView2;

use super::{Ranking, Weights, mean, ratio, weight, weighted_mean};

/// One certain mistake would otherwise make the log loss infinite.
const MIN_PROBABILITY: f64 = 1e-15;

/// The likeliest class of each row; the first of them where they tie.
pub fn likeliest(probabilities: ArrayView2<f64>) -> Vec<u32> {
    let higher = |best: (u32, f64), (class, &p): (u32, &f64)| if p > best.1 { (class, p) } else { best };
    probabilities.rows().into_iter().map(|row| (0..).zip(row).fold((0, f64::NEG_INFINITY), higher).0).collect()
}

pub fn accuracy(labels: &[u32], predicted: &[u32], weights: Weights) -> Option<f64> {
    mean(labels.iter().zip(predicted).map(|(label, guess)| f64::from(label == guess)), weights)
}

/// A label that has no column was given no probability.
pub fn log_loss(labels: &[u32], probabilities: ArrayView2<f64>, weights: Weights) -> Option<f64> {
    let given =
        labels.iter().zip(probabilities.rows()).map(|(&label, row)| row.get(label as usize).map_or(0.0, |&p| p));
    mean(given.map(|p| -libm::log(p.clamp(MIN_PROBABILITY, 1.0))), weights)
}

/// The area under the ROC curve. For many classes, each against the rest, weighted by how common it is.
pub fn auc(labels: &[u32], probabilities: ArrayView2<f64>, weights: Weights) -> Option<f64> {
    let ranking = |class| Ranking::of_class(labels, probabilities, class, weights);
    match probabilities.ncols() {
        2 => ranking(1).auc(),
        classes => {
            weighted_mean((0..classes as u32).map(ranking).filter_map(|one| Some((one.auc()?, one.positives()))))
        }
    }
}

/// The rows whose predicted probability fell in one range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CalibrationBin {
    /// Their mean predicted probability.
    pub predicted: f64,
    /// The share of them that were positive.
    pub observed: f64,
    pub weight: f64,
}

/// Cuts 0 to 1 into equal ranges, and leaves out those that no row's (probability, is positive) fell in.
pub fn calibration(rows: impl IntoIterator<Item = (f64, bool)>, weights: Weights, bins: usize) -> Vec<CalibrationBin> {
    let mut sums = vec![[0.0; 3]; bins.max(1)];
    let last = sums.len() - 1;
    for (row, (probability, positive)) in rows.into_iter().enumerate().filter(|(_, (p, _))| p.is_finite()) {
        let counts = weight(weights, row);
        let [predicted, observed, total] = &mut sums[((probability * bins as f64) as usize).min(last)];
        *predicted += counts * probability;
        *observed += counts * f64::from(positive);
        *total += counts;
    }
    let bin = |[predicted, observed, weight]: [f64; 3]| {
        Some(CalibrationBin { predicted: ratio(predicted, weight)?, observed: ratio(observed, weight)?, weight })
    };
    sums.into_iter().filter_map(bin).collect()
}

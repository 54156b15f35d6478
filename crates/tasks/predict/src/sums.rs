//! Small sums over rows.

/// A weighted mean and its standard error.
pub(super) fn mean_and_error(values: &[f64], weights: &[f64]) -> (f64, f64) {
    let mean = mean(values, weights);
    let squares: f64 = values.iter().zip(weights).map(|(value, weight)| square(weight * (value - mean))).sum();
    (mean, (squares.sqrt() / total(weights)).min(f64::MAX))
}

pub(super) fn square(value: f64) -> f64 {
    value * value
}

pub(super) fn mean(values: &[f64], weights: &[f64]) -> f64 {
    values.iter().zip(weights).map(|(value, weight)| value * weight).sum::<f64>() / total(weights)
}

fn total(weights: &[f64]) -> f64 {
    weights.iter().sum::<f64>().max(f64::MIN_POSITIVE)
}

/// Less their mean. A missing number counts as 0, as it does in a spreadsheet's sum.
pub(super) fn centred(numbers: impl Iterator<Item = f64>) -> Vec<f64> {
    let numbers: Vec<f64> = numbers.map(|number| if number.is_nan() { 0.0 } else { number }).collect();
    let mean = numbers.iter().sum::<f64>() / numbers.len() as f64;
    numbers.into_iter().map(|number| number - mean).collect()
}

pub(super) fn dot(these: &[f64], those: &[f64]) -> f64 {
    these.iter().zip(those).map(|(this, that)| this * that).sum()
}

use super::{Weights, mean, ratio};

/// Mean squared error.
pub fn mse(actual: &[f64], predicted: &[f64], weights: Weights) -> Option<f64> {
    mean(actual.iter().zip(predicted).map(|(a, p)| (a - p) * (a - p)), weights)
}

/// Root mean squared error.
pub fn rmse(actual: &[f64], predicted: &[f64], weights: Weights) -> Option<f64> {
    mse(actual, predicted, weights).map(f64::sqrt)
}

/// Mean absolute error.
pub fn mae(actual: &[f64], predicted: &[f64], weights: Weights) -> Option<f64> {
    mean(actual.iter().zip(predicted).map(|(a, p)| (a - p).abs()), weights)
}

/// The share of the variance that is explained. Undefined when the actual values are all the same.
pub fn r2(actual: &[f64], predicted: &[f64], weights: Weights) -> Option<f64> {
    // Measured from one of the values, equal values have exactly no variance.
    let origin = *actual.first()?;
    let centre = mean(actual.iter().map(|a| a - origin), weights)?;
    let variance = mean(actual.iter().map(|a| a - origin - centre).map(|gap| gap * gap), weights)?;
    Some(1.0 - ratio(mse(actual, predicted, weights)?, variance)?)
}

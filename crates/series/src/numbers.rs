//! Sums over a series that has no gaps.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

pub fn variance(values: &[f64]) -> f64 {
    let mean = mean(values);
    values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / values.len().max(1) as f64
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums side by side vectorise, and add up in the same order on every platform.
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The value below which this share lies, or 0 if there are none.
pub fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let place = ((values.len() as f64 * share) as usize).min(last);
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}

pub(crate) fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

pub(crate) fn differences(values: &[f64], lag: usize) -> Vec<f64> {
    minus(&values[lag.min(values.len())..], values)
}

pub(crate) fn recent(values: &[f64], limit: usize) -> &[f64] {
    &values[values.len().saturating_sub(limit)..]
}

/// The straight line of least squares, as its value at the first step and its slope.
pub(crate) fn line(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let middle = (count - 1.0) / 2.0;
    let moment: f64 = values.iter().enumerate().map(|(at, value)| (at as f64 - middle) * value).sum();
    let slope = if count < 2.0 { 0.0 } else { moment * 12.0 / (count * (count * count - 1.0)) };
    (mean(values) - slope * middle, slope)
}

pub(crate) fn without_line(values: &[f64], (start, slope): (f64, f64)) -> Vec<f64> {
    values.iter().enumerate().map(|(at, value)| value - start - slope * at as f64).collect()
}

/// At each lag from 0 to `limit`, or as far as there are values. A constant series gives zeros.
pub fn autocorrelation(values: &[f64], limit: usize) -> Vec<f64> {
    let centred = without_line(values, (mean(values), 0.0));
    let total = dot(&centred, &centred).max(f64::MIN_POSITIVE);
    (0..values.len().min(limit + 1)).map(|lag| dot(&centred, &centred[lag..]) / total).collect()
}

/// The mean of each run of `window` values, so there are `window - 1` fewer.
pub fn rolling_mean(values: &[f64], window: usize) -> Vec<f64> {
    let mut sum: f64 = values.iter().take(window - 1).sum();
    let step = |(newest, oldest): (&f64, &f64)| {
        let whole = sum + newest;
        sum = whole - oldest;
        whole / window as f64
    };
    values.iter().skip(window - 1).zip(values).map(step).collect()
}

/// The mean of the period around each step, carried straight on at both ends.
pub(crate) fn centred_mean(values: &[f64], period: usize) -> Vec<f64> {
    let mut inner = rolling_mean(values, period);
    if period.is_multiple_of(2) {
        inner = rolling_mean(&inner, 2);
    }
    let Some(last) = inner.len().checked_sub(1) else { return vec![mean(values); values.len()] };
    let (half, reach) = (period / 2, period.min(last));
    let slope = |from: usize| (inner[from + reach] - inner[from]) / reach.max(1) as f64;
    let before = (1..=half).rev().map(|steps| inner[0] - slope(0) * steps as f64);
    let after = (1..=half).map(|steps| inner[last] + slope(last - reach) * steps as f64);
    before.chain(inner.iter().copied()).chain(after).collect()
}

/// The mean of each phase of a period.
pub(crate) fn phase_means(values: &[f64], period: usize) -> Vec<f64> {
    let of_phase = |phase| mean(&values.iter().skip(phase).step_by(period).copied().collect::<Vec<_>>());
    (0..period).map(of_phase).collect()
}

/// How far each phase of a season lies from the trend, on average.
pub(crate) fn profile(values: &[f64], period: usize) -> Vec<f64> {
    let means = phase_means(&minus(values, &centred_mean(values, period)), period);
    without_line(&means, (mean(&means), 0.0))
}

pub(crate) fn without_profile(values: &[f64], profile: &[f64]) -> Vec<f64> {
    values.iter().zip(profile.iter().cycle()).map(|(value, effect)| value - effect).collect()
}

/// Akaike's criterion, corrected for few values. Lower is better.
pub(crate) fn aicc(squared_error: f64, values: usize, parameters: usize) -> f64 {
    let (count, free) = (values as f64, parameters as f64 + 1.0);
    let penalty = if count > free + 1.0 { 2.0 * free * count / (count - free - 1.0) } else { f64::INFINITY };
    // Series are scaled to a variance of 1, so a smaller error than this is rounding.
    count * libm::log(squared_error / count + 1e-18) + penalty
}

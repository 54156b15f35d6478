//! Seasons and trend by local regression: STL (Cleveland et al., 1990), for several seasons as in MSTL (Bandara,
//! Hyndman and Bergmeir, 2021).

use crate::numbers::{minus, quantile, rolling_mean};
use crate::seasonality::Seasonality;

/// How many rounds of the shortest season its shape is smoothed over. Each longer one takes four more.
const SEASON_WINDOW: usize = 11;
/// A year of days has too few rounds to tell each day's own effect from noise, so neighbours are smoothed too.
const SMOOTHED_FROM: f64 = 200.0;

pub(crate) struct Decomposition {
    pub trend: Vec<f64>,
    pub seasons: Vec<Vec<f64>>,
    /// The values without their seasons.
    pub adjusted: Vec<f64>,
}

/// Every season must fit twice. A `robust` decomposition leaves outliers in the remainder, and takes longer.
pub(crate) fn decompose(values: &[f64], seasonality: &Seasonality, robust: bool) -> Decomposition {
    let (mut trend, mut weights) = (vec![0.0; values.len()], vec![1.0; values.len()]);
    let mut seasons = vec![trend.clone(); seasonality.seasons.len()];
    let mut adjusted = values.to_vec();
    let trend_window = match seasonality.longest_season() {
        1 => (seasonality.cycle.map_or(values.len() / 8, |cycle| cycle as usize / 4)).max(7),
        period => period * 7 / 4 + 1,
    };
    for pass in 0..if robust { 5 } else { 2 } {
        if pass >= 2 {
            weights = robustness_weights(&minus(&adjusted, &trend));
        }
        for (place, (season, &length)) in seasons.iter_mut().zip(&seasonality.seasons).enumerate() {
            let with_season: Vec<f64> = adjusted.iter().zip(&*season).map(|(rest, own)| rest + own).collect();
            let period = length.round() as usize;
            *season = extract(&minus(&with_season, &trend), &weights, period, SEASON_WINDOW + 4 * place);
            if length > SMOOTHED_FROM && length.fract() > 0.0 {
                *season = smooth(season, &weights, period / 12, true);
            }
            adjusted = minus(&with_season, season);
        }
        trend = smooth(&adjusted, &weights, trend_window, true);
    }
    Decomposition { trend, seasons, adjusted }
}

/// Smooths each phase over the rounds, one round further at both ends, and takes out what is slower than the season.
fn extract(values: &[f64], weights: &[f64], period: usize, window: usize) -> Vec<f64> {
    let mut rounds = vec![0.0; values.len() + 2 * period];
    for phase in 0..period {
        let [own, weights] =
            [values, weights].map(|all| all[phase..].iter().step_by(period).copied().collect::<Vec<_>>());
        for (round, slot) in rounds[phase..].iter_mut().step_by(period).enumerate() {
            *slot = estimate(&own, &weights, window, round as f64 - 1.0, false);
        }
    }
    let slow = rolling_mean(&rolling_mean(&rolling_mean(&rounds, period), period), 3);
    minus(&rounds[period..], &smooth(&slow, &vec![1.0; slow.len()], period + 1, true))
}

/// Estimated at ten places in a window, with straight lines between.
fn smooth(values: &[f64], weights: &[f64], window: usize, sloped: bool) -> Vec<f64> {
    let (window, last) = (window | 1, values.len() - 1);
    let mut smoothed = vec![estimate(values, weights, window, 0.0, sloped)];
    while smoothed.len() <= last {
        let from = smoothed.len() - 1;
        let to = (from + window.div_ceil(10)).min(last);
        let (start, end) = (smoothed[from], estimate(values, weights, window, to as f64, sloped));
        smoothed.extend((1..=to - from).map(|steps| start + (end - start) * steps as f64 / (to - from) as f64));
    }
    smoothed
}

/// A level or a line through the `window` values nearest to `at`, of which the nearer count more.
fn estimate(values: &[f64], weights: &[f64], window: usize, at: f64, sloped: bool) -> f64 {
    let taken = window.min(values.len());
    let first = (at as usize).saturating_sub(window / 2).min(values.len() - taken);
    let farthest = (at - first as f64).max((first + taken - 1) as f64 - at);
    let closeness = 1.0 / (farthest + (window - taken) as f64 / 2.0 + 0.5);
    let [mut total, mut x_sum, mut y_sum, mut xx_sum, mut xy_sum] = [0.0; 5];
    for (place, (y, robustness)) in values[first..first + taken].iter().zip(&weights[first..]).enumerate() {
        let x = ((first + place) as f64 - at) * closeness;
        let near = 1.0 - (x * x * x).abs();
        let weight = near * near * near * robustness;
        (total, x_sum, y_sum) = (total + weight, x_sum + weight * x, y_sum + weight * y);
        (xx_sum, xy_sum) = (xx_sum + weight * x * x, xy_sum + weight * x * y);
    }
    let (x, y) = (x_sum / total, y_sum / total);
    let spread = xx_sum / total - x * x;
    if sloped && spread > 1e-4 { y - x * (xy_sum / total - x * y) / spread } else { y }
}

/// Near 1 for a usual error. It never reaches 0, so where an outlier has spoilt all its neighbours, they still outweigh it.
fn robustness_weights(remainder: &[f64]) -> Vec<f64> {
    let limit = 5.0 * quantile(remainder.iter().map(|error| error.abs()).collect(), 0.5) + f64::MIN_POSITIVE;
    let weight = |error: &f64| {
        let size = (error.abs() / limit).min(1e10);
        1.0 / (1.0 + size * size * size * size)
    };
    remainder.iter().map(weight).collect()
}

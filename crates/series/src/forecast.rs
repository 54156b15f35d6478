//! From the methods' trials to one forecast: choose the scale, weigh the methods, and set the intervals.

use kindling_recipe::tasks::forecast::{ForecastMethod, Transform};
use serde::{Deserialize, Serialize};

use crate::backtest::{Backtest, Backtester, Rescale};
use crate::intervals::{ForecastStep, coverage, widths};
use crate::methods::ForecastPath;
use crate::numbers::{dot, mean};
use crate::seasonality::Seasonality;

/// A method with more than this many times the best one's error is left out of a combination.
const WORST_COMBINED: f64 = 1.5;
/// A few backtests often flatter one method, so it stands alone only if it has under this share of the combination's error.
const CLEARLY_BETTER: f64 = 0.85;
/// Keeps a shock after a perfectly regular past from making the intervals endless.
const MAX_STANDARDIZED_ERROR: f64 = 30.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MethodScore {
    #[serde(rename = "method")]
    pub method: ForecastMethod,
    #[serde(rename = "form")]
    pub spec: String,
    /// In the backtests.
    #[serde(rename = "mae")]
    pub mae: f64,
    #[serde(rename = "rmse")]
    pub rmse: f64,
    /// Its share in the forecast.
    #[serde(rename = "weight")]
    pub weight: f64,
}

/// A series' forecast, and the evidence for it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Forecast {
    #[serde(rename = "rhythm")]
    pub seasonality: Seasonality,
    #[serde(rename = "transform")]
    pub transform: Transform,
    #[serde(rename = "steps")]
    pub steps: Vec<ForecastStep>,
    /// The best first.
    #[serde(rename = "scores")]
    pub scores: Vec<MethodScore>,
    /// Of the forecast's own backtests.
    #[serde(rename = "mae")]
    pub mae: f64,
    #[serde(rename = "rmse")]
    pub rmse: f64,
    /// The best error on the other scale, if both were tried.
    #[serde(rename = "other_scale_mae")]
    pub other_scale_mae: Option<f64>,
    /// For the 80% and the 95% interval.
    #[serde(rename = "coverage")]
    pub coverage: [f64; 2],
    /// How many steps each backtest knew, and what it forecast.
    #[serde(rename = "backtests")]
    pub backtests: Vec<(usize, Vec<f64>)>,
}

struct Selector<'a> {
    backtester: &'a Backtester<'a>,
    origins: Vec<usize>,
    transform: Transform,
    /// A series that has never been negative is not forecast to be.
    floor: f64,
}

impl Backtester<'_> {
    /// Needs the seasonal naive trial of each scale. `only` is the method to use, if it applies.
    pub fn select(&self, trials: &[Backtest], only: Option<ForecastMethod>, combine: bool) -> Option<Forecast> {
        let floor = if self.values.iter().all(|&value| value >= 0.0) { 0.0 } else { f64::MIN };
        let on_scale = |&transform: &Transform| {
            let own: Vec<&Backtest> = trials.iter().filter(|trial| trial.transform == transform).collect();
            Selector { backtester: self, origins: self.origins().0, transform, floor }.forecast(own, only, combine)
        };
        let mut forecasts: Vec<Forecast> = Transform::ALL.iter().filter_map(on_scale).collect();
        forecasts.sort_by(|a, b| a.mae.total_cmp(&b.mae));
        let other_scale_mae = forecasts.get(1).map(|other| other.mae);
        forecasts.into_iter().next().map(|best| Forecast { other_scale_mae, ..best })
    }
}

impl Selector<'_> {
    fn restore(&self, value: f64) -> f64 {
        self.transform.undo(value).max(self.floor)
    }

    /// For each backtest, a number for each of its scored steps, from the value, the forecast and the spread.
    fn compare(&self, paths: &[ForecastPath], measure: &dyn Fn(f64, f64, f64) -> f64) -> Vec<Vec<f64>> {
        let of_test = |(&origin, path): (&usize, &ForecastPath)| {
            let deviation = |step: usize| path.deviation.get(step).copied().unwrap_or(0.0);
            let scored = (0..path.point.len()).filter(|step| !self.backtester.is_filled(origin + step));
            scored
                .map(|step| measure(self.backtester.values[origin + step], path.point[step], deviation(step)))
                .collect()
        };
        self.origins.iter().zip(paths).map(of_test).collect()
    }

    /// The mean absolute error and the root mean squared error.
    fn errors(&self, paths: &[ForecastPath]) -> (f64, f64) {
        let errors = self.compare(paths, &|value, forecast, _| (value - self.restore(forecast)).abs()).concat();
        (mean(&errors), (dot(&errors, &errors) / errors.len().max(1) as f64).sqrt())
    }

    fn forecast(&self, mut trials: Vec<&Backtest>, only: Option<ForecastMethod>, combine: bool) -> Option<Forecast> {
        let naive = *trials.iter().find(|trial| trial.method == ForecastMethod::Naive)?;
        trials.sort_by(|a, b| self.errors(&a.paths).0.total_cmp(&self.errors(&b.paths).0));
        let errors: Vec<(f64, f64)> = trials.iter().map(|trial| self.errors(&trial.paths)).collect();
        let alone = |place: usize| (0..trials.len()).map(|other| f64::from(other == place)).collect::<Vec<_>>();
        let combined = inverse_error_weights(&errors);
        let weights = match trials.iter().position(|trial| Some(trial.method) == only) {
            Some(place) => alone(place),
            None if !combine || errors[0].0 <= CLEARLY_BETTER * self.errors(&blend(&trials, &combined, naive)).0 => {
                alone(0)
            }
            None => combined,
        };

        let paths = blend(&trials, &weights, naive);
        let standardized_errors = self.compare(&paths, &|value, forecast, deviation| {
            ((self.transform.of(value) - forecast).abs() / (deviation + f64::MIN_POSITIVE)).min(MAX_STANDARDIZED_ERROR)
        });
        let [narrow, wide] = widths(&standardized_errors.iter().collect::<Vec<_>>());
        let step = |(point, deviation): (&f64, &f64)| {
            [-wide, -narrow, 0.0, narrow, wide].map(|width| self.restore(point + width * deviation))
        };
        let score = |((trial, &(mae, rmse)), weight): ((&&Backtest, _), f64)| MethodScore {
            method: trial.method,
            spec: trial.spec.clone(),
            mae,
            rmse,
            weight,
        };
        let backtest =
            |(&origin, path): (&usize, &ForecastPath)| (origin, path.point.iter().map(|&v| self.restore(v)).collect());
        let (future, (mae, rmse)) = (paths.last()?, self.errors(&paths));
        Some(Forecast {
            seasonality: self.backtester.seasonality.clone(),
            transform: self.transform,
            steps: future.point.iter().zip(&future.deviation).map(step).collect(),
            scores: trials.iter().zip(&errors).zip(weights).map(score).collect(),
            mae,
            rmse,
            other_scale_mae: None,
            coverage: coverage(&standardized_errors),
            backtests: self.origins.iter().zip(&paths).map(backtest).collect(),
        })
    }
}

/// Weights that add up to 1 and fall with the fourth power of the error. The first error is the least.
fn inverse_error_weights(errors: &[(f64, f64)]) -> Vec<f64> {
    let weight = |&(mae, _): &(f64, f64)| match (errors[0].0 + f64::MIN_POSITIVE) / (mae + f64::MIN_POSITIVE) {
        share if share * WORST_COMBINED < 1.0 => 0.0,
        share => share * share * share * share,
    };
    let total: f64 = errors.iter().map(weight).sum();
    errors.iter().map(|error| weight(error) / total).collect()
}

/// The weighted mean of the trials' paths. If none of them has a spread, the naive method lends its own.
fn blend(trials: &[&Backtest], weights: &[f64], naive: &Backtest) -> Vec<ForecastPath> {
    let blend_one = |(place, fallback): (usize, &ForecastPath)| {
        let average = |part: fn(&ForecastPath) -> &Vec<f64>| {
            let (mut sums, mut total) = (vec![0.0; fallback.point.len()], 0.0);
            for (values, weight) in trials.iter().map(|trial| part(&trial.paths[place])).zip(weights) {
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
                total += if values.is_empty() { 0.0 } else { *weight };
            }
            if total > 0.0 { sums.iter().map(|sum| sum / total).collect() } else { part(fallback).clone() }
        };
        ForecastPath { point: average(|path| &path.point), deviation: average(|path| &path.deviation) }
    };
    naive.paths.iter().enumerate().map(blend_one).collect()
}

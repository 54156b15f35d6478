//! Rolling-origin backtests: a method forecasts from several earlier steps, each time knowing only what came before.

use kindling_recipe::tasks::forecast::{ForecastMethod, Transform};
use serde::{Deserialize, Serialize};

use crate::methods::{ForecastPath, Forecaster, fit};
use crate::numbers::{differences, mean, variance};
use crate::seasonality::Seasonality;

/// What a method needs at the least, and two more to be tested on.
pub const MIN_STEPS: usize = MIN_FITTED + 2;
const MIN_FITTED: usize = 4;
const MAX_ORIGINS: usize = 12;
/// A model is fitted again once the past has grown by this share. Until then it only follows the new values.
const REFIT_GROWTH: f64 = 0.15;
/// A series whose largest value is not this many times its smallest is much the same on either scale.
const MIN_LOG_RANGE: f64 = 1.5;

/// A step's hour, weekday, day of the month and day of the year.
pub type CalendarFeatures = [f32; 4];

/// A series, and what is asked of it.
pub struct Backtester<'a> {
    /// At least [`MIN_STEPS`], all finite.
    pub values: &'a [f64],
    /// The steps that had no value of their own, rising. They are not scored.
    pub filled: &'a [u32],
    pub seasonality: Seasonality,
    /// For every step up to `max_horizon` past the end, or nothing.
    pub calendar: Vec<CalendarFeatures>,
    /// How many steps ahead are tested, and how many are forecast.
    pub horizon: usize,
    pub max_horizon: usize,
}

/// What a method forecast on one scale.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Backtest {
    pub(crate) method: ForecastMethod,
    pub(crate) transform: Transform,
    pub(crate) spec: String,
    /// From each origin, and last from the end.
    pub(crate) paths: Vec<ForecastPath>,
}

impl Backtester<'_> {
    pub(crate) fn is_filled(&self, step: usize) -> bool {
        self.filled.binary_search(&(step as u32)).is_ok()
    }

    /// How many steps each backtest knows, rising, and how many it forecasts.
    pub(crate) fn origins(&self) -> (Vec<usize>, usize) {
        let steps = self.values.len();
        let two_rounds = self.seasonality.periods().into_iter().map(|period| 2 * period);
        let earliest = two_rounds.filter(|known| known + (self.horizon / 4).max(3) <= steps).max().unwrap_or(0);
        let earliest = earliest.max(steps / 2).max(MIN_FITTED);
        let ahead = self.horizon.min(((steps - earliest) * 2 / 3).max(1));
        let latest = steps - ahead;
        let stride = (ahead / 2 + 1).max(steps / 100).min((latest - earliest).div_ceil(MAX_ORIGINS - 1)).max(1);
        // A value that was filled in has seen the one after it, so no past ends with one.
        let known = |origin: usize| (MIN_FITTED..=origin).rev().find(|end| !self.is_filled(end - 1));
        let mut origins: Vec<usize> =
            (earliest..=latest).rev().step_by(stride).take(MAX_ORIGINS).filter_map(known).collect();
        origins.dedup();
        origins.reverse();
        (origins, ahead)
    }

    /// The scales to try. Unless one is asked for, logarithms are tried if they make the changes more even.
    pub fn transforms(&self, asked: Option<Transform>) -> Vec<Transform> {
        let (low, high) = self.values.iter().fold((f64::MAX, f64::MIN), |(low, high), &v| (low.min(v), high.max(v)));
        if low <= 0.0 || asked == Some(Transform::None) {
            return vec![Transform::None];
        }
        if asked == Some(Transform::Log) {
            return vec![Transform::Log];
        }
        let logs = Transform::Log.of_all(self.values);
        let volatility = |values: &[f64]| variance(&differences(values, 1)).sqrt();
        let may_help =
            high > MIN_LOG_RANGE * low && volatility(&logs) * libm::exp(mean(&logs)) < volatility(self.values);
        [Transform::None].into_iter().chain(may_help.then_some(Transform::Log)).collect()
    }

    /// `None` if the method does not apply to this series.
    pub fn backtest(&self, method: ForecastMethod, transform: Transform) -> Option<Backtest> {
        let values = transform.of_all(self.values);
        let (origins, ahead) = self.origins();
        // Every method shifts and stretches with its values, so this tells it nothing of their future.
        let (centre, unit) = (values[0], Some(variance(&values).sqrt()).filter(|unit| unit.is_normal()).unwrap_or(1.0));
        let values: Vec<f64> = values.iter().map(|value| (value - centre) / unit).collect();
        let mut latest: Option<(usize, Seasonality, Box<dyn Forecaster + '_>)> = None;
        let mut paths = Vec::new();
        for (known, steps) in
            origins.into_iter().map(|origin| (origin, ahead)).chain([(values.len(), self.max_horizon)])
        {
            let (past, seasonality) = (&values[..known], self.seasonality.within(known));
            let is_fresh = |(then, seen, _): &(usize, Seasonality, _)| {
                known < values.len() && *seen == seasonality && (known as f64) < *then as f64 * (1.0 + REFIT_GROWTH)
            };
            let model = match latest.take().filter(is_fresh) {
                Some(fresh) => fresh,
                None => (known, seasonality.clone(), fit(method, past, &seasonality, &self.calendar)?),
            };
            let mut path = latest.insert(model).2.forecast(past, steps);
            path.point.iter_mut().for_each(|value| *value = *value * unit + centre);
            path.deviation.iter_mut().for_each(|value| *value *= unit);
            paths.push(path);
        }
        let is_finite = paths.iter().flat_map(|path| path.point.iter().chain(&path.deviation)).all(|v| v.is_finite());
        let form = latest?.2.spec();
        is_finite.then_some(Backtest { method, transform, spec: form, paths })
    }
}

/// To and from the scale on which a series is modelled.
pub trait Rescale: Copy {
    fn of(self, value: f64) -> f64;

    fn undo(self, value: f64) -> f64;

    fn of_all(self, values: &[f64]) -> Vec<f64> {
        values.iter().map(|&value| self.of(value)).collect()
    }
}

impl Rescale for Transform {
    fn of(self, value: f64) -> f64 {
        if self == Self::Log { libm::log(value) } else { value }
    }

    /// Small enough to be squared and summed.
    fn undo(self, value: f64) -> f64 {
        if self == Self::Log { libm::exp(value.min(300.0)) } else { value }
    }
}

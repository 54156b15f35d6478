//! Exponential smoothing with additive errors, trend and season (Hyndman et al., 2008). On logarithms they multiply.

use crate::methods::{ForecastPath, Forecaster};
use crate::minimise::nelder_mead;
use crate::numbers::{aicc, line, mean, profile, without_line, without_profile};

#[derive(Clone, Copy, PartialEq)]
enum Trend {
    None,
    Damped,
    Straight,
}

#[derive(Clone)]
struct State {
    level: f64,
    slope: f64,
    /// A single 0 where there is no season.
    season: Vec<f64>,
}

/// How much of each error goes into the level, the slope and the season, and how much of the slope lasts a step.
#[derive(Clone, Copy)]
struct SmoothingParameters {
    level: f64,
    slope: f64,
    season: f64,
    damping: f64,
}

pub(crate) struct Ets {
    trend: Trend,
    start: State,
    rates: SmoothingParameters,
    variance: f64,
    criterion: f64,
}

impl Ets {
    /// The form with the best AICc. A `period` of 1 means no season.
    pub(crate) fn fit(values: &[f64], period: usize) -> Self {
        let mut best = Self::fit_form(values, Trend::None, 1);
        let forms = [Trend::None, Trend::Damped, Trend::Straight].into_iter();
        let seasonal = forms.clone().filter(|_| period > 1).map(|trend| (trend, period));
        for (trend, period) in forms.skip(1).map(|trend| (trend, 1)).chain(seasonal) {
            let other = Self::fit_form(values, trend, period);
            if other.criterion < best.criterion {
                best = other;
            }
        }
        best
    }

    fn fit_form(values: &[f64], trend: Trend, period: usize) -> Self {
        let season = if period > 1 { profile(values, period) } else { vec![0.0] };
        let adjusted = without_profile(values, &season);
        let slope = if trend == Trend::None { 0.0 } else { line(&adjusted).1 };
        let level = mean(&without_line(&adjusted[..values.len().min(3)], (slope, slope)));
        let start = State { level, slope, season };

        // Any point stands for rates within their usual bounds.
        let rates_at = |point: &[f64]| {
            let mut shares = point.iter().map(|free| 1.0 / (1.0 + libm::exp(-free)));
            let mut next = |is_used: bool| if is_used { shares.next().unwrap_or(0.0) } else { 0.0 };
            let level = next(true);
            let (slope, season) = (level * next(trend != Trend::None), (1.0 - level) * next(period > 1));
            SmoothingParameters {
                level,
                slope,
                season,
                damping: if trend == Trend::Damped { 0.8 + 0.18 * next(true) } else { 1.0 },
            }
        };
        let guesses = [(true, -0.5), (trend != Trend::None, -3.5), (period > 1, -2.0), (trend == Trend::Damped, 1.0)];
        let guess: Vec<f64> = guesses.into_iter().filter(|(is_used, _)| *is_used).map(|(_, free)| free).collect();
        let rates = rates_at(&nelder_mead(&guess, &mut |point| start.follow(values, rates_at(point)).1));
        let squared_error = start.follow(values, rates).1;
        let parameters = guess.len() + usize::from(trend != Trend::None) + period;
        let variance = squared_error / values.len().saturating_sub(parameters).max(1) as f64;
        Self { trend, start, rates, variance, criterion: aicc(squared_error, values.len(), parameters) }
    }
}

impl State {
    /// The state after these values, and the sum of its squared errors on the way.
    fn follow(&self, values: &[f64], rates: SmoothingParameters) -> (Self, f64) {
        let (Self { mut level, mut slope, mut season }, mut squared_error) = (self.clone(), 0.0);
        let mut phase = 0;
        for value in values {
            slope *= rates.damping;
            level += slope;
            let error = value - season[phase] - level;
            squared_error += error * error;
            level += rates.level * error;
            slope += rates.slope * error;
            season[phase] += rates.season * error;
            phase = if phase + 1 == season.len() { 0 } else { phase + 1 };
        }
        season.rotate_left(phase);
        (Self { level, slope, season }, squared_error)
    }
}

impl Forecaster for Ets {
    fn forecast(&self, values: &[f64], steps: usize) -> ForecastPath {
        let (State { level, slope, season }, rates) = (self.start.follow(values, self.rates).0, self.rates);
        let (mut path, mut slopes, mut variances) = (ForecastPath::default(), 0.0, 1.0);
        for step in 0..steps {
            slopes = rates.damping * (1.0 + slopes);
            path.point.push(level + slopes * slope + season[step % season.len()]);
            path.deviation.push((self.variance * variances).sqrt());
            let comes_round = (step + 1).is_multiple_of(season.len());
            let echo = rates.level + rates.slope * slopes + rates.season * f64::from(comes_round);
            variances += echo * echo;
        }
        path
    }

    fn spec(&self) -> String {
        let trend = match self.trend {
            Trend::None => "no trend",
            Trend::Damped => "damped trend",
            Trend::Straight => "straight trend",
        };
        if self.start.season.len() > 1 {
            format!("{trend}, season of {}", self.start.season.len())
        } else {
            trend.into()
        }
    }
}

//! The methods that are compared, behind one interface.

use kindling_recipe::tasks::forecast::ForecastMethod;
use serde::{Deserialize, Serialize};

use crate::arima::Arima;
use crate::backtest::CalendarFeatures;
use crate::ets::Ets;
use crate::fourier::FourierTerms;
use crate::numbers::{differences, dot, recent};
use crate::seasonality::Seasonality;
use crate::stl::decompose;
use crate::trees::Trees;

/// Smoothing and ARIMA follow one season of up to this length themselves. Others are taken out as Fourier terms first.
const MAX_NATIVE_PERIOD: f64 = 24.0;
/// More steps than this hardly change a few parameters.
const FITTED_STEPS: usize = 1000;
const MAX_AR_ORDER: usize = 200;

/// The steps to come.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ForecastPath {
    #[serde(with = "kindling_numeric::packed")]
    pub point: Vec<f64>,
    /// Standard deviations, or nothing if the method has no theory of its errors.
    #[serde(with = "kindling_numeric::packed")]
    pub deviation: Vec<f64>,
}

pub(crate) trait Forecaster {
    /// `values` are those that it was fitted to, perhaps with more after them.
    fn forecast(&self, values: &[f64], steps: usize) -> ForecastPath;

    /// What was chosen: "(0,1,1)(0,1,1)[12]".
    fn spec(&self) -> String;
}

/// `None` if the method does not apply. The seasonality must lie within the values.
pub(crate) fn fit<'a>(
    method: ForecastMethod,
    values: &[f64],
    seasonality: &Seasonality,
    calendar: &'a [CalendarFeatures],
) -> Option<Box<dyn Forecaster + 'a>> {
    Some(match method {
        ForecastMethod::Naive => Box::new(Naive::fit(values, seasonality)),
        ForecastMethod::Smoothing => {
            Box::new(FourierAdjusted::fit(values, seasonality, |rest, period| Box::new(Ets::fit(rest, period))))
        }
        ForecastMethod::Arima => {
            Box::new(FourierAdjusted::fit(values, seasonality, |rest, period| Box::new(Arima::fit(rest, period))))
        }
        ForecastMethod::Decomposition if *seasonality == Seasonality::default() => return None,
        ForecastMethod::Decomposition => Box::new(StlAdjusted::fit(values, seasonality)),
        ForecastMethod::Trees => Box::new(Trees::fit(values, seasonality, calendar)?),
    })
}

/// The last season again, or the last value.
struct Naive {
    period: usize,
    variance: f64,
}

impl Naive {
    fn fit(values: &[f64], seasonality: &Seasonality) -> Self {
        let with = |period: usize| {
            let changes = differences(values, period);
            Self { period, variance: dot(&changes, &changes) / changes.len() as f64 }
        };
        let steadiest = seasonality.periods().into_iter().map(with).min_by(|a, b| a.variance.total_cmp(&b.variance));
        steadiest.unwrap_or_else(|| with(1))
    }
}

impl Forecaster for Naive {
    fn forecast(&self, values: &[f64], steps: usize) -> ForecastPath {
        let point = recent(values, self.period).iter().cycle().take(steps).copied().collect();
        let deviation = (0..steps).map(|step| (self.variance * (step / self.period + 1) as f64).sqrt()).collect();
        ForecastPath { point, deviation }
    }

    fn spec(&self) -> String {
        if self.period == 1 { "the last value".into() } else { format!("the value {} steps before", self.period) }
    }
}

/// A model of the recent values, without the seasons that it cannot follow.
struct FourierAdjusted {
    start: usize,
    long_seasons: Vec<FourierTerms>,
    rest: Box<dyn Forecaster>,
}

impl FourierAdjusted {
    fn fit(values: &[f64], seasonality: &Seasonality, fit_rest: fn(&[f64], usize) -> Box<dyn Forecaster>) -> Self {
        let own =
            seasonality.seasons.first().copied().filter(|&season| season <= MAX_NATIVE_PERIOD && season.fract() == 0.0);
        let (mut rest, mut long_seasons, mut shorter) = (values.to_vec(), Vec::new(), own.unwrap_or(1.0));
        for &season in &seasonality.seasons[usize::from(own.is_some())..] {
            let fourier = FourierTerms::fit(&rest, season, shorter);
            fourier.add(&mut rest, 0, -1.0);
            long_seasons.push(fourier);
            shorter = season;
        }
        let start = values.len().saturating_sub(FITTED_STEPS);
        Self { start, long_seasons, rest: fit_rest(&rest[start..], own.unwrap_or(1.0) as usize) }
    }
}

impl Forecaster for FourierAdjusted {
    fn forecast(&self, values: &[f64], steps: usize) -> ForecastPath {
        let mut rest = values[self.start..].to_vec();
        self.long_seasons.iter().for_each(|season| season.add(&mut rest, self.start, -1.0));
        let mut path = self.rest.forecast(&rest, steps);
        self.long_seasons.iter().for_each(|season| season.add(&mut path.point, values.len(), 1.0));
        path
    }

    fn spec(&self) -> String {
        self.rest.spec() + if self.long_seasons.is_empty() { "" } else { ", with seasonal waves" }
    }
}

/// Each season's last round again, on top of a forecast of the rest.
struct StlAdjusted {
    start: usize,
    seasonality: Seasonality,
    rest: Box<dyn Forecaster>,
}

impl StlAdjusted {
    fn fit(values: &[f64], seasonality: &Seasonality) -> Self {
        let rounds = if seasonality.longest_season() > FITTED_STEPS { 4 } else { 10 };
        let wanted = (rounds * seasonality.longest_season()).max(20 * seasonality.cycle.unwrap_or(0.0) as usize);
        let start = values.len().saturating_sub(wanted.max(FITTED_STEPS));
        let adjusted = decompose(&values[start..], seasonality, false).adjusted;
        let rest: Box<dyn Forecaster> = match seasonality.cycle {
            Some(cycle) => Box::new(Arima::long(&adjusted, (cycle as usize).min(MAX_AR_ORDER))),
            None => Box::new(FourierAdjusted::fit(&adjusted, &Seasonality::default(), |rest, _| {
                Box::new(Ets::fit(rest, 1))
            })),
        };
        Self { start, seasonality: seasonality.clone(), rest }
    }
}

impl Forecaster for StlAdjusted {
    fn forecast(&self, values: &[f64], steps: usize) -> ForecastPath {
        let parts = decompose(&values[self.start..], &self.seasonality, false);
        let mut path = self.rest.forecast(&parts.adjusted, steps);
        for (season, period) in parts.seasons.iter().zip(self.seasonality.periods()) {
            path.point.iter_mut().zip(recent(season, period).iter().cycle()).for_each(|(sum, effect)| *sum += effect);
        }
        path
    }

    fn spec(&self) -> String {
        format!("MSTL, then {}", self.rest.spec())
    }
}

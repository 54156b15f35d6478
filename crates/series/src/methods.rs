//! The methods that are compared, behind one interface.

use kindling_recipe::tasks::forecast::Method;
use serde::{Deserialize, Serialize};

use crate::arima::Arima;
use crate::backtest::Calendar;
use crate::harmonics::Harmonics;
use crate::numbers::{differences, dot, recent};
use crate::seasons::Rhythm;
use crate::smoothing::Smoothing;
use crate::stl::decompose;
use crate::trees::Trees;

/// Smoothing and ARIMA follow one season of up to this length themselves. Others are taken out as waves first.
const LONGEST_OWN_SEASON: f64 = 24.0;
/// More steps than this hardly change a few parameters.
const FITTED_STEPS: usize = 1000;
const LONGEST_AUTOREGRESSION: usize = 200;

/// The steps to come.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Path {
    #[serde(with = "kindling_learn::packed")]
    pub middle: Vec<f64>,
    /// Standard deviations, or nothing if the method has no theory of its errors.
    #[serde(with = "kindling_learn::packed")]
    pub spread: Vec<f64>,
}

pub(crate) trait Model {
    /// `values` are those that it was fitted to, perhaps with more after them.
    fn forecast(&self, values: &[f64], steps: usize) -> Path;

    /// What was chosen: "(0,1,1)(0,1,1)[12]".
    fn form(&self) -> String;
}

/// `None` if the method does not apply. The rhythm must lie within the values.
pub(crate) fn fit<'a>(
    method: Method,
    values: &[f64],
    rhythm: &Rhythm,
    calendar: &'a [Calendar],
) -> Option<Box<dyn Model + 'a>> {
    Some(match method {
        Method::Naive => Box::new(Naive::fit(values, rhythm)),
        Method::Smoothing => {
            Box::new(Waved::fit(values, rhythm, |rest, period| Box::new(Smoothing::fit(rest, period))))
        }
        Method::Arima => Box::new(Waved::fit(values, rhythm, |rest, period| Box::new(Arima::fit(rest, period)))),
        Method::Decomposition if *rhythm == Rhythm::default() => return None,
        Method::Decomposition => Box::new(Decomposed::fit(values, rhythm)),
        Method::Trees => Box::new(Trees::fit(values, rhythm, calendar)?),
    })
}

/// The last season again, or the last value.
struct Naive {
    period: usize,
    variance: f64,
}

impl Naive {
    fn fit(values: &[f64], rhythm: &Rhythm) -> Self {
        let with = |period: usize| {
            let changes = differences(values, period);
            Self { period, variance: dot(&changes, &changes) / changes.len() as f64 }
        };
        let steadiest = rhythm.periods().into_iter().map(with).min_by(|a, b| a.variance.total_cmp(&b.variance));
        steadiest.unwrap_or_else(|| with(1))
    }
}

impl Model for Naive {
    fn forecast(&self, values: &[f64], steps: usize) -> Path {
        let middle = recent(values, self.period).iter().cycle().take(steps).copied().collect();
        let spread = (0..steps).map(|step| (self.variance * (step / self.period + 1) as f64).sqrt()).collect();
        Path { middle, spread }
    }

    fn form(&self) -> String {
        if self.period == 1 { "the last value".into() } else { format!("the value {} steps before", self.period) }
    }
}

/// A model of the recent values, without the seasons that it cannot follow.
struct Waved {
    start: usize,
    long_seasons: Vec<Harmonics>,
    rest: Box<dyn Model>,
}

impl Waved {
    fn fit(values: &[f64], rhythm: &Rhythm, fit_rest: fn(&[f64], usize) -> Box<dyn Model>) -> Self {
        let own =
            rhythm.seasons.first().copied().filter(|&season| season <= LONGEST_OWN_SEASON && season.fract() == 0.0);
        let (mut rest, mut long_seasons, mut shorter) = (values.to_vec(), Vec::new(), own.unwrap_or(1.0));
        for &season in &rhythm.seasons[usize::from(own.is_some())..] {
            let harmonics = Harmonics::fit(&rest, season, shorter);
            harmonics.add(&mut rest, 0, -1.0);
            long_seasons.push(harmonics);
            shorter = season;
        }
        let start = values.len().saturating_sub(FITTED_STEPS);
        Self { start, long_seasons, rest: fit_rest(&rest[start..], own.unwrap_or(1.0) as usize) }
    }
}

impl Model for Waved {
    fn forecast(&self, values: &[f64], steps: usize) -> Path {
        let mut rest = values[self.start..].to_vec();
        self.long_seasons.iter().for_each(|season| season.add(&mut rest, self.start, -1.0));
        let mut path = self.rest.forecast(&rest, steps);
        self.long_seasons.iter().for_each(|season| season.add(&mut path.middle, values.len(), 1.0));
        path
    }

    fn form(&self) -> String {
        self.rest.form() + if self.long_seasons.is_empty() { "" } else { ", with seasonal waves" }
    }
}

/// Each season's last round again, on top of a forecast of the rest.
struct Decomposed {
    start: usize,
    rhythm: Rhythm,
    rest: Box<dyn Model>,
}

impl Decomposed {
    fn fit(values: &[f64], rhythm: &Rhythm) -> Self {
        let rounds = if rhythm.longest_season() > FITTED_STEPS { 4 } else { 10 };
        let wanted = (rounds * rhythm.longest_season()).max(20 * rhythm.cycle.unwrap_or(0.0) as usize);
        let start = values.len().saturating_sub(wanted.max(FITTED_STEPS));
        let adjusted = decompose(&values[start..], rhythm, false).adjusted;
        let rest: Box<dyn Model> = match rhythm.cycle {
            Some(cycle) => Box::new(Arima::long(&adjusted, (cycle as usize).min(LONGEST_AUTOREGRESSION))),
            None => Box::new(Waved::fit(&adjusted, &Rhythm::default(), |rest, _| Box::new(Smoothing::fit(rest, 1)))),
        };
        Self { start, rhythm: rhythm.clone(), rest }
    }
}

impl Model for Decomposed {
    fn forecast(&self, values: &[f64], steps: usize) -> Path {
        let parts = decompose(&values[self.start..], &self.rhythm, false);
        let mut path = self.rest.forecast(&parts.adjusted, steps);
        for (season, period) in parts.seasons.iter().zip(self.rhythm.periods()) {
            path.middle.iter_mut().zip(recent(season, period).iter().cycle()).for_each(|(sum, effect)| *sum += effect);
        }
        path
    }

    fn form(&self) -> String {
        format!("MSTL, then {}", self.rest.form())
    }
}

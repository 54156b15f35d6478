//! What repeats in a series.

use serde::{Deserialize, Serialize};

use crate::numbers::{
    autocorrelation, centred_mean, differences, dot, line, mean, minus, phase_means, profile, recent, variance,
    without_line, without_profile,
};

/// A week of minutes.
const MAX_PERIOD: f64 = 10_080.0;
/// A season is tested in at most this many parts, each a mean, so that noise does not hide a slow one.
const MAX_PHASES: usize = 24;
const MAX_SEARCHED: usize = 2000;

/// Lengths in steps. They need not be whole: a year has 52.18 weeks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Seasonality {
    /// The shortest first.
    #[serde(rename = "seasons")]
    pub seasons: Vec<f64>,
    /// A slower swing, whose length varies.
    #[serde(rename = "cycle")]
    pub cycle: Option<f64>,
}

impl Seasonality {
    /// Keeps those of the `likely` seasons that the values show. If none is likely, it looks for one of any length.
    pub fn find(values: &[f64], likely: &[f64]) -> Self {
        let guessed = if likely.is_empty() { likeliest_season(values) } else { None };
        let (mut seasons, mut rest) = (Vec::new(), values.to_vec());
        let rounding = 1e-12 * variance(values);
        for &season in likely.iter().chain(&guessed).filter(|&&season| Self::fits(season, values.len())) {
            if is_seasonal(&rest, season, rounding) {
                seasons.push(season);
                rest = without_profile(&rest, &profile(&rest, season.round() as usize));
            }
        }
        let cycle = cycle(&rest, seasons.last().copied().unwrap_or(1.0), rounding);
        Self { seasons, cycle }
    }

    /// Takes the seasons as they are given, if they fit.
    pub fn given(values: &[f64], seasons: &[f64]) -> Self {
        let mut seasons = seasons.to_vec();
        seasons.sort_by(f64::total_cmp);
        seasons.dedup();
        Self { seasons, cycle: None }.within(values.len())
    }

    /// Whether a series has seen the season twice.
    pub fn fits(season: f64, steps: usize) -> bool {
        (2.0..=MAX_PERIOD).contains(&season) && 2 * season.round() as usize <= steps
    }

    /// What can be learnt from this many steps.
    pub fn within(&self, steps: usize) -> Self {
        let seasons = self.seasons.iter().copied().filter(|&season| Self::fits(season, steps)).collect();
        Self { seasons, cycle: self.cycle.filter(|&cycle| cycle >= 2.0 && 2.0 * cycle <= steps as f64) }
    }

    pub(crate) fn periods(&self) -> Vec<usize> {
        self.seasons.iter().map(|season| season.round() as usize).collect()
    }

    /// In whole steps, or 1.
    pub fn longest_season(&self) -> usize {
        self.periods().last().copied().unwrap_or(1)
    }
}

/// An F-test of the phases' means, stricter where neighbours are alike anyway, as in a random walk.
fn is_seasonal(values: &[f64], season: f64, rounding: f64) -> bool {
    let period = season.round() as usize;
    let (detrended, phases) = (minus(values, &centred_mean(values, period)), period.min(MAX_PHASES));
    let width = if period > MAX_PHASES { season / phases as f64 } else { 1.0 };
    let edge = |part: usize| ((part as f64 * width).round() as usize).min(detrended.len());
    let parts = (detrended.len() as f64 / width).round() as usize;
    let means: Vec<f64> = (0..parts).map(|part| mean(&detrended[edge(part)..edge(part + 1)])).collect();
    let profile = phase_means(&means, phases);
    let noise = without_profile(&means, &profile);
    let (rounds, acf) = (parts as f64 / phases as f64, autocorrelation(&noise, 1)[1]);
    let free = (phases as f64 - 1.0) * (1.0 - acf * acf) / (1.0 + acf * acf);
    let ratio = variance(&profile) * (rounds - 1.0) * phases as f64 / (phases as f64 - 1.0) / variance(&noise);
    let by_chance = (2.0 / free.max(2.0) * rounds / (rounds - 1.0)).sqrt();
    variance(&profile) > rounding && ratio > 1.0 + 4.0 * by_chance
}

/// The lags at which the autocorrelation has a peak.
fn peaks(acf: &[f64]) -> impl Iterator<Item = usize> + Clone {
    (2..acf.len().saturating_sub(1)).filter(|&lag| acf[lag] > acf[lag - 1] && acf[lag] >= acf[lag + 1])
}

/// The first lag at which the changes are nearly as alike as at any.
fn likeliest_season(values: &[f64]) -> Option<f64> {
    let changes = differences(recent(values, MAX_SEARCHED), 1);
    let acf = autocorrelation(&changes, changes.len() / 3 + 1);
    let highest = peaks(&acf).map(|lag| acf[lag]).fold(0.0, f64::max);
    let stands_out = highest > (3.0 / (changes.len() as f64).sqrt()).max(0.4);
    peaks(&acf).find(|&lag| stands_out && acf[lag] >= 0.8 * highest).map(|lag| lag as f64)
}

/// A clear peak of the autocorrelation after a clear trough, at a length that the series has seen five times.
fn cycle(values: &[f64], longest_season: f64, rounding: f64) -> Option<f64> {
    let width = values.len().div_ceil(MAX_SEARCHED / 2).max(1);
    let coarse: Vec<f64> = values.chunks_exact(width).map(mean).collect();
    let detrended = without_line(&coarse, line(&coarse));
    let acf = autocorrelation(&detrended, detrended.len() / 5 + 1);
    let trough = acf.iter().position(|&acf| acf < -0.2)?;
    let rise = (trough..acf.len()).find(|&lag| acf[lag] > 0.0)?;
    let fall = (rise..acf.len()).find(|&lag| acf[lag] < 0.0).unwrap_or(acf.len());
    let peak = peaks(&acf).filter(|lag| (rise..fall).contains(lag)).max_by(|&a, &b| acf[a].total_cmp(&acf[b]))?;
    let is_clear = acf[peak] > (3.0 / (detrended.len() as f64).sqrt()).max(0.35);
    let length = (peak * width) as f64;
    (is_clear && length > 1.5 * longest_season && dot(&detrended, &detrended) > rounding * detrended.len() as f64)
        .then_some(length)
}

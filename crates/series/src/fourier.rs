//! A long season as a sum of Fourier terms, for methods that follow only a short one. Its length need not be whole.

use std::f64::consts::TAU;

use crate::numbers::{centred_mean, dot, mean, minus, variance};

/// Older rounds say little of today's season.
const MAX_CYCLES: usize = 10;
/// A Fourier term is kept if its power is this many times what its changes from round to round would give by chance.
const MIN_SIGNAL_TO_NOISE: f64 = 3.0;

pub(crate) struct FourierTerms {
    season: f64,
    /// Turns in a season, and the weights of the cosine and the sine.
    terms: Vec<(f64, f64, f64)>,
}

impl FourierTerms {
    /// `shorter` is the next shorter season, or 1.
    pub(crate) fn fit(values: &[f64], season: f64, shorter: f64) -> Self {
        let period = season.round() as usize;
        let rounds = (values.len() / period).min(MAX_CYCLES);
        let start = values.len() - rounds * period;
        let detrended = minus(values, &centred_mean(values, period));
        // Terms of high frequency would catch a shorter season that does not go evenly into this one.
        let limit =
            if season % shorter == 0.0 { (season / 2.0).min(100.0) } else { (season / shorter / 2.0).min(26.0) };
        let wave = |turns: f64| {
            let (cosines, sines): (Vec<f64>, Vec<f64>) = circle(turns / season, start).take(rounds * period).unzip();
            let size = if 2.0 * turns == season { 1.0 } else { 2.0 } / period as f64;
            let by_round = |basis: &[f64]| -> Vec<f64> {
                detrended[start..].chunks(period).zip(basis.chunks(period)).map(|(a, b)| size * dot(a, b)).collect()
            };
            let (cosines, sines) = (by_round(&cosines), by_round(&sines));
            let (cosine, sine) = (mean(&cosines), mean(&sines));
            let power = cosine * cosine + sine * sine;
            let noise = (variance(&cosines) + variance(&sines)) / (rounds - 1) as f64;
            let kept = 1.0 - noise / power;
            (power > MIN_SIGNAL_TO_NOISE * noise).then_some((turns, kept * cosine, kept * sine))
        };
        Self { season, terms: (1..=limit as u32).map(f64::from).filter_map(wave).collect() }
    }

    /// Adds the season, times `factor`, to values that begin at step `start`.
    pub(crate) fn add(&self, values: &mut [f64], start: usize, factor: f64) {
        for &(turns, cosine, sine) in &self.terms {
            for (value, (x, y)) in values.iter_mut().zip(circle(turns / self.season, start)) {
                *value += factor * (cosine * x + sine * y);
            }
        }
    }
}

/// The cosine and sine at each step from `start`, of an angle that grows by this share of a turn.
fn circle(share: f64, start: usize) -> impl Iterator<Item = (f64, f64)> {
    let ((sine, cosine), (y, x)) = (libm::sincos(TAU * share), libm::sincos(TAU * share * start as f64));
    std::iter::successors(Some((x, y)), move |(x, y)| Some((x * cosine - y * sine, x * sine + y * cosine)))
}

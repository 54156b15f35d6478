//! A series taken apart, to be looked at.

use crate::numbers::{centred_mean, minus, quantile, variance};
use crate::seasonality::Seasonality;
use crate::stl::{Decomposition, decompose};

/// An outlier's remainder lies this many interquartile ranges outside the quartiles: one in 400,000 normal values.
const FENCE: f64 = 3.0;

/// They add up to the series.
pub struct SeriesComponents {
    pub trend: Vec<f64>,
    pub cycle: Option<Vec<f64>>,
    /// One for each of the seasonality's.
    pub seasons: Vec<Vec<f64>>,
    pub remainder: Vec<f64>,
}

impl SeriesComponents {
    /// There must be a value, and the seasonality must lie [`within`](Seasonality::within) their number.
    pub fn of(values: &[f64], seasonality: &Seasonality) -> Self {
        let Decomposition { trend, seasons, adjusted } = decompose(values, seasonality, true);
        let remainder = minus(&adjusted, &trend);
        let Some(cycle) = seasonality.cycle else { return Self { trend, cycle: None, seasons, remainder } };
        let slow = centred_mean(&centred_mean(&trend, cycle as usize), cycle as usize);
        Self { cycle: Some(minus(&trend, &slow)), trend: slow, seasons, remainder }
    }

    /// How much of a part and the remainder together is that part, from 0 to 1.
    pub fn strength(&self, part: &[f64]) -> f64 {
        let both: Vec<f64> = part.iter().zip(&self.remainder).map(|(part, rest)| part + rest).collect();
        (1.0 - variance(&self.remainder) / variance(&both)).max(0.0)
    }

    /// The steps whose remainder is far larger than is usual, and not negligible beside the other parts.
    pub fn outliers(&self) -> Vec<usize> {
        let [low, high] = [0.25, 0.75].map(|share| quantile(self.remainder.clone(), share));
        let parts = self.seasons.iter().chain([&self.trend, &self.remainder]);
        let negligible = 0.05 * parts.map(|part| variance(part)).sum::<f64>().sqrt() + 1e-9 * self.trend[0].abs();
        let margin = (FENCE * (high - low)).max(negligible);
        let is_outlier = |at: &usize| !(low - margin..=high + margin).contains(&self.remainder[*at]);
        let outliers: Vec<usize> = (0..self.remainder.len()).filter(is_outlier).collect();
        // What happens at every tenth step, such as rain, is the series' nature.
        if outliers.len() * 10 > self.remainder.len() { Vec::new() } else { outliers }
    }
}

//! Seasonal ARIMA (Box and Jenkins, 1970), fitted by conditional least squares.

mod orders;

use crate::methods::{ForecastPath, Forecaster};
use crate::numbers::{aicc, autocorrelation, differences, dot, line, without_line};

/// `1 - c₁Bˢ - c₂B²ˢ - …`, where `B` goes one step back.
#[derive(Clone)]
struct LagPolynomial {
    stride: usize,
    coefficients: Vec<f64>,
}

impl LagPolynomial {
    /// From partial autocorrelations. If all lie between -1 and 1, the factor is stable.
    fn from_partials(stride: usize, partials: impl Iterator<Item = f64>) -> Self {
        Self { stride, coefficients: partials.fold(Vec::new(), |shorter, partial| extended(&shorter, partial)) }
    }

    fn multiply(&self, values: &mut [f64]) {
        let before = if self.coefficients.is_empty() { Vec::new() } else { values.to_vec() };
        for (back, coefficient) in (1..).zip(&self.coefficients) {
            let later = values.iter_mut().skip(back * self.stride);
            later.zip(&before).for_each(|(value, earlier)| *value -= coefficient * earlier);
        }
    }

    /// Undoes [`Self::multiply`].
    fn divide(&self, values: &mut [f64]) {
        if self.coefficients.is_empty() {
            return;
        }
        for at in self.stride..values.len() {
            let (mut sum, mut earlier) = (values[at], at);
            for coefficient in &self.coefficients {
                let Some(place) = earlier.checked_sub(self.stride) else { break };
                (sum, earlier) = (sum + coefficient * values[place], place);
            }
            values[at] = sum;
        }
    }
}

/// A step of the Durbin–Levinson recursion.
fn extended(shorter: &[f64], partial: f64) -> Vec<f64> {
    shorter.iter().zip(shorter.iter().rev()).map(|(own, mirror)| own - partial * mirror).chain([partial]).collect()
}

#[derive(Clone)]
pub(crate) struct Arima {
    /// The lags at which differences are taken.
    lags: Vec<usize>,
    /// What the differences vary around, as a start and a slope.
    centre: (f64, f64),
    autoregressive: Vec<LagPolynomial>,
    moving_average: Vec<LagPolynomial>,
    variance: f64,
    spec: String,
}

impl Arima {
    /// A long autoregression around a line, by Yule and Walker's equations. It can follow a cycle.
    pub(crate) fn long(values: &[f64], limit: usize) -> Self {
        let centre = line(values);
        let detrended = without_line(values, centre);
        let acf = autocorrelation(&detrended, limit.min(values.len() / 4));
        let (total, mut left) = (dot(&detrended, &detrended), 1.0);
        let (mut coefficients, mut best) = (Vec::new(), (Vec::new(), total));
        for order in 1..acf.len() {
            let known: f64 = coefficients.iter().zip(acf[..order].iter().rev()).map(|(own, acf)| own * acf).sum();
            let partial = (acf[order] - known) / left;
            (coefficients, left) = (extended(&coefficients, partial), left * (1.0 - partial * partial));
            if aicc(total * left, values.len(), order) < aicc(best.1, values.len(), best.0.len()) {
                best = (coefficients.clone(), total * left);
            }
        }
        let (form, variance) = (format!("AR({})", best.0.len()), best.1 / values.len() as f64);
        let autoregressive = vec![LagPolynomial { stride: 1, coefficients: best.0 }];
        Self { lags: Vec::new(), centre, autoregressive, moving_average: Vec::new(), variance, spec: form }
    }

    /// Turns centred differences into the innovations behind them.
    fn residuals(&self, values: &mut [f64]) {
        self.autoregressive.iter().for_each(|factor| factor.multiply(values));
        self.moving_average.iter().for_each(|factor| factor.divide(values));
    }

    /// Undoes [`Self::residuals`].
    fn unwhiten(&self, innovations: &mut [f64]) {
        self.moving_average.iter().for_each(|factor| factor.multiply(innovations));
        self.autoregressive.iter().for_each(|factor| factor.divide(innovations));
    }
}

impl Forecaster for Arima {
    fn forecast(&self, values: &[f64], steps: usize) -> ForecastPath {
        let mut levels = vec![values.to_vec()];
        for &lag in &self.lags {
            levels.push(differences(&levels[levels.len() - 1], lag));
        }
        // The past's innovations, and none to come.
        let mut series = without_line(&levels.pop().unwrap_or_default(), self.centre);
        let known = series.len();
        self.residuals(&mut series);
        series.resize(known + steps, 0.0);
        self.unwhiten(&mut series);
        let mut point = without_line(&series, (-self.centre.0, -self.centre.1)).split_off(known);

        let mut echoes: Vec<f64> = (0..steps).map(|step| f64::from(step == 0)).collect();
        self.unwhiten(&mut echoes);
        for (&lag, level) in self.lags.iter().zip(&levels).rev() {
            let sum = LagPolynomial { stride: lag, coefficients: vec![1.0] };
            let mut joined = [&level[level.len() - lag..], &point].concat();
            sum.divide(&mut joined);
            sum.divide(&mut echoes);
            point = joined.split_off(lag);
        }
        let deviation = echoes.iter().scan(0.0, |sum: &mut f64, echo| {
            *sum += echo * echo * self.variance;
            Some(sum.sqrt())
        });
        ForecastPath { point, deviation: deviation.collect() }
    }

    fn spec(&self) -> String {
        self.spec.clone()
    }
}

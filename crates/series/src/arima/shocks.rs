//! The moving-average part of ARIMA.
//!
//! Taking the shocks before a series for zero misleads the fit of a short one. So the first rounds have weights of
//! their own, from the innovations algorithm (Brockwell and Davis, 1991).

use super::Factor;
use crate::numbers::dot;

pub(super) const LONGEST: usize = 5;
/// By then the weights hardly change.
const OWN_ROUNDS: usize = 50;

#[derive(Clone, Copy)]
struct Round {
    /// Of the shocks in the rounds before it.
    weights: [f64; LONGEST],
    /// Of its own shocks, where that of a late round is 1.
    variance: f64,
}

#[derive(Clone)]
pub(super) struct MovingAverage {
    stride: usize,
    order: usize,
    /// The last also stands for all later ones.
    rounds: Vec<Round>,
}

impl MovingAverage {
    pub(super) fn new(Factor { stride, coefficients }: Factor) -> Self {
        let order = coefficients.len();
        let terms: Vec<f64> = [1.0].into_iter().chain(coefficients.iter().map(|own| -own)).collect();
        let covariances: Vec<f64> = (0..=order).map(|lag| dot(&terms, &terms[lag..])).collect();
        let mut rounds: Vec<Round> = Vec::with_capacity(OWN_ROUNDS);
        while rounds.len() < OWN_ROUNDS && rounds.last().is_none_or(|last| last.variance > 1.0 + 1e-12) {
            let (now, mut round) = (rounds.len(), Round { weights: [0.0; LONGEST], variance: covariances[0] });
            for back in (1..=order.min(now)).rev() {
                let then = &rounds[now - back];
                let shared = (back + 1..=order.min(now))
                    .map(|far| then.weights[far - back - 1] * round.weights[far - 1] * rounds[now - far].variance);
                let weight = (covariances[back] - shared.sum::<f64>()) / then.variance;
                round.weights[back - 1] = weight;
                round.variance -= weight * weight * then.variance;
            }
            rounds.push(round);
        }
        Self { stride, order, rounds }
    }

    /// What the earlier shocks add at this step.
    fn echo(&self, shocks: &[f64], at: usize) -> f64 {
        let round = if at >= self.stride * self.rounds.len() { self.rounds.len() - 1 } else { at / self.stride };
        let (mut sum, mut earlier) = (0.0, at);
        for weight in &self.rounds[round].weights[..self.order] {
            let Some(place) = earlier.checked_sub(self.stride) else { break };
            (sum, earlier) = (sum + weight * shocks[place], place);
        }
        sum
    }

    pub(super) fn remove(&self, values: &mut [f64]) {
        for at in self.stride..if self.order > 0 { values.len() } else { 0 } {
            values[at] -= self.echo(values, at);
        }
    }

    /// Undoes [`Self::remove`].
    pub(super) fn apply(&self, shocks: &mut [f64]) {
        for at in (self.stride..shocks.len()).rev() {
            shocks[at] += self.echo(shocks, at);
        }
    }

    /// Scales shocks so that their least squares are the greatest likelihood.
    pub(super) fn weigh(&self, shocks: &mut [f64]) {
        let mut log_determinant = 0.0;
        for (own, round) in shocks.chunks_mut(self.stride).zip(&self.rounds) {
            own.iter_mut().for_each(|shock| *shock /= round.variance.sqrt());
            log_determinant += own.len() as f64 * libm::log(round.variance);
        }
        let factor = libm::exp(log_determinant / (2 * shocks.len()) as f64);
        shocks.iter_mut().for_each(|shock| *shock *= factor);
    }
}

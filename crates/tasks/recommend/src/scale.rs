//! What ratings mean.

use kindling_recipe::tools::Steps;
use serde::{Deserialize, Serialize};

/// Ratings beyond this size would lose their sums to rounding.
pub(super) const LARGEST: f64 = 1e12;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct RatingScale {
    #[serde(rename = "low")]
    pub low: f64,
    #[serde(rename = "high")]
    pub high: f64,
    #[serde(rename = "mean")]
    pub mean: f64,
    #[serde(rename = "spread")]
    spread: f64,
    #[serde(rename = "step")]
    step: f64,
}

impl RatingScale {
    pub(super) fn of(ratings: impl Iterator<Item = f32> + Clone) -> Self {
        let ratings = ratings.map(f64::from);
        let first = ratings.clone().next().unwrap_or_default();
        let (mut low, mut high, mut count, mut sum, mut squares, mut step) = (first, first, 0.0, 0.0, 0.0, 1.0_f64);
        for rating in ratings {
            (low, high) = (low.min(rating), high.max(rating));
            (count, sum, squares) =
                (count + 1.0, sum + (rating - first), squares + (rating - first) * (rating - first));
            if step > 0.25 && (rating / step).fract() != 0.0 {
                step /= 2.0;
            }
        }
        let shift = sum / f64::max(count, 1.0);
        let spread = Some((squares / count - shift * shift).sqrt()).filter(|&spread| spread > 1e-12).unwrap_or(1.0);
        let is_coarse = step >= 0.5 && high > low && high - low <= 100.0;
        let step = if is_coarse { step } else { (high - low).max(1e-6) / 20.0 };
        Self { low, high, mean: (first + shift).clamp(low, high), spread, step }
    }

    /// With mean 0 and spread 1, so that the settings suit any scale.
    pub(super) fn standard(&self, rating: f64) -> f32 {
        ((rating - self.mean) / self.spread) as f32
    }

    pub(super) fn rating(&self, standard: f32) -> f64 {
        (self.mean + f64::from(standard) * self.spread).max(self.low).min(self.high)
    }

    /// A rating is a like from the mean up. Where nearly all are high, the top quarter of the scale is enough.
    pub(super) fn liked_from(&self) -> f64 {
        self.mean.min(self.low + 0.75 * (self.high - self.low))
    }

    /// As implicit feedback: above zero for a like, and further from zero the clearer it is.
    pub(super) fn preference(&self, rating: f64) -> f32 {
        let excess = ((rating - self.liked_from()) / self.spread).clamp(-3.0, 3.0) as f32;
        excess + if rating >= self.liked_from() { 0.5 } else { -0.5 }
    }

    pub(super) fn steps(&self) -> Steps {
        Steps { low: self.low, high: self.high, step: self.step }
    }

    pub(super) fn is_valid(&self) -> bool {
        let Self { low, high, mean, spread, step } = *self;
        [-2.0 * LARGEST, low, mean, high, 2.0 * LARGEST].is_sorted()
            && (1e-12..4.0 * LARGEST).contains(&spread)
            && (step > 0.0 && step.is_finite())
    }
}

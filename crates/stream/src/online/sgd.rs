//! Logistic and linear regression by stochastic gradient descent on hashed features.
//!
//! Each feature has its own step, as in AdaGrad (Duchi, Hazan and Singer, 2011), so a rare word is learnt quickly.
//! Old gradients fade, so that the steps never shrink to nothing.

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use super::Example;

const SLOTS: usize = 1 << 14;
/// The intercept has the slot after the features'.
const INTERCEPT: (u32, f32) = (SLOTS as u32, 1.0);
const LEARNING_RATE: f32 = 0.3;
const GRADIENT_DECAY: f32 = 0.999;

/// The slot of a word or a category of the column at this place: FNV-1a, which is the same on every platform.
pub fn hashed(column: usize, text: &str) -> u32 {
    let bytes = (column as u32).to_le_bytes().into_iter().chain(text.bytes());
    let hash = bytes.fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    (hash ^ hash >> 16) % SLOTS as u32
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Sgd {
    /// Output by output, a weight for each slot.
    #[serde(rename = "weights", with = "packed")]
    weights: Vec<f32>,
    #[serde(rename = "squared_gradients", with = "packed")]
    squared_gradients: Vec<f32>,
}

impl Sgd {
    /// The likeliest class with its probability, once it has met one.
    pub fn class(&self, features: &[(u32, f32)]) -> Option<(usize, f32)> {
        self.probabilities(features).into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn number(&self, features: &[(u32, f32)]) -> f32 {
        self.outputs(features).next().unwrap_or(0.0)
    }

    pub(super) fn learn_class(&mut self, Example { features, target }: &Example) {
        self.make_room(*target as usize + 1);
        let mut errors = self.probabilities(features);
        errors[*target as usize] -= 1.0;
        self.descend(features, &errors, LEARNING_RATE);
    }

    pub(super) fn learn_number(&mut self, Example { features, target }: &Example) {
        self.make_room(1);
        // Nothing bounds this error as it does a probability's, so the features share one step between them.
        let step = LEARNING_RATE / (features.len() as f32 + 1.0).sqrt();
        self.descend(features, &[self.number(features) - target], step);
    }

    fn make_room(&mut self, outputs: usize) {
        self.weights.resize(self.weights.len().max(outputs * (SLOTS + 1)), 0.0);
        self.squared_gradients.resize(SLOTS + 1, 0.0);
    }

    fn outputs(&self, features: &[(u32, f32)]) -> impl Iterator<Item = f32> {
        self.weights.as_chunks::<{ SLOTS + 1 }>().0.iter().map(move |weights| {
            features.iter().chain([&INTERCEPT]).map(|&(slot, value)| weights[slot as usize] * value).sum()
        })
    }

    fn probabilities(&self, features: &[(u32, f32)]) -> Vec<f32> {
        let mut outputs: Vec<f32> = self.outputs(features).collect();
        let highest = outputs.iter().copied().fold(f32::MIN, f32::max);
        outputs.iter_mut().for_each(|output| *output = libm::expf(*output - highest));
        let total: f32 = outputs.iter().sum();
        outputs.iter_mut().for_each(|output| *output /= total);
        outputs
    }

    fn descend(&mut self, features: &[(u32, f32)], errors: &[f32], step: f32) {
        let squared: f32 = errors.iter().map(|error| error * error).sum();
        for &(slot, value) in features.iter().chain([&INTERCEPT]) {
            let past = &mut self.squared_gradients[slot as usize];
            *past = GRADIENT_DECAY * *past + squared * value * value;
            let step = step * value / (*past + 0.1).sqrt();
            let weights = self.weights[slot as usize..].iter_mut().step_by(SLOTS + 1);
            weights.zip(errors).for_each(|(weight, error)| *weight -= step * error);
        }
    }
}

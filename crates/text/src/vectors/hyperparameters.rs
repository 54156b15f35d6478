//! The settings of a training, with those that were left out chosen by the amount of text.

use kindling_recipe::tasks::embed::{EmbedSettings, VectorMethod};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EmbeddingHyperparameters {
    #[serde(rename = "method")]
    pub method: VectorMethod,
    #[serde(rename = "window")]
    pub window: u32,
    #[serde(rename = "negatives")]
    pub negatives: u32,
    #[serde(rename = "passes")]
    pub passes: u32,
    #[serde(rename = "min_count")]
    pub min_count: u32,
    #[serde(rename = "subsample")]
    pub subsample: f64,
    #[serde(rename = "learning_rate")]
    pub learning_rate: f64,
    #[serde(rename = "seed")]
    pub(super) seed: u64,
}

impl EmbeddingHyperparameters {
    /// For about this many words of text. Less text gets more passes, and keeps more of its words.
    pub fn new(settings: &EmbedSettings, words: u64) -> Self {
        let min_count = match words {
            ..2_000 => 1,
            2_000..100_000 => 2,
            100_000..500_000 => 3,
            _ => 5,
        };
        let (method, words) = (settings.method, words.max(1) as f64);
        let rate = if matches!(method, VectorMethod::Cbow | VectorMethod::Dm) { 0.05 } else { 0.025 };
        Self {
            method,
            window: settings.window,
            negatives: settings.negatives,
            passes: settings.passes.unwrap_or(((10_000.0 / words.sqrt()).round() as u32).clamp(5, 50)),
            min_count: settings.min_count.unwrap_or(min_count),
            // A word that is seen only a few hundred times is never thinned.
            subsample: settings.subsample.unwrap_or((100.0 / words).clamp(1e-4, 1.0)),
            learning_rate: settings.learning_rate.unwrap_or(rate),
            seed: settings.seed.into(),
        }
    }

    pub fn learns_documents(&self) -> bool {
        matches!(self.method, VectorMethod::Dbow | VectorMethod::Dm)
    }

    #[inline]
    pub(super) fn averages_windows(&self) -> bool {
        matches!(self.method, VectorMethod::Cbow | VectorMethod::Dm)
    }

    /// It falls in a straight line, almost to nothing.
    #[inline]
    pub(super) fn rate_after(&self, share: f64) -> f32 {
        (self.learning_rate * (1.0 - share).max(1e-4)) as f32
    }

    pub(super) fn is_valid(&self) -> bool {
        [self.window, self.negatives].iter().all(|setting| (1..=50).contains(setting))
            && [self.subsample, self.learning_rate].iter().all(|setting| (0.0..=1.0).contains(setting))
    }
}

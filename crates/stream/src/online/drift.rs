//! Finds a lasting rise in a model's loss: the cumulative sum test of Page (1954).

use serde::{Deserialize, Serialize};

const WARM_UP: u64 = 500;
/// These three are in standard deviations. A steady loss sets it off less than once in a hundred million events,
/// a rise of half a deviation after about 200, and no single event counts for much.
const SLACK: f64 = 0.15;
const THRESHOLD: f64 = 70.0;
const MAX_STEP: f64 = 3.0;

/// A running mean and standard deviation (Welford, 1962).
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct RunningMoments {
    #[serde(rename = "count")]
    pub count: u64,
    #[serde(rename = "mean")]
    pub mean: f64,
    #[serde(rename = "squares")]
    squares: f64,
}

impl RunningMoments {
    pub fn add(&mut self, value: f64) {
        self.count += 1;
        let before = value - self.mean;
        self.mean += before / self.count as f64;
        self.squares += before * (value - self.mean);
    }

    /// 1 where the values do not vary.
    pub fn deviation(&self) -> f64 {
        Some((self.squares / self.count as f64).sqrt()).filter(|deviation| deviation.is_normal()).unwrap_or(1.0)
    }

    pub fn standardise(&self, value: f64) -> f64 {
        (value - self.mean) / self.deviation()
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct DriftDetector {
    #[serde(rename = "usual")]
    baseline: RunningMoments,
    #[serde(rename = "excess")]
    cusum: f64,
}

impl DriftDetector {
    pub fn rises(&mut self, loss: f64) -> bool {
        self.baseline.add(loss);
        if self.baseline.count > WARM_UP {
            self.cusum = (self.cusum + self.baseline.standardise(loss).min(MAX_STEP) - SLACK).max(0.0);
        }
        self.cusum > THRESHOLD
    }
}

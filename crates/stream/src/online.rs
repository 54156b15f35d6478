//! Learners that take one event at a time, and what keeps them up to date.

mod drift;
mod kmeans;
mod sgd;

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use self::drift::DriftDetector;
pub use self::drift::RunningMoments;
pub use self::kmeans::{Cluster, SequentialKMeans};
pub use self::sgd::{Sgd, hashed};
use crate::Millis;

/// A model that does not learn all the time learns from this many events, at first and at each retraining.
pub const RECENT: usize = 5_000;
const PASSES: usize = 2;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Example {
    /// Slots with their values, on a scale of about 1. For k-means, every number in order.
    #[serde(rename = "features")]
    pub features: Vec<(u32, f32)>,
    /// The number of a class, or a number on a scale of about 1.
    #[serde(rename = "target")]
    pub target: f32,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum OnlineModel {
    #[serde(rename = "Logistic")]
    Logistic(Sgd),
    #[serde(rename = "Linear")]
    Linear(Sgd),
    #[serde(rename = "KMeans")]
    KMeans(SequentialKMeans),
}

impl OnlineModel {
    fn learn(&mut self, example: &Example) {
        match self {
            Self::Logistic(sgd) => sgd.learn_class(example),
            Self::Linear(sgd) => sgd.learn_number(example),
            Self::KMeans(means) => means.learn(&example.features),
        }
    }

    fn forget(&mut self) {
        match self {
            Self::Logistic(sgd) | Self::Linear(sgd) => *sgd = Sgd::default(),
            Self::KMeans(means) => means.forget(),
        }
    }
}

kindling_recipe::choices! {
    Policy {
        OnDrift = "on_drift" "Retrain after a drift",
        Always = "always" "Learn from every event",
        ByButton = "by_button" "Retrain only by button",
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DriftEvent {
    Drift,
    Retrained,
}

/// A learner with the recent events, and a watch on its errors.
#[derive(Clone, Serialize, Deserialize)]
pub struct AdaptiveLearner {
    #[serde(rename = "learner")]
    pub learner: OnlineModel,
    #[serde(rename = "recent")]
    recent: VecDeque<Example>,
    #[serde(rename = "detector")]
    detector: DriftDetector,
    /// When a drift was found that nothing has been done about, and how many examples have come since.
    #[serde(rename = "alarm")]
    alarm: Option<(Millis, usize)>,
}

impl AdaptiveLearner {
    pub fn new(learner: OnlineModel) -> Self {
        Self { learner, recent: VecDeque::new(), detector: DriftDetector::default(), alarm: None }
    }

    /// Takes an example that has been scored with this `loss`. After a drift, the rule waits for the recent examples
    /// all to be new, and for `patience` to pass, so that it does not retrain on the old world or on a blip.
    pub fn observe(&mut self, example: Example, loss: f64, now: Millis, rule: (Policy, Millis)) -> Option<DriftEvent> {
        let (policy, patience) = rule;
        if policy == Policy::Always || self.recent.len() < RECENT {
            self.learner.learn(&example);
        }
        if self.recent.len() == RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back(example);
        let Some((found, since)) = &mut self.alarm else {
            self.alarm = self.detector.rises(loss).then_some((now, 0));
            return self.alarm.map(|_| DriftEvent::Drift);
        };
        *since = RECENT.min(*since + 1);
        match policy {
            _ if *since < RECENT || now - *found < patience => None,
            Policy::ByButton => None,
            Policy::OnDrift => self.retrain().then_some(DriftEvent::Retrained),
            Policy::Always => {
                self.reset_detector();
                None
            }
        }
    }

    /// Starts again from the recent examples, if there are any.
    pub fn retrain(&mut self) -> bool {
        self.learner.forget();
        (0..PASSES).flat_map(|_| &self.recent).for_each(|example| self.learner.learn(example));
        self.reset_detector();
        !self.recent.is_empty()
    }

    pub fn has_drifted(&self) -> bool {
        self.alarm.is_some()
    }

    fn reset_detector(&mut self) {
        (self.detector, self.alarm) = (DriftDetector::default(), None);
    }
}

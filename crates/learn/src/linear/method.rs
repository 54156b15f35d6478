//! The linear learners differ only in these few choices.

use kindling_recipe::learners::{LinearSettings, LinearSvmSettings, LogisticSettings, Solver};

use super::lbfgs::Stopping;
use crate::loss::{Answer, Loss};

pub(crate) struct Method {
    pub(super) loss: Loss,
    pub(super) penalty: Option<f64>,
    pub(super) l1_share: f64,
    pub(super) standardize: bool,
    rounds: u32,
    tolerance: Option<f64>,
    pub(super) solver: Solver,
    pub(super) learning_rate: Option<f64>,
}

impl Method {
    /// Chance alone moves the objective by about the weights for each row, so a thousandth of that is not worth a round.
    pub(super) fn stopping(&self, weights: usize, rows: usize) -> Stopping {
        let suited = (1e-3 * weights as f64 / rows as f64).clamp(1e-7, 1e-4);
        Stopping { rounds: self.rounds, tolerance: self.tolerance.unwrap_or(suited) }
    }
}

pub(crate) trait LinearLearner {
    fn method(&self, answer: Answer) -> Method;
}

/// The settings that all of them spell alike.
macro_rules! method {
    ($settings:expr, $loss:expr) => {
        Method {
            loss: $loss,
            penalty: $settings.penalty,
            l1_share: $settings.l1_share,
            standardize: $settings.standardize,
            rounds: $settings.rounds,
            tolerance: $settings.tolerance,
            solver: Solver::Lbfgs,
            learning_rate: None,
        }
    };
}

impl LinearLearner for LogisticSettings {
    fn method(&self, _: Answer) -> Method {
        method!(self, Loss::Log)
    }
}

impl LinearLearner for LinearSettings {
    fn method(&self, _: Answer) -> Method {
        Method {
            solver: self.solver,
            learning_rate: self.learning_rate,
            ..method!(self, Loss::Squares { epsilon: 0.0 })
        }
    }
}

impl LinearLearner for LinearSvmSettings {
    fn method(&self, answer: Answer) -> Method {
        match answer {
            Answer::Classes(_) => method!(self, Loss::Hinge),
            Answer::Number { .. } => method!(self, Loss::Squares { epsilon: self.epsilon }),
        }
    }
}

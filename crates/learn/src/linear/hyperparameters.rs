//! The linear learners differ only in their loss and these hyperparameters.

use kindling_recipe::learners::{LinearSettings, LinearSvmSettings, LogisticSettings, Solver};

use super::lbfgs::StoppingRule;
use crate::loss::{Loss, TargetEncoding};

pub(crate) struct Hyperparameters {
    pub(super) loss: Loss,
    pub(super) penalty: Option<f64>,
    pub(super) l1_share: f64,
    pub(super) standardize: bool,
    rounds: u32,
    tolerance: Option<f64>,
    pub(super) solver: Solver,
    pub(super) learning_rate: Option<f64>,
}

impl Hyperparameters {
    /// Chance alone moves the objective by about the weights for each row, so a thousandth of that is not worth a round.
    pub(super) fn stopping(&self, weights: usize, rows: usize) -> StoppingRule {
        let suited = (1e-3 * weights as f64 / rows as f64).clamp(1e-7, 1e-4);
        StoppingRule { rounds: self.rounds, tolerance: self.tolerance.unwrap_or(suited) }
    }
}

pub(crate) trait LinearLearner {
    fn hyperparameters(&self, encoding: TargetEncoding) -> Hyperparameters;
}

/// The settings that all of them spell alike.
macro_rules! hyperparameters {
    ($settings:expr, $loss:expr) => {
        Hyperparameters {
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
    fn hyperparameters(&self, _: TargetEncoding) -> Hyperparameters {
        hyperparameters!(self, Loss::Log)
    }
}

impl LinearLearner for LinearSettings {
    fn hyperparameters(&self, _: TargetEncoding) -> Hyperparameters {
        Hyperparameters {
            solver: self.solver,
            learning_rate: self.learning_rate,
            ..hyperparameters!(self, Loss::Squares { epsilon: 0.0 })
        }
    }
}

impl LinearLearner for LinearSvmSettings {
    fn hyperparameters(&self, encoding: TargetEncoding) -> Hyperparameters {
        match encoding {
            TargetEncoding::Classes(_) => hyperparameters!(self, Loss::Hinge),
            TargetEncoding::Number { .. } => hyperparameters!(self, Loss::Squares { epsilon: self.epsilon }),
        }
    }
}

//! Predicting a column: classification and regression.
//!
//! A [`problem::Problem`] settles the rows, columns and folds. The [`ModelSearch`] tries candidates and picks
//! the best, and the [`Trainer`] does its jobs: trials, checks on the data, assessing, explaining, and the final fit.

mod advice;
mod assess;
mod association;
mod automatic;
mod candidate;
mod evaluation;
mod explain;
mod folds;
mod guards;
mod jobs;
mod labelled;
mod predictor;
mod prepared;
mod problem;
mod report;
mod search;
mod selection;
mod splits;
mod sums;
mod target;
mod trainer;
mod work;

use kindling_runtime::{ModelKind, Runner};

pub use self::advice::advise;
use self::predictor::Predictor;
use self::search::ModelSearch;
use self::trainer::Trainer;

/// It has its own advice in place of a suggestion.
pub const RUNNER: Runner = Runner {
    scheduler: |study| Ok(Box::new(ModelSearch::new(study)?)),
    executor: |study| Ok(Box::new(Trainer::new(study)?)),
    suggest: None,
    model: ModelKind::of::<Predictor>(),
    extend: |_| {},
};

//! Warnings of the mistakes that an expert would catch, each with the change that mends it.

mod data;
mod duplicates;
mod leak;
mod results;

use kindling_recipe::report::{Action, Remedy, Warning};
use kindling_recipe::{Recipe, Result};

pub(super) use self::data::of_setup;
pub(super) use self::results::{drift, failures, imbalance, no_better_than_baseline, overfitting};
use super::problem::Problem;

/// From "the score is wrong" down to "you may like to know".
const BY_SEVERITY: [&str; 13] = [
    "possible_leak",
    "no_better_than_baseline",
    "duplicate_rows",
    "data_drift",
    "overfitting",
    "model_failed",
    "imbalance",
    "rare_class",
    "unknown_answer",
    "missing_target",
    "truncated",
    "not_explained",
    "column_left_out",
];

pub(super) fn sort_by_severity(warnings: &mut [Warning]) {
    warnings.sort_by_key(|warning| BY_SEVERITY.iter().position(|code| *code == warning.code));
}

/// The guards that must read the data.
pub(super) fn check_data(problem: &Problem) -> Result<Vec<Warning>> {
    Ok(leak::check(problem).into_iter().chain(duplicates::check(problem)?).collect())
}

fn retrain(problem: &Problem, label: &str, change: impl FnOnce(&mut Recipe)) -> Option<Remedy> {
    let mut recipe = problem.recipe.clone();
    change(&mut recipe);
    Some(Remedy { label: label.into(), action: Action::Retrain(Box::new(recipe)) })
}

fn retrain_with(problem: &Problem, label: &str, key: &str, value: impl Into<serde_json::Value>) -> Option<Remedy> {
    retrain(problem, label, |recipe| drop(recipe.options.insert(key.into(), value.into())))
}

//! A candidate in the search, with what its trials have shown.

use std::collections::BTreeMap;

use kindling_recipe::settings::Values;
use kindling_recipe::words::rounded;
use kindling_recipe::{Error, ErrorKind, Result};
use kindling_task_common::evaluate::MetricScores;
use ndarray::{Array2, ArrayView2};
use serde_json::Value;

use super::candidate::Candidate;
use super::jobs::Trial;
use super::problem::Problem;
use super::selection::{Loss, best_of_each_learner, ranking_weights};
use super::sums::mean_and_error;

/// With this many times the rows, a choice that was made on the fewer no longer holds as it is.
const FAR_MORE_ROWS: f64 = 2.5;

/// How some predictions of the scored rows did.
#[derive(Clone)]
pub(super) struct Validated {
    pub predictions: Array2<f64>,
    pub scores: MetricScores,
    pub loss: f64,
    /// The standard error of `loss`.
    pub error: f64,
}

impl Validated {
    pub(super) fn new(problem: &Problem, predictions: Array2<f64>) -> Self {
        let answers = &problem.scored.answers;
        let (loss, error) = mean_and_error(&Loss::by_row(answers, predictions.view()), &ranking_weights(problem));
        Self { scores: MetricScores::of(answers, predictions.view()), predictions, loss, error }
    }
}

pub(super) struct Evaluation {
    pub candidate: Candidate,
    /// One for each fold.
    trials: Vec<Option<Result<Trial>>>,
    /// Once every fold has succeeded.
    pub validated: Option<Validated>,
}

impl Evaluation {
    pub(super) fn new(candidate: Candidate, folds: usize) -> Self {
        Self { candidate, trials: (0..folds).map(|_| None).collect(), validated: None }
    }

    pub(super) fn record(&mut self, problem: &Problem, fold: usize, trial: Result<Trial>) {
        self.trials[fold] = Some(trial);
        if self.has_succeeded_in(self.trials.len()) {
            let trials = self.trials.iter_mut().flatten().flatten();
            let values = trials.flat_map(|trial| std::mem::take(&mut trial.predictions)).collect();
            match Array2::from_shape_vec((problem.scored.len(), problem.all.answers.outputs()), values) {
                Ok(predictions) => self.validated = Some(Validated::new(problem, predictions)),
                Err(_) => self.trials[0] = Some(Err(Error::new("Its predictions are incomplete."))),
            }
        }
    }

    pub(super) fn has_succeeded_in(&self, first_folds: usize) -> bool {
        self.trials[..first_folds].iter().all(|trial| matches!(trial, Some(Ok(_))))
    }

    pub(super) fn is_over(&self) -> bool {
        self.trials.iter().all(Option::is_some)
    }

    pub(super) fn failure(&self) -> Option<&Error> {
        self.trials
            .iter()
            .flatten()
            .find_map(|trial| trial.as_ref().err().filter(|error| error.kind != ErrorKind::Stopped))
    }

    pub(super) fn loss(&self) -> f64 {
        self.validated.as_ref().map_or(f64::INFINITY, |validated| validated.loss)
    }

    pub(super) fn trials(&self) -> impl Iterator<Item = &Trial> {
        self.trials.iter().flatten().flatten()
    }

    pub(super) fn last_model(&self) -> Vec<u8> {
        self.trials().last().map(|trial| trial.model.clone()).unwrap_or_default()
    }

    /// Hands over the models of the folds that kept one.
    pub(super) fn take_models(&mut self) -> Vec<Vec<u8>> {
        let models = self.trials.iter_mut().flatten().flatten().map(|trial| std::mem::take(&mut trial.model));
        models.filter(|model| !model.is_empty()).collect()
    }

    /// The candidate for all the rows, with the median of what the first folds chose, so that it need not search again.
    pub(super) fn settled(&self, problem: &Problem, first_folds: usize) -> Candidate {
        let mut choices: BTreeMap<String, Vec<Value>> = BTreeMap::new();
        for (fold, trial) in self.trials().take(first_folds).enumerate() {
            let growth = problem.final_rows() as f64 / self.candidate.rows(problem.fitted_rows(fold)) as f64;
            for (key, value) in carried_over(&trial.chosen, growth) {
                choices.entry(key).or_default().push(value);
            }
        }
        let mut settled = Candidate { sample: None, ..self.candidate.clone() };
        for (key, mut values) in choices {
            values.sort_by(|a, b| a.as_f64().unwrap_or(0.0).total_cmp(&b.as_f64().unwrap_or(0.0)));
            settled.model.values.insert(key, values.swap_remove(values.len() / 2));
        }
        settled
    }
}

/// What still holds with `growth` times the rows. They bear more trees. Far more of them need fewer passes, and a
/// weaker penalty, which is then chosen afresh.
fn carried_over(chosen: &Values, growth: f64) -> impl Iterator<Item = (String, Value)> {
    chosen.iter().filter_map(move |(key, value)| {
        let times = |factor: f64| Some(Value::from(rounded(value.as_f64()? * factor, 3).ceil() as u64));
        let value = match &**key {
            "trees" => times(growth.sqrt().min(2.0))?,
            _ if growth < FAR_MORE_ROWS || key == "learning_rate" => value.clone(),
            "passes" => times(1.0 / growth.sqrt())?,
            _ => return None,
        };
        Some((key.clone(), value))
    })
}

/// The places of each learner's best candidate, the best first.
pub(super) fn leaders(evaluations: &[Evaluation]) -> Vec<usize> {
    let scored = evaluations.iter().enumerate().filter(|(_, evaluation)| evaluation.validated.is_some());
    best_of_each_learner(scored.map(|(place, evaluation)| (place, &evaluation.candidate, evaluation.loss())))
}

/// The evaluations that succeeded: their places, and their candidates with their predictions.
pub(super) fn finishers(evaluations: &[Evaluation]) -> (Vec<usize>, Vec<(&Candidate, ArrayView2<'_, f64>)>) {
    let places = evaluations.iter().enumerate();
    places
        .filter_map(|(place, one)| Some((place, (&one.candidate, one.validated.as_ref()?.predictions.view()))))
        .unzip()
}

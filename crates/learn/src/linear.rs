//! Logistic regression, linear regression and the linear SVM: a weighted sum of the terms, under three losses.

mod calibration;
mod hyperparameters;
mod lbfgs;
mod path;
mod problem;
mod profile;
mod sgd;

use std::marker::PhantomData;

use kindling_numeric::packed;
use kindling_recipe::Result;
use kindling_recipe::learners::{Activation, Solver};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use self::hyperparameters::{Hyperparameters, LinearLearner};
use self::path::RegularizationPath;
use self::problem::{Problem, biases_at_zero};
use crate::design::{Design, InputBuffer, TermKind};
use crate::fitted::{Fit, Predict, by_rows, ensure_valid};
use crate::loss::{EncodedDataset, Loss, TargetEncoding};
use crate::view::{DenseLayer, LearnerView};
use crate::{Coefficient, ColumnKind, Contributions, DataSize, Dataset, RoundLoss, Row, Rows};

/// The solver's past steps, and its working copies.
const BYTES_PER_WEIGHT: u64 = 8 * (2 * lbfgs::MEMORY as u64 + 18);

/// `S` is the settings of the learner that fitted it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Linear<S> {
    #[serde(rename = "design")]
    design: Design,
    #[serde(rename = "answer")]
    encoding: TargetEncoding,
    /// A row for each term, then the scores of the mean row.
    #[serde(rename = "weights", with = "packed")]
    weights: Vec<f64>,
    /// Of each term, in training.
    #[serde(rename = "means", with = "packed")]
    means: Vec<f64>,
    #[serde(rename = "variances", with = "packed")]
    variances: Vec<f64>,
    #[serde(rename = "chosen_penalty")]
    chosen_penalty: Option<f64>,
    #[serde(rename = "history")]
    history: Vec<RoundLoss>,
    #[serde(skip)]
    learner: PhantomData<S>,
}

impl<S: LinearLearner> Fit for Linear<S> {
    type Settings = S;

    fn fit(data: &Dataset, settings: &S, seed: u64, watch: Watcher) -> Result<Self> {
        let encoding = TargetEncoding::of(data);
        let hyperparameters = settings.hyperparameters(encoding);
        let (design, problem) = build_problem(data, encoding, &hyperparameters)?;

        let searching = if hyperparameters.penalty.is_none() { 0.5 } else { 0.0 };
        let (penalty, trial) = match hyperparameters.penalty {
            None => {
                let best =
                    RegularizationPath::new(&problem, data, seed).best(|done| watch(Progress::Share(done * searching)));
                (best.penalty, Some(best))
            }
            Some(penalty) => (penalty, None),
        };

        let mut weights = problem.start();
        let stopping = hyperparameters.stopping(weights.len(), data.len());
        let (mut objectives, mut done) = (Vec::new(), 0.0);
        let after_round = |objective: f64| {
            objectives.push(objective);
            done = stopping.done(&objectives).max(done);
            watch(Progress::Round {
                round: objectives.len() as u32,
                training: encoding.shown(objective),
                validation: None,
            });
            watch(Progress::Share((searching + (1.0 - searching) * done).min(1.0)));
        };
        match hyperparameters.solver {
            Solver::Lbfgs => {
                let rows: Vec<u32> = (0..data.len() as u32).collect();
                problem.solve(&mut weights, &rows, penalty, stopping, after_round);
            }
            Solver::Sgd => {
                weights = sgd::descend(&problem, penalty, hyperparameters.learning_rate, stopping, seed, after_round)?;
            }
        }
        if hyperparameters.loss == Loss::Hinge {
            let trial = trial.unwrap_or_else(|| RegularizationPath::new(&problem, data, seed).try_penalty(penalty));
            calibration::calibrate(&mut weights, &problem, &trial, &encoding.prior_scores(data));
        }
        let history =
            objectives.iter().map(|&value| RoundLoss { training: encoding.shown(value), validation: None }).collect();
        let Problem { means, variances, .. } = problem;
        let chosen_penalty = hyperparameters.penalty.is_none().then_some(penalty);
        Ok(Self { design, encoding, weights, means, variances, chosen_penalty, history, learner: PhantomData })
    }

    fn memory(_: &S, size: DataSize) -> u64 {
        8 * size.cells + 64 * size.rows + BYTES_PER_WEIGHT * size.columns * size.outputs
    }
}

fn build_problem(
    data: &Dataset,
    encoding: TargetEncoding,
    hyperparameters: &Hyperparameters,
) -> Result<(Design, Problem)> {
    let (design, examples) =
        EncodedDataset::new(data, encoding, hyperparameters.loss, encoding.scores(), BYTES_PER_WEIGHT)?;
    let (means, variances) = examples.matrix.moments(&examples.weights);
    let mut penalty_scales = vec![1.0; means.len()];
    for term in if hyperparameters.standardize { Vec::new() } else { design.encoder().terms() } {
        if let TermKind::Number { unit } = term.role {
            penalty_scales[term.index] = 1.0 / unit;
        }
    }
    Ok((design, Problem { examples, means, variances, penalty_scales, l1_share: hyperparameters.l1_share }))
}

impl<S> Linear<S> {
    /// The term after the last has the biases.
    fn weights_of(&self, term: usize) -> &[f64] {
        &self.weights[term * self.encoding.scores()..][..self.encoding.scores()]
    }

    /// How each output changes when a term rises by this much.
    fn effect(&self, term: usize, rise: f64) -> impl Iterator<Item = f64> {
        self.encoding.changes(self.weights_of(term).iter().map(move |weight| weight * rise))
    }
}

impl<S> Predict for Linear<S> {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        let (encoder, mut buffer) = (self.design.encoder(), InputBuffer::default());
        let biases = biases_at_zero(&self.weights, &self.means, self.encoding.scores());
        let mut scores = biases.clone();
        Ok(by_rows(rows, self.encoding.outputs(), |row, prediction| {
            scores.copy_from_slice(&biases);
            encoder.encode(row, &mut buffer).for_each(|term, value| {
                scores
                    .iter_mut()
                    .zip(self.weights_of(term))
                    .for_each(|(sum, weight)| *sum += weight * f64::from(value));
            });
            self.encoding.predict(scores.iter().copied(), prediction);
        }))
    }

    fn view(&self, _: &[ColumnKind]) -> LearnerView<'_> {
        let biases = biases_at_zero(&self.weights, &self.means, self.encoding.scores());
        let weights = self.weights[..self.weights.len() - biases.len()].to_vec();
        let layers = vec![self.encoding.last_layer(DenseLayer { weights, biases })];
        LearnerView::Network {
            terms: self.design.view(),
            layers,
            activation: Activation::Relu,
            link: self.encoding.link(),
        }
    }

    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        self.design.validate(kinds)?;
        let terms = self.design.width();
        ensure_valid(self.encoding.has_outputs(outputs) && self.means.len() == terms && self.variances.len() == terms)?;
        ensure_valid(self.encoding.scores().checked_mul(terms + 1) == Some(self.weights.len()))?;
        let deviations = self.variances.iter().map(|variance| variance.sqrt());
        ensure_valid(self.weights.iter().chain(&self.means).copied().chain(deviations).all(f64::is_finite))
    }

    fn chosen(&self) -> Values {
        self.chosen_penalty.map(|penalty| ("penalty".into(), penalty.into())).into_iter().collect()
    }

    /// Each column's pull away from the mean row, which is its Shapley value if the columns are independent.
    fn contributions(&self, row: Row, kinds: &[ColumnKind]) -> Option<Contributions> {
        let encoder = self.design.encoder();
        let mut gaps: Vec<f64> = self.means.iter().map(|mean| -mean).collect();
        encoder.encode(row, &mut InputBuffer::default()).for_each(|term, value| gaps[term] += f64::from(value));
        let mut values = Array2::zeros((kinds.len(), self.encoding.outputs()));
        for term in encoder.terms() {
            let effects = self.effect(term.index, gaps[term.index]);
            values.row_mut(term.column).iter_mut().zip(effects).for_each(|(value, effect)| *value += effect);
        }
        let base = self.encoding.levels(self.weights_of(self.means.len()).iter().copied()).collect();
        Some(Contributions { base, values, link: self.encoding.link() })
    }

    fn history(&self) -> &[RoundLoss] {
        &self.history
    }

    fn coefficients(&self) -> Option<Vec<Coefficient>> {
        let coefficients = self.design.encoder().terms().into_iter().filter_map(|term| {
            let (level, unit) = match term.role {
                TermKind::Number { unit } => (None, unit),
                TermKind::Level(level) => (Some(level), 1.0),
                TermKind::Missing => return None,
            };
            let per_unit = self.effect(term.index, 1.0 / unit).collect();
            let standardized = self.effect(term.index, self.variances[term.index].sqrt()).collect();
            Some(Coefficient { column: term.column, level, per_unit, standardized })
        });
        Some(coefficients.collect())
    }
}

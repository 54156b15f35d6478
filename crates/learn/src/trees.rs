//! Boosted trees, decision trees and random forests. They differ in how they grow; binning, prediction, explanation
//! and saving are shared.

mod binned;
mod binning;
mod boosting;
mod by_row;
mod cart;
mod codec;
mod decision_tree;
mod ensemble;
mod forest;
mod profile;
mod rule;
mod shap;
mod tree;

use std::marker::PhantomData;

use kindling_recipe::Result;
use kindling_recipe::settings::Values;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use self::ensemble::Ensemble;
use crate::fitted::Predict;
use crate::view::LearnerView;
use crate::{ColumnKind, Contributions, Dataset, RoundLoss, Row, Rows, TreeOutline};

/// Trees grown by the learner whose settings are `S`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "")]
pub(crate) struct Trees<S> {
    #[serde(rename = "ensemble")]
    ensemble: Ensemble,
    #[serde(rename = "chosen")]
    chosen: Values,
    #[serde(rename = "history")]
    history: Vec<RoundLoss>,
    #[serde(skip)]
    learner: PhantomData<S>,
}

impl<S> Trees<S> {
    fn new(ensemble: Ensemble, chosen: Values, history: Vec<RoundLoss>) -> Self {
        Self { ensemble: ensemble.without_unused_bins(), chosen, history, learner: PhantomData }
    }
}

impl<S> Predict for Trees<S> {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        Ok(self.ensemble.predict(rows))
    }

    fn view<'a>(&'a self, kinds: &'a [ColumnKind]) -> LearnerView<'a> {
        self.ensemble.view(kinds)
    }

    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        self.ensemble.validate(kinds, outputs)
    }

    fn chosen(&self) -> Values {
        self.chosen.clone()
    }

    fn contributions(&self, row: Row, kinds: &[ColumnKind]) -> Option<Contributions> {
        Some(shap::contributions(&self.ensemble, row, kinds))
    }

    fn history(&self) -> &[RoundLoss] {
        &self.history
    }

    fn tree_outline(&self, levels: usize) -> Option<TreeOutline> {
        self.ensemble.tree_outline(levels)
    }
}

/// Numbers are learnt in standard deviations from their mean, so that `f32` is enough whatever their unit.
struct Standardized {
    targets: Vec<f64>,
    mean: f64,
    deviation: f64,
}

impl Standardized {
    /// Only a row of next to no weight can lie further out.
    const MAX_Z_SCORE: f64 = 1e6;

    fn new(data: &Dataset) -> Self {
        let mean = data.prior()[0];
        let offsets = (0..data.len()).map(|row| data.target(row) - mean);
        let squares: f64 = offsets.clone().enumerate().map(|(row, offset)| data.weight(row) * offset * offset).sum();
        let deviation = (squares / data.total_weight()).sqrt().max(f64::MIN_POSITIVE);
        let targets = offsets.map(|offset| (offset / deviation).clamp(-Self::MAX_Z_SCORE, Self::MAX_Z_SCORE)).collect();
        Self { targets, mean, deviation }
    }
}

/// The positions to fit on and to score on, for as many folds as it takes to score a few thousand rows.
fn validation_folds(data: &Dataset, seed: u64) -> Vec<(Vec<u32>, Vec<u32>)> {
    const ENOUGH_ROWS: usize = 2500;
    let parts = if data.len() < 100_000 { 5 } else { 10 };
    let mut folds = data.folds(parts, seed);
    folds.truncate((ENOUGH_ROWS * parts).div_ceil(data.len()));
    folds
}

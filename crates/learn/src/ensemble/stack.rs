//! The super learner (van der Laan, Polley and Hubbard, 2007): a meta-learner learns how to combine its members from
//! their predictions for rows that they were not fitted to.

use kindling_numeric::random::child_seed;
use kindling_recipe::learners::{Learner, MetaLearner, NeuralNetSettings, StackSettings};
use kindling_recipe::progress::Watcher;
use kindling_recipe::{Catalogue, Part, Result, ensure};
use ndarray::{Array1, Array2, s};
use serde::{Deserialize, Serialize};

use super::{FitSequence, best_weights, check_nesting, memory_of};
use crate::fitted::{Fit, Predict, ensure_valid, within_memory};
use crate::profile::{DataShape, LearnerProfile, Tags};
use crate::view::LearnerView;
use crate::{ColumnKind, Contributions, DataSize, Dataset, Features, Fitted, LinkFunction, Row, Rows, Targets};

const MAX_MEMBERS: usize = 50;
/// A fit to all rows also chooses its settings, which the folds then reuse.
const FIRST_FIT_WORK: f64 = 2.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stack {
    #[serde(rename = "members")]
    members: Vec<StackMember>,
    /// The neural meta-learner. Without it, the prediction is the members' weighted average.
    #[serde(rename = "network")]
    network: Option<MetaModel>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StackMember {
    #[serde(rename = "fitted")]
    pub fitted: Fitted,
    /// Its share of the weighted average. Under a neural meta-learner, the share that it would have had.
    #[serde(rename = "weight")]
    pub weight: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct MetaModel {
    #[serde(rename = "fitted")]
    fitted: Fitted,
    /// Its columns are `(prediction - origin) / unit`, so that `f32` can hold them.
    #[serde(rename = "origin")]
    origin: f64,
    #[serde(rename = "unit")]
    unit: f64,
}

/// The settings' members, or a few that err in different ways. Trees are slow and weak on words, so they join
/// learners of words only for the sake of other columns.
fn parts(settings: &StackSettings, is_classes: bool, features: Option<&Features>) -> Vec<Part> {
    let linear = if is_classes { "logistic" } else { "linear" };
    let mut defaults = vec!["boosted_trees", "random_forest", linear];
    if let Some(features) = features.filter(|features| features.words() > 0) {
        defaults = vec![linear, "linear_svm"];
        defaults.extend(is_classes.then_some("naive_bayes"));
        defaults.extend((features.first_word() > 0).then_some("boosted_trees"));
    }
    if settings.members.is_empty() { defaults.into_iter().map(Part::new).collect() } else { settings.members.clone() }
}

impl Stack {
    /// The weights are above 0.
    pub(crate) fn average(members: Vec<(Fitted, f64)>) -> Self {
        let total: f64 = members.iter().map(|(_, weight)| weight).sum();
        let members =
            members.into_iter().map(|(fitted, weight)| StackMember { fitted, weight: weight / total }).collect();
        Self { members, network: None }
    }

    pub(crate) fn members(&self) -> &[StackMember] {
        &self.members
    }

    fn weighted_members(&self) -> impl Iterator<Item = &StackMember> {
        self.members.iter().filter(|member| member.weight > 0.0)
    }
}

impl LearnerProfile for StackSettings {
    fn tags(&self) -> Tags {
        Tags { interpolates: true, ..Tags::default() }
    }

    fn cost(&self, shape: DataShape, rows: f64) -> f64 {
        let given: f64 = self.members.iter().map(|member| shape.cost(member, rows)).sum();
        let costliest = Part::new(if shape.terms > 0.0 { "linear_svm" } else { "boosted_trees" });
        5.0 * if given > 0.0 { given } else { 1.5 * shape.cost(&costliest, rows) }
    }
}

impl Fit for Stack {
    type Settings = StackSettings;

    fn fit(data: &Dataset, settings: &StackSettings, seed: u64, watch: Watcher) -> Result<Self> {
        let parts = parts(settings, data.classes().is_some(), Some(data.features()));
        ensure!(parts.len() <= MAX_MEMBERS, "A stack can have {MAX_MEMBERS} members, and this has {}.", parts.len());
        check_nesting(&parts, 1)?;
        let folds = data.folds(settings.folds as usize, seed);
        let is_neural = settings.meta_learner == MetaLearner::Neural;
        let total = parts.len() as f64 * (FIRST_FIT_WORK + folds.len() as f64) + f64::from(is_neural);
        let mut sequence = FitSequence { done: 0.0, total, watch };

        let (mut fits, mut predictions) = (Vec::new(), Vec::new());
        for (place, part) in (1..).zip(&parts) {
            let (fitted, unseen) = fit_member(part, data, &folds, child_seed(seed, place), &mut sequence)
                .map_err(|error| error.within(format!("Member {place} of the stack")))?;
            fits.push(fitted);
            predictions.push(unseen);
        }
        let weights = best_weights(&predictions, data)?;
        let members = fits.into_iter().zip(weights).map(|(fitted, weight)| StackMember { fitted, weight }).collect();
        let network = is_neural.then(|| MetaModel::fit(&predictions, data, seed, &mut sequence)).transpose()?;
        Ok(Self { members, network })
    }

    fn memory(settings: &StackSettings, size: DataSize) -> u64 {
        let parts = parts(settings, size.outputs > 1, None);
        let fits = parts.iter().map(|part| memory_of(part, size));
        let kept = fits.clone().fold(0, |sum: u64, fit| sum.saturating_add(fit / 4));
        let predictions =
            16 * size.rows * size.outputs * parts.len() as u64 + 4 * size.rows * u64::from(settings.folds);
        fits.max().unwrap_or(0).saturating_add(kept).saturating_add(predictions)
    }
}

/// The member fitted to all rows, and its out-of-fold predictions.
fn fit_member(
    part: &Part,
    data: &Dataset,
    folds: &[(Vec<u32>, Vec<u32>)],
    seed: u64,
    sequence: &mut FitSequence,
) -> Result<(Fitted, Array2<f64>)> {
    let fitted = sequence.fit(&Learner::from_part(part)?, data, seed, FIRST_FIT_WORK)?;
    let mut settled = part.clone();
    settled.values.extend(fitted.chosen());
    let settled = Learner::from_part(&settled)?;
    let mut unseen = Array2::zeros((data.len(), data.outputs()));
    for (fold, (learnt, scored)) in (0..).zip(folds) {
        let model = sequence.fit(&settled, &data.subset(learnt), child_seed(seed, fold), 1.0)?;
        let predictions = model.predict(data.subset(scored).rows())?;
        scored.iter().zip(predictions.rows()).for_each(|(&row, values)| unseen.row_mut(row as usize).assign(&values));
    }
    Ok((fitted, unseen))
}

impl MetaModel {
    fn fit(predictions: &[Array2<f64>], data: &Dataset, seed: u64, sequence: &mut FitSequence) -> Result<Self> {
        let rows = || 0..data.len();
        let labels: Vec<u32> = rows().map(|row| data.label(row) as u32).collect();
        let (numbers, weights): (Vec<f64>, Vec<f64>) = rows().map(|row| (data.target(row), data.weight(row))).unzip();
        let (targets, origin, unit) = match data.classes() {
            Some(count) => (Targets::Classes { labels: &labels, count }, 0.0, 1.0),
            None => {
                let mean = data.prior()[0];
                (Targets::Numbers(&numbers), mean, numbers.iter().map(|y| (y - mean).abs()).fold(1e-300, f64::max))
            }
        };
        let features = side_by_side(predictions, origin, unit)?;
        let settings = NeuralNetSettings { layers: vec![32], dropout: 0.0, ..Default::default() };
        let data = Dataset::new(&features, targets)?.weighted(&weights)?;
        Ok(Self { fitted: sequence.fit(&Learner::NeuralNet(settings), &data, seed, 1.0)?, origin, unit })
    }
}

fn side_by_side(predictions: &[Array2<f64>], origin: f64, unit: f64) -> Result<Features> {
    let (rows, outputs) = predictions[0].dim();
    let mut cells = Array2::zeros((rows, outputs * predictions.len()));
    for (member, values) in predictions.iter().enumerate() {
        let mut own = cells.slice_mut(s![.., member * outputs..(member + 1) * outputs]);
        own.zip_mut_with(values, |cell, value| *cell = ((value - origin) / unit) as f32);
    }
    Features::dense(cells, vec![ColumnKind::Number; outputs * predictions.len()])
}

impl Predict for Stack {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        let outputs = self.members[0].fitted.outputs();
        if let Some(MetaModel { fitted, origin, unit }) = &self.network {
            within_memory("The stack", 12 * rows.len() as u64 * outputs as u64 * self.members.len() as u64)?;
            let predictions = self.members.iter().map(|member| member.fitted.predict(rows));
            return fitted.predict(side_by_side(&predictions.collect::<Result<Vec<_>>>()?, *origin, *unit)?.all());
        }
        let mut average = Array2::zeros((rows.len(), outputs));
        for member in self.weighted_members() {
            average.scaled_add(member.weight, &member.fitted.predict(rows)?);
        }
        // Rounding may carry a certainty past 1.
        Ok(if outputs > 1 { average.mapv_into(|chance: f64| chance.min(1.0)) } else { average })
    }

    fn view(&self, _: &[ColumnKind]) -> LearnerView<'_> {
        match self.network {
            Some(MetaModel { ref fitted, origin, unit }) => {
                LearnerView::Stacked { members: &self.members, meta: fitted, origin, unit }
            }
            None => LearnerView::Average(&self.members),
        }
    }

    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        let total: f64 = self.members.iter().map(|member| member.weight).sum();
        ensure_valid((total - 1.0).abs() < 1e-6 && self.members.iter().all(|member| member.weight >= 0.0))?;
        ensure_valid(self.network.is_none() || self.members.len() <= MAX_MEMBERS)?;
        self.members.iter().try_for_each(|member| member.fitted.validate(kinds, outputs))?;
        let columns = || vec![ColumnKind::Number; outputs * self.members.len()];
        self.network.iter().try_for_each(|meta| meta.fitted.validate(&columns(), outputs))
    }

    /// The weighted average of the members' contributions, if all of them can say.
    fn contributions(&self, row: Row, kinds: &[ColumnKind]) -> Option<Contributions> {
        let outputs = self.members[0].fitted.outputs();
        let (mut base, mut values) = (Array1::zeros(outputs), Array2::zeros((kinds.len(), outputs)));
        if self.network.is_some() {
            return None;
        }
        for member in self.weighted_members() {
            let own = member.fitted.predictor().contributions(row, kinds)?.after_link();
            base.scaled_add(member.weight, &Array1::from(own.base));
            values.scaled_add(member.weight, &own.values);
        }
        Some(Contributions { base: base.to_vec(), values, link: LinkFunction::Identity })
    }
}

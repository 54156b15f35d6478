//! Training rows as a learner takes them.

use kindling_features::{Pipeline, TrainingRows};
use kindling_learn::{Dataset, Features, Fitted, spread_labels};
use kindling_recipe::learners::Learner;
use kindling_recipe::progress::Watcher;
use kindling_recipe::{Catalogue, Part, Result};
use kindling_task_common::evaluate::{GroundTruth, MetricScores, TrueValues, evenly_spaced};

use super::labelled::LabelledRows;
use super::problem::{Problem, SeedUse};

/// How many of its training rows a model is scored on, to see how much it has memorised.
const TRAINING_SAMPLE: usize = 1000;

pub(super) struct PreparedRows {
    pub pipeline: Pipeline,
    pub features: Features,
    answers: GroundTruth,
    /// The rows with a true label come first.
    labelled: usize,
}

impl PreparedRows {
    /// Fits the feature steps to `data`, and spreads its labels, and no others, to the `unlabelled` rows.
    pub(super) fn new(problem: &Problem, steps: &[Part], data: &LabelledRows, unlabelled: &[u32]) -> Result<Self> {
        let pipeline = Pipeline::fit(steps, &training(problem, data))?;
        let features = pipeline.transform(&data.table, &[&data.rows, unlabelled].concat())?;
        let mut answers = data.answers.clone();
        if let (TrueValues::Classes { labels, .. }, [_, ..]) = (&mut answers.truth, unlabelled) {
            let mut weights: Vec<f64> = (0..data.len()).map(|place| data.answers.weight(place)).collect();
            let column = problem.options.weight.as_ref().map(|name| data.table.column(&name.0)).transpose()?;
            weights.extend(unlabelled.iter().map(|&row| column.map_or(1.0, |column| column.number(row as usize))));
            let known: Vec<_> = labels.iter().copied().map(Some).chain(unlabelled.iter().map(|_| None)).collect();
            let found = spread_labels(features.all(), &known, Some(&weights), problem.seed(SeedUse::Fit), &mut |_| {})?;
            *labels = found.iter().map(|one| one.map_or(0, |one| one.label)).collect();
            // A borrowed label counts only as much as it is certain.
            weights.iter_mut().zip(found).for_each(|(weight, one)| *weight *= one.map_or(0.0, |one| one.confidence));
            answers.weights = Some(weights);
        }
        Ok(Self { pipeline, features, answers, labelled: data.len() })
    }

    pub(super) fn fit(&self, problem: &Problem, model: &Part, seed: u64, watch: Watcher) -> Result<Fitted> {
        let weights = problem.fitting_weights(&self.answers);
        let mut data = Dataset::new(&self.features, self.answers.targets())?;
        if let Some(weights) = &weights {
            data = data.weighted(weights)?;
        }
        Fitted::fit(&Learner::from_part(model)?, &data, seed, watch)
    }

    /// How a model does on rows that it learnt from.
    pub(super) fn own_scores(&self, fitted: &Fitted) -> Result<MetricScores> {
        let seen: Vec<u32> = evenly_spaced(self.labelled, TRAINING_SAMPLE).map(|place| place as u32).collect();
        Ok(MetricScores::of(&self.answers.take(&seen), fitted.predict(self.features.select(&seen))?.view()))
    }
}

pub(super) fn training<'a>(problem: &'a Problem, data: &'a LabelledRows) -> TrainingRows<'a> {
    TrainingRows {
        table: &data.table,
        inputs: &problem.columns.inputs,
        rows: &data.rows,
        target: &problem.recipe.target,
        task: problem.recipe.task,
        seed: problem.seed(SeedUse::Fit),
    }
}

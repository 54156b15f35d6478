//! A fitted pipeline with its fitted learner: raw rows go in, and predictions come out.

pub(crate) mod marks;
mod reasons;
mod score;
mod trial;

use std::collections::{HashMap, HashSet};

use kindling_features::cells::every_row;
use kindling_features::checks::{check_memory, ensure_valid};
use kindling_features::past::LagFeatures;
use kindling_features::summary::InputSummary;
use kindling_features::{Pipeline, TrainingRows, picture};
use kindling_learn::Fitted;
use kindling_recipe::model::{ImageInputs, ModelCard, Trial};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Report;
use kindling_recipe::words::{plural, quoted, quoted_list};
use kindling_recipe::{Result, Task, ensure};
use kindling_runtime::{Answering, ModelView, Stored, TaskModel};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::evaluate::Classes;
use ndarray::{Array2, Axis};
use serde::{Deserialize, Serialize};

/// What a model is made from.
pub(crate) struct PredictorParts<'a> {
    /// What the pipeline was fitted on.
    pub training: &'a TrainingRows<'a>,
    pub expected: &'a Expected,
    pub pipeline: Pipeline,
    pub fitted: Fitted,
    /// "Boosted trees".
    pub learner: &'a str,
    /// In the order of the learner's outputs. Empty for regression.
    pub classes: Vec<String>,
    /// With two classes: the one that the threshold is about.
    pub positive: usize,
    /// `None` is one half.
    pub threshold: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Predictor {
    #[serde(rename = "target")]
    target: String,
    #[serde(rename = "learner")]
    learner: String,
    #[serde(rename = "trained_rows")]
    trained_rows: u32,
    #[serde(rename = "expected")]
    expected: Expected,
    #[serde(rename = "pipeline")]
    pub pipeline: Pipeline,
    #[serde(rename = "fitted")]
    pub fitted: Fitted,
    #[serde(rename = "classes")]
    classes: Vec<String>,
    #[serde(rename = "positive")]
    positive: u32,
    #[serde(rename = "threshold")]
    threshold: Option<f64>,
    /// One for each of the pipeline's inputs, those that matter most first.
    #[serde(rename = "summaries")]
    pub summaries: Vec<InputSummary>,
    #[serde(rename = "picture")]
    picture: Option<ImageInputs>,
    /// Makes the inputs that come from a file's earlier rows.
    #[serde(rename = "past", default, skip_serializing_if = "LagFeatures::is_empty")]
    pub past: LagFeatures,
}

impl Predictor {
    pub fn new(trained: PredictorParts) -> Result<Self> {
        let PredictorParts { training, expected, pipeline, fitted, learner, classes, positive, threshold } = trained;
        let inputs = pipeline.inputs().iter().map(|input| (input.name.clone(), input.kind));
        let target = (training.target.to_owned(), training.table.column(training.target)?.kind());
        let two_classes = classes.len() == 2;
        let model = Self {
            target: training.target.into(),
            learner: learner.into(),
            trained_rows: training.rows.len() as u32,
            expected: Expected { types: inputs.chain([target]).collect(), ..expected.clone() },
            summaries: InputSummary::of_all(pipeline.inputs(), training.table, training.rows)?,
            picture: picture::find_picture(training.table, training.target),
            pipeline,
            fitted,
            classes,
            positive: if two_classes { positive as u32 } else { 0 },
            threshold: threshold.filter(|_| two_classes),
            past: LagFeatures::default(),
        };
        model.validate()?;
        Ok(model)
    }

    pub fn looking_back(mut self, past: LagFeatures) -> Self {
        self.past = past.read_by(self.pipeline.inputs());
        self.expected.types.extend(self.past.sources().into_iter().map(|source| (source.name, source.kind)));
        self
    }

    /// What a file must have.
    fn needed_columns(&self) -> Vec<String> {
        let inputs = self.summaries.iter().map(|summary| summary.name.clone());
        let mut needed: Vec<String> = inputs.filter(|input| self.past.names().all(|made| made != input)).collect();
        for source in self.past.sources() {
            needed.extend(Some(source.name).filter(|name| *name != self.target && !needed.contains(name)));
        }
        needed
    }

    /// Puts these inputs first on the card. The others keep their order.
    pub fn rank_inputs(&mut self, most_important_first: &[String]) {
        let ranks: HashMap<&String, usize> = most_important_first.iter().zip(0..).collect();
        self.summaries.sort_by_key(|summary| ranks.get(&summary.name).copied().unwrap_or(usize::MAX));
    }

    /// For each row, the probability of each class or the number. Only one batch's features exist at a time.
    fn outputs(&self, inputs: &Table) -> Result<Array2<f64>> {
        let (rows, width) = (inputs.rows(), self.classes.len().max(1));
        check_memory(rows as u64 * width as u64 * 8, || format!("The predictions for {}", plural(rows, "row")))?;
        let mut outputs = Array2::zeros((rows, width));
        let batch = self.pipeline.batch_rows();
        for (rows, mut out) in every_row(rows).chunks(batch).zip(outputs.axis_chunks_iter_mut(Axis(0), batch)) {
            out.assign(&self.fitted.predict(self.pipeline.transform(inputs, rows)?.all())?);
        }
        Ok(outputs)
    }

    fn tabulate(&self, outputs: &Array2<f64>) -> Result<Table> {
        let Some(classes) = self.classes() else {
            return Table::new(vec![Column::from_numbers("prediction", outputs.column(0).to_vec())]);
        };
        let answers = classes.decide(outputs.view()).into_iter().map(|class| Some(&*self.classes[class as usize]));
        let mut columns = vec![Column::from_texts("prediction", ColumnType::Category, answers)];
        for (class, probabilities) in self.classes.iter().zip(outputs.columns()) {
            columns.push(Column::from_numbers(format!("probability_{class}"), probabilities.to_vec()));
        }
        Table::new(columns)
    }

    pub fn classes(&self) -> Option<Classes> {
        let (positive, threshold) = (self.positive as usize, self.threshold);
        (!self.classes.is_empty()).then(|| Classes { names: self.classes.clone(), positive, threshold })
    }
}

impl Stored for Predictor {
    const KIND: &'static str = "predictor";
}

impl TaskModel for Predictor {
    fn card(&self) -> ModelCard {
        let scoring = format!(
            "It needs the columns {}, in any order. If it also has {}, you will see how often the model is right.",
            quoted_list(self.needed_columns()),
            quoted(&self.target)
        );
        ModelCard {
            task: if self.classes.is_empty() { Task::Regress } else { Task::Classify },
            target: self.target.clone(),
            learner: self.learner.clone(),
            trained_rows: self.trained_rows as usize,
            classes: self.classes.clone(),
            threshold: (self.classes.len() == 2).then(|| self.threshold.unwrap_or(0.5)),
            inputs: self.summaries.iter().map(|summary| summary.input(&self.expected)).collect(),
            image: self.picture.clone(),
            scoring,
            tools: Vec::new(),
        }
    }

    fn expected(&self) -> Expected {
        self.expected.clone()
    }

    fn scores_rows_alone(&self) -> bool {
        self.past.is_empty()
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        self.score_rows(table)
    }

    fn try_row(&self, fields: &[(String, String)]) -> Result<Trial> {
        self.trial(fields)
    }

    fn with_threshold(&self, threshold: f64) -> Result<Box<dyn TaskModel>> {
        ensure!(self.classes.len() == 2, "Only a model of two classes has a threshold.");
        ensure!((0.0..=1.0).contains(&threshold), "A threshold is a probability, from 0 to 1, but it is {threshold}.");
        Ok(Box::new(Self { threshold: Some(threshold), ..self.clone() }))
    }

    fn view(&self) -> Option<ModelView<'_>> {
        let Self { pipeline, summaries, past, fitted, classes, .. } = self;
        let (positive, threshold) = (self.positive as usize, self.threshold.unwrap_or(0.5));
        Some(ModelView {
            pipeline,
            summaries,
            answering: Answering::Predict { past, fitted, classes, positive, threshold },
        })
    }

    fn validate(&self) -> Result<()> {
        self.pipeline.validate()?;
        self.past.validate()?;
        ensure_valid(self.classes.len() != 1 && self.positive < 2)?;
        ensure_valid(
            self.threshold.is_none_or(|threshold| self.classes.len() == 2 && (0.0..=1.0).contains(&threshold)),
        )?;
        let summarised: HashSet<_> = self.summaries.iter().map(|summary| (&summary.name, summary.kind)).collect();
        let inputs = self.pipeline.inputs();
        ensure_valid(self.summaries.len() == inputs.len() && self.summaries.iter().all(InputSummary::is_valid))?;
        ensure_valid(inputs.iter().all(|input| summarised.contains(&(&input.name, input.kind))))?;
        ensure_valid(self.picture.as_ref().is_none_or(picture::is_valid))?;
        self.fitted.validate(&self.pipeline.kinds(), self.classes.len().max(1))
    }
}

#[cfg(test)]
mod tests;

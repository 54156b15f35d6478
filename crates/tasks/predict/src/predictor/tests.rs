mod files;
mod fixtures;
mod lags;
mod scoring;
mod texts;
mod trying;

use kindling_features::labels;
use kindling_learn::{Dataset, Targets};
use kindling_recipe::learners::Learner;
use kindling_recipe::{Catalogue, Part};
use kindling_runtime::SavedModel;
use kindling_testing::data::{inputs_of, people};

use super::*;

/// A model of `class` or of `spend`.
fn train(table: &Table, task: Task, steps: &[Part], learner: &Part) -> Predictor {
    let target = if task == Task::Classify { "class" } else { "spend" };
    let (inputs, rows, answers) = (inputs_of(table), every_row(table.rows()), table.column(target).unwrap());
    let training = TrainingRows { table, inputs: &inputs, rows: &rows, target, task, seed: 1 };
    let pipeline = Pipeline::fit(steps, &training).unwrap();
    let features = pipeline.transform(table, &rows).unwrap();

    let mut classes = answers.categories().map_or(Vec::new(), |categories| categories.levels().to_vec());
    classes.sort();
    let (codes, numbers) = (labels::places(&classes, answers, &rows), answers.numbers());
    let codes: Vec<u32> = codes.into_iter().flatten().collect();
    let targets = match task {
        Task::Classify => Targets::Classes { labels: &codes, count: classes.len() },
        _ => Targets::Numbers(&numbers),
    };
    let learner = Learner::from_part(learner).unwrap();
    let fitted = Fitted::fit(&learner, &Dataset::new(&features, targets).unwrap(), 1, &mut |_| {}).unwrap();
    let (expected, learner) = (&Expected::default(), learner.label());
    Predictor::new(PredictorParts {
        training: &training,
        expected,
        pipeline,
        fitted,
        learner,
        classes,
        positive: 0,
        threshold: None,
    })
    .unwrap()
}

fn open(file: &[u8]) -> Result<SavedModel> {
    SavedModel::from_bytes(file, crate::RUNNER.model)
}

impl Predictor {
    fn to_bytes(&self) -> Result<Vec<u8>> {
        SavedModel::new(self.clone()).to_bytes()
    }

    fn predict(&self, table: &Table) -> Result<Table> {
        Ok(self.score(table)?.0)
    }
}

fn classifier() -> Predictor {
    train(&people(400, 1), Task::Classify, &[], &Part::new("logistic").with("penalty", 0.01))
}

fn regressor() -> Predictor {
    train(&people(400, 1), Task::Regress, &[], &Part::new("linear").with("penalty", 0))
}

/// The table with this column in place of its namesake.
fn with(table: &Table, changed: Column) -> Table {
    let pick = |column: &Column| if column.name() == changed.name() { changed.clone() } else { column.clone() };
    Table::new(table.columns().iter().map(pick).collect()).unwrap()
}

fn without(table: &Table, names: &[&str]) -> Table {
    Table::new(table.columns().iter().filter(|column| !names.contains(&column.name())).cloned().collect()).unwrap()
}

mod editor;
mod ending;
mod every_step;
mod formulas;
mod reference;
mod texts;

use kindling_learn::Features;
use kindling_recipe::read::ColumnType;
use kindling_recipe::{Part, Result, Task};
use kindling_table::{Column, Table};
use kindling_testing::data::*;
use serde_json::{Value, json};

use super::{Pipeline, TrainingRows};
use crate::cells::every_row;

fn fit_on(steps: &[Part], table: &Table, rows: &[u32]) -> Result<Pipeline> {
    let inputs = inputs_of(table);
    Pipeline::fit(steps, &TrainingRows { table, inputs: &inputs, rows, target: "class", task: Task::Classify, seed: 1 })
}

fn fit(steps: Value, table: &Table) -> Pipeline {
    fit_on(&parts(steps), table, &every_row(table.rows())).unwrap()
}

fn refusal(steps: Value, table: &Table) -> String {
    fit_on(&parts(steps), table, &every_row(table.rows())).unwrap_err().message
}

fn transform(pipeline: &Pipeline, table: &Table) -> Features {
    pipeline.transform(table, &every_row(table.rows())).unwrap()
}

fn names(pipeline: &Pipeline) -> Vec<&str> {
    pipeline.features().iter().map(|feature| feature.name()).collect()
}

/// Each feature's cells in words: "Oslo|missing|Rome".
fn described(pipeline: &Pipeline, table: &Table) -> Vec<String> {
    let features = transform(pipeline, table);
    let cells = |(column, feature): (usize, &super::Feature)| {
        features.all().iter().map(|row| feature.describe(row.get(column))).collect::<Vec<_>>().join("|")
    };
    pipeline.features().iter().enumerate().map(cells).collect()
}

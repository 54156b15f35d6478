//! What the tests of every task share.

mod conformance;
pub mod data;

use std::ops::{ControlFlow, Deref};

use kindling_io::{Bytes, read};
use kindling_recipe::read::{Format, ReadOptions, Reading};
use kindling_recipe::report::{Figure, Report};
use kindling_recipe::{Recipe, Result};
use kindling_runtime::{JobRunner, Outcome, Plan, Runner, SavedModel, Study};
use kindling_table::Table;

pub use self::conformance::{check_model, disturb};

pub fn table(text: &str) -> Table {
    read_as(text.as_bytes(), &ReadOptions::default())
}

/// A basket or a path on each line.
pub fn lists(text: &str) -> Table {
    read_as(text.as_bytes(), &ReadOptions { format: Some(Format::Items), ..ReadOptions::default() })
}

pub fn cells(table: &Table, name: &str) -> Vec<String> {
    (0..table.rows()).map(|row| table.column(name).unwrap().text(row).unwrap_or_default().into()).collect()
}

fn read_as(content: &[u8], options: &ReadOptions) -> Table {
    read(&[&Bytes::new("data.csv", content)], options, &mut |_| {}).unwrap().0
}

/// `keys` is a recipe without its version and data.
pub fn study(table: &Table, mut keys: serde_json::Value) -> Study {
    (keys["version"], keys["data"]) = (1.into(), "data.csv".into());
    let recipe = Recipe::from_json(&keys.to_string()).unwrap();
    Study::new(recipe, table.clone(), Reading::default())
}

/// Does the jobs of each round backwards on two job runners, as a pool of workers might.
pub fn run_with(runner: Runner, study: &Study) -> Result<TestRun> {
    let (mut plan, mut workers) = (Plan::new(runner, study)?, [(); 2].map(|()| JobRunner::new(runner, study.clone())));
    loop {
        for (ticket, job) in plan.next_jobs().into_iter().rev() {
            plan.accept(ticket.id, workers[ticket.id as usize % 2].run(&job, &mut |_| ControlFlow::Continue(())))?;
        }
        if let Some(outcome) = plan.finish()? {
            // JSON has no NaN, so a report that holds one does not come back.
            let stored: Report = serde_json::from_slice(&serde_json::to_vec(&outcome.report).unwrap()).unwrap();
            assert_eq!(stored, outcome.report);
            return Ok(TestRun { runner, outcome });
        }
    }
}

#[derive(Debug)]
pub struct TestRun {
    runner: Runner,
    outcome: Outcome,
}

impl Deref for TestRun {
    type Target = Outcome;

    fn deref(&self) -> &Outcome {
        &self.outcome
    }
}

impl TestRun {
    pub fn open_model(&self) -> SavedModel {
        SavedModel::from_bytes(self.model.as_ref().unwrap(), self.runner.model).unwrap()
    }

    pub fn table(&self, file: &str) -> Table {
        self.outcome.table(file).unwrap_or_else(|| panic!("no table {file}")).clone()
    }

    pub fn metric(&self, key: &str) -> f64 {
        self.report.metrics[key].as_f64().unwrap()
    }

    pub fn warns(&self, code: &str) -> bool {
        self.report.warnings.iter().any(|warning| warning.code == code)
    }

    pub fn figure(&self, title: &str) -> Figure {
        let block = self.report.blocks().into_iter().find(|block| block.title == title);
        block.unwrap_or_else(|| panic!("no block {title}")).figure
    }
}

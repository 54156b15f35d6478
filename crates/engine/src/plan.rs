//! A run as a resumable plan: it offers jobs, accepts their results, and at last finishes.
//!
//! A worker cannot wait for another, so nothing here blocks. Each task supplies a [`Schedule`] and a [`Bench`].

use std::collections::BTreeMap;

use kindling_learn::packed;
use kindling_recipe::progress::{JobTicket, Watcher};
use kindling_recipe::read::Reading;
use kindling_recipe::report::Report;
use kindling_recipe::{Error, Recipe, Result, bail};
use kindling_table::{Expected, Table};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Outcome;
use crate::model::origin::Origin;
use crate::tasks::runner;

/// All that a run reads.
#[derive(Clone, Debug)]
pub struct Study {
    pub recipe: Recipe,
    pub table: Table,
    /// The table that [`Recipe::second_table`] names.
    pub second: Option<Table>,
    /// How `table` was read.
    pub reading: Reading,
}

impl Study {
    pub fn new(recipe: Recipe, table: Table, reading: Reading) -> Self {
        Self { recipe, table, second: None, reading }
    }

    /// How to read another file like `table`.
    pub fn expected(&self) -> Expected {
        Expected::new(&self.table, &self.reading)
    }
}

/// A job as its task describes it.
pub(crate) struct Order {
    pub label: String,
    /// In any unit that the task keeps to.
    pub work: f64,
    pub job: Vec<u8>,
}

/// A task's choice of what to do next. It may depend on results, but never on the order in which they came.
pub(crate) trait Schedule: Send {
    /// The jobs that have become ready. They are numbered from 0, in the order of their offering.
    fn take_ready(&mut self) -> Vec<Order>;

    /// The work of the jobs that are not ready yet.
    fn work_ahead(&self) -> f64;

    fn accept(&mut self, job: usize, outcome: Result<Vec<u8>>) -> Result<()>;

    fn interim(&self) -> Option<Report>;

    fn finish(&mut self) -> Option<Outcome>;

    /// Fills in what it chose, where the report's metrics do not say.
    fn settle(&self, _origin: &mut Origin) {}
}

/// A task's way of doing its jobs.
pub(crate) trait Bench: Send {
    fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>>;
}

/// Decides the jobs of a run and gathers their results. Its methods are quick: the heavy work is in the jobs.
pub struct Plan {
    study: Study,
    schedule: Box<dyn Schedule>,
    offered: u32,
    /// The share of each job that is being done.
    running: BTreeMap<u32, f64>,
    done: f64,
}

impl Plan {
    /// Checks the recipe against the table.
    pub fn new(study: &Study) -> Result<Self> {
        study.recipe.check()?;
        let schedule = (runner(study.recipe.task).schedule)(study)?;
        Ok(Self { study: study.clone(), schedule, offered: 0, running: BTreeMap::new(), done: 0.0 })
    }

    /// The jobs that have become ready, each offered once. They are best started in this order.
    pub fn next_jobs(&mut self) -> Vec<(JobTicket, Vec<u8>)> {
        let orders = self.schedule.take_ready();
        let work = orders.iter().map(|order| order.work).sum::<f64>() + self.schedule.work_ahead();
        let unshared = (1.0 - self.done - self.running.values().sum::<f64>()).max(0.0);
        let offer = |order: Order| {
            let ticket = JobTicket { id: self.offered, label: order.label, share: unshared * order.work / work };
            self.running.insert(ticket.id, ticket.share);
            self.offered += 1;
            (ticket, order.job)
        };
        orders.into_iter().map(offer).collect()
    }

    /// Takes the outcome of a job, in any order. An error means that the run cannot go on.
    pub fn accept(&mut self, id: u32, outcome: Result<Vec<u8>>) -> Result<()> {
        let Some(share) = self.running.remove(&id) else { bail!("Job {id} is not one that the run is waiting for.") };
        self.done = (self.done + share).min(1.0);
        self.schedule.accept(id as usize, outcome)
    }

    /// The share of the whole that is in accepted jobs. It never falls.
    pub fn done(&self) -> f64 {
        self.done
    }

    /// What is known so far, once there is something to show.
    pub fn interim(&self) -> Option<Report> {
        self.schedule.interim()
    }

    /// The outcome, once no job is left. It is handed over once.
    pub fn finish(&mut self) -> Option<Outcome> {
        let mut outcome = self.schedule.finish()?;
        if let Some(file) = &mut outcome.model
            && let Ok(mut origin) = Origin::of(&self.study, &outcome.report.metrics)
        {
            self.schedule.settle(&mut origin);
            origin.add_to(file);
        }
        Some(outcome)
    }
}

/// Does the jobs of one study. Each worker or thread has its own.
pub struct Workbench {
    study: Study,
    /// Set up by the first job, which can report a failure.
    bench: Option<Box<dyn Bench>>,
}

impl Workbench {
    pub fn new(study: Study) -> Self {
        Self { study, bench: None }
    }

    pub fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>> {
        let bench = match &mut self.bench {
            Some(bench) => bench,
            unset => unset.insert((runner(self.study.recipe.task).bench)(&self.study)?),
        };
        bench.run(job, watch)
    }
}

/// A message inside another, which is passed on unread.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Encoded(#[serde(with = "packed")] pub Vec<u8>);

pub(crate) fn encode(message: &impl Serialize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ciborium::into_writer(message, &mut bytes).map_err(garbled)?;
    Ok(bytes)
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    ciborium::from_reader(bytes).map_err(garbled)
}

fn garbled(error: impl std::fmt::Display) -> Error {
    Error::new(format!("A part of the work could not be passed between workers ({error}). Train again."))
}

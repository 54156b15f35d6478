//! A run as a resumable plan: it offers jobs, accepts their results, and at last finishes.
//!
//! A worker cannot wait for another, so nothing here blocks. Each task supplies a [`Scheduler`] and a [`Executor`].

use std::collections::BTreeMap;

use kindling_recipe::progress::{Controller, JobTicket, Watcher, controlled};
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::{ErrorKind, Result, bail};
use kindling_table::Table;

use crate::{ModelKind, Origin, Outcome, Study};

/// The code of one task. Each task's crate has one, as `RUNNER`.
#[derive(Clone, Copy, Debug)]
pub struct Runner {
    pub scheduler: fn(&Study) -> Result<Box<dyn Scheduler>>,
    pub executor: fn(&Study) -> Result<Box<dyn Executor>>,
    pub suggest: Option<fn(&Table) -> Suggestion>,
    pub model: Option<ModelKind>,
    /// Lets the list of tasks add what another task makes of the results, as no task may import another.
    pub extend: fn(&mut Outcome),
}

/// A job as its task describes it.
pub struct PendingJob {
    pub label: String,
    /// In any unit that the task keeps to.
    pub work: f64,
    pub message: Vec<u8>,
}

/// A task's choice of what to do next. It may depend on results, but never on the order in which they came.
pub trait Scheduler: Send {
    /// The jobs that have become ready. They are numbered from 0, in the order of their offering.
    fn take_ready(&mut self) -> Vec<PendingJob>;

    /// The work of the jobs that are not ready yet.
    fn work_ahead(&self) -> f64;

    fn accept(&mut self, job: usize, outcome: Result<Vec<u8>>) -> Result<()>;

    /// From now on it offers only what is needed to hand back what it has.
    fn stop(&mut self) -> Result<()> {
        Ok(())
    }

    fn interim(&self) -> Option<Report>;

    fn finish(&mut self) -> Option<Outcome>;

    /// Fills in what the run chose. `metrics` are those of its report.
    fn settle(&self, study: &Study, metrics: &Values, origin: &mut Origin) -> Result<()>;
}

/// A task's way of doing its jobs.
pub trait Executor: Send {
    fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>>;
}

/// Decides the jobs of a run and gathers their results. Its methods are quick: the heavy work is in the jobs.
pub struct Plan {
    study: Study,
    scheduler: Box<dyn Scheduler>,
    extend: fn(&mut Outcome),
    offered: u32,
    /// The share of each job that is being done.
    running: BTreeMap<u32, f64>,
    done: f64,
    is_stopped: bool,
}

impl Plan {
    /// Checks the recipe against the table.
    pub fn new(runner: Runner, study: &Study) -> Result<Self> {
        study.recipe.check()?;
        let (scheduler, extend) = ((runner.scheduler)(study)?, runner.extend);
        Ok(Self {
            study: study.clone(),
            scheduler,
            extend,
            offered: 0,
            running: BTreeMap::new(),
            done: 0.0,
            is_stopped: false,
        })
    }

    /// The jobs that have become ready, each offered once. They are best started in this order.
    pub fn next_jobs(&mut self) -> Vec<(JobTicket, Vec<u8>)> {
        let ready = self.scheduler.take_ready();
        let work = ready.iter().map(|job| job.work).sum::<f64>() + self.scheduler.work_ahead();
        let unshared = (1.0 - self.done - self.running.values().sum::<f64>()).max(0.0);
        let offer = |job: PendingJob| {
            let ticket = JobTicket { id: self.offered, label: job.label, share: unshared * job.work / work };
            self.running.insert(ticket.id, ticket.share);
            self.offered += 1;
            (ticket, job.message)
        };
        ready.into_iter().map(offer).collect()
    }

    /// Takes the outcome of a job, in any order. An error means that the run cannot go on.
    pub fn accept(&mut self, id: u32, outcome: Result<Vec<u8>>) -> Result<()> {
        let Some(share) = self.running.remove(&id) else { bail!("Job {id} is not one that the run is waiting for.") };
        if outcome.as_ref().is_err_and(|error| error.kind == ErrorKind::Stopped) {
            self.stop()?;
        }
        self.done = (self.done + share).min(1.0);
        self.scheduler.accept(id as usize, outcome)
    }

    /// Asks for what it has so far. Every job is still to be done and accepted, but under a controller that says `Break`:
    /// it then ends early, or fails with [`Error::stopped`](kindling_recipe::Error::stopped) if it had not begun.
    pub fn stop(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.is_stopped, true) { Ok(()) } else { self.scheduler.stop() }
    }

    /// The share of the whole that is in accepted jobs. It never falls.
    pub fn done(&self) -> f64 {
        self.done
    }

    /// What is known so far, once there is something to show.
    pub fn interim(&self) -> Option<Report> {
        self.scheduler.interim()
    }

    /// The outcome, once no job is left. It is handed over once.
    pub fn finish(&mut self) -> Result<Option<Outcome>> {
        let Some(mut outcome) = self.scheduler.finish() else { return Ok(None) };
        (self.extend)(&mut outcome);
        if self.is_stopped {
            let message = "This is the best that it had by then. A whole run may do better, and explains more.";
            outcome.report.warnings.insert(0, Warning::new("stopped", "It was stopped early.", message));
        }
        if let Some(file) = &mut outcome.model {
            self.origin(&outcome.report.metrics)?.add_to(file)?;
        }
        Ok(Some(outcome))
    }

    /// `metrics` are those of the run's report, if it has ended.
    pub fn origin(&self, metrics: &Values) -> Result<Origin> {
        let mut origin = Origin::new(&self.study)?;
        self.scheduler.settle(&self.study, metrics, &mut origin)?;
        Ok(origin)
    }
}

/// Does the jobs of one study. Each worker or thread has its own.
pub struct JobRunner {
    runner: Runner,
    study: Study,
    /// Set up by the first job, which can report a failure.
    executor: Option<Box<dyn Executor>>,
}

impl JobRunner {
    pub fn new(runner: Runner, study: Study) -> Self {
        Self { runner, study, executor: None }
    }

    pub fn run(&mut self, job: &[u8], control: Controller) -> Result<Vec<u8>> {
        controlled(control, |watch| {
            let executor = match &mut self.executor {
                Some(executor) => executor,
                unset => unset.insert((self.runner.executor)(&self.study)?),
            };
            executor.run(job, watch)
        })
    }
}

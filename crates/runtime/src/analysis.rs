//! The shape of most tasks: rounds of independent jobs, and a last job that writes the outcome.

use kindling_recipe::progress::{Watcher, stop_requested};
use kindling_recipe::report::Report;
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::{Error, Result};
use kindling_table::Table;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Encoded, Executor, ModelKind, Origin, Outcome, PendingJob, Runner, Scheduler, Study, decode, encode};

/// A task, as one worker holds it between jobs.
pub trait Analysis: Send + Sized + 'static {
    /// What a job of a round gives.
    type JobResult: Serialize + DeserializeOwned;

    /// Whether its rounds leave something worth concluding even when they are cut short.
    const CONCLUDES_WHEN_STOPPED: bool = false;

    /// Quick, even at a million rows.
    fn suggest(table: &Table) -> Suggestion;

    /// Checks the recipe against the tables. Quick too: the form calls it at each change, and shows its error.
    fn outline(study: &Study) -> Result<Outline>;

    /// What all jobs need. It is part of each worker's first job.
    fn prepare(study: &Study) -> Result<Self>;

    /// `earlier` has the results of the rounds before this one, so its length is the number of this round.
    fn work(&mut self, earlier: Vec<Vec<Self::JobResult>>, job: usize, watch: Watcher) -> Result<Self::JobResult>;

    fn conclude(&mut self, results: Vec<Vec<Self::JobResult>>, watch: Watcher) -> Result<Outcome>;

    /// Fills in what the run chose. `metrics` are those of its report.
    fn settle(_study: &Study, _metrics: &Values, _origin: &mut Origin) -> Result<()> {
        Ok(())
    }
}

pub struct Outline {
    pub rounds: Vec<Vec<JobInfo>>,
    pub conclusion: JobInfo,
}

pub struct JobInfo {
    /// "k-means, 4 groups".
    pub label: String,
    /// Above zero, in any unit that the task keeps to.
    pub work: f64,
}

impl JobInfo {
    pub fn new(label: impl Into<String>, work: f64) -> Self {
        Self { label: label.into(), work }
    }
}

impl Runner {
    pub const fn of<A: Analysis>(model: Option<ModelKind>) -> Self {
        Self {
            scheduler: |study| Ok(Box::new(Rounds::new(A::outline(study)?, A::settle))),
            executor: |study| Ok(Box::new(RoundExecutor(A::prepare(study)?))),
            suggest: Some(A::suggest),
            model,
            extend: |_| {},
        }
    }
}

/// The earlier results, and its place in its round unless it is the conclusion.
type Job = (Vec<Vec<Encoded>>, Option<usize>);

type Settle = fn(&Study, &Values, &mut Origin) -> Result<()>;

struct Rounds {
    /// Those not offered yet, the next one last. The conclusion is a round of its own.
    ahead: Vec<Vec<JobInfo>>,
    results: Vec<Vec<Encoded>>,
    /// The number of the current round's first job, and how many of its jobs are out.
    first: usize,
    awaited: usize,
    outcome: Option<Outcome>,
    settle: Settle,
}

impl Rounds {
    fn new(Outline { rounds, conclusion }: Outline, settle: Settle) -> Self {
        let ahead = rounds.into_iter().chain([vec![conclusion]]).rev().collect();
        Self { ahead, results: Vec::new(), first: 0, awaited: 0, outcome: None, settle }
    }
}

impl Scheduler for Rounds {
    fn take_ready(&mut self) -> Vec<PendingJob> {
        let mut ready = Vec::new();
        while self.awaited == 0
            && let Some(round) = self.ahead.pop()
        {
            let pending = |(place, JobInfo { label, work })| {
                let job = encode(&(&self.results, (!self.ahead.is_empty()).then_some(place)));
                // Writing to memory cannot fail, and a worker would refuse an empty job.
                PendingJob { label, work, message: job.unwrap_or_default() }
            };
            ready = round.into_iter().enumerate().map(pending).collect();
            (self.first, self.awaited) = (self.results.iter().map(Vec::len).sum(), ready.len());
            self.results.push(vec![Encoded::default(); ready.len()]);
        }
        ready
    }

    fn work_ahead(&self) -> f64 {
        self.ahead.iter().flatten().map(|job| job.work).sum()
    }

    fn accept(&mut self, job: usize, outcome: Result<Vec<u8>>) -> Result<()> {
        self.awaited -= 1;
        match self.results.last_mut().filter(|_| !self.ahead.is_empty()) {
            Some(round) => round[job - self.first] = Encoded(outcome?),
            None => self.outcome = Some(Outcome::unpack(outcome?)?),
        }
        Ok(())
    }

    fn interim(&self) -> Option<Report> {
        None
    }

    fn finish(&mut self) -> Option<Outcome> {
        self.outcome.take()
    }

    fn settle(&self, study: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        (self.settle)(study, metrics, origin)
    }
}

struct RoundExecutor<A>(A);

impl<A: Analysis> Executor for RoundExecutor<A> {
    fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>> {
        let (rounds, place): Job = decode(job)?;
        if stop_requested() && (place.is_some() || !A::CONCLUDES_WHEN_STOPPED) {
            return Err(Error::stopped());
        }
        let read = |round: Vec<Encoded>| round.into_iter().map(|result| decode(&result.0)).collect();
        let results = rounds.into_iter().map(read).collect::<Result<_>>()?;
        match place {
            Some(place) => encode(&self.0.work(results, place, watch)?),
            None => self.0.conclude(results, watch)?.pack(),
        }
    }
}

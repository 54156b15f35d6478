//! The shape of most tasks: rounds of independent jobs, and a last job that writes the outcome.

use kindling_recipe::Result;
use kindling_recipe::progress::Watcher;
use kindling_recipe::report::Report;
use kindling_recipe::tasks::Suggestion;
use kindling_table::Table;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::plan::{Bench, Encoded, Order, Schedule, decode, encode};
use crate::tasks::Runner;
use crate::{Outcome, Study};

/// A task, as one worker holds it between jobs.
pub(crate) trait Analysis: Send + Sized + 'static {
    /// What a job of a round gives.
    type Finding: Serialize + DeserializeOwned;

    /// Quick, even at a million rows.
    fn suggest(table: &Table) -> Suggestion;

    /// Checks the recipe against the tables. Quick too: the form calls it at each change, and shows its error.
    fn outline(study: &Study) -> Result<Outline>;

    /// What all jobs need. It is part of each worker's first job.
    fn prepare(study: &Study) -> Result<Self>;

    /// `earlier` has the findings of the rounds before this one, so its length is the number of this round.
    fn work(&mut self, earlier: Vec<Vec<Self::Finding>>, job: usize, watch: Watcher) -> Result<Self::Finding>;

    fn conclude(&mut self, findings: Vec<Vec<Self::Finding>>, watch: Watcher) -> Result<Outcome>;
}

pub(crate) struct Outline {
    pub rounds: Vec<Vec<Errand>>,
    pub conclusion: Errand,
}

pub(crate) struct Errand {
    /// "k-means, 4 groups".
    pub label: String,
    /// Above zero, in any unit that the task keeps to.
    pub work: f64,
}

impl Errand {
    pub(crate) fn new(label: impl Into<String>, work: f64) -> Self {
        Self { label: label.into(), work }
    }
}

impl Runner {
    pub(crate) fn of<A: Analysis>() -> Self {
        Self {
            schedule: |study| Ok(Box::new(Rounds::new(A::outline(study)?))),
            bench: |study| Ok(Box::new(Analyst(A::prepare(study)?))),
            suggest: Some(A::suggest),
        }
    }
}

/// The earlier findings, and its place in its round unless it is the conclusion.
type Job = (Vec<Vec<Encoded>>, Option<usize>);

struct Rounds {
    /// Those not offered yet, the next one last. The conclusion is a round of its own.
    ahead: Vec<Vec<Errand>>,
    findings: Vec<Vec<Encoded>>,
    /// The number of the current round's first job, and how many of its jobs are out.
    first: usize,
    awaited: usize,
    outcome: Option<Outcome>,
}

impl Rounds {
    fn new(Outline { rounds, conclusion }: Outline) -> Self {
        let ahead = rounds.into_iter().chain([vec![conclusion]]).rev().collect();
        Self { ahead, findings: Vec::new(), first: 0, awaited: 0, outcome: None }
    }
}

impl Schedule for Rounds {
    fn take_ready(&mut self) -> Vec<Order> {
        let mut orders = Vec::new();
        while self.awaited == 0
            && let Some(round) = self.ahead.pop()
        {
            let order = |(place, Errand { label, work })| {
                let job = encode(&(&self.findings, (!self.ahead.is_empty()).then_some(place)));
                // Writing to memory cannot fail, and a worker would refuse an empty job.
                Order { label, work, job: job.unwrap_or_default() }
            };
            orders = round.into_iter().enumerate().map(order).collect();
            (self.first, self.awaited) = (self.findings.iter().map(Vec::len).sum(), orders.len());
            self.findings.push(vec![Encoded::default(); orders.len()]);
        }
        orders
    }

    fn work_ahead(&self) -> f64 {
        self.ahead.iter().flatten().map(|errand| errand.work).sum()
    }

    fn accept(&mut self, job: usize, outcome: Result<Vec<u8>>) -> Result<()> {
        self.awaited -= 1;
        match self.findings.last_mut().filter(|_| !self.ahead.is_empty()) {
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
}

struct Analyst<A>(A);

impl<A: Analysis> Bench for Analyst<A> {
    fn run(&mut self, job: &[u8], watch: Watcher) -> Result<Vec<u8>> {
        let (rounds, place): Job = decode(job)?;
        let read = |round: Vec<Encoded>| round.into_iter().map(|finding| decode(&finding.0)).collect();
        let findings = rounds.into_iter().map(read).collect::<Result<_>>()?;
        match place {
            Some(place) => encode(&self.0.work(findings, place, watch)?),
            None => self.0.conclude(findings, watch)?.pack(),
        }
    }
}

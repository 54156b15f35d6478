//! Drives a run: the main worker holds its plan, and the pool takes its jobs.

use std::collections::VecDeque;
use std::rc::Rc;

use futures::future::{AbortHandle, AbortRegistration, Abortable};
use futures::stream::FuturesUnordered;
use futures::{FutureExt, StreamExt, future};
use kindling_recipe::messages::{PlanStep, Request, RunSummary};
use kindling_recipe::progress::{JobTicket, Progress};
use kindling_recipe::{Error, Output, Result};
use web_sys::Blob;

use super::pool::{Lease, worker_count};
use super::study::StudyResources;
use super::{Study, Supervisor, WorkerReply, expect_reply, main_worker};
use crate::figures::Report;

pub enum Event {
    Started(JobTicket),
    Progressed(u32, Vec<Progress>),
    /// With the share of the whole run that is now done, and the leaderboard so far.
    Ended(u32, f64, Option<Box<Report>>),
}

pub struct Finished {
    pub summary: RunSummary,
    /// As JSON.
    pub report: Blob,
    pub model: Option<Blob>,
    pub outputs: Vec<(Output, Blob)>,
}

/// Dropping the future ends the run at once. Aborting `stop` lets it finish with the best that it has. A busy worker
/// hears no message, so what its job has done by then is lost.
pub async fn run(study: Study, stop: AbortRegistration, on_event: Rc<dyn Fn(Event)>) -> Result<Finished> {
    // The copy comes first, so that the workers start while the main worker plans.
    let (planned, worked) = (study.for_main_worker(), study.for_pool().await?);
    let info = study.table.info().await?;
    let lease = Lease::acquire(worker_count(study.recipe.task, &info, worked.table.size()));
    let first_step = main_worker().ask(&planned.needs(), Request::Plan(planned.handle())).await?;

    let stopper = stop.handle();
    let mut idle: Vec<Supervisor> = lease.0.iter().rev().cloned().collect();
    let mut ready = VecDeque::new();
    // Jobs and the plan's answers are awaited together, so that no worker waits for the main worker.
    let mut pending =
        FuturesUnordered::from_iter([future::ready(Completion::Planned(None, Ok(first_step))).boxed_local()]);
    pending.push(Abortable::new(future::pending::<()>(), stop).map(|_| Completion::Stopped).boxed_local());
    while let Some(completion) = pending.next().await {
        match completion {
            Completion::Stopped => lease.0.iter().filter(|worker| worker.is_busy()).for_each(Supervisor::stop),
            Completion::Worked(worker, job, outcome) => {
                idle.push(worker);
                pending.push(accept(&planned, job, outcome).boxed_local());
            }
            Completion::Planned(accepted, step) => {
                let WorkerReply { reply, blobs } = step?;
                match (expect_reply!(reply, Plan)?, &blobs[..]) {
                    (PlanStep::Finished { summary, outputs }, [report, files @ ..]) => {
                        let (report, model) = (report.clone(), files.get(outputs.len()).cloned());
                        let outputs = outputs.into_iter().zip(files.iter().cloned()).collect();
                        return Ok(Finished { summary, report, model, outputs });
                    }
                    (PlanStep::Finished { .. }, _) => break,
                    (PlanStep::Working { jobs, done, interim }, _) => {
                        ready.extend(jobs.into_iter().zip(blobs));
                        if let Some(job) = accepted {
                            on_event(Event::Ended(job, done, interim));
                        }
                    }
                }
            }
        }
        while !idle.is_empty()
            && let Some((ticket, job)) = ready.pop_front()
        {
            let start = |worker| work(worker, &worked, (ticket, job), &stopper, on_event.clone()).boxed_local();
            pending.extend(idle.pop().map(start));
        }
    }
    Err(Error::new("The run ended without a result."))
}

enum Completion {
    /// A worker is free again, with its job's outcome.
    Worked(Supervisor, u32, Result<Blob>),
    /// The plan's next step, after it has accepted this job.
    Planned(Option<u32>, Result<WorkerReply>),
    Stopped,
}

async fn accept(planned: &StudyResources, job: u32, outcome: Result<Blob>) -> Completion {
    let request = Request::Accept { study: planned.handle(), job, failure: outcome.as_ref().err().cloned() };
    Completion::Planned(Some(job), main_worker().ask_with(&planned.needs(), request, outcome.as_ref().ok(), None).await)
}

/// Does one job. If the worker dies under it, a fresh one has one more try.
async fn work(
    worker: Supervisor,
    study: &StudyResources,
    (ticket, job): (JobTicket, Blob),
    stopper: &AbortHandle,
    on_event: Rc<dyn Fn(Event)>,
) -> Completion {
    let id = ticket.id;
    let attempt = async || {
        on_event(Event::Started(ticket.clone()));
        let on_event = on_event.clone();
        let on_progress = Rc::new(move |steps| on_event(Event::Progressed(id, steps)));
        let request = Request::Work { study: study.handle(), is_stopped: stopper.is_aborted() };
        worker.ask_with(&study.needs(), request, Some(&job), Some(on_progress)).await?.blob()
    };
    let mut outcome = attempt().await;
    if outcome.is_err() && !worker.is_alive() {
        outcome = attempt().await;
    }
    Completion::Worked(worker, id, outcome)
}

//! Drives a run: the keeper holds its plan, and the pool takes its jobs.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use futures::stream::FuturesUnordered;
use futures::{FutureExt, StreamExt, future};
use gloo::utils::window;
use kindling_recipe::export::Format;
use kindling_recipe::messages::{Content, PlanStep, Request, RunSummary};
use kindling_recipe::progress::{JobTicket, Progress};
use kindling_recipe::read::{ColumnType, TableInfo};
use kindling_recipe::{Error, Output, Recipe, Result, Task};
use web_sys::Blob;

use super::{Answer, Held, Slot, Table, expect_reply, keeper, pool};
use crate::figures::Report;

const MOST_WORKERS: usize = 8;
/// What the pool may take in all. Each worker has its own copy of the data, so large tables get fewer workers.
const POOL_MEMORY_BYTES: f64 = 1.2e9;
/// A cell as a feature, and as much again for the learner.
const WORKING_BYTES_A_CELL: f64 = 8.0;
/// A recommender holds each rating by user and by item, for the rows that it is scored without and for all.
const BYTES_A_RATING: f64 = 36.0;
/// A network with its measures, at five edges to a node.
const BYTES_AN_EDGE: f64 = 110.0;
/// What a table takes beyond this is its text, whose terms and their learner take many times as much.
const STORED_BYTES_A_CELL: f64 = 8.0;
const TEXT_GROWTH: f64 = 9.0;

pub struct Study {
    pub recipe: Recipe,
    pub table: Table,
    pub second: Option<Table>,
}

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

/// Why a study cannot start, if it cannot.
pub async fn check(study: Study) -> Result<()> {
    let loaded = Loaded::in_keeper(&study);
    keeper().ask(&loaded.needs(), Request::Check(loaded.study.handle())).await.map(drop)
}

/// For a task that leaves no model.
pub async fn export(study: Study, format: Format) -> Result<Blob> {
    let loaded = Loaded::in_keeper(&study);
    keeper().ask(&loaded.needs(), Request::Export { from: loaded.study.handle(), format }).await?.blob()
}

/// Dropping the future stops the run at once.
pub async fn run(study: Study, on_event: Rc<dyn Fn(Event)>) -> Result<Finished> {
    let planned = Loaded::in_keeper(&study);
    let first_step = keeper().ask(&planned.needs(), Request::Plan(planned.study.handle())).await?;

    let second_copy = match &study.second {
        Some(second) => Some(second.copy().await?),
        None => None,
    };
    let worked = Loaded::new(&study.recipe, study.table.copy().await?, second_copy);
    let info = study.table.info().await?;
    let crew = Crew(pool(worker_count(study.recipe.task, &info, worked.table.size())));

    let mut idle: Vec<Slot> = crew.0.iter().rev().cloned().collect();
    let mut ready = VecDeque::new();
    // Jobs and the plan's answers are awaited together, so that no worker waits for the keeper.
    let mut pending = FuturesUnordered::from_iter([future::ready(News::Planned(None, Ok(first_step))).boxed_local()]);
    while let Some(news) = pending.next().await {
        match news {
            News::Worked(slot, job, outcome) => {
                idle.push(slot);
                pending.push(accept(&planned, job, outcome).boxed_local());
            }
            News::Planned(accepted, step) => {
                let Answer { reply, blobs } = step?;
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
            pending.extend(idle.pop().map(|slot| work(slot, &worked, ticket, job, on_event.clone()).boxed_local()));
        }
    }
    Err(Error::new("The run ended without a result."))
}

enum News {
    /// A worker is free again, with its job's outcome.
    Worked(Slot, u32, Result<Blob>),
    /// The plan's next step, after it has accepted this job.
    Planned(Option<u32>, Result<Answer>),
}

async fn accept(planned: &Loaded, job: u32, outcome: Result<Blob>) -> News {
    let request = Request::Accept { study: planned.study.handle(), job, failure: outcome.as_ref().err().cloned() };
    News::Planned(Some(job), keeper().ask_with(&planned.needs(), request, outcome.as_ref().ok(), None).await)
}

/// Does one job. If the worker dies under it, a fresh one has one more try.
async fn work(slot: Slot, loaded: &Loaded, ticket: JobTicket, job: Blob, on_event: Rc<dyn Fn(Event)>) -> News {
    let id = ticket.id;
    let attempt = async || {
        on_event(Event::Started(ticket.clone()));
        let on_event = on_event.clone();
        let on_progress = Rc::new(move |steps| on_event(Event::Progressed(id, steps)));
        slot.ask_with(&loaded.needs(), Request::Work(loaded.study.handle()), Some(&job), Some(on_progress))
            .await?
            .blob()
    };
    let mut outcome = attempt().await;
    if outcome.is_err() && !slot.is_alive() {
        outcome = attempt().await;
    }
    News::Worked(slot, id, outcome)
}

fn worker_count(task: Task, table: &TableInfo, table_bytes: f64) -> usize {
    let cells = table.rows as f64 * table.columns.len() as f64;
    let has_text = table.columns.iter().any(|column| column.kind == ColumnType::Text);
    let text_bytes = if has_text { (table_bytes - cells * STORED_BYTES_A_CELL).max(0.0) } else { 0.0 };
    let cores = window().navigator().hardware_concurrency() as usize;
    let bytes_a_row = match task {
        Task::Recommend => BYTES_A_RATING,
        Task::Graph => BYTES_AN_EDGE,
        _ => 0.0,
    };
    let working_bytes = cells * WORKING_BYTES_A_CELL + text_bytes * TEXT_GROWTH + table.rows as f64 * bytes_a_row;
    let affordable = POOL_MEMORY_BYTES / (table_bytes + working_bytes);
    cores.min(affordable as usize).clamp(1, MOST_WORKERS)
}

/// A study and the tables under it, as one worker holds them.
struct Loaded {
    study: Held,
    table: Arc<Held>,
    second: Option<Arc<Held>>,
}

impl Loaded {
    fn new(recipe: &Recipe, table: Arc<Held>, second: Option<Arc<Held>>) -> Self {
        let (recipe, second_handle) = (Box::new(recipe.clone()), second.as_ref().map(|second| second.handle()));
        let study = Held::new(Content::Study { recipe, table: table.handle(), second: second_handle }, None);
        Self { study, table, second }
    }

    fn in_keeper(Study { recipe, table, second }: &Study) -> Self {
        Self::new(recipe, table.held.clone(), second.as_ref().map(|second| second.held.clone()))
    }

    fn needs(&self) -> Vec<&Held> {
        [Some(&*self.table), self.second.as_deref(), Some(&self.study)].into_iter().flatten().collect()
    }
}

/// The workers of a run, released however it ends.
struct Crew(Vec<Slot>);

impl Drop for Crew {
    fn drop(&mut self) {
        self.0.iter().for_each(Slot::release);
    }
}

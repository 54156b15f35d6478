//! The run in training. There is one at a time, and it goes on while the person looks elsewhere.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use futures::future::{AbortHandle, AbortRegistration, Abortable, Aborted};
use js_sys::Date;
use kindling_recipe::progress::{JobTicket, Progress};
use kindling_recipe::{Error, Recipe, Result};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{OpenProject, Session};
use crate::figures::Report;
use crate::project::{Run, RunRecord, SavedOutput};
use crate::route::Place;
use crate::workers::{self, Event, Finished};

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Running,
    /// It has been stopped, and is keeping its best model.
    Stopping,
    Stopped,
    Failed(Error),
}

#[derive(Clone)]
pub struct Training {
    pub project: OpenProject,
    /// The id that the run will have.
    pub run: u32,
    pub title: String,
    pub table: u32,
    pub recipe: Recipe,
    pub started_at: f64,
    pub status: ArcRwSignal<Status>,
    pub jobs: ArcRwSignal<Jobs>,
    /// The leaderboard so far.
    pub interim: ArcRwSignal<Option<Arc<Report>>>,
    /// The run whose place it takes once it has finished.
    replaces: Option<u32>,
    abort: AbortHandle,
    stop: AbortHandle,
}

impl PartialEq for Training {
    fn eq(&self, other: &Self) -> bool {
        self.project == other.project && self.run == other.run
    }
}

#[derive(Default)]
pub struct Jobs {
    /// Of the whole run, from 0 to 1. It never falls.
    pub share: f64,
    pub ended: usize,
    /// Of the job that is followed, which stays until another has a curve to show.
    pub curve: Curve,
    followed: Option<u32>,
    ended_share: f64,
    working: BTreeMap<u32, RunningJob>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Curve {
    pub label: String,
    pub training: Vec<[f64; 2]>,
    pub validation: Vec<[f64; 2]>,
}

struct RunningJob {
    ticket: JobTicket,
    share: f64,
    curve: Curve,
}

impl Jobs {
    pub fn labels(&self) -> Vec<String> {
        self.working.values().map(|job| job.ticket.label.clone()).collect()
    }

    fn start(&mut self, ticket: JobTicket) {
        let curve = Curve { label: ticket.label.clone(), ..Curve::default() };
        self.working.insert(ticket.id, RunningJob { ticket, share: 0.0, curve });
    }

    fn advance(&mut self, id: u32, steps: Vec<Progress>) {
        let following_another = self.followed.is_some_and(|other| other != id && self.working.contains_key(&other));
        let Some(job) = self.working.get_mut(&id) else { return };
        for step in steps {
            match step {
                Progress::Share(share) => job.share = share,
                Progress::Round { round, training, validation } => job.curve.push(round.into(), training, validation),
            }
        }
        if !following_another && job.curve.training.len() > 2 {
            (self.followed, self.curve) = (Some(id), job.curve.clone());
        }
        self.add_up();
    }

    fn end(&mut self, id: u32, ended_share: f64) {
        self.working.remove(&id);
        (self.ended, self.ended_share) = (self.ended + 1, ended_share);
        self.add_up();
    }

    fn add_up(&mut self) {
        let under_way: f64 = self.working.values().map(|job| job.ticket.share * job.share).sum();
        self.share = self.share.max(self.ended_share + under_way).min(1.0);
    }
}

impl Curve {
    fn push(&mut self, round: f64, training: f64, validation: Option<f64>) {
        // A job may fit several models, one after the other.
        if self.training.last().is_some_and(|[last, _]| *last >= round) {
            self.training.clear();
            self.validation.clear();
        }
        self.training.push([round, training]);
        self.validation.extend(validation.map(|loss| [round, loss]));
    }
}

impl Training {
    /// Keeps the best model so far, if there is one.
    pub fn stop(&self) {
        if self.interim.read_untracked().is_none() {
            return self.discard();
        }
        self.stop.abort();
        self.status.set(Status::Stopping);
    }

    fn discard(&self) {
        self.abort.abort();
        self.status.set(Status::Stopped);
    }

    async fn work(&self, stop: AbortRegistration) -> Result<Finished> {
        let follower = self.clone();
        workers::run(
            self.project.study(self.table, self.recipe.clone())?,
            stop,
            Rc::new(move |event| follower.follow(event)),
        )
        .await
    }

    fn follow(&self, event: Event) {
        match event {
            Event::Started(ticket) => self.jobs.write().start(ticket),
            Event::Progressed(job, steps) => self.jobs.write().advance(job, steps),
            Event::Ended(job, share, interim) => {
                self.jobs.write().end(job, share);
                if let Some(report) = interim {
                    self.interim.set(Some(report.into()));
                }
            }
        }
    }

    fn keep(&self, Finished { summary, report, model, outputs }: Finished) {
        let seconds = (Date::now() - self.started_at) / 1000.0;
        self.project.edit(|project| {
            let (report, model) = (project.add_blob(report), model.map(|model| project.add_blob(model)));
            let outputs = outputs
                .into_iter()
                .map(|(output, blob)| SavedOutput { output, blob: project.add_blob(blob) })
                .collect();
            let scored_threshold = self.recipe.options.get("threshold").and_then(|threshold| threshold.as_f64());
            let record = RunRecord {
                table: self.table,
                recipe: self.recipe.clone(),
                summary,
                report,
                seconds,
                scored_threshold,
                outputs,
            };
            project.runs.retain(|run| Some(run.id) != self.replaces);
            project.runs.push(Run { id: self.run, title: self.title.clone(), model, record: Some(record) });
        });
    }
}

impl Session {
    /// Starts a run in place of any other, and shows it.
    pub fn train(self, project: OpenProject, table: u32, recipe: Recipe) {
        self.train_in_place_of(None, project, table, recipe);
    }

    pub fn train_in_place_of(self, replaces: Option<u32>, project: OpenProject, table: u32, mut recipe: Recipe) {
        self.discard_training(|_| true);
        let (run, title) = project.edit(|project| {
            if let Some(table) = project.table_mut(table) {
                (recipe.data, recipe.read) = (table.name.clone(), table.read.clone());
                table.draft = Some(recipe.clone());
            }
            let title = replaces.and_then(|id| project.run(id)).map(|run| run.title.clone());
            (project.next_id(), title.unwrap_or_else(|| project.free_run_title(recipe.task, &recipe.target)))
        });
        let [(abort, aborted), (stop, stopped)] = [(); 2].map(|()| AbortHandle::new_pair());
        let (status, jobs, interim) = (ArcRwSignal::new(Status::Running), Default::default(), Default::default());
        let training = Training {
            project,
            run,
            title,
            table,
            recipe,
            started_at: Date::now(),
            status,
            jobs,
            interim,
            replaces,
            abort,
            stop,
        };
        self.training.set(Some(training.clone()));
        project.go(Place::run(run));
        spawn_local(async move {
            match Abortable::new(training.work(stopped), aborted).await {
                Ok(Ok(finished)) => {
                    training.keep(finished);
                    self.training.set(None);
                }
                Ok(Err(error)) => training.status.set(Status::Failed(error)),
                Err(Aborted) => {}
            }
        });
    }

    pub fn is_training(self) -> bool {
        self.training.with(|training| {
            training
                .as_ref()
                .is_some_and(|training| matches!(training.status.get(), Status::Running | Status::Stopping))
        })
    }

    pub fn discard_training(self, which: impl FnOnce(&Training) -> bool) {
        if let Some(training) = self.training.get_untracked().filter(which) {
            training.discard();
            self.training.set(None);
        }
    }
}

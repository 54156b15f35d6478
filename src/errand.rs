//! Long work that belongs to a view: it can be stopped, and ends when the view is left.

use futures::FutureExt;
use futures::future::{AbortHandle, Abortable, LocalBoxFuture};
use kindling_recipe::{Error, Result};
use leptos::prelude::*;
use leptos::task::spawn_local;

#[derive(Clone)]
pub enum Stage<T> {
    Idle,
    Running,
    Stopped,
    Failed(Error),
    Done(T),
}

pub struct Errand<T: 'static> {
    stage: RwSignal<Stage<T>>,
    running: StoredValue<Option<Work>>,
}

impl<T> Clone for Errand<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Errand<T> {}

impl<T: Clone + Send + Sync> Errand<T> {
    pub fn new() -> Self {
        Self { stage: RwSignal::new(Stage::Idle), running: StoredValue::new(None) }
    }

    /// In place of any that is running.
    pub fn start(self, work: impl Future<Output = Result<T>> + 'static) {
        self.stage.set(Stage::Running);
        let work = work.map(move |outcome| _ = self.stage.try_set(outcome.map_or_else(Stage::Failed, Stage::Done)));
        self.running.set_value(Some(Work::spawn(work.boxed_local())));
    }

    pub fn stop(self) {
        self.running.set_value(None);
        self.stage.set(Stage::Stopped);
    }

    pub fn stage(self) -> Stage<T> {
        self.stage.get()
    }
}

/// A task that lasts no longer than this does.
pub struct Work(AbortHandle);

impl Work {
    pub fn spawn(task: LocalBoxFuture<'static, ()>) -> Self {
        let (abort, registration) = AbortHandle::new_pair();
        spawn_local(Abortable::new(task, registration).map(drop));
        Self(abort)
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        self.0.abort();
    }
}

//! Long work that belongs to a view: it can be stopped, and ends when the view is left.

use futures::FutureExt;
use futures::future::{AbortHandle, Abortable, LocalBoxFuture};
use kindling_recipe::{Error, Result};
use leptos::prelude::*;
use leptos::task::spawn_local;

#[derive(Clone)]
pub enum TaskState<T> {
    Idle,
    Running,
    Stopped,
    Failed(Error),
    Done(T),
}

pub struct BackgroundTask<T: 'static> {
    state: RwSignal<TaskState<T>>,
    running: StoredValue<Option<AbortOnDrop>>,
}

impl<T> Clone for BackgroundTask<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for BackgroundTask<T> {}

impl<T: Clone + Send + Sync> BackgroundTask<T> {
    pub fn new() -> Self {
        Self { state: RwSignal::new(TaskState::Idle), running: StoredValue::new(None) }
    }

    /// In place of any that is running.
    pub fn start(self, work: impl Future<Output = Result<T>> + 'static) {
        self.state.set(TaskState::Running);
        let work =
            work.map(move |outcome| _ = self.state.try_set(outcome.map_or_else(TaskState::Failed, TaskState::Done)));
        self.running.set_value(Some(AbortOnDrop::spawn(work.boxed_local())));
    }

    pub fn stop(self) {
        self.running.set_value(None);
        self.state.set(TaskState::Stopped);
    }

    pub fn state(self) -> TaskState<T> {
        self.state.get()
    }
}

/// A task that lasts no longer than this does.
pub struct AbortOnDrop(AbortHandle);

impl AbortOnDrop {
    pub fn spawn(task: LocalBoxFuture<'static, ()>) -> Self {
        let (abort, registration) = AbortHandle::new_pair();
        spawn_local(Abortable::new(task, registration).map(drop));
        Self(abort)
    }
}

impl Drop for AbortOnDrop {
    fn drop(&mut self) {
        self.0.abort();
    }
}

//! Keeps a view in step with a worker without queueing up stale questions.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use kindling_recipe::{Error, Result};
use leptos::prelude::*;
use leptos::task::spawn_local;

/// The newest answer. It stays on screen while a newer one is on its way.
pub struct Latest<T: 'static>(RwSignal<Option<Result<T>>>);

impl<T> Clone for Latest<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Latest<T> {}

impl<T: Clone + Send + Sync> Latest<T> {
    /// Asks again whenever a signal that `ask` reads changes. One question is out at a time, and of those that
    /// come up meanwhile only the last is asked.
    pub fn new<F: Future<Output = Result<T>> + 'static>(ask: impl Fn() -> F + 'static) -> Self {
        let answer = RwSignal::new(None);
        let next: Rc<RefCell<Option<LocalBoxFuture<Result<T>>>>> = Rc::default();
        let asking = Rc::new(Cell::new(false));
        Effect::new(move || {
            next.replace(Some(ask().boxed_local()));
            if !asking.replace(true) {
                let (next, asking) = (next.clone(), asking.clone());
                spawn_local(async move {
                    while let Some(question) = next.take() {
                        answer.try_set(Some(question.await));
                    }
                    asking.set(false);
                });
            }
        });
        Self(answer)
    }

    pub fn get(self) -> Option<Result<T>> {
        self.0.get()
    }

    pub fn with<U>(self, read: impl FnOnce(&T) -> U) -> Option<U> {
        self.0.with(|answer| answer.as_ref()?.as_ref().ok().map(read))
    }

    pub fn value(self) -> Option<T> {
        self.with(T::clone)
    }

    pub fn error(self) -> Option<Error> {
        self.0.with(|answer| answer.as_ref()?.as_ref().err().cloned())
    }
}

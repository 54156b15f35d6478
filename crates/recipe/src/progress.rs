use std::cell::Cell;
use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

/// What a long piece of work says while it runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Progress {
    /// The share of the work that is done, from 0 to 1.
    Share(f64),
    /// A point of a learning curve: the loss after this round, on the fitted rows and on rows kept aside.
    Round { round: u32, training: f64, validation: Option<f64> },
}

/// Where progress goes. It may be called often: the receiver thins it out.
pub type Watcher<'a> = &'a mut dyn FnMut(Progress);

/// A [`Watcher`] that can ask the work to stop.
pub type Controller<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

// A job keeps to one thread. So its loops can ask here, and the many layers above them need pass nothing on.
thread_local!(static STOP_REQUESTED: Cell<bool> = const { Cell::new(false) });

/// A loop that can hand back what it has asks this after it has told its progress.
pub fn stop_requested() -> bool {
    STOP_REQUESTED.get()
}

/// Does some work, in which [`stop_requested`] holds from the controller's first `Break` on.
pub fn controlled<T>(control: Controller, work: impl FnOnce(Watcher) -> T) -> T {
    STOP_REQUESTED.set(control(Progress::Share(0.0)).is_break());
    let result = work(&mut |progress| STOP_REQUESTED.set(control(progress).is_break() || stop_requested()));
    STOP_REQUESTED.set(false);
    result
}

/// One independent piece of a run, as its driver sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JobTicket {
    pub id: u32,
    /// "Boosted trees, fold 2 of 5".
    pub label: String,
    /// Its part of the whole run, from 0 to 1.
    pub share: f64,
}

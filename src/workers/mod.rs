//! The page's side of the workers.
//!
//! Any worker can be lost, so the page keeps a [`Resource`] for whatever a worker holds, and a [`Supervisor`]
//! rebuilds its worker from those when it is next asked.

mod connection;
mod pool;
mod pooled;
mod queries;
mod resource;
mod run;
mod stream;
mod study;
mod supervisor;

use connection::WorkerReply;
pub use pooled::{export, printable_report, query, render};
pub use queries::{check, group_files};
use resource::Resource;
pub use resource::{Model, Table};
pub use run::{Event, Finished, run};
pub use stream::{ask_stream, stop_stream};
pub use study::Study;
use supervisor::Supervisor;

thread_local! {
    static MAIN_WORKER: Supervisor = Supervisor::default();
    static STREAM_WORKER: Supervisor = Supervisor::default();
}

/// Holds the tables on screen, the model in Try it, and a run's plan. What it is asked is quick, but for reading.
fn main_worker() -> Supervisor {
    MAIN_WORKER.with(Supervisor::clone)
}

/// Runs the stream that is on screen.
fn stream_worker() -> Supervisor {
    STREAM_WORKER.with(Supervisor::clone)
}

fn every_worker() -> Vec<Supervisor> {
    pool::POOL.with_borrow(|pool| pool.iter().cloned().chain([main_worker(), stream_worker()]).collect())
}

/// Loads the engine and starts the main worker before they are needed.
pub fn warm_up() {
    main_worker().start();
}

/// Ends the reading of a file that nobody waits for any more. A run's plan would be lost with it.
pub fn interrupt_reading() {
    main_worker().restart();
}

/// Takes the expected variant out of a reply.
macro_rules! expect_reply {
    ($reply:expr, $variant:ident) => {
        match $reply {
            kindling_recipe::messages::Reply::$variant(value) => Ok(value),
            _ => Err(kindling_recipe::Error::new("The page and its engine disagree. Reload the page.")),
        }
    };
}
use expect_reply;

//! The page's side of the workers.
//!
//! Any worker can be lost, so the page keeps a [`Held`] for whatever a worker holds, and a [`Slot`] rebuilds its
//! worker from those when it is next asked.

mod connection;
mod held;
mod queries;
mod run;
mod slot;
mod stream;

use std::cell::RefCell;

pub use connection::{Answer, warm_up};
pub use held::{Held, Model, Table};
pub use queries::{group_files, printable_report, query, render};
pub use run::{Event, Finished, Study, check, export, run};
pub use slot::Slot;
pub use stream::ask_stream;

thread_local! {
    static KEEPER: Slot = Slot::default();
    static ERRANDS: Slot = Slot::default();
    static STREAMER: Slot = Slot::default();
    static POOL: RefCell<Vec<Slot>> = RefCell::default();
}

/// Holds the tables on screen, the model in Try it, and a run's plan. What it is asked is quick, but for reading.
pub fn keeper() -> Slot {
    KEEPER.with(Slot::clone)
}

/// Runs queries and scores files, so that those can be stopped without losing anything.
pub fn errands() -> Slot {
    ERRANDS.with(Slot::clone)
}

/// Runs the stream that is on screen.
pub fn streamer() -> Slot {
    STREAMER.with(Slot::clone)
}

/// The first `count` of the workers that take a run's jobs.
fn pool(count: usize) -> Vec<Slot> {
    POOL.with_borrow_mut(|pool| {
        pool.resize_with(count.max(pool.len()), Slot::default);
        pool[..count].to_vec()
    })
}

fn every_slot() -> Vec<Slot> {
    POOL.with_borrow(|pool| pool.iter().cloned().chain([keeper(), errands(), streamer()]).collect())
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

//! The page's side of the workers.
//!
//! Any worker can be lost, so the page keeps a [`Held`] for whatever a worker holds, and a [`Slot`] rebuilds its
//! worker from those when it is next asked.

mod connection;
mod crew;
mod errands;
mod held;
mod queries;
mod run;
mod slot;
mod stream;
mod study;

use connection::Answer;
pub use errands::{export, printable_report, query, render};
use held::Held;
pub use held::{Model, Table};
pub use queries::{check, group_files};
pub use run::{Event, Finished, run};
use slot::Slot;
pub use stream::{ask_stream, stop_stream};
pub use study::Study;

thread_local! {
    static KEEPER: Slot = Slot::default();
    static STREAMER: Slot = Slot::default();
}

/// Holds the tables on screen, the model in Try it, and a run's plan. What it is asked is quick, but for reading.
fn keeper() -> Slot {
    KEEPER.with(Slot::clone)
}

/// Runs the stream that is on screen.
fn streamer() -> Slot {
    STREAMER.with(Slot::clone)
}

fn every_slot() -> Vec<Slot> {
    crew::POOL.with_borrow(|pool| pool.iter().cloned().chain([keeper(), streamer()]).collect())
}

/// Loads the engine and starts the keeper before they are needed.
pub fn warm_up() {
    keeper().start();
}

/// Ends the reading of a file that nobody waits for any more. A run's plan would be lost with it.
pub fn interrupt_reading() {
    keeper().restart();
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

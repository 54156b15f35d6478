//! Stream processing on event time: windows, keyed state, a simulator and learners that never stop.
//!
//! Everything moves on one event at a time, so no result depends on how events were batched. All state can be
//! serialised, and goes on from there exactly as it would have.

mod average;
mod keyed;
pub mod online;
mod rows;
mod simulator;
mod windows;

pub use average::MovingAverage;
pub use keyed::KeyedState;
pub use rows::BatchBuilder;
pub use simulator::{MarkovChain, Scenario, Simulator};
pub use windows::{Arrival, ClosedWindow, Totals, WindowShape, Windows};

/// A length of time, or a moment counted from 1970 in UTC.
pub type Millis = i64;

pub fn millis(seconds: f64) -> Millis {
    (seconds * 1000.0).round() as Millis
}

pub fn seconds(time: Millis) -> f64 {
    time as f64 / 1000.0
}

/// It keeps the order of insertion, in a checkpoint too, so nothing depends on a hash.
pub type ByKey<V> = indexmap::IndexMap<String, V, foldhash::fast::RandomState>;

/// Copies the key only if it is new.
pub fn entry<'a, V: Default>(map: &'a mut ByKey<V>, key: &str) -> &'a mut V {
    let place = map.get_index_of(key).unwrap_or_else(|| map.insert_full(key.into(), V::default()).0);
    &mut map[place]
}

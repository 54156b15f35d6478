//! From a table's columns to the numbers that learners read: the recipe's steps, then the default ending.

pub(crate) mod dates;
pub(crate) mod ending;
mod frame;
pub(crate) mod labels;
mod matrix;
pub(crate) mod past;
mod pipeline;
mod preview;
mod reading;
pub(crate) mod stage;
mod steps;
mod terms;

pub(crate) use ending::Feature;
pub(crate) use pipeline::{Field, Pipeline, Training};
pub use preview::{columns_before, preview};
pub(crate) use reading::MAX_TERMS;
pub(crate) use steps::columns_used;

#[cfg(test)]
pub(crate) mod tests;

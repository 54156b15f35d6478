//! From a table's columns to the numbers that learners read: the recipe's steps, then the default ending.

pub mod cells;
pub mod checks;
pub mod columns;
pub mod dates;
pub mod embedding;
pub mod ending;
mod frame;
pub mod inputs;
pub mod labels;
pub mod language;
mod matrix;
pub mod past;
pub mod picture;
mod pipeline;
mod preview;
mod reading;
mod rewrite;
pub mod stage;
mod steps;
pub mod summary;
mod terms;

pub use ending::Feature;
pub use pipeline::{ColumnSpec, Pipeline, TrainingRows};
pub use preview::{columns_before, preview};
pub use reading::MAX_TERMS;
pub use rewrite::{Rewrite, Rewriter, annotator};
pub use steps::columns_used;

#[cfg(test)]
mod tests;

//! From a recipe and a table to a model and a report.

mod evaluate;
pub mod features;
pub mod model;

pub use model::Model;

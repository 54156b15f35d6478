//! From a recipe and a table to a model and a report.

mod analysis;
mod annotate;
mod anomalies;
mod baskets;
mod cells;
mod checks;
mod cluster;
mod columns;
mod embed;
mod evaluate;
pub mod export;
mod features;
mod forecast;
mod graph;
mod items;
mod live;
mod model;
mod outcome;
mod patterns;
mod plan;
mod predictor;
mod recommend;
mod reduce;
mod sequences;
mod stream;
mod supervised;
mod tasks;
#[cfg(test)]
mod testing;
mod topics;
mod unlabelled;

pub use features::{columns_before, preview};
pub use kindling_annotate::English;
pub use live::{LiveStream, Supplies};
pub use model::{Model, Sources};
pub use outcome::Outcome;
pub use patterns::should_be_read_as_lists;
pub use plan::{Plan, Study, Workbench};
pub use supervised::advise;
pub use tasks::suggest;

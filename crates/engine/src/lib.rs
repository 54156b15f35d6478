//! From a recipe and a table to a model and a report.

mod evaluate;
pub mod features;
pub mod model;
mod plan;
mod supervised;

pub use features::{columns_before, preview};
pub use model::Model;
pub use plan::{Plan, Study, Workbench};
pub use supervised::advise;
pub(crate) use supervised::input_columns;

//! What the page, the worker and the command say to each other. Data only: no algorithm lives here.

mod error;
pub mod explore;
pub mod export;
mod language;
pub mod learners;
pub mod live;
pub mod messages;
mod metric;
pub mod model;
pub mod options;
mod output;
mod part;
pub mod progress;
pub mod read;
mod recipe;
pub mod report;
pub mod settings;
pub mod steps;
pub mod tasks;
pub mod tools;
pub mod words;

pub use error::{Error, ErrorKind, Result};
pub use language::Language;
pub use metric::Metric;
pub use output::Output;
pub use part::{Catalogue, Entry, Part};
pub use recipe::{RECIPE_VERSION, Recipe};
pub use tasks::Task;

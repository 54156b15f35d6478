//! What the page, the worker and the command say to each other. Data only: no algorithm lives here.

mod error;
pub mod explore;
pub mod learners;
pub mod messages;
pub mod model;
pub mod options;
mod part;
pub mod progress;
pub mod read;
mod recipe;
pub mod report;
pub mod settings;
pub mod steps;
pub mod words;

pub use error::{Error, ErrorKind, Result};
pub use part::{Catalogue, Entry, Part};
pub use recipe::{RECIPE_VERSION, Recipe, Task};

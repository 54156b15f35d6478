//! Machine learning on the files that people really have: [`read`] a table, [`run`] a [`Recipe`] on it, and
//! [`predict`](Model::predict) or [`export`](Model::export) with the [`Model`]. It is the engine of the Kindling page and
//! of the `kindling` command, and gives the same results as they do.
//!
//! ```
//! # fn main() -> kindling::Result<()> {
//! # std::env::set_current_dir("examples").unwrap();
//! use kindling::Recipe;
//!
//! let customers = kindling::read("customers.csv")?;
//! let outcome = kindling::run(&Recipe::classify("left"), &customers)?;
//! println!("{}", outcome.report.verdict);
//! let scored = outcome.model()?.predict(&kindling::read("new.csv")?)?;
//! assert_eq!(scored.table.texts("prediction")?, [Some("yes".into()), Some("no".into())]);
//! # Ok(()) }
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Read from memory, or override how a file is read | [`Input`] |
//! | Choose a task, its settings and its models | [`Recipe`] and [`Part`] |
//! | Follow a run's progress, stop it, or set its threads | [`Run`] |
//! | Tell failures apart | [`Error::kind`] |

#![deny(missing_docs)]

#[doc(hidden)]
pub mod bindings;
mod files;
mod input;
mod model;
mod outcome;
mod run;
mod table;
mod tasks;
mod threads;

use std::path::Path;

pub use kindling_recipe::export::Format as ExportFormat;
pub use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Format, Inclusion, MergedNumbers, ReadOptions};
pub use kindling_recipe::report::{Report, Warning};
pub use kindling_recipe::{Error, ErrorKind, Part, Recipe, Result, Task};

pub use self::input::Input;
pub use self::model::{Model, Predictions};
pub use self::outcome::Outcome;
pub use self::run::Run;
pub use self::table::Table;

/// Reads a file or a folder, in any format that Kindling knows. [`Table::doubts`] has what it had to guess.
///
/// ```
/// let error = kindling::read("nowhere.csv").unwrap_err();
/// assert_eq!(error.kind, kindling::ErrorKind::Io);
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<Table> {
    Input::open(path)?.read()
}

/// Does a recipe's task on a table, which stands for the recipe's `data`. [`Run`] has more choices.
pub fn run(recipe: &Recipe, table: &Table) -> Result<Outcome> {
    Run::new(recipe, table)?.start()
}

/// Answers one `SELECT`, in SQLite's dialect, on tables with these names.
///
/// ```
/// # fn main() -> kindling::Result<()> {
/// let sales = kindling::Input::from_bytes("sales.csv", "shop,sold\nA,3\nB,4\nA,5\n").read()?;
/// let totals = kindling::sql("SELECT sum(sold) AS sold FROM sales GROUP BY shop", &[("sales", &sales)])?;
/// assert_eq!(totals.numbers("sold")?, [8.0, 4.0]);
/// # Ok(()) }
/// ```
pub fn sql(query: &str, tables: &[(&str, &Table)]) -> Result<Table> {
    bindings::sql(query, tables, &mut |_| {})
}

use serde::{Deserialize, Serialize};

use crate::read::ReadOptions;

/// One of a run's result files. The command writes it into its folder; the page shows it and keeps it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Output {
    /// "clusters.csv".
    pub file: String,
    /// The tab that shows a table, or the line of the Export menu: "Rows".
    pub title: String,
    /// One line on what it holds.
    pub caption: String,
    /// How to read it, if it is a table.
    pub read: Option<ReadOptions>,
    /// Whether it has a row for each row of the run's table, and so can be added to it as columns.
    pub per_row: bool,
}

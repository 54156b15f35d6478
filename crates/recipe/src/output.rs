use serde::{Deserialize, Serialize};

use crate::read::ReadOptions;

/// One of a run's result files. The command writes it into its folder; the page shows it and keeps it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Output {
    /// "clusters.csv".
    #[serde(rename = "file")]
    pub file: String,
    /// The tab that shows a table, or the line of the Export menu: "Rows".
    #[serde(rename = "title")]
    pub title: String,
    /// One line on what it holds.
    #[serde(rename = "caption")]
    pub caption: String,
    /// How to read it, if it is a table.
    #[serde(rename = "read")]
    pub read: Option<ReadOptions>,
    /// Whether it has a row for each row of the run's table, and so can be added to it as columns.
    #[serde(rename = "per_row")]
    pub per_row: bool,
}

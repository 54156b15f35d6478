//! Events kept as they arrive, to become a table.

use kindling_io::{CsvStyle, to_csv};
use kindling_numeric::packed;
use kindling_recipe::Result;
use kindling_table::Table;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(super) struct Collection {
    #[serde(rename = "wanted")]
    pub wanted: usize,
    #[serde(rename = "rows")]
    pub rows: usize,
    /// Those of the first events. A feed may bring more later.
    #[serde(rename = "columns")]
    columns: usize,
    #[serde(rename = "csv", with = "packed")]
    csv: Vec<u8>,
}

impl Collection {
    pub fn new(wanted: usize) -> Self {
        Self { wanted, rows: 0, columns: 0, csv: Vec::new() }
    }

    pub fn add(&mut self, batch: &Table) -> Result<()> {
        let rows: Vec<u32> = (0..batch.rows().min(self.wanted - self.rows) as u32).collect();
        if rows.is_empty() {
            return Ok(());
        }
        if self.rows == 0 {
            self.columns = batch.columns().len();
        }
        let batch = Table::new(batch.columns().iter().take(self.columns).cloned().collect())?;
        let header = if self.rows == 0 { 0 } else { to_csv(&batch.take(&[]), CsvStyle::Exact).len() };
        self.csv.extend(&to_csv(&batch.take(&rows), CsvStyle::Exact).as_bytes()[header..]);
        self.rows += rows.len();
        Ok(())
    }

    pub fn into_csv(self) -> Vec<u8> {
        self.csv
    }
}

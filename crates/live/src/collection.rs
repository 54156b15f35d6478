//! Events kept as they arrive, to become a table.

use kindling_learn::packed;
use kindling_recipe::{Error, Result};
use kindling_table::{CsvStyle, Table};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(super) struct Collection {
    pub wanted: usize,
    pub rows: usize,
    /// Those of the first events. A feed may bring more later.
    columns: usize,
    #[serde(with = "packed")]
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
        let header = if self.rows == 0 { 0 } else { csv(&batch.take(&[]))?.len() };
        self.csv.extend(&csv(&batch.take(&rows))?[header..]);
        self.rows += rows.len();
        Ok(())
    }

    pub fn into_csv(self) -> Vec<u8> {
        self.csv
    }
}

fn csv(table: &Table) -> Result<Vec<u8>> {
    let mut csv = Vec::new();
    table.write_csv(&mut csv, CsvStyle::Exact).map_err(|error| Error::new(error.to_string()))?;
    Ok(csv)
}

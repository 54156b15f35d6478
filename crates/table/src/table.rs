use std::collections::HashMap;
use std::sync::Arc;

use kindling_recipe::read::{ColumnInfo, Reading, TableInfo};
use kindling_recipe::words::{did_you_mean, plural, quoted};
use kindling_recipe::{Error, ErrorKind, Result, ensure};

use crate::Column;

/// Named columns of one length. A clone shares the cells.
#[derive(Clone, Debug, Default)]
pub struct Table {
    columns: Arc<[Column]>,
    positions: Arc<HashMap<String, usize>>,
}

impl Table {
    /// Fails if two columns have one name, or different lengths.
    pub fn new(columns: Vec<Column>) -> Result<Self> {
        let mut positions = HashMap::with_capacity(columns.len());
        for (position, column) in columns.iter().enumerate() {
            let name = column.name();
            ensure!(
                positions.insert(name.to_owned(), position).is_none(),
                "Two columns are named {}. Give one of them another name.",
                quoted(name)
            );
            ensure!(
                column.len() == columns[0].len(),
                "Column {} has {} but {} has {}.",
                quoted(name),
                plural(column.len(), "row"),
                quoted(columns[0].name()),
                plural(columns[0].len(), "row")
            );
        }
        Ok(Self { columns: columns.into(), positions: Arc::new(positions) })
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, Column::len)
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn column(&self, name: &str) -> Result<&Column> {
        self.position(name).map(|position| &self.columns[position]).ok_or_else(|| {
            let hint = did_you_mean(name, self.columns.iter().map(Column::name));
            Error::new(format!("The table has no column {}.{hint}", quoted(name))).of_kind(ErrorKind::MissingColumn)
        })
    }

    /// These rows, in this order.
    pub fn take(&self, rows: &[u32]) -> Self {
        Self {
            columns: self.columns.iter().map(|column| column.take(rows)).collect(),
            positions: self.positions.clone(),
        }
    }

    /// As a model learns from it: see [`Column::with_spellings_merged`].
    pub fn with_spellings_merged(&self) -> Self {
        let columns = self.columns.iter().map(Column::with_spellings_merged).collect();
        Self { columns, positions: self.positions.clone() }
    }

    pub fn info(&self, reading: Reading) -> TableInfo {
        let info = |column: &Column| ColumnInfo {
            name: column.name().to_owned(),
            kind: column.kind(),
            missing: column.missing(),
        };
        TableInfo { rows: self.rows(), columns: self.columns.iter().map(info).collect(), reading }
    }
}

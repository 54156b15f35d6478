//! Columns that are filled by name, in any order.

use foldhash::HashMap;
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::Reading;
use kindling_recipe::words::{bytes, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::limits::{MAX_BYTES, MAX_DEPTH, READ_A_SAMPLE, check_shape};
use kindling_table::{Cell, ColumnBuilder, Table};

use crate::request::ReadRequest;

#[derive(Default)]
pub(super) struct Fields {
    columns: Vec<(String, ColumnBuilder)>,
    positions: HashMap<String, usize>,
    /// Of the names and cells so far. A small file can repeat a long text without end.
    bytes: u64,
    /// The first column that was given twice in one row.
    repeated: Option<usize>,
}

impl Fields {
    /// A new column, even if its name is taken.
    pub fn add(&mut self, name: &str) -> usize {
        self.bytes += 2 * name.len() as u64;
        self.positions.insert(name.into(), self.columns.len());
        self.columns.push((name.into(), ColumnBuilder::default()));
        self.columns.len() - 1
    }

    pub fn declare_text(&mut self, position: usize) {
        self.columns[position].1.is_declared_text = true;
    }

    pub fn set(&mut self, name: &str, row: usize, cell: Cell) -> Result<()> {
        let position = self.positions.get(name).copied().unwrap_or_else(|| self.add(name));
        self.set_at(position, row, cell)
    }

    /// A column's rows must rise. Those that are passed over are missing.
    pub fn set_at(&mut self, position: usize, row: usize, cell: Cell) -> Result<()> {
        check_shape(row + 1, self.columns.len())?;
        self.bytes += if let Cell::Text(text) = cell { text.len() as u64 } else { 8 };
        if self.bytes > MAX_BYTES {
            return Err(Error::too_large(format!("Its cells take more than {}. {READ_A_SAMPLE}", bytes(MAX_BYTES))));
        }
        let column = &mut self.columns[position].1;
        pad(column, row);
        if column.len() == row {
            column.push(cell);
        } else {
            self.repeated.get_or_insert(position);
        }
        Ok(())
    }

    pub fn finish(mut self, rows: usize, request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
        check_shape(rows, self.columns.len())?;
        if let Some(position) = self.repeated {
            let name = quoted(&self.columns[position].0);
            reading.doubts.push(format!("A row gives {name} twice, and only the first value is kept."));
        }
        // A null in place of an object is no column of its own.
        let mut is_group = vec![false; self.columns.len()];
        let groups = self
            .columns
            .iter()
            .flat_map(|(name, _)| name.match_indices('.').take(MAX_DEPTH).map(|(end, _)| &name[..end]));
        groups.filter_map(|group| self.positions.get(group)).for_each(|&position| is_group[position] = true);
        let mut is_group = is_group.into_iter();
        self.columns.retain(|(_, column)| !(is_group.next() == Some(true) && column.is_blank()));

        self.columns.iter_mut().for_each(|(_, column)| pad(column, rows));
        request.type_columns(self.columns, reading, watch)
    }
}

fn pad(column: &mut ColumnBuilder, rows: usize) {
    (column.len()..rows).for_each(|_| column.push(Cell::Empty));
}

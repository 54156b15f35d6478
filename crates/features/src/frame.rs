//! Some rows of a table, as the stages so far have changed them.

use std::collections::HashMap;

use kindling_recipe::Result;
use kindling_recipe::words::plural;
use kindling_table::{Column, Expected, Table};

use super::stage::Stage;
use crate::cells::{RowSelector, conform, every_row, stored_count};
use crate::checks::check_memory;

/// A column that no stage touches is never copied.
#[derive(Clone)]
pub(super) struct WorkingFrame<'a> {
    table: &'a Table,
    selector: RowSelector<'a>,
    /// Every row of a column that is made or taken.
    own_rows: Vec<u32>,
    made: HashMap<String, Column>,
    made_cells: u64,
}

impl<'a> WorkingFrame<'a> {
    pub(super) fn new(table: &'a Table, rows: &'a [u32]) -> Self {
        Self {
            table,
            selector: RowSelector::new(rows),
            own_rows: every_row(rows.len()),
            made: HashMap::new(),
            made_cells: 0,
        }
    }

    pub(super) fn table(&self) -> &'a Table {
        self.table
    }

    pub(super) fn rows(&self) -> &[u32] {
        &self.own_rows
    }

    pub(super) fn made_cells(&self) -> u64 {
        self.made_cells
    }

    /// A column of just the frame's rows.
    pub(super) fn column(&self, name: &str) -> Result<Column> {
        match self.made.get(name) {
            Some(column) => Ok(column.clone()),
            None => Ok(self.selector.take(self.table.column(name)?)),
        }
    }

    pub(super) fn columns(&self, names: &[String]) -> Result<Vec<Column>> {
        names.iter().map(|name| self.column(name)).collect()
    }

    /// A column and which of its rows are the frame's. A sparse one has just those rows.
    pub(super) fn view(&self, name: &str) -> Result<(Column, &[u32])> {
        match self.table.position(name).map(|position| &self.table.columns()[position]) {
            Some(column) if column.nonzeros().is_none() && !self.made.contains_key(name) => {
                Ok((column.clone(), self.selector.rows()))
            }
            _ => Ok((self.column(name)?, self.rows())),
        }
    }

    pub(super) fn run(&mut self, stage: &Stage) -> Result<()> {
        let reads = self.columns(&stage.reads)?;
        if !stage.operation.gives_sparse(&reads) {
            self.check_room(stage.writes.len().saturating_sub(1))?;
        }
        let results = stage.operation.apply(&reads, stage.writes.len())?;
        for (field, result) in stage.writes.iter().zip(results) {
            let column = conform(&result, field.kind, &Expected::default()).renamed(&field.name);
            self.made_cells += stored_count(&column) as u64;
            let replaced = self.made.insert(field.name.clone(), column);
            self.made_cells -= replaced.map_or(0, |column| stored_count(&column) as u64);
        }
        self.check_room(0)
    }

    /// Refuses if the columns made so far and this many more dense ones would be too large.
    pub(super) fn check_room(&self, more: usize) -> Result<()> {
        let rows = self.own_rows.len();
        check_memory((self.made_cells + more as u64 * rows as u64) * 8, || {
            format!("{} of {}", plural(self.made.len() + more, "new column"), plural(rows, "row"))
        })
    }
}

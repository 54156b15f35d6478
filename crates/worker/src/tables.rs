//! A table in a worker, with what the grid asks for again and again.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::ops::Range;

use kindling::Table;
use kindling_io::CsvStyle;
use kindling_recipe::explore::{Glance, View, Window};
use kindling_recipe::{Error, Result};
use kindling_table::{arrange, glance, window};
use web_sys::Blob;

use crate::blobs::{self, BlobFile};

pub struct HeldTable {
    pub table: Table,
    glances: BTreeMap<usize, Glance>,
    /// The last view, and its rows unless they are all in order.
    arranged: (View, Option<Vec<u32>>),
}

impl HeldTable {
    pub fn new(table: impl Into<Table>) -> Self {
        Self { table: table.into(), glances: BTreeMap::new(), arranged: Default::default() }
    }

    /// A line of JSON on how it was read, then the table.
    pub fn snapshot(&self) -> Result<Blob> {
        blobs::written(|out| -> std::io::Result<()> {
            serde_json::to_writer(&mut *out, &self.table.reading)?;
            out.write_all(b"\n")?;
            self.table.columns.write_snapshot(out).map_err(std::io::Error::other)
        })
    }

    pub fn from_snapshot(blob: Blob) -> Result<Self> {
        let (mut input, mut line) = (BufReader::new(BlobFile::whole(blob)), String::new());
        let reading = input.read_line(&mut line).and_then(|_| Ok(serde_json::from_str(&line)?));
        let reading = reading.map_err(|error| Error::new(format!("A copy of the table cannot be read: {error}.")))?;
        Ok(Self::new((kindling_table::Table::read_snapshot(input)?, reading)))
    }

    pub fn window(&mut self, view: View, rows: Range<usize>, columns: Range<usize>) -> Result<Window> {
        self.arrange(view)?;
        let mut window = window(&self.table.columns, self.arranged.1.as_deref(), rows, columns.clone());
        let shown = self.table.columns.columns().iter().enumerate().take(columns.end).skip(window.first_column);
        window.glances =
            shown.map(|(place, column)| self.glances.entry(place).or_insert_with(|| glance(column)).clone()).collect();
        Ok(window)
    }

    pub fn csv(&mut self, view: View, style: CsvStyle) -> Result<Blob> {
        self.arrange(view)?;
        let table =
            self.arranged.1.as_ref().map_or_else(|| self.table.columns.clone(), |rows| self.table.columns.take(rows));
        blobs::written(|out| kindling_io::write_csv(&table, out, style))
    }

    fn arrange(&mut self, view: View) -> Result<()> {
        if self.arranged.0 != view {
            let rows = arrange(&self.table.columns, &view)?;
            self.arranged = (view, rows);
        }
        Ok(())
    }
}

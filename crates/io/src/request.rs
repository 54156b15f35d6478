use std::cell::RefCell;

use kindling_recipe::Result;
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::{ReadOptions, Reading};
use kindling_table::{ColumnBuilder, Expected, Table, TypingContext, type_columns};

use crate::read::PieceSink;

/// Named columns of cells, as a file spells them.
pub(crate) type Untyped = Vec<(String, ColumnBuilder)>;

/// What a reader is asked for: `options` must be obeyed, and `expected` holds unless the file proves otherwise.
#[derive(Clone, Copy)]
pub(crate) struct ReadRequest<'a> {
    pub options: &'a ReadOptions,
    pub expected: &'a Expected,
    /// Takes the rows in pieces, from a reader that can give them so.
    pub sink: Option<&'a dyn PieceSink>,
    /// Takes the columns before they are typed, if the file is one part of a table.
    pub untyped: Option<&'a RefCell<Untyped>>,
}

impl ReadRequest<'_> {
    /// How many rows have gone in earlier pieces.
    pub fn rows_before(&self) -> usize {
        self.sink.map_or(0, PieceSink::rows)
    }

    pub fn max_rows(&self) -> usize {
        self.options.max_rows.map_or(usize::MAX, |rows| rows.max(1) as usize)
    }

    /// The table of these columns. It is empty if they are wanted untyped.
    pub fn type_columns(&self, columns: Untyped, reading: &mut Reading, watch: Watcher) -> Result<Table> {
        if let Some(untyped) = self.untyped {
            untyped.replace(columns);
            return Ok(Table::default());
        }
        let context = TypingContext { options: self.options, expected: self.expected, rows_before: self.rows_before() };
        type_columns(columns, context, reading, watch)
    }
}

//! Reading a file that need not fit in memory.

use std::cell::{Cell, RefCell};

use kindling_recipe::Result;
use kindling_recipe::read::Reading;
use kindling_table::{ColumnBuilder, Table};

/// What a cell and a row cost once they are typed and worked on, beside their text.
const CELL_BYTES: usize = 8;
const ROW_BYTES: usize = 64;

type Take<'a> = Box<dyn FnMut(Table, Reading) -> Result<bool> + 'a>;

/// Where a long file's rows go, a table at a time. Each table is typed by itself.
pub struct Pieces<'a> {
    bytes: usize,
    take: RefCell<Take<'a>>,
    rows: Cell<usize>,
}

/// [`Pieces`] without its lifetime.
pub(crate) trait PieceSink {
    /// Whether these columns make a piece.
    fn is_full(&self, columns: &[ColumnBuilder]) -> bool;
    /// False if no more is wanted.
    fn give(&self, table: Table, reading: Reading) -> Result<bool>;
    /// How many it has been given.
    fn rows(&self) -> usize;
}

impl<'a> Pieces<'a> {
    /// `take` gets tables of about so many `bytes`, and answers whether it wants more.
    pub fn new(bytes: usize, take: impl FnMut(Table, Reading) -> Result<bool> + 'a) -> Self {
        Self { bytes, take: RefCell::new(Box::new(take)), rows: Cell::new(0) }
    }
}

impl PieceSink for Pieces<'_> {
    fn is_full(&self, columns: &[ColumnBuilder]) -> bool {
        let rows = columns.first().map_or(0, ColumnBuilder::len);
        let text: usize = columns.iter().map(ColumnBuilder::bytes).sum();
        rows > 0 && text + rows * (ROW_BYTES + columns.len() * CELL_BYTES) >= self.bytes
    }

    fn give(&self, table: Table, reading: Reading) -> Result<bool> {
        self.rows.set(self.rows.get() + table.rows());
        self.take.borrow_mut()(table, reading)
    }

    fn rows(&self) -> usize {
        self.rows.get()
    }
}

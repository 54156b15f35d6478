//! The filled cells of a sheet. Empty ones take no room, however far apart the others are.

use kindling_recipe::{Error, Result, words};
use kindling_table::limits::SHRUNK;
use kindling_table::{Cell, Strings};

use crate::damaged;

const MAX_CELLS: usize = 25_000_000 / SHRUNK;
/// Sixteen times what Excel allows.
const MAX_ROWS: u32 = 1 << 24;
pub(super) const MAX_TEXT_BYTES: usize = 500_000_000 / SHRUNK;

pub struct SparseGrid {
    cells: Vec<Filled>,
    texts: Strings,
    /// Of all the cells, as merged ones share a text.
    text_bytes: usize,
    /// Rows past this many filled ones are not wanted.
    most_rows: usize,
    rows: usize,
    /// Cells such as #DIV/0!, which are read as missing.
    pub errors: usize,
    /// Cells that got their value from a merged cell above.
    pub repeated: usize,
}

#[derive(Clone, Copy)]
struct Filled {
    row: u32,
    column: u16,
    kind: Kind,
    /// The bits of a number or date, or the place of a text.
    value: u64,
}

#[derive(Clone, Copy)]
enum Kind {
    Number,
    Date,
    Text,
}

/// A cell that is merged with those below it, as far as `last_row`.
pub(super) struct Merge {
    pub row: u32,
    pub column: u32,
    pub last_row: u32,
}

impl SparseGrid {
    pub(super) fn new(most_rows: usize) -> Self {
        let texts = Strings::with_capacity(0, 0);
        Self { cells: Vec::new(), texts, text_bytes: 0, most_rows, rows: 0, errors: 0, repeated: 0 }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.rows > self.most_rows
    }

    /// Rows and columns count from 0.
    pub(super) fn set(&mut self, row: u32, column: u32, cell: Cell) -> Result<()> {
        let (kind, value) = match cell {
            Cell::Number(number) => (Kind::Number, number.to_bits()),
            Cell::Date(instant) => (Kind::Date, instant.seconds().to_bits()),
            Cell::Text(text) if !text.trim().is_empty() => {
                self.texts.push(text);
                (Kind::Text, self.texts.count() as u64 - 1)
            }
            _ => return Ok(()),
        };
        let column = u16::try_from(column).map_err(|_| outside())?;
        if row >= MAX_ROWS {
            return Err(outside());
        }
        self.rows += usize::from(self.cells.last().is_none_or(|last| last.row != row));
        self.push(Filled { row, column, kind, value })
    }

    fn push(&mut self, cell: Filled) -> Result<()> {
        if let Kind::Text = cell.kind {
            self.text_bytes += self.texts.get(cell.value as usize).len();
        }
        if self.cells.len() == MAX_CELLS || self.text_bytes > MAX_TEXT_BYTES {
            return Err(too_large());
        }
        self.cells.push(cell);
        Ok(())
    }

    /// Puts the cells in order, and repeats each merged value down the filled rows that it spans, as a label of a
    /// group of rows is meant. It is not repeated across: a title must stay a single cell.
    pub(super) fn finish(&mut self, merges: &[Merge]) -> Result<()> {
        let place = |cell: &Filled| (cell.row, u32::from(cell.column));
        self.cells.sort_by_key(place);
        let rows: Vec<u32> = self.cells.chunk_by(|a, b| a.row == b.row).map(|cells| cells[0].row).collect();
        let filled = self.cells.len();
        for merge in merges {
            let Ok(top) = self.cells[..filled].binary_search_by_key(&(merge.row, merge.column), place) else {
                continue;
            };
            let below = &rows[rows.partition_point(|&row| row <= merge.row)..];
            for &row in below.iter().take_while(|&&row| row <= merge.last_row) {
                self.push(Filled { row, ..self.cells[top] })?;
            }
        }
        self.repeated = self.cells.len() - filled;
        self.cells.sort_by_key(place);
        self.cells.dedup_by_key(|cell| place(cell));
        Ok(())
    }

    /// Gives each row with its line, from 1, for as long as `visit` answers true. Columns that are empty throughout are
    /// left out.
    #[inline(never)]
    pub fn each_row(self, visit: &mut dyn FnMut(usize, &[Cell]) -> Result<bool>) -> Result<()> {
        let mut is_used = vec![false; 1 << u16::BITS];
        self.cells.iter().for_each(|cell| is_used[usize::from(cell.column)] = true);
        let columns: Vec<u16> = (0..=u16::MAX).filter(|&column| is_used[usize::from(column)]).collect();
        let mut line = 0;
        for filled in self.cells.chunk_by(|a, b| a.row == b.row) {
            let mut cells = vec![Cell::Empty; columns.len()];
            for cell in filled {
                cells[columns.partition_point(|&column| column < cell.column)] = match cell.kind {
                    Kind::Number => Cell::Number(f64::from_bits(cell.value)),
                    Kind::Date => Cell::date(f64::from_bits(cell.value)),
                    Kind::Text => Cell::Text(self.texts.get(cell.value as usize)),
                };
            }
            (line + 1..=filled[0].row as usize).try_for_each(|empty| visit(empty, &[]).map(drop))?;
            line = filled[0].row as usize + 1;
            if !visit(line, &cells)? {
                break;
            }
        }
        Ok(())
    }
}

pub(super) fn outside() -> Error {
    damaged("a cell lies outside the sheet")
}

pub(super) fn too_large() -> Error {
    Error::too_large(format!(
        "The sheet is larger than {} cells or {} of text. Read its first rows, or save it as CSV.",
        words::count(MAX_CELLS),
        words::bytes(MAX_TEXT_BYTES as u64)
    ))
}

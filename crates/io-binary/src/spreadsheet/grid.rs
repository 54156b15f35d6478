//! The filled cells of a sheet. Empty ones take no room, however far apart the others are.

use std::collections::{BTreeMap, BTreeSet};

use kindling_recipe::read::{Inclusion, MergedNumbers, ReadOptions};
use kindling_recipe::{Error, Result, words};
use kindling_table::limits::SHRUNK;
use kindling_table::{Cell, Strings};

use super::marks::{Marks, Merge};
use crate::damaged;

pub(super) const MAX_CELLS: usize = 25_000_000 / SHRUNK;
/// Sixteen times what Excel allows.
const MAX_ROWS: u32 = 1 << 24;
pub(super) const MAX_TEXT_BYTES: usize = 500_000_000 / SHRUNK;
/// A number under a name that ends so is a label, not an amount.
const KEY_WORDS: [&str; 9] = ["id", "no", "nr", "number", "code", "year", "month", "week", "#"];
/// How far down a column's name is looked for.
const HEAD_ROWS: u32 = 30;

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
    pub(super) marks: Marks,
    /// The hidden rows that were left out are not empty rows.
    skips_hidden: bool,
}

/// What there is to say about a sheet's cells. Only filled rows and columns count.
#[derive(Default)]
pub struct Findings {
    pub repeated_labels: usize,
    pub merged_numbers: usize,
    pub hidden_rows: usize,
    pub hidden_columns: usize,
    /// The names of the columns with formulas that were never calculated.
    pub uncalculated: Vec<String>,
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
    Percent,
    Date,
    Text,
}

impl Filled {
    fn place(&self) -> (u32, u32) {
        (self.row, self.column.into())
    }
}

impl SparseGrid {
    pub(super) fn new(most_rows: usize) -> Self {
        let texts = Strings::with_capacity(0, 0);
        Self {
            cells: Vec::new(),
            texts,
            text_bytes: 0,
            most_rows,
            rows: 0,
            errors: 0,
            marks: Marks::default(),
            skips_hidden: false,
        }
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
            Cell::Percent(share) => (Kind::Percent, share.to_bits()),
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

    /// Puts the cells in order, and applies what the sheet says about them.
    #[inline(never)]
    pub fn finish(&mut self, options: &ReadOptions) -> Result<Findings> {
        let mut found = Findings::default();
        self.cells.sort_by_key(Filled::place);
        self.drop_uncalculated(&mut found);
        self.repeat_merged(options.merged, &mut found)?;
        self.cells.dedup_by_key(|cell| cell.place());

        let Marks { hidden_rows, hidden_columns, .. } = &self.marks;
        let rows = self.cells.chunk_by(|a, b| a.row == b.row);
        found.hidden_rows = rows.filter(|cells| hidden_rows.contains(cells[0].row)).count();
        let columns =
            self.cells.iter().map(|cell| cell.column).filter(|&column| hidden_columns.contains(column.into()));
        found.hidden_columns = columns.collect::<BTreeSet<_>>().len();
        self.skips_hidden = options.hidden == Some(Inclusion::Skip);
        if self.skips_hidden {
            self.cells.retain(|cell| !hidden_rows.contains(cell.row) && !hidden_columns.contains(cell.column.into()));
        }
        Ok(found)
    }

    fn text(&self, cell: &Filled) -> Option<&str> {
        matches!(cell.kind, Kind::Text).then(|| self.texts.get(cell.value as usize))
    }

    /// The zeros that stand in for their results are no values.
    fn drop_uncalculated(&mut self, found: &mut Findings) {
        let mut formulas = std::mem::take(&mut self.marks.uncalculated);
        if formulas.is_empty() {
            return;
        }
        formulas.sort_unstable();
        self.cells.retain(|cell| formulas.binary_search(&cell.place()).is_err());
        // For each column, its first formula's row and the last text above that.
        let mut columns: BTreeMap<u32, (u32, Option<&str>)> = BTreeMap::new();
        for &(row, column) in &formulas {
            columns.entry(column).or_insert((row, None));
        }
        for cell in &self.cells {
            if let Some((_, name)) = columns.get_mut(&cell.column.into()).filter(|(first, _)| cell.row < *first) {
                *name = self.text(cell).or(*name);
            }
        }
        let name = |(column, (_, name)): (u32, (u32, Option<&str>))| {
            name.map_or_else(|| format!("column {}", column + 1), String::from)
        };
        found.uncalculated = columns.into_iter().map(name).collect();
    }

    /// A merged label is meant for each of the filled rows that it spans, but an amount would then count several times.
    /// Nothing is repeated across: a title must stay a single cell.
    fn repeat_merged(&mut self, choice: Option<MergedNumbers>, found: &mut Findings) -> Result<()> {
        let merges = std::mem::take(&mut self.marks.merges);
        if merges.is_empty() {
            return Ok(());
        }
        let rows: Vec<u32> = self.cells.chunk_by(|a, b| a.row == b.row).map(|cells| cells[0].row).collect();
        let (filled, keys) = (self.cells.len(), self.key_columns());
        for Merge { row, column, last_row } in merges {
            let Ok(top) = self.cells[..filled].binary_search_by_key(&(row, column), Filled::place) else { continue };
            let below = &rows[rows.partition_point(|&other| other <= row)..];
            let (cell, below) = (self.cells[top], &below[..below.partition_point(|&other| other <= last_row)]);
            let is_amount = match cell.kind {
                _ if below.is_empty() => continue,
                Kind::Number => {
                    choice.is_some() || !keys.contains(&cell.column) || f64::from_bits(cell.value).fract() != 0.0
                }
                _ => false,
            };
            *(if is_amount { &mut found.merged_numbers } else { &mut found.repeated_labels }) += 1;
            if !is_amount || choice == Some(MergedNumbers::Repeat) {
                below.iter().try_for_each(|&row| self.push(Filled { row, ..cell }))?;
            }
        }
        self.cells.sort_by_key(Filled::place);
        Ok(())
    }

    /// Those whose whole numbers name groups of rows: the first, and any called "Order no." or the like.
    fn key_columns(&self) -> BTreeSet<u16> {
        let is_key = |name: &str| {
            let last = name.trim_end_matches(['.', ' ']).rsplit([' ', '_', '-']).next().unwrap_or_default();
            KEY_WORDS.iter().any(|word| word.eq_ignore_ascii_case(last))
        };
        let head = self.cells.iter().take_while(|cell| cell.row < self.cells[0].row + HEAD_ROWS);
        let named = head.filter(|cell| self.text(cell).is_some_and(is_key)).map(|cell| cell.column);
        named.chain(self.cells.iter().map(|cell| cell.column).min()).collect()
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
                    Kind::Percent => Cell::Percent(f64::from_bits(cell.value)),
                    Kind::Date => Cell::date(f64::from_bits(cell.value)),
                    Kind::Text => Cell::Text(self.texts.get(cell.value as usize)),
                };
            }
            let is_shown = |&line: &usize| !(self.skips_hidden && self.marks.hidden_rows.contains(line as u32 - 1));
            (line + 1..=filled[0].row as usize).filter(is_shown).try_for_each(|empty| visit(empty, &[]).map(drop))?;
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

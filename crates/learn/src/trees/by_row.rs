//! A second copy of some columns' bins, row by row. Scattered rows are then a few lines of the cache each, where column
//! by column they are a line for every cell.

use super::binned::{Cells, Column};

/// A row is padded to whole groups of this many bins.
pub(super) const GROUP: usize = 8;
/// This many rows are filled in at a time, so that they stay in the cache from one column to the next.
const BLOCK_ROWS: usize = 256;

pub(super) struct ByRow {
    groups: usize,
    cells: Vec<[u8; GROUP]>,
}

impl ByRow {
    pub fn new(columns: &[&Column], rows: usize) -> Self {
        let groups = columns.len().div_ceil(GROUP).max(1);
        let mut zeros = vec![[0; GROUP]; groups];
        zeros.as_flattened_mut().iter_mut().zip(columns).for_each(|(bin, column)| *bin = column.zero);
        let mut cells = zeros.repeat(rows);
        let (width, bytes) = (groups * GROUP, cells.as_flattened_mut());
        for (first, block) in (0..rows).step_by(BLOCK_ROWS).zip(bytes.chunks_mut(BLOCK_ROWS * width)) {
            for (at, column) in columns.iter().enumerate() {
                if let Cells::Dense(bins) = &column.cells {
                    block.chunks_exact_mut(width).zip(&bins[first..]).for_each(|(row, &bin)| row[at] = bin);
                }
            }
        }
        for (at, column) in columns.iter().enumerate() {
            if let Cells::Sparse(entries) = &column.cells {
                entries.iter().for_each(|&(row, bin)| bytes[row as usize * width + at] = bin);
            }
        }
        Self { groups, cells }
    }

    /// The bytes of one row.
    pub fn width(&self) -> usize {
        self.groups * GROUP
    }

    /// The bins of some rows in one group of columns.
    pub fn gather_group(&self, group: usize, rows: &[u32], gathered: &mut Vec<[u8; GROUP]>) {
        gather(&self.cells[group..], self.groups, rows, gathered);
    }

    /// The bins of some rows in one column.
    pub fn gather_column(&self, at: usize, rows: &[u32], gathered: &mut Vec<u8>) {
        gather(&self.cells.as_flattened()[at..], self.width(), rows, gathered);
    }
}

/// Copies the cells of scattered rows together. A loop this short has many loads from memory under way at once.
#[inline]
pub(super) fn gather<T: Copy>(cells: &[T], stride: usize, rows: &[u32], gathered: &mut Vec<T>) {
    gathered.clear();
    gathered.extend(rows.iter().map(|&row| cells[row as usize * stride]));
}

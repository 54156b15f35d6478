//! The numbers that learners read.

mod lists;
mod rows;

use kindling_recipe::words::{count, plural};
use kindling_recipe::{Result, ensure};
use ndarray::Array2;
use serde::{Deserialize, Serialize};

pub use self::lists::{Lists, count_holders};
pub use self::rows::{Row, Rows};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ColumnKind {
    Number,
    /// A cell holds a code below `levels`. An unseen category is missing.
    Category {
        levels: u32,
    },
}

/// A matrix in which every cell is finite or missing (NaN), and every category code is in range.
#[derive(Clone, Debug)]
pub struct Features {
    kinds: Vec<ColumnKind>,
    cells: Cells,
    words: usize,
}

#[derive(Clone, Debug)]
enum Cells {
    Dense { rows: usize, values: Vec<f32> },
    Sparse(SparseRows),
}

/// Compressed sparse rows: row `r` has the entries `starts[r]..starts[r + 1]`, by rising column. Other cells are 0.
#[derive(Clone, Debug, PartialEq)]
pub struct SparseRows {
    pub starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub values: Vec<f32>,
}

impl Features {
    /// An infinite cell, such as a number too large for `f32`, becomes missing.
    pub fn dense(cells: Array2<f32>, kinds: Vec<ColumnKind>) -> Result<Self> {
        let (rows, columns) = cells.dim();
        ensure!(columns == kinds.len(), "The data has {}, not {}.", plural(columns, "column"), count(kinds.len()));
        let mut values = if cells.is_standard_layout() {
            let (mut values, offset) = cells.into_raw_vec_and_offset();
            values.drain(..offset.unwrap_or(0));
            values.truncate(rows * columns);
            values
        } else {
            cells.iter().copied().collect()
        };
        forget_infinities(&mut values);
        Self { kinds, cells: Cells::Dense { rows, values }, words: 0 }.with_known_codes()
    }

    /// An infinite cell becomes missing. In a category column, a cell that is not stored has the code 0.
    pub fn sparse(mut cells: SparseRows, kinds: Vec<ColumnKind>) -> Result<Self> {
        let SparseRows { starts, columns, values } = &cells;
        let is_row = |ends: &[u32]| {
            columns.get(ends[0] as usize..ends[1] as usize).is_some_and(|row| {
                row.is_sorted_by(|a, b| a < b) && row.last().is_none_or(|&last| (last as usize) < kinds.len())
            })
        };
        let covers = starts.first() == Some(&0) && starts.last().map(|&end| end as usize) == Some(values.len());
        ensure!(
            covers && columns.len() == values.len() && starts.windows(2).all(is_row),
            "The sparse rows are out of order, or do not fit {}.",
            plural(kinds.len(), "column")
        );
        forget_infinities(&mut cells.values);
        Self { kinds, cells: Cells::Sparse(cells), words: 0 }.with_known_codes()
    }

    /// Says that the last columns of sparse rows are amounts of words: on one scale, and never negative or missing.
    /// Learners take those as one block, and those that cannot use so many take the commonest.
    pub fn ending_in_words(self, words: usize) -> Self {
        Self { words: if self.is_sparse() { words.min(self.columns()) } else { 0 }, ..self }
    }

    /// How many columns are words.
    #[inline]
    pub fn words(&self) -> usize {
        self.words
    }

    /// How many columns come before the words.
    #[inline]
    pub fn first_word(&self) -> usize {
        self.columns() - self.words
    }

    fn with_known_codes(self) -> Result<Self> {
        if self.kinds.iter().all(|&kind| kind == ColumnKind::Number) {
            return Ok(self);
        }
        for (column, value) in self.all().iter().flat_map(Row::stored) {
            if let ColumnKind::Category { levels } = self.kinds[column] {
                let known = value.is_nan() || (value as u32 as f32 == value && (value as u32) < levels);
                ensure!(known, "Column {} has no category number {value}.", count(column + 1));
            }
        }
        Ok(self)
    }

    #[inline]
    pub fn rows(&self) -> usize {
        match &self.cells {
            Cells::Dense { rows, .. } => *rows,
            Cells::Sparse(cells) => cells.starts.len() - 1,
        }
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.kinds.len()
    }

    #[inline]
    pub fn kinds(&self) -> &[ColumnKind] {
        &self.kinds
    }

    #[inline]
    pub fn is_sparse(&self) -> bool {
        matches!(self.cells, Cells::Sparse(_))
    }

    /// How many cells are held in memory.
    #[inline]
    pub fn stored(&self) -> usize {
        match &self.cells {
            Cells::Dense { values, .. } | Cells::Sparse(SparseRows { values, .. }) => values.len(),
        }
    }

    #[inline]
    pub fn row(&self, row: usize) -> Row<'_> {
        match &self.cells {
            Cells::Dense { values, .. } => Row::Dense(&values[row * self.kinds.len()..][..self.kinds.len()]),
            Cells::Sparse(cells) => {
                let entries = cells.starts[row] as usize..cells.starts[row + 1] as usize;
                Row::Sparse { columns: &cells.columns[entries.clone()], values: &cells.values[entries] }
            }
        }
    }

    /// Scales each row to a length of 1. A row of zeros stays as it is.
    pub fn normalize(&mut self) {
        match &mut self.cells {
            Cells::Dense { values, .. } => values.chunks_exact_mut(self.kinds.len().max(1)).for_each(normalize),
            Cells::Sparse(SparseRows { starts, values, .. }) => {
                starts.windows(2).for_each(|ends| normalize(&mut values[ends[0] as usize..ends[1] as usize]));
            }
        }
    }

    pub fn all(&self) -> Rows<'_> {
        Rows { features: self, subset: None }
    }

    /// These rows, in this order, without a copy.
    pub fn select<'a>(&'a self, rows: &'a [u32]) -> Rows<'a> {
        Rows { features: self, subset: Some(rows) }
    }
}

pub fn normalize(values: &mut [f32]) {
    let length = values.iter().map(|&value| f64::from(value) * f64::from(value)).sum::<f64>().sqrt();
    if length > 0.0 {
        values.iter_mut().for_each(|value| *value = (f64::from(*value) / length) as f32);
    }
}

fn forget_infinities(values: &mut [f32]) {
    for value in values {
        *value = if value.is_finite() { *value } else { f32::NAN };
    }
}

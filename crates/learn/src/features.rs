//! The numbers that learners read.

use kindling_recipe::words::{count, plural};
use kindling_recipe::{Result, ensure};
use ndarray::Array2;
use serde::{Deserialize, Serialize};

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
    pub fn words(&self) -> usize {
        self.words
    }

    /// How many columns come before the words.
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

    pub fn rows(&self) -> usize {
        match &self.cells {
            Cells::Dense { rows, .. } => *rows,
            Cells::Sparse(cells) => cells.starts.len() - 1,
        }
    }

    pub fn columns(&self) -> usize {
        self.kinds.len()
    }

    pub fn kinds(&self) -> &[ColumnKind] {
        &self.kinds
    }

    pub fn is_sparse(&self) -> bool {
        matches!(self.cells, Cells::Sparse(_))
    }

    /// How many cells are held in memory.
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

pub(crate) fn normalize(values: &mut [f32]) {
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

/// A view of some rows of [`Features`].
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    features: &'a Features,
    subset: Option<&'a [u32]>,
}

impl<'a> Rows<'a> {
    pub fn features(self) -> &'a Features {
        self.features
    }

    pub fn len(self) -> usize {
        self.subset.map_or(self.features.rows(), <[u32]>::len)
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn row(self, position: usize) -> Row<'a> {
        self.features.row(self.index(position) as usize)
    }

    /// Which row of the features stands at this position.
    #[inline]
    pub fn index(self, position: usize) -> u32 {
        self.subset.map_or(position as u32, |rows| rows[position])
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone {
        (0..self.len()).map(move |position| self.row(position))
    }

    /// For each word, whether it is among the `most` that are in most rows. One that is in none never is.
    pub(crate) fn commonest_words(self, most: usize) -> Vec<bool> {
        let mut counts = vec![0_u32; self.features.words];
        for row in self.iter() {
            row.split(self.features.first_word()).1.for_each(|(word, _)| counts[word] += 1);
        }
        if counts.len() > most {
            let mut order: Vec<usize> = (0..counts.len()).collect();
            order.select_nth_unstable_by_key(most, |&word| (std::cmp::Reverse(counts[word]), word));
            order[most..].iter().for_each(|&word| counts[word] = 0);
        }
        counts.into_iter().map(|count| count > 0).collect()
    }

    pub(crate) fn check(self) -> Result<()> {
        let rows = self.features.rows();
        let exist = self.subset.unwrap_or_default().iter().all(|&row| (row as usize) < rows);
        ensure!(exist, "A chosen row is past the end of the data, which has {}.", plural(rows, "row"));
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Row<'a> {
    Dense(&'a [f32]),
    Sparse { columns: &'a [u32], values: &'a [f32] },
}

impl<'a> Row<'a> {
    #[inline]
    pub fn get(self, column: usize) -> f32 {
        match self {
            Self::Dense(values) => values[column],
            Self::Sparse { columns, values } => columns.binary_search(&(column as u32)).map_or(0.0, |at| values[at]),
        }
    }

    /// The row without its words, which start at this column, and its words, counted from there.
    #[inline]
    pub fn split(self, first_word: usize) -> (Self, impl ExactSizeIterator<Item = (usize, f32)> + 'a) {
        let (before, columns, values): (Self, &[u32], &[f32]) = match self {
            Self::Dense(values) => (Self::Dense(&values[..first_word]), &[], &[]),
            Self::Sparse { columns, values } => {
                let at = columns.partition_point(|&column| (column as usize) < first_word);
                (Self::Sparse { columns: &columns[..at], values: &values[..at] }, &columns[at..], &values[at..])
            }
        };
        (before, columns.iter().zip(values).map(move |(&column, &value)| (column as usize - first_word, value)))
    }

    /// The column and value of each cell that is held: all of a dense row, the entries of a sparse one.
    #[inline]
    pub fn stored(self) -> impl Iterator<Item = (usize, f32)> + Clone + 'a {
        let (dense, columns, values): (&[f32], &[u32], &[f32]) = match self {
            Self::Dense(values) => (values, &[], &[]),
            Self::Sparse { columns, values } => (&[], columns, values),
        };
        let sparse = columns.iter().zip(values).map(|(&column, &value)| (column as usize, value));
        dense.iter().copied().enumerate().chain(sparse)
    }
}

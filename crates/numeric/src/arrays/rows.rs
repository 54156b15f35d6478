//! Views of [`Features`]: some rows, or one.

use kindling_recipe::words::plural;
use kindling_recipe::{Result, ensure};

use super::Features;

/// A view of some rows of [`Features`].
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    pub(super) features: &'a Features,
    pub(super) subset: Option<&'a [u32]>,
}

impl<'a> Rows<'a> {
    #[inline]
    pub fn features(self) -> &'a Features {
        self.features
    }

    #[inline]
    pub fn len(self) -> usize {
        self.subset.map_or(self.features.rows(), <[u32]>::len)
    }

    #[inline]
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

    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone {
        (0..self.len()).map(move |position| self.row(position))
    }

    /// For each word, whether it is among the `limit` that are in most rows. One that is in none never is.
    pub fn commonest_words(self, limit: usize) -> Vec<bool> {
        let mut counts = vec![0_u32; self.features.words];
        for row in self.iter() {
            row.split(self.features.first_word()).1.for_each(|(word, _)| counts[word] += 1);
        }
        if counts.len() > limit {
            let mut order: Vec<usize> = (0..counts.len()).collect();
            order.select_nth_unstable_by_key(limit, |&word| (std::cmp::Reverse(counts[word]), word));
            order[limit..].iter().for_each(|&word| counts[word] = 0);
        }
        counts.into_iter().map(|count| count > 0).collect()
    }

    pub fn check(self) -> Result<()> {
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

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

/// Compressed sparse rows: a user's ratings, an item's words, the best items for a user.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CsrMatrix {
    #[serde(rename = "width")]
    width: u32,
    #[serde(rename = "starts", with = "packed")]
    starts: Vec<u32>,
    #[serde(rename = "columns", with = "packed")]
    columns: Vec<u32>,
    #[serde(rename = "values", with = "packed")]
    values: Vec<f32>,
}

impl CsrMatrix {
    /// No rows yet, with room for this many entries. Every column will be below `width`.
    pub fn new(width: usize, room: usize) -> Self {
        let (columns, values) = (Vec::with_capacity(room), Vec::with_capacity(room));
        Self { width: width as u32, starts: vec![0], columns, values }
    }

    pub fn push(&mut self, entries: impl IntoIterator<Item = (u32, f32)>) {
        for (column, value) in entries {
            self.columns.push(column);
            self.values.push(value);
        }
        self.starts.push(self.columns.len() as u32);
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn width(&self) -> usize {
        self.width as usize
    }

    /// Those of all rows, end to end.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [f32] {
        &mut self.values
    }

    #[inline]
    pub fn row(&self, row: usize) -> (&[u32], &[f32]) {
        let entries = self.starts[row] as usize..self.starts[row + 1] as usize;
        (&self.columns[entries.clone()], &self.values[entries])
    }

    #[inline]
    pub fn entries(&self, row: usize) -> impl ExactSizeIterator<Item = (u32, f32)> + Clone + '_ {
        let (columns, values) = self.row(row);
        columns.iter().copied().zip(values.iter().copied())
    }

    /// For rows whose columns rise.
    pub fn has(&self, row: u32, column: u32) -> bool {
        self.row(row as usize).0.binary_search(&column).is_ok()
    }

    /// How many entries of each column have a value that counts.
    pub fn column_counts(&self, counts: impl Fn(f32) -> bool) -> Vec<u32> {
        let mut totals = vec![0; self.width()];
        for (&column, &value) in self.columns.iter().zip(&self.values) {
            totals[column as usize] += u32::from(counts(value));
        }
        totals
    }

    /// `change` gets each entry's place among all, its column and its value.
    pub fn filter_map(&self, mut change: impl FnMut(usize, u32, f32) -> Option<f32>) -> Self {
        let mut changed = Self::new(self.width(), self.values.len());
        for row in 0..self.rows() {
            let entries = self.entries(row).zip(self.starts[row] as usize..);
            changed.push(entries.filter_map(|((column, value), at)| Some((column, change(at, column, value)?))));
        }
        changed.columns.shrink_to_fit();
        changed.values.shrink_to_fit();
        changed
    }

    /// The columns of its rows rise.
    pub fn transposed(&self) -> Self {
        let mut starts = vec![0];
        for count in self.column_counts(|_| true) {
            starts.push(starts[starts.len() - 1] + count);
        }
        let (mut columns, mut values) = (vec![0; self.values.len()], vec![0.0; self.values.len()]);
        let mut next = starts.clone();
        for row in 0..self.rows() {
            for (column, value) in self.entries(row) {
                let at = &mut next[column as usize];
                (columns[*at as usize], values[*at as usize]) = (row as u32, value);
                *at += 1;
            }
        }
        Self { width: self.rows() as u32, starts, columns, values }
    }

    /// Whether loaded lists are whole, and have this many rows and at most this width.
    pub fn fits(&self, rows: usize, width: usize) -> bool {
        let Self { starts, columns, values, .. } = self;
        (starts.len() == rows + 1 && self.width() <= width && columns.len() == values.len())
            && (starts.is_sorted() && starts[rows] as usize == values.len())
            && columns.iter().all(|&column| column < self.width)
            && values.iter().all(|value| value.abs() < 1e9)
    }
}

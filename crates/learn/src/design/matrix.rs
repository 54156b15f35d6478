use kindling_numeric::kernels::{add_scaled, dot};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub term: u32,
    pub value: f32,
}

/// One encoded row: the values of its first terms, then the other terms that are not 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input<'a> {
    pub dense: &'a [f32],
    pub entries: &'a [Entry],
}

impl Input<'_> {
    #[inline(always)]
    pub(crate) fn for_each(self, mut visit: impl FnMut(usize, f32)) {
        for (term, &value) in self.dense.iter().enumerate() {
            visit(term, value);
        }
        for entry in self.entries {
            visit(entry.term as usize, entry.value);
        }
    }

    /// The sum of its values, each times its term's weight.
    #[inline]
    pub(crate) fn dot(self, weights: &[f32]) -> f32 {
        let product = |entry: &Entry| entry.value * weights[entry.term as usize];
        // Two sums, so that each addition need not wait for the last.
        let (pairs, rest) = self.entries.as_chunks();
        let (even, odd) = pairs.iter().fold((0.0, 0.0), |(even, odd), [a, b]| (even + product(a), odd + product(b)));
        dot(self.dense, &weights[..self.dense.len()]) + even + odd + rest.first().map_or(0.0, product)
    }

    #[inline]
    pub(crate) fn add_to(self, sums: &mut [f32], factor: f32) {
        add_scaled(sums, self.dense, factor);
        for entry in self.entries {
            sums[entry.term as usize] += factor * entry.value;
        }
    }

    pub(crate) fn squared_length(self) -> f64 {
        let mut sum = 0.0;
        self.for_each(|_, value| sum += f64::from(value) * f64::from(value));
        sum
    }
}

/// Room for one [`Input`], to be used again.
#[derive(Clone, Debug, Default)]
pub(crate) struct InputBuffer {
    pub dense: Vec<f32>,
    pub entries: Vec<Entry>,
}

impl InputBuffer {
    pub(crate) fn input(&self) -> Input<'_> {
        Input { dense: &self.dense, entries: &self.entries }
    }
}

/// Encoded rows.
pub(crate) struct Matrix {
    width: usize,
    dense_width: usize,
    dense: Vec<f32>,
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

impl Matrix {
    pub(super) fn with_capacity(width: usize, dense_width: usize, rows: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        let (dense, entries) = (Vec::with_capacity(rows * dense_width), Vec::with_capacity(entries));
        Self { width, dense_width, dense, starts, entries }
    }

    pub(super) fn push(&mut self, input: Input) {
        self.dense.extend_from_slice(input.dense);
        self.entries.extend_from_slice(input.entries);
        self.starts.push(self.entries.len());
    }

    pub(crate) fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// How many terms there are.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// How many values a row has on average, and at least 1.
    pub(crate) fn values_per_row(&self) -> usize {
        (self.dense_width + self.entries.len() / self.rows().max(1)).max(1)
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> Input<'_> {
        let dense = &self.dense[row * self.dense_width..][..self.dense_width];
        Input { dense, entries: &self.entries[self.starts[row]..self.starts[row + 1]] }
    }

    /// Each term's mean, and its variance.
    pub(crate) fn moments(&self, weights: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut means, mut squares) = (vec![0.0; self.width], vec![0.0; self.width]);
        let total: f64 = weights.iter().sum();
        for (row, weight) in weights.iter().enumerate() {
            let share = weight / total;
            self.row(row).for_each(|term, value| {
                means[term] += share * f64::from(value);
                squares[term] += share * f64::from(value) * f64::from(value);
            });
        }
        let variances = squares.iter().zip(&means).map(|(square, mean)| (square - mean * mean).max(0.0)).collect();
        (means, variances)
    }
}

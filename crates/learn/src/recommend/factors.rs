//! A short vector for each user or item, and the loops over them. These take four vectors at a time, so that each
//! number that is loaded serves four products.

use kindling_numeric::kernels::dot;
use kindling_numeric::packed;
use serde::{Deserialize, Serialize};
use wide::f32x4;

pub(super) const LANES: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factors {
    /// A multiple of `LANES`.
    #[serde(rename = "width")]
    width: u32,
    #[serde(rename = "values", with = "packed")]
    values: Vec<f32>,
}

impl Factors {
    pub(super) fn repeat(row: &[f32], rows: usize) -> Self {
        Self { width: row.len() as u32, values: row.repeat(rows) }
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.width()
    }

    pub fn width(&self) -> usize {
        self.width as usize
    }

    #[inline]
    pub fn row(&self, row: u32) -> &[f32] {
        &self.values[row as usize * self.width()..][..self.width()]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, row: u32) -> &mut [f32] {
        let width = self.width();
        &mut self.values[row as usize * width..][..width]
    }

    fn iter(&self) -> impl Iterator<Item = &[f32]> {
        self.values.chunks_exact(self.width())
    }

    /// The product of each row with a vector.
    pub fn products(&self, vector: &[f32]) -> Vec<f32> {
        self.iter().map(|row| dot(row, vector)).collect()
    }

    /// The first `rank` numbers of each row at length 1, so that products are cosines. A row of zeros stays so.
    pub(super) fn directions(&self, rank: usize) -> Self {
        let mut directions = self.clone();
        for row in directions.values.chunks_exact_mut(self.width()) {
            row[rank..].fill(0.0);
            let length = dot(row, row).sqrt().max(1e-12);
            row.iter_mut().for_each(|value| *value /= length);
        }
        directions
    }

    /// The weighted mean of the rows, or zeros without any weight.
    pub(super) fn mean(&self, weight: impl Fn(usize) -> f32) -> Vec<f32> {
        let (mut sums, mut total) = (vec![0.0; self.width()], 0.0);
        for (row, weight) in self.iter().zip((0..).map(|row| f64::from(weight(row)))) {
            sums.iter_mut().zip(row).for_each(|(sum, &value)| *sum += weight * f64::from(value));
            total += weight;
        }
        sums.iter().map(|sum| (sum / total.max(1e-12)) as f32).collect()
    }

    /// YᵀY.
    pub(super) fn gram(&self) -> Self {
        const ROWS_IN_F32: usize = 256;
        let all: Vec<u32> = (0..self.rows() as u32).collect();
        let mut sums = vec![0.0_f64; self.width() * self.width()];
        for block in all.chunks(ROWS_IN_F32) {
            let mut part = Self { width: self.width, values: vec![0.0; sums.len()] };
            self.by_fours(block, &[1.0; ROWS_IN_F32], |rows, weights, _| part.add_squares(rows, weights));
            sums.iter_mut().zip(part.values).for_each(|(sum, value)| *sum += f64::from(value));
        }
        Self { width: self.width, values: sums.into_iter().map(|sum| sum as f32).collect() }
    }

    /// Adds each vector's outer product with itself, times its weight, to this square matrix.
    #[inline]
    pub(super) fn add_squares(&mut self, rows: Four, weights: f32x4) {
        for at in 0..self.width {
            add_four(self.row_mut(at), rows, weights * f32x4::from_array(rows.map(|row| row[at as usize])));
        }
    }

    /// Adds the product of this square, symmetric matrix and a vector to `sums`.
    #[inline]
    pub(super) fn add_product(&self, vector: &[f32], sums: &mut [f32]) {
        for (&weights, at) in vector.as_chunks().0.iter().zip((0..).step_by(LANES)) {
            let rows = [self.row(at), self.row(at + 1), self.row(at + 2), self.row(at + 3)];
            add_four(sums, rows, f32x4::from_array(weights));
        }
    }

    /// Visits these rows with their values. The last four are filled up, and a mask is 0 for the filling and else 1.
    #[inline(always)]
    pub(super) fn by_fours(&self, rows: &[u32], values: &[f32], mut visit: impl FnMut(Four, f32x4, f32x4)) {
        for (rows, values) in rows.chunks(LANES).zip(values[..rows.len()].chunks(LANES)) {
            let ([a, b, c, d], values, mask) = match (rows, values) {
                (&[a, b, c, d], &[w, x, y, z]) => ([a, b, c, d], [w, x, y, z], [1.0; LANES]),
                (&[a, b, c], &[w, x, y]) => ([a, b, c, a], [w, x, y, 0.0], [1.0, 1.0, 1.0, 0.0]),
                (&[a, b], &[w, x]) => ([a, b, a, a], [w, x, 0.0, 0.0], [1.0, 1.0, 0.0, 0.0]),
                _ => ([rows[0]; LANES], [values[0], 0.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0]),
            };
            let rows = [self.row(a), self.row(b), self.row(c), self.row(d)];
            visit(rows, f32x4::from_array(values), f32x4::from_array(mask));
        }
    }

    /// Whether loaded factors are whole, and of this shape.
    pub(super) fn fits(&self, rows: usize, width: usize) -> bool {
        self.width() == width
            && rows.checked_mul(width) == Some(self.values.len())
            && self.values.iter().all(|value| value.abs() < 1e6)
    }
}

pub(super) type Four<'a> = [&'a [f32]; LANES];

/// Slices that are known to be equally long need no bounds checks in a loop.
#[inline(always)]
fn lanes(row: &[f32], count: usize) -> &[[f32; LANES]] {
    &row.as_chunks().0[..count]
}

#[inline(always)]
pub(super) fn dot_four(vector: &[f32], [a, b, c, d]: Four) -> f32x4 {
    let count = vector.len() / LANES;
    let (vector, rows) = (lanes(vector, count), [lanes(a, count), lanes(b, count), lanes(c, count), lanes(d, count)]);
    let mut sums = [f32x4::ZERO; LANES];
    for at in 0..count {
        for (sum, row) in sums.iter_mut().zip(rows) {
            *sum += f32x4::from_array(vector[at]) * f32x4::from_array(row[at]);
        }
    }
    let [w, x, y, z] = f32x4::transpose(sums);
    (w + x) + (y + z)
}

#[inline(always)]
pub(super) fn add_four(sums: &mut [f32], [a, b, c, d]: Four, weights: f32x4) {
    let sums = sums.as_chunks_mut::<LANES>().0;
    let count = sums.len();
    let (rows, weights) = ([lanes(a, count), lanes(b, count), lanes(c, count), lanes(d, count)], weights.to_array());
    for at in 0..count {
        let term = |row: usize| f32x4::splat(weights[row]) * f32x4::from_array(rows[row][at]);
        sums[at] = (f32x4::from_array(sums[at]) + ((term(0) + term(1)) + (term(2) + term(3)))).to_array();
    }
}

//! Vectors of one length, laid out for SIMD.

use kindling_numeric::kernels::dot;
use kindling_numeric::packed;
use serde::{Deserialize, Serialize};
use wide::f32x4;

const LANES: usize = 4;
const MAX_DIMENSIONS: u32 = 10_000;
/// Far above what training gives, and low enough that no sum of squares overflows.
const LARGEST: f32 = 1e9;

/// Each row is padded with zeros to whole lanes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vectors {
    #[serde(rename = "dimensions")]
    dimensions: u32,
    #[serde(rename = "cells", with = "packed")]
    cells: Vec<f32x4>,
}

impl Vectors {
    pub fn zeros(rows: usize, dimensions: usize) -> Self {
        Self { dimensions: dimensions as u32, cells: vec![f32x4::ZERO; rows * dimensions.div_ceil(LANES)] }
    }

    pub fn rows(&self) -> usize {
        self.cells.len() / self.width()
    }

    pub fn dimensions(&self) -> usize {
        self.dimensions as usize
    }

    pub fn row(&self, row: usize) -> &[f32] {
        &bytemuck::cast_slice(self.lanes(row))[..self.dimensions()]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        let dimensions = self.dimensions();
        &mut bytemuck::cast_slice_mut(self.lanes_mut(row))[..dimensions]
    }

    /// Whether it has this many whole rows of numbers that can be worked with.
    pub(super) fn is_valid(&self, rows: usize) -> bool {
        (1..=MAX_DIMENSIONS).contains(&self.dimensions)
            && rows.checked_mul(self.width()) == Some(self.cells.len())
            && bytemuck::cast_slice::<_, f32>(&self.cells).iter().all(|cell| cell.abs() <= LARGEST)
    }

    /// The lanes in a row.
    #[inline]
    pub(super) fn width(&self) -> usize {
        self.dimensions().div_ceil(LANES)
    }

    #[inline]
    pub(super) fn lanes(&self, row: usize) -> &[f32x4] {
        &self.cells[row * self.width()..][..self.width()]
    }

    #[inline]
    pub(super) fn lanes_mut(&mut self, row: usize) -> &mut [f32x4] {
        let width = self.width();
        &mut self.cells[row * width..][..width]
    }

    /// The rows must differ.
    #[inline]
    pub(super) fn several_mut<const N: usize>(&mut self, rows: [usize; N]) -> [&mut [f32x4]; N] {
        let width = self.width();
        self.cells.get_disjoint_mut(rows.map(|row| row * width..(row + 1) * width)).expect("the rows differ")
    }

    /// Takes away the mean row. All trained vectors share a large part that says nothing of meaning, and that makes
    /// every pair look alike (Mu and Viswanath, 2018).
    pub(super) fn centre(&mut self) {
        let (rows, mut sums) = (self.rows(), vec![0.0; self.dimensions()]);
        for row in 0..rows {
            sums.iter_mut().zip(self.row(row)).for_each(|(sum, &cell)| *sum += f64::from(cell));
        }
        for row in 0..rows {
            self.row_mut(row).iter_mut().zip(&sums).for_each(|(cell, sum)| *cell -= (sum / rows as f64) as f32);
        }
    }
}

/// From -1 to 1, and 0 beside a vector of zeros.
pub fn cosine(a: &[f32], b: &[f32]) -> f32 {
    let lengths = dot(a, a).sqrt() * dot(b, b).sqrt();
    if lengths > 0.0 { (dot(a, b) / lengths).clamp(-1.0, 1.0) } else { 0.0 }
}

/// Scales it to length 1. Zeros stay.
pub(super) fn normalise(vector: &mut [f32]) {
    let length = dot(vector, vector).sqrt();
    if length > 0.0 {
        vector.iter_mut().for_each(|cell| *cell /= length);
    }
}

/// The places of the highest scores, with them, from the top down. Of equals, the earlier comes first.
pub fn highest(scores: impl IntoIterator<Item = (u32, f32)>, limit: usize) -> Vec<(u32, f32)> {
    let mut best: Vec<(u32, f32)> = Vec::new();
    for (place, score) in scores {
        if best.len() < limit || best.last().is_some_and(|last| score > last.1) {
            best.insert(best.partition_point(|other| other.1 >= score), (place, score));
            best.truncate(limit);
        }
    }
    best
}

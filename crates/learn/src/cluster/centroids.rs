//! A few points, and the distances from rows to all of them at once.

use kindling_numeric::arrays::normalize;
use kindling_numeric::kernels::dot;
use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use crate::layer::{Layer, Terms};
use crate::{Row, Rows};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Centroids {
    #[serde(rename = "width")]
    width: u32,
    #[serde(rename = "values", with = "packed")]
    values: Vec<f32>,
}

impl Centroids {
    pub(super) fn new(width: usize, values: Vec<f32>) -> Self {
        Self { width: width as u32, values }
    }

    /// Copies of the rows at these positions.
    pub(super) fn of_rows(rows: Rows, positions: &[usize]) -> Self {
        let width = rows.features().columns();
        let mut values = vec![0.0; positions.len() * width];
        for (centroid, &position) in values.chunks_exact_mut(width).zip(positions) {
            rows.row(position).for_each(|column, cell| centroid[column] = cell);
        }
        Self::new(width, values)
    }

    pub fn count(&self) -> usize {
        self.values.len() / self.width as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = &[f32]> {
        self.values.chunks_exact(self.width as usize)
    }

    /// The squared distance from a row to each.
    pub fn squares(&self, row: Row) -> Vec<f32> {
        self.distance_calculator().squares(row).to_vec()
    }

    pub(super) fn distance_calculator(&self) -> DistanceCalculator {
        let layer = Layer::of_vectors(&self.values, self.width as usize);
        let lengths = self.iter().map(|centroid| dot(centroid, centroid)).collect();
        DistanceCalculator { found: vec![0.0; layer.stride()], layer, lengths }
    }

    pub(super) fn is_valid(&self, width: usize) -> bool {
        let is_whole = width > 0 && !self.values.is_empty() && self.values.len().is_multiple_of(width);
        is_whole && self.width as usize == width && self.values.iter().all(|value| value.is_finite())
    }
}

/// Centroids laid out for measuring many rows.
pub(super) struct DistanceCalculator {
    layer: Layer,
    /// Squared.
    lengths: Vec<f32>,
    found: Vec<f32>,
}

impl DistanceCalculator {
    /// Differences are exact where a dense row allows them; a sparse one costs only its entries, by way of products.
    #[inline]
    pub(super) fn squares(&mut self, row: Row) -> &[f32] {
        match row {
            Row::Dense(values) => self.layer.measure(values, &mut self.found),
            Row::Sparse { values, .. } => {
                self.layer.apply(row, &mut self.found);
                let own = dot(values, values);
                for (found, length) in self.found.iter_mut().zip(&self.lengths) {
                    *found = (own + length - 2.0 * *found).max(0.0);
                }
            }
        }
        &self.found[..self.lengths.len()]
    }

    /// The nearest centroid, and the squared distance to it.
    #[inline]
    pub(super) fn nearest(&mut self, row: Row) -> (u32, f32) {
        let (nearest, [square, _]) = two_smallest(self.squares(row));
        (nearest, square)
    }
}

/// The place of the first smallest value; that value and the next.
#[inline]
pub(super) fn two_smallest(values: &[f32]) -> (u32, [f32; 2]) {
    let (mut place, mut first, mut second) = (0, f32::MAX, f32::MAX);
    for (at, &value) in (0..).zip(values) {
        let (low, high) = if value < first { (value, first) } else { (first, value) };
        place = if value < first { at } else { place };
        (first, second) = (low, if high < second { high } else { second });
    }
    (place, [first, second])
}

/// Each cluster's rows, added up.
pub(super) struct ClusterSums {
    width: usize,
    totals: Vec<f64>,
    pub sizes: Vec<u32>,
}

impl ClusterSums {
    pub(super) fn of(rows: Rows, clusters: &[u32], k: usize) -> Self {
        let width = rows.features().columns();
        let mut sums = Self { width, totals: vec![0.0; k * width], sizes: vec![0; k] };
        rows.iter().zip(clusters).for_each(|(row, &cluster)| sums.add(row, cluster, 1));
        sums
    }

    pub(super) fn transfer(&mut self, row: Row, from: u32, to: u32) {
        self.add(row, from, -1);
        self.add(row, to, 1);
    }

    #[inline]
    fn add(&mut self, row: Row, cluster: u32, times: i32) {
        let totals = &mut self.totals[cluster as usize * self.width..][..self.width];
        row.for_each(|column, cell| totals[column] += f64::from(times) * f64::from(cell));
        self.sizes[cluster as usize] = self.sizes[cluster as usize].wrapping_add_signed(times);
    }

    pub(super) fn means(&self, spherical: bool) -> Centroids {
        let clusters = self.totals.chunks_exact(self.width).zip(&self.sizes);
        let means =
            clusters.flat_map(|(totals, &size)| totals.iter().map(move |sum| (sum / f64::from(size.max(1))) as f32));
        let mut values: Vec<f32> = means.collect();
        if spherical {
            values.chunks_exact_mut(self.width).for_each(normalize);
        }
        Centroids::new(self.width, values)
    }
}

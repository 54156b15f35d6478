//! A cluster's mean and covariance, from sums that take one pass.

use kindling_numeric::linalg::cholesky;

use crate::Row;
use crate::layer::Terms;

/// Weighted sums over a cluster's rows.
#[derive(Clone)]
pub(super) struct GaussianMoments {
    pub weight: f64,
    sums: Vec<f64>,
    /// Of the products of each two columns, or of each column's squares.
    products: Vec<f64>,
}

impl GaussianMoments {
    pub(super) fn new(width: usize, full: bool) -> Self {
        // A cluster that has lost all its rows still has a mean, and a weight with a logarithm.
        Self { weight: 1e-12, sums: vec![0.0; width], products: vec![0.0; if full { width * width } else { width }] }
    }

    pub(super) fn is_full(&self) -> bool {
        self.products.len() > self.sums.len()
    }

    pub(super) fn add(&mut self, row: Row, weight: f64) {
        let (width, full) = (self.sums.len(), self.is_full());
        self.weight += weight;
        row.for_each(|column, cell| {
            let weighted = weight * f64::from(cell);
            self.sums[column] += weighted;
            if !full {
                self.products[column] += weighted * f64::from(cell);
            } else if cell != 0.0 {
                let line = &mut self.products[column * width..][..width];
                match row {
                    Row::Dense(cells) => {
                        line[..=column]
                            .iter_mut()
                            .zip(cells)
                            .for_each(|(sum, &other)| *sum += weighted * f64::from(other));
                    }
                    Row::Sparse { .. } => row.for_each(|at, other| line[at] += weighted * f64::from(other)),
                }
            }
        });
    }

    pub(super) fn mean(&self, column: usize) -> f64 {
        self.sums[column] / self.weight
    }

    /// `other` is at most `column`.
    pub(super) fn covariance(&self, column: usize, other: usize) -> f64 {
        let at = if self.is_full() { column * self.sums.len() + other } else { column };
        self.products[at] / self.weight - self.mean(column) * self.mean(other)
    }

    /// Cholesky's L of the covariance plus the ridges, row by row, or only its diagonal. No pivot falls below its ridge.
    pub(super) fn factor(&self, ridges: &[f64]) -> Vec<f64> {
        if self.is_full() {
            return cholesky(|column, other| self.covariance(column, other), ridges);
        }
        ridges
            .iter()
            .enumerate()
            .map(|(column, ridge)| (self.covariance(column, column).max(0.0) + ridge).sqrt())
            .collect()
    }

    /// The diagonal of such a factor.
    pub(super) fn pivots(&self, lower: &[f64]) -> Vec<f64> {
        lower.iter().step_by(if self.is_full() { self.sums.len() + 1 } else { 1 }).copied().collect()
    }
}

/// The columns that are constant in some cluster, or follow there from the columns before them.
pub(super) fn singular_columns(clusters: &[GaussianMoments], variances: &[f64]) -> Vec<u32> {
    let traces: Vec<f64> = variances.iter().map(|variance| 1e-10 * variance).collect();
    let pivots: Vec<Vec<f64>> = clusters.iter().map(|cluster| cluster.pivots(&cluster.factor(&traces))).collect();
    let is_flat = |column: usize| pivots.iter().any(|own| own[column] * own[column] < 100.0 * traces[column]);
    (0..variances.len() as u32).filter(|&column| is_flat(column as usize)).collect()
}

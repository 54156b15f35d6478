//! The directions along which rows vary most: principal components and the truncated SVD.
//!
//! Both are the leading eigenvectors of XᵀX, with X centred for the first. The exact solver forms that matrix; the
//! randomised one only multiplies by it. Neither spends time on a cell that is 0.

mod exact;
mod randomized;

use kindling_numeric::kernels::add_scaled;
use kindling_numeric::linalg::{dot, leading_eigenpairs};
use kindling_numeric::packed;
use kindling_recipe::progress::Watcher;
use kindling_recipe::tasks::reduce::SvdSolver;
use kindling_recipe::words::{count, plural};
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::Rows;
use crate::fitted::ensure_valid;
use crate::layer::{Layer, Terms};

/// The automatic solver is exact up to this many columns, and up to the second number if there are as many rows.
const NARROW: [usize; 2] = [128, 1024];
const WIDEST_EXACT: usize = 3000;

/// Where directions are measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Centring {
    /// Principal components.
    Mean,
    /// Right singular vectors.
    Zero,
}

/// Unit directions, the strongest first. The largest entry of each is positive.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Components {
    /// One after another.
    #[serde(rename = "directions", with = "packed")]
    directions: Vec<f32>,
    #[serde(rename = "origin", with = "packed")]
    origin: Vec<f32>,
    /// Of the variance of all the columns together.
    #[serde(rename = "shares")]
    shares: Vec<f64>,
}

impl Components {
    /// Up to `wanted` directions. A missing cell counts as its column's mean.
    pub fn fit(
        rows: Rows,
        origin: Centring,
        wanted: usize,
        solver: SvdSolver,
        seed: u64,
        watch: Watcher,
    ) -> Result<Self> {
        rows.check()?;
        let width = rows.features().columns();
        let wanted = wanted.min(width).min(rows.len());
        ensure!(wanted > 0, "Finding components needs at least one row and one column.");
        let data = Data::new(rows, origin);
        let pairs = if Self::is_exact(solver, rows.len(), width) {
            ensure!(
                width <= WIDEST_EXACT,
                "The exact solver takes up to {} columns, and there are {}. Set “Solver” to Randomised.",
                count(WIDEST_EXACT),
                count(width)
            );
            leading_eigenpairs(exact::scatter(&data, watch), width, wanted)
        } else {
            let what = format!("{} of {}", plural(wanted, "component"), plural(width, "column"));
            randomized::largest(&data, wanted, seed, watch).map_err(|error| error.within(what))?
        };

        let (mut directions, mut shares) = (Vec::with_capacity(wanted * width), Vec::new());
        for (value, vector) in pairs {
            let largest = vector.iter().copied().fold(0.0, |a: f64, b| if b.abs() > a.abs() { b } else { a });
            directions.extend(vector.iter().map(|entry| (entry * largest.signum()) as f32));
            let offset = dot(&data.means, &vector) - dot(&data.origin, &vector);
            let variance = value / rows.len() as f64 - offset * offset;
            shares.push(if data.variance > 0.0 { (variance / data.variance).clamp(0.0, 1.0) } else { 0.0 });
        }
        Ok(Self { directions, origin: data.origin.iter().map(|&at| at as f32).collect(), shares })
    }

    pub fn is_exact(solver: SvdSolver, rows: usize, columns: usize) -> bool {
        match solver {
            SvdSolver::Automatic => columns <= NARROW[0] || columns <= NARROW[1].min(rows),
            chosen => chosen == SvdSolver::Exact,
        }
    }

    pub fn count(&self) -> usize {
        self.shares.len()
    }

    pub fn directions(&self) -> impl Iterator<Item = &[f32]> {
        self.directions.chunks_exact(self.origin.len())
    }

    /// Each component's share of the variance.
    pub fn shares(&self) -> &[f64] {
        &self.shares
    }

    pub fn keep_first(&mut self, count: usize) {
        self.shares.truncate(count);
        self.directions.truncate(self.count() * self.origin.len());
    }

    /// Each row's place along each direction, row after row. No cell may be missing.
    pub fn project(&self, rows: Rows) -> Vec<f32> {
        let mut layer = Layer::of_vectors(&self.directions, self.origin.len());
        let mut sums = vec![0.0; layer.stride()];
        layer.apply(crate::Row::Dense(&self.origin), &mut sums);
        add_scaled(layer.row_mut(self.origin.len()), &sums, -1.0);
        let mut places = Vec::with_capacity(rows.len() * self.count());
        for row in rows.iter() {
            layer.apply(row, &mut sums);
            places.extend_from_slice(&sums[..self.count()]);
        }
        places
    }

    /// The point at these places along the first directions.
    pub fn rebuild(&self, places: &[f32]) -> Vec<f32> {
        let mut point = self.origin.clone();
        self.directions().zip(places).for_each(|(direction, &place)| add_scaled(&mut point, direction, place));
        point
    }

    /// Checks loaded components against the width of their rows.
    pub fn validate(&self, width: usize) -> Result<()> {
        ensure_valid(width > 0 && self.count() > 0 && self.origin.len() == width)?;
        ensure_valid(self.count().checked_mul(width) == Some(self.directions.len()))?;
        ensure_valid(self.directions.iter().chain(&self.origin).all(|entry| entry.is_finite()))?;
        ensure_valid(self.shares.iter().all(|share| (0.0..=1.0).contains(share)))
    }
}

/// Rows with what both solvers need to know of their columns.
struct Data<'a> {
    rows: Rows<'a>,
    means: Vec<f64>,
    /// The means, or zeros.
    origin: Vec<f64>,
    /// The sum of the columns' variances.
    variance: f64,
    /// For each column, whether 0 lies further from its mean than its cells usually do.
    far_from_zero: Vec<bool>,
}

impl<'a> Data<'a> {
    fn new(rows: Rows<'a>, origin: Centring) -> Self {
        let (width, size) = (rows.features().columns(), rows.len() as f64);
        // For each column: the sum, the sum of squares, and how many cells are missing.
        let mut totals = vec![[0.0; 3]; width];
        for row in rows.iter() {
            row.for_each(|column, cell| {
                let ([sum, squares, missing], cell) = (&mut totals[column], f64::from(cell));
                if cell.is_nan() { *missing += 1.0 } else { (*sum, *squares) = (*sum + cell, *squares + cell * cell) }
            });
        }
        let means: Vec<f64> = totals.iter().map(|[sum, _, missing]| sum / (size - missing).max(1.0)).collect();
        let variances = totals.iter().zip(&means).map(|([sum, squares, _], mean)| (squares - sum * mean) / size);
        let far_from_zero =
            variances.clone().zip(&means).map(|(variance, mean)| mean * mean > 4.0 * variance).collect();
        let variance = variances.map(|variance| variance.max(0.0)).sum();
        let origin = if origin == Centring::Mean { means.clone() } else { vec![0.0; width] };
        Self { rows, means, origin, variance, far_from_zero }
    }

    fn width(&self) -> usize {
        self.means.len()
    }

    #[inline]
    fn filled(&self, column: usize, cell: f32) -> f32 {
        if cell.is_nan() { self.means[column] as f32 } else { cell }
    }
}

#[cfg(test)]
mod tests;

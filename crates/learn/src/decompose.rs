//! The directions along which rows vary most: principal components and the truncated SVD.
//!
//! Both are the leading eigenvectors of XᵀX, with X centred for the first. Narrow data is solved exactly. Wide data is
//! first narrowed by randomised subspace iteration (Halko, Martinsson and Tropp, 2011), which reads a sparse row's
//! entries only and never forms XᵀX.

mod eigen;

use kindling_recipe::words::{bytes, plural};
use kindling_recipe::{Result, ensure};
use ndarray::Array2;
use rand::Rng;

use crate::Rows;
use crate::random::seeded;

/// Up to this many columns, the result is exact.
const NARROW: usize = 128;
/// Directions that are followed beyond those asked for, so that the last of these settle too.
const SPARE_DIRECTIONS: usize = 16;
const ITERATIONS: usize = 7;
const MEMORY_LIMIT: u64 = 1_000_000_000;

/// Where directions are measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Principal components.
    Mean,
    /// Right singular vectors.
    Zero,
}

/// Up to `count` unit directions, as the columns of a matrix, strongest first. The largest entry of each is positive.
///
/// A missing cell counts as its column's mean.
pub fn directions(rows: Rows, origin: Origin, count: usize, seed: u64) -> Result<Array2<f64>> {
    rows.check()?;
    let columns = rows.features().columns();
    let count = count.min(columns).min(rows.len());
    ensure!(count > 0, "Finding components needs at least one row and one column.");
    let width = if columns <= NARROW { columns } else { columns.min(count + SPARE_DIRECTIONS) };
    let needed = 3 * 8 * columns as u64 * width as u64;
    ensure!(
        needed <= MEMORY_LIMIT,
        "{} of {} would take {}, and the limit is {}. Ask for fewer.",
        plural(count, "component"),
        plural(columns, "column"),
        bytes(needed),
        bytes(MEMORY_LIMIT)
    );

    let scatter = Scatter { rows, means: means(rows), origin };
    let mut basis = Array2::from_shape_fn((columns, width), |(column, direction)| f64::from(column == direction));
    if width < columns {
        let mut random = seeded(seed);
        basis.iter_mut().for_each(|entry| *entry = f64::from(random.next_u32()) / f64::from(u32::MAX) - 0.5);
        for _ in 0..ITERATIONS {
            basis = orthonormal(&scatter.times(&basis));
        }
    }
    let rotation = eigen::vectors(product(&transposed(&basis), &scatter.times(&basis)), count);
    let mut directions = product(&basis, &rotation);
    for mut direction in directions.columns_mut() {
        let largest = direction.iter().copied().fold(0.0, |a: f64, b| if b.abs() > a.abs() { b } else { a });
        direction *= largest.signum();
    }
    Ok(directions)
}

/// XᵀX, as something to multiply by.
struct Scatter<'a> {
    rows: Rows<'a>,
    means: Vec<f64>,
    origin: Origin,
}

impl Scatter<'_> {
    fn times(&self, basis: &Array2<f64>) -> Array2<f64> {
        let width = basis.ncols();
        let mut start = vec![0.0; width];
        if self.origin == Origin::Mean {
            self.means.iter().enumerate().for_each(|(column, mean)| add_scaled(&mut start, line(basis, column), -mean));
        }
        let mut result = Array2::zeros(basis.dim());
        let (mut projected, mut cells) = (start.clone(), Vec::new());
        for row in self.rows.iter() {
            let filled =
                |(column, cell): (usize, f32)| (column, if cell.is_nan() { self.means[column] } else { cell.into() });
            cells.clear();
            cells.extend(row.stored().filter(|&(_, cell)| cell != 0.0).map(filled));
            projected.copy_from_slice(&start);
            cells.iter().for_each(|&(column, cell)| add_scaled(&mut projected, line(basis, column), cell));
            // Centred projections sum to zero, so the other factor needs no centring, and stays sparse.
            cells.iter().for_each(|&(column, cell)| add_scaled(line_mut(&mut result, column), &projected, cell));
        }
        result
    }
}

fn means(rows: Rows) -> Vec<f64> {
    let mut totals = vec![(0.0, rows.len()); rows.features().columns()];
    for (column, cell) in rows.iter().flat_map(|row| row.stored()) {
        let (sum, known) = &mut totals[column];
        if cell.is_nan() { *known -= 1 } else { *sum += f64::from(cell) }
    }
    totals.into_iter().map(|(sum, known)| sum / known.max(1) as f64).collect()
}

/// Gram-Schmidt on the columns, twice over for accuracy. One that depends on those before it becomes zero.
fn orthonormal(matrix: &Array2<f64>) -> Array2<f64> {
    let mut vectors = transposed(matrix);
    for place in 0..vectors.nrows() {
        let mut vector = line(&vectors, place).to_vec();
        let before = dot(&vector, &vector).sqrt();
        for earlier in (0..place).chain(0..place) {
            let overlap = dot(&vector, line(&vectors, earlier));
            add_scaled(&mut vector, line(&vectors, earlier), -overlap);
        }
        let length = dot(&vector, &vector).sqrt();
        let factor = if length > before * 1e-14 { 1.0 / length } else { 0.0 };
        line_mut(&mut vectors, place).iter_mut().zip(vector).for_each(|(entry, value)| *entry = value * factor);
    }
    transposed(&vectors)
}

/// `Array2::dot` picks its kernel by the processor, so its sums would differ from one machine to another.
fn product(left: &Array2<f64>, right: &Array2<f64>) -> Array2<f64> {
    let mut result = Array2::zeros((left.nrows(), right.ncols()));
    for ((row, inner), &factor) in left.indexed_iter() {
        add_scaled(line_mut(&mut result, row), line(right, inner), factor);
    }
    result
}

fn transposed(matrix: &Array2<f64>) -> Array2<f64> {
    Array2::from_shape_fn((matrix.ncols(), matrix.nrows()), |(row, column)| matrix[[column, row]])
}

fn line(matrix: &Array2<f64>, row: usize) -> &[f64] {
    &matrix.as_slice().expect("matrices here are made row by row")[row * matrix.ncols()..][..matrix.ncols()]
}

fn line_mut(matrix: &mut Array2<f64>, row: usize) -> &mut [f64] {
    let width = matrix.ncols();
    &mut matrix.as_slice_mut().expect("matrices here are made row by row")[row * width..][..width]
}

fn add_scaled(sums: &mut [f64], values: &[f64], factor: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor);
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests;

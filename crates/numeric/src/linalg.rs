//! Dense linear algebra on 64-bit floats. A matrix is a slice, row after row.

mod eigen;

pub use self::eigen::leading_eigenpairs;

/// An eigenvalue with its unit vector.
pub type Eigenpair = (f64, Vec<f64>);

#[inline]
pub fn add_times(sums: &mut [f64], values: &[f64], factor: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor);
}

/// In four running sums, which vectorise.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
}

/// The lower triangular L for which LLᵀ is a symmetric matrix with the ridges added to its diagonal. `entry` is asked
/// for a row and a column that is no later. No pivot falls below its ridge, even if the matrix is singular.
pub fn cholesky(entry: impl Fn(usize, usize) -> f64, ridges: &[f64]) -> Vec<f64> {
    let width = ridges.len();
    let mut lower = vec![0.0; width * width];
    for (row, column) in (0..width).flat_map(|row| (0..=row).map(move |column| (row, column))) {
        let rest = entry(row, column) - dot(&lower[row * width..][..column], &lower[column * width..][..column]);
        lower[row * width + column] =
            if row == column { (rest.max(0.0) + ridges[row]).sqrt() } else { rest / lower[column * width + column] };
    }
    lower
}

/// The inverse of a lower triangular matrix, column by column.
pub fn invert_lower(lower: &[f64], width: usize) -> Vec<f64> {
    let mut inverse = vec![0.0; width * width];
    for (column, found) in inverse.chunks_exact_mut(width).enumerate() {
        for (row, line) in lower.chunks_exact(width).enumerate().skip(column) {
            found[row] = (f64::from(row == column) - dot(&line[column..row], &found[column..row])) / line[row];
        }
    }
    inverse
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_is_factored_and_its_factor_inverted() {
        let matrix = [[3.0, 2.0, -2.0], [2.0, 16.0, 1.0], [-2.0, 1.0, 1.25]];
        let lower = cholesky(|row, column| matrix[row][column], &[1.0; 3]);
        assert_eq!(lower, [2.0, 0.0, 0.0, 1.0, 4.0, 0.0, -1.0, 0.5, 1.0]);
        assert_eq!(invert_lower(&lower, 3), [0.5, -0.125, 0.5625, 0.0, 0.25, -0.125, 0.0, 0.0, 1.0]);
        assert_eq!(cholesky(|_, _| 0.0, &[0.25; 2]), [0.5, 0.0, 0.0, 0.5]);
    }
}

//! Eigenvectors of a small symmetric matrix, by cyclic Jacobi rotations (Golub and Van Loan, Matrix Computations).

use ndarray::{Array2, Zip, s};

/// Rotations converge quadratically, and about ten sweeps are the rule.
const MOST_SWEEPS: usize = 60;

/// The `count` eigenvectors with the largest eigenvalues, as columns.
pub(super) fn vectors(mut matrix: Array2<f64>, count: usize) -> Array2<f64> {
    let size = matrix.nrows();
    let mut vectors = Array2::<f64>::eye(size);
    let negligible = matrix.diag().sum() * f64::EPSILON * f64::EPSILON;
    for _ in 0..MOST_SWEEPS {
        let mut rotated = false;
        for (p, q) in (0..size).flat_map(|p| (p + 1..size).map(move |q| (p, q))) {
            let (pp, qq, pq) = (matrix[[p, p]], matrix[[q, q]], matrix[[p, q]]);
            if pq.abs() <= negligible.max(f64::EPSILON * (pp * qq).abs().sqrt()) {
                continue;
            }
            rotated = true;
            let cotangent = (qq - pp) / (2.0 * pq);
            let tangent = cotangent.signum() / (cotangent.abs() + libm::hypot(1.0, cotangent));
            rotate_rows(&mut vectors, p, q, tangent);
            rotate_rows(&mut matrix, p, q, tangent);
            for other in 0..size {
                (matrix[[other, p]], matrix[[other, q]]) = (matrix[[p, other]], matrix[[q, other]]);
            }
            (matrix[[p, p]], matrix[[q, q]]) = (pp - tangent * pq, qq + tangent * pq);
            (matrix[[p, q]], matrix[[q, p]]) = (0.0, 0.0);
        }
        if !rotated {
            break;
        }
    }
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by(|&a, &b| matrix[[b, b]].total_cmp(&matrix[[a, a]]));
    Array2::from_shape_fn((size, count), |(entry, rank)| vectors[[order[rank], entry]])
}

fn rotate_rows(matrix: &mut Array2<f64>, p: usize, q: usize, tangent: f64) {
    let cosine = 1.0 / libm::hypot(1.0, tangent);
    let sine = tangent * cosine;
    let (first, second) = matrix.multi_slice_mut((s![p, ..], s![q, ..]));
    Zip::from(first).and(second).for_each(|a, b| (*a, *b) = (cosine * *a - sine * *b, sine * *a + cosine * *b));
}

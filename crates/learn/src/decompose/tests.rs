use ndarray::array;

use super::*;
use crate::{ColumnKind, Features};

fn features(cells: Array2<f32>) -> Features {
    let kinds = vec![ColumnKind::Number; cells.ncols()];
    Features::dense(cells, kinds).unwrap()
}

/// Orthonormal: the `wave`th vector of the cosine basis.
fn cosine(wave: usize, at: usize, len: usize) -> f64 {
    (2.0 / len as f64).sqrt() * libm::cos(std::f64::consts::PI * wave as f64 * (at as f64 + 0.5) / len as f64)
}

#[test]
fn planted_directions_are_found_in_narrow_and_wide_data() {
    for columns in [40, 300] {
        let cell = |(row, column)| {
            let wave = |wave| 100.0 / wave as f64 * cosine(wave, row, 80) * cosine(wave, column, columns);
            (3.0 + (1..40).map(wave).sum::<f64>()) as f32
        };
        let data = features(Array2::from_shape_fn((80, columns), cell));
        let found = directions(data.all(), Origin::Mean, 4, 1).unwrap();
        for (rank, direction) in found.columns().into_iter().enumerate() {
            let overlap: f64 = direction.indexed_iter().map(|(at, entry)| entry * cosine(rank + 1, at, columns)).sum();
            assert!((overlap.abs() - 1.0).abs() < 1e-6, "{columns} columns, direction {rank}: {overlap}");
        }
    }
}

#[test]
fn only_principal_components_are_centred() {
    let data = features(array![[10.0, 1.0], [10.0, -1.0], [f32::NAN, 0.0]]);
    assert_eq!(directions(data.all(), Origin::Mean, 1, 0).unwrap(), array![[0.0], [1.0]]);
    assert_eq!(directions(data.all(), Origin::Zero, 9, 0).unwrap(), array![[1.0, 0.0], [0.0, 1.0]]);
}

#[test]
fn data_without_spread_gives_finite_directions() {
    for value in [0.0, 5.0, f32::NAN] {
        let data = features(Array2::from_elem((6, 200), value));
        let found = directions(data.all(), Origin::Mean, 3, 0).unwrap();
        assert!(found.dim() == (200, 3) && found.iter().all(|entry| entry.is_finite()));
    }
}

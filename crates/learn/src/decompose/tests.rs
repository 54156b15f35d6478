use kindling_numeric::random::seeded;
use ndarray::{Array2, array};
use rand::RngExt;

use super::*;
use crate::{ColumnKind, Features};

fn features(cells: Array2<f32>) -> Features {
    let kinds = vec![ColumnKind::Number; cells.ncols()];
    Features::dense(cells, kinds).unwrap()
}

fn fit(data: &Features, origin: Centring, count: usize, solver: SvdSolver) -> Components {
    Components::fit(data.all(), origin, count, solver, 1, &mut |_| {}).unwrap()
}

/// Orthonormal: the `wave`th vector of the cosine basis.
fn cosine(wave: usize, at: usize, len: usize) -> f64 {
    (2.0 / len as f64).sqrt() * libm::cos(std::f64::consts::PI * wave as f64 * (at as f64 + 0.5) / len as f64)
}

#[test]
fn both_solvers_find_planted_directions_and_their_shares() {
    let total: f64 = (1..40).map(|wave| f64::from(wave).powi(-2)).sum();
    for (columns, solver) in [(41, SvdSolver::Exact), (97, SvdSolver::Exact), (300, SvdSolver::Randomized)] {
        let cell = |(row, column)| {
            let wave = |wave| 100.0 / wave as f64 * cosine(wave, row, 250) * cosine(wave, column, columns);
            (3.0 * (column % 2) as f64 + (1..40).map(wave).sum::<f64>()) as f32
        };
        let found = fit(&features(Array2::from_shape_fn((250, columns), cell)), Centring::Mean, 4, solver);
        for (wave, direction) in (1..).zip(found.directions()) {
            let overlap: f64 = (0..columns).map(|at| f64::from(direction[at]) * cosine(wave, at, columns)).sum();
            assert!((overlap.abs() - 1.0).abs() < 1e-6, "{columns} columns, direction {wave}: {overlap}");
            assert!((found.shares()[wave - 1] - (wave as f64).powi(-2) / total).abs() < 1e-5);
        }
    }
}

#[test]
fn only_principal_components_are_centred() {
    let data = features(array![[10.0, 1.0], [10.0, -1.0], [f32::NAN, 0.0]]);
    assert_eq!(fit(&data, Centring::Mean, 1, SvdSolver::Exact).directions, [0.0, 1.0]);
    let singular = fit(&data, Centring::Zero, 9, SvdSolver::Exact);
    assert_eq!((singular.directions, singular.shares), (vec![1.0, 0.0, 0.0, 1.0], vec![0.0, 1.0]));
}

#[test]
fn all_components_rebuild_the_rows() {
    let mut random = seeded(3);
    for columns in 1..12 {
        // The last column repeats the first, so one eigenvalue is 0.
        let mut cells = Array2::from_shape_simple_fn((30, columns), || random.random_range(0..3) as f32);
        cells.rows_mut().into_iter().for_each(|mut row| row[columns - 1] = row[0]);
        let data = features(cells.clone());
        let found = fit(&data, Centring::Mean, columns, SvdSolver::Exact);
        for (places, row) in found.project(data.all()).chunks(columns).zip(cells.rows()) {
            assert!(found.rebuild(places).iter().zip(row).all(|(a, b)| (a - b).abs() < 1e-4));
        }
        assert!((found.shares().iter().sum::<f64>() - 1.0).abs() < 1e-5);
    }
}

#[test]
fn data_without_spread_gives_finite_directions() {
    for (value, solver) in [0.0, 5.0, f32::NAN].into_iter().flat_map(|v| SvdSolver::ALL.iter().map(move |&s| (v, s))) {
        let found = fit(&features(Array2::from_elem((6, 200), value)), Centring::Mean, 3, solver);
        assert!(found.count() == 3 && found.validate(200).is_ok());
    }
}

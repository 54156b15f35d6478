use kindling_recipe::tasks::cluster::{Covariance, Start};
use ndarray::{Array2, array};
use rand::RngExt;

use super::*;
use crate::{ColumnKind, Features, SparseRows};

fn dense(cells: Array2<f32>) -> Features {
    let kinds = vec![ColumnKind::Number; cells.ncols()];
    Features::dense(cells, kinds).unwrap()
}

fn sparse(dense: &Features) -> Features {
    let mut cells = SparseRows { starts: vec![0], columns: Vec::new(), values: Vec::new() };
    for row in dense.all().iter() {
        for (column, cell) in row.stored().filter(|&(_, cell)| cell != 0.0) {
            cells.columns.push(column as u32);
            cells.values.push(cell);
        }
        cells.starts.push(cells.values.len() as u32);
    }
    Features::sparse(cells, dense.kinds().to_vec()).unwrap()
}

fn fit(data: &Features, settings: &ClusterSettings, k: usize) -> (ClusterFit, Vec<u32>) {
    let fit = Clustering::fit(data.all(), settings, k, 1, &mut |_, _| {}, &mut |_| {}).unwrap();
    fit.clustering.validate(data.columns()).unwrap();
    let clusters = fit.clustering.assign(data.all()).iter().map(|member| member.cluster).collect();
    (fit, clusters)
}

/// Whether the clusters are those of the rows' numbers modulo `k`.
fn follows_rows(clusters: &[u32], k: usize) -> bool {
    clusters.iter().collect::<HashSet<_>>().len() == k && clusters.iter().zip(&clusters[k..]).all(|(a, b)| a == b)
}

#[test]
fn every_method_finds_planted_clusters_in_dense_and_sparse_rows() {
    let mut random = seeded(2);
    let cell = |(row, column): (usize, usize)| if column / 2 == row % 4 { 9.0 + random.random::<f32>() } else { 0.0 };
    let mut data = dense(Array2::from_shape_fn((200, 8), cell));
    for &distance in Distance::ALL {
        for &method in ClusterMethod::ALL {
            for (start, covariance) in [(Start::PlusPlus, Covariance::Full), (Start::Parallel, Covariance::Diagonal)] {
                let settings = ClusterSettings { method, start, distance, covariance, ..Default::default() };
                let [(a, a_clusters), (b, b_clusters)] = [&data, &sparse(&data)].map(|data| fit(data, &settings, 4));
                assert!(follows_rows(&a_clusters, 4) && follows_rows(&b_clusters, 4), "{settings:?}");
                assert!((a.loss / b.loss - 1.0).abs() < 1e-2 && a.converged, "{settings:?}");
            }
        }
        data.normalize();
    }
}

#[test]
fn skipping_rows_never_leaves_one_with_a_centroid_that_is_not_its_nearest() {
    let mut random = seeded(5);
    let data = dense(Array2::from_shape_simple_fn((500, 3), || random.random()));
    let mut losses = Vec::new();
    let mut check = |centroids: &Centroids, clusters: &[u32]| {
        let nearest: Vec<_> = data.all().iter().map(|row| centroids.distance_calculator().nearest(row)).collect();
        assert!(nearest.iter().map(|found| &found.0).eq(clusters));
        losses.push(nearest.iter().map(|found| found.1).sum::<f32>());
    };
    Clustering::fit(data.all(), &ClusterSettings::default(), 7, 0, &mut check, &mut |_| {}).unwrap();
    assert!(losses.len() > 5 && losses.is_sorted_by(|a, b| a >= b));
}

#[test]
fn emptied_clusters_are_refilled() {
    let data = dense(Array2::from_shape_fn((100, 1), |(row, _)| [5.0, 5.0, 9.0].get(row).copied().unwrap_or(0.0)));
    let settings = ClusterSettings { start: Start::Random, ..Default::default() };
    assert_eq!(fit(&data, &settings, 3).0.loss, 0.0);
    assert_eq!(distinct_rows(data.all(), 9), 3);
    for &method in ClusterMethod::ALL {
        let (fit, _) = fit(&data, &ClusterSettings { method, ..Default::default() }, 5);
        assert!(fit.clustering.centroids().count() == 3 && fit.loss.is_finite());
    }
}

#[test]
fn one_gaussian_has_the_likelihood_of_the_formula() {
    // The covariance is [[2.5, 1.5], [1.5, 2.5]], whose determinant is 4.
    let data = dense(array![[3.0, 2.0], [-1.0, -2.0], [2.0, -1.0], [0.0, 1.0]]);
    for (covariance, determinant, numbers) in [(Covariance::Full, 4.0, 5.0), (Covariance::Diagonal, 6.25, 4.0)] {
        let settings =
            ClusterSettings { method: ClusterMethod::Mixture, covariance, regularization: 1e-9, ..Default::default() };
        let each = 2.0 * std::f64::consts::TAU.ln() + f64::ln(determinant) + 2.0;
        assert!((fit(&data, &settings, 1).0.loss - (4.0 * each + numbers * 4_f64.ln())).abs() < 1e-6);
    }
}

#[test]
fn a_mixture_separates_long_clusters_and_notes_a_singular_covariance() {
    let mut random = seeded(4);
    let mut cells = Array2::zeros((400, 3));
    for (row, mut cells) in cells.rows_mut().into_iter().enumerate() {
        let (along, across) = (6.0 * random.random::<f32>() + 3.0 * (row % 2) as f32, 0.3 * random.random::<f32>());
        cells.assign(&array![along, along + across + 1.5 * (row % 2) as f32, 2.0 * along]);
    }
    let data = dense(cells);
    let (mixed, clusters) = fit(&data, &ClusterSettings { method: ClusterMethod::Mixture, ..Default::default() }, 2);
    assert!(follows_rows(&clusters, 2) && !follows_rows(&fit(&data, &ClusterSettings::default(), 2).1, 2));
    assert_eq!(mixed.clustering.singular_columns(), [2]);
}

#[test]
fn silhouettes_agree_with_their_definition() {
    let mut random = seeded(6);
    let cells = Array2::from_shape_simple_fn((70, 2), || random.random::<f32>());
    // Cluster 3 has one row, and cluster 4 none.
    let clusters: Vec<u32> = (0..70).map(|row| if row == 0 { 3 } else { (cells[[row, 0]] * 3.0) as u32 }).collect();
    let data = dense(cells.clone());
    for (power, found) in
        [(0.5, silhouettes(data.all(), &clusters, 5)), (1.0, squared_silhouettes(data.all(), &clusters, 5))]
    {
        for row in 1..70 {
            let mean_to = |cluster: u32| {
                let others = (0..70).filter(|&other| other != row && clusters[other] == cluster);
                let distance = |other| (&cells.row(row) - &cells.row(other)).pow2().sum().powf(power);
                others.clone().map(distance).sum::<f32>() / others.count() as f32
            };
            let (inside, outside) = (mean_to(clusters[row]), (0..4).filter(|&g| g != clusters[row]).map(mean_to));
            let outside = outside.fold(f32::MAX, f32::min);
            assert!((found[row] as f32 - (outside - inside) / outside.max(inside)).abs() < 1e-4);
        }
        assert_eq!(found[0], 0.0);
    }
}

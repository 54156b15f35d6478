//! The silhouette (Rousseeuw, 1987): how much nearer a row is to its own cluster than to the next, from -1 to 1.

use super::Centroids;
use super::centroids::ClusterSums;
use crate::Rows;

/// Rows are measured against this many others at a time.
const BLOCK: usize = 32;

/// One for each row, by Euclidean distances. It measures every pair, so give it a sample.
pub fn silhouettes(rows: Rows, clusters: &[u32], k: usize) -> Vec<f64> {
    let (mut totals, mut sizes) = (vec![0.0; rows.len() * k], vec![0; k]);
    clusters.iter().for_each(|&cluster| sizes[cluster as usize] += 1);
    for block in (0..rows.len()).collect::<Vec<_>>().chunks(BLOCK) {
        let mut calculator = Centroids::of_rows(rows, block).distance_calculator();
        for later in block[0] + 1..rows.len() {
            for (&earlier, square) in
                block.iter().zip(calculator.squares(rows.row(later))).filter(|pair| *pair.0 < later)
            {
                let distance = f64::from(square.sqrt());
                totals[later * k + clusters[earlier] as usize] += distance;
                totals[earlier * k + clusters[later] as usize] += distance;
            }
        }
    }
    totals
        .chunks_exact(k)
        .zip(clusters)
        .map(|(totals, &own)| silhouette(|cluster| totals[cluster], own, &sizes))
        .collect()
}

/// One for each row, by squared distances, as Spark has it. Their sum over a cluster follows from the distance to its
/// mean, so this takes linear time.
pub fn squared_silhouettes(rows: Rows, clusters: &[u32], k: usize) -> Vec<f64> {
    let sums = ClusterSums::of(rows, clusters, k);
    let (mut calculator, mut within) = (sums.means(false).distance_calculator(), vec![0.0; k]);
    for (row, &cluster) in rows.iter().zip(clusters) {
        within[cluster as usize] += f64::from(calculator.squares(row)[cluster as usize]);
    }
    let of_row = |(row, &own)| {
        let squares = calculator.squares(row);
        silhouette(
            |cluster| f64::from(sums.sizes[cluster]) * f64::from(squares[cluster]) + within[cluster],
            own,
            &sums.sizes,
        )
    };
    rows.iter().zip(clusters).map(of_row).collect()
}

/// From the sum of a row's distances to each cluster's rows. A row that is alone, or has no other cluster, scores 0.
fn silhouette(total: impl Fn(usize) -> f64, own: u32, sizes: &[u32]) -> f64 {
    let own = own as usize;
    let others = (0..sizes.len()).filter(|&cluster| cluster != own && sizes[cluster] > 0);
    let outside = others.map(|cluster| total(cluster) / f64::from(sizes[cluster])).fold(f64::INFINITY, f64::min);
    let inside = total(own) / f64::from(sizes[own] - 1);
    let score = (outside - inside) / outside.max(inside);
    if sizes[own] > 1 && score.is_finite() { score } else { 0.0 }
}

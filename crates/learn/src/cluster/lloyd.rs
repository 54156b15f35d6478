//! Lloyd's iterations. A row is measured again only when the centroids have moved enough to change its nearest
//! (Hamerly, 2010), and only rows that change their cluster touch the sums.

use super::centroids::{ClusterSums, two_smallest};
use super::{AssignmentRule, Centroids, ClusterFit, Clustering, Observer, Run};
use crate::Rows;

/// A run has converged when the centroids' squared moves come to this share of a column's variance within the clusters.
const TOLERANCE: f64 = 1e-4;

impl Run<'_> {
    /// Also gives each row's cluster.
    pub(super) fn k_means(&mut self, rows: Rows, k: usize, observe: Observer) -> (ClusterFit, Vec<u32>) {
        let start = self.init(rows, k);
        self.improve(rows, start, observe)
    }

    pub(super) fn improve(&self, rows: Rows, mut centroids: Centroids, observe: Observer) -> (ClusterFit, Vec<u32>) {
        let (mut clusters, mut margins) = (vec![0; rows.len()], vec![0.0; rows.len()]);
        let mut calculator = centroids.distance_calculator();
        let mut first_squares = 0.0;
        for ((row, cluster), margin) in rows.iter().zip(&mut clusters).zip(&mut margins) {
            let (nearest, squares) = two_smallest(calculator.squares(row));
            (*cluster, *margin) = (nearest, margin_of(squares));
            first_squares += f64::from(squares[0]);
        }
        let negligible = TOLERANCE * first_squares / rows.len() as f64 / rows.features().columns() as f64;
        let mut sums = ClusterSums::of(rows, &clusters, centroids.count());
        observe(&centroids, &clusters);

        let (mut iterations, mut converged) = (0, false);
        while !converged && iterations < self.settings.iterations {
            if sums.sizes.contains(&0) {
                relocate_empty_clusters(rows, &centroids, &mut clusters, &mut sums);
                margins.fill(0.0);
            }
            let moved = sums.means(self.spherical);
            let steps: Vec<f32> = centroids.iter().zip(moved.iter()).map(|(from, to)| distance(from, to)).collect();
            let losses = margin_decreases(&steps);
            (calculator, centroids) = (moved.distance_calculator(), moved);
            let mut changed = false;
            for (position, (cluster, margin)) in clusters.iter_mut().zip(&mut margins).enumerate() {
                *margin -= losses[*cluster as usize];
                if *margin > 0.0 {
                    continue;
                }
                let (nearest, squares) = two_smallest(calculator.squares(rows.row(position)));
                if nearest != *cluster {
                    sums.transfer(rows.row(position), *cluster, nearest);
                    changed = true;
                }
                (*cluster, *margin) = (nearest, margin_of(squares));
            }
            observe(&centroids, &clusters);
            iterations += 1;
            converged = !changed || steps.iter().map(|&step| f64::from(step * step)).sum::<f64>() <= negligible;
        }
        let loss = rows.iter().map(|row| f64::from(calculator.nearest(row).1)).sum();
        (
            ClusterFit {
                clustering: Clustering { centroids, rule: AssignmentRule::Nearest },
                loss,
                iterations,
                converged,
            },
            clusters,
        )
    }
}

/// How much nearer the nearest centroid is than the next.
fn margin_of([nearest, next]: [f32; 2]) -> f32 {
    next.sqrt() - nearest.sqrt()
}

/// For each cluster, the most that its rows' margins can have shrunk: its own centroid's step and the longest other.
fn margin_decreases(steps: &[f32]) -> Vec<f32> {
    let (longest, [first, second]) = two_smallest(&steps.iter().map(|step| -step).collect::<Vec<_>>());
    (0..).zip(steps).map(|(cluster, step)| step - if cluster == longest { second.min(0.0) } else { first }).collect()
}

fn distance(from: &[f32], to: &[f32]) -> f32 {
    from.iter().zip(to).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt()
}

/// Gives each emptied cluster one of the rows that lie furthest from their centroids.
fn relocate_empty_clusters(rows: Rows, centroids: &Centroids, clusters: &mut [u32], sums: &mut ClusterSums) {
    let mut calculator = centroids.distance_calculator();
    let mut squares: Vec<f32> = rows.iter().map(|row| calculator.nearest(row).1).collect();
    while let Some(empty) = sums.sizes.iter().position(|&size| size == 0) {
        let spare = (0..rows.len()).filter(|&at| sums.sizes[clusters[at] as usize] > 1);
        let Some(furthest) = spare.max_by(|&a, &b| squares[a].total_cmp(&squares[b])) else { return };
        sums.transfer(rows.row(furthest), clusters[furthest], empty as u32);
        clusters[furthest] = empty as u32;
        // Or the next empty cluster might get a copy of the same row.
        let mut calculator = Centroids::of_rows(rows, &[furthest]).distance_calculator();
        rows.iter().zip(&mut squares).for_each(|(row, square)| *square = square.min(calculator.nearest(row).1));
    }
}

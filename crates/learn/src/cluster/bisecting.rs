//! Bisecting k-means (Steinbach, Karypis and Kumar, 2000): the cluster with the most spread is cut in two, repeatedly.

use serde::{Deserialize, Serialize};

use super::centroids::ClusterSums;
use super::{AssignmentRule, Centroids, ClusterFit, Clustering, Observer, Run};
use crate::Rows;

/// Each cut is the best of this many.
const TRIALS: usize = 3;

/// Rows of `cluster` that are nearer the second centroid leave it for a new cluster.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Bisection {
    #[serde(rename = "group")]
    pub cluster: u32,
    #[serde(rename = "centres")]
    pub centroids: Centroids,
}

impl Bisection {
    pub(super) fn is_valid(&self, width: usize) -> bool {
        self.centroids.is_valid(width) && self.centroids.count() == 2
    }
}

impl Run<'_> {
    pub(super) fn bisect(&mut self, rows: Rows, k: usize, observe: Observer) -> ClusterFit {
        let (mut clusters, mut splits) = (vec![0; rows.len()], Vec::new());
        let (mut iterations, mut converged) = (0, true);
        let mut centroids = ClusterSums::of(rows, &clusters, 1).means(self.spherical);
        let mut calculator = centroids.distance_calculator();
        // Each cluster's squares, and whether it may be cut.
        let mut spreads = vec![(rows.iter().map(|row| f64::from(calculator.nearest(row).1)).sum::<f64>(), true)];
        observe(&centroids, &clusters);
        while spreads.len() < k {
            let open = (0..spreads.len()).filter(|&cluster| spreads[cluster].1);
            let Some(widest) = open.max_by(|&a, &b| spreads[a].0.total_cmp(&spreads[b].0)) else { break };
            let positions: Vec<usize> = (0..rows.len()).filter(|&at| clusters[at] as usize == widest).collect();
            let members: Vec<u32> = positions.iter().map(|&at| rows.index(at)).collect();
            let members = rows.features().select(&members);
            let trials = (0..TRIALS).map(|_| self.k_means(members, 2, &mut |_, _| {}).0);
            let Some(cut) = trials.min_by(|a, b| a.loss.total_cmp(&b.loss)) else { break };
            let sides = cut.clustering.assign(members);
            if sides.iter().all(|side| side.cluster == sides[0].cluster) {
                spreads[widest].1 = false;
                continue;
            }

            let halves = [widest, spreads.len()];
            spreads[widest].0 = 0.0;
            spreads.push((0.0, true));
            for (&at, side) in positions.iter().zip(sides) {
                clusters[at] = halves[side.cluster as usize] as u32;
                spreads[clusters[at] as usize].0 += f64::from(side.squared_distance);
            }
            let (mut all, new): (Vec<&[f32]>, Vec<&[f32]>) =
                (centroids.iter().collect(), cut.clustering.centroids.iter().collect());
            all[widest] = new[0];
            all.push(new[1]);
            centroids = Centroids::new(rows.features().columns(), all.concat());
            observe(&centroids, &clusters);
            (iterations, converged) = (iterations + cut.iterations, converged && cut.converged);
            splits.push(Bisection { cluster: widest as u32, centroids: cut.clustering.centroids });
        }
        let loss = spreads.iter().map(|spread| spread.0).sum();
        ClusterFit {
            clustering: Clustering { centroids, rule: AssignmentRule::Splits(splits) },
            loss,
            iterations,
            converged,
        }
    }
}

/// Each row's cluster.
pub(super) fn descend(splits: &[Bisection], rows: Rows) -> impl Iterator<Item = u32> {
    let mut gauges: Vec<_> = splits.iter().map(|split| split.centroids.distance_calculator()).collect();
    rows.iter().map(move |row| {
        (1..).zip(splits).zip(&mut gauges).fold(0, |cluster, ((new, split), calculator)| {
            if split.cluster == cluster && calculator.nearest(row).0 == 1 { new } else { cluster }
        })
    })
}

//! Clusters of similar points. All cells are numbers, and none is missing.
//!
//! For the cosine distance the rows must have a length of 1 ([`Features::normalize`](crate::Features::normalize)).
//! Centroids are then kept at that length, so a squared distance is twice the cosine distance.

mod bisecting;
mod centroids;
mod init;
mod lloyd;
mod mixture;
mod silhouette;

use std::collections::HashSet;

use kindling_numeric::random::{Random, seeded};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::tasks::cluster::{ClusterMethod, ClusterSettings, Distance};
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use self::bisecting::Bisection;
pub use self::centroids::Centroids;
pub use self::init::k_means_plus_plus;
pub use self::mixture::Gaussian;
use self::mixture::Mixture;
pub use self::silhouette::{silhouettes, squared_silhouettes};
use crate::fitted::{ensure_valid, within_memory};
use crate::view::ClusteringView;
use crate::{Row, Rows};

/// Says which cluster a row is in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clustering {
    #[serde(rename = "centres")]
    centroids: Centroids,
    #[serde(rename = "rule")]
    rule: AssignmentRule,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum AssignmentRule {
    #[serde(rename = "nearest")]
    Nearest,
    /// The first made cluster 1, the second cluster 2, and so on.
    #[serde(rename = "splits")]
    Splits(Vec<Bisection>),
    #[serde(rename = "mixture")]
    Mixture(Mixture),
}

/// The end of one run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ClusterFit {
    pub clustering: Clustering,
    /// Lower is better: the within-cluster squares, or for a mixture the Bayesian information criterion.
    pub loss: f64,
    pub iterations: u32,
    pub converged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Assignment {
    pub cluster: u32,
    /// The squared distance to the cluster's centroid.
    pub squared_distance: f32,
    /// 1, but in a mixture.
    pub probability: f32,
}

/// Is shown the centroids and each row's cluster: at the start, and after each iteration or split.
pub type Observer<'a> = &'a mut dyn FnMut(&Centroids, &[u32]);

/// What all parts of a run share.
struct Run<'a> {
    settings: &'a ClusterSettings,
    spherical: bool,
    random: Random,
}

pub fn uses_cosine(settings: &ClusterSettings) -> bool {
    settings.distance == Distance::Cosine && settings.method != ClusterMethod::Mixture
}

impl Clustering {
    /// One run from one start. It finds fewer than `k` clusters only if the rows have too few differences.
    pub fn fit(
        rows: Rows,
        settings: &ClusterSettings,
        k: usize,
        seed: u64,
        observe: Observer,
        watch: Watcher,
    ) -> Result<ClusterFit> {
        rows.check()?;
        let width = rows.features().columns();
        ensure!(k > 0 && width > 0 && !rows.is_empty(), "Finding groups needs at least one row and one column.");
        within_memory("So many groups", 64 * k as u64 * width as u64)?;
        let mut run = Run { settings, spherical: uses_cosine(settings), random: seeded(seed) };
        let mut steps = 0.0;
        let mut observe = |centroids: &Centroids, clusters: &[u32]| {
            // Nobody knows how many iterations there will be, but about 20 are usual.
            let done =
                if settings.method == ClusterMethod::Bisecting { steps / k as f64 } else { steps / (steps + 20.0) };
            watch(Progress::Share(done));
            steps += 1.0;
            observe(centroids, clusters);
        };
        Ok(match settings.method {
            ClusterMethod::KMeans => run.k_means(rows, k, &mut observe).0,
            ClusterMethod::Bisecting => run.bisect(rows, k, &mut observe),
            ClusterMethod::Mixture => run.mix(rows, k, &mut observe)?,
        })
    }

    pub fn centroids(&self) -> &Centroids {
        &self.centroids
    }

    pub fn assign(&self, rows: Rows) -> Vec<Assignment> {
        let mut calculator = self.centroids.distance_calculator();
        let found: Vec<(u32, f32)> = match &self.rule {
            AssignmentRule::Nearest => {
                let nearest = rows.iter().map(|row| calculator.nearest(row));
                return nearest
                    .map(|(cluster, square)| Assignment { cluster, squared_distance: square, probability: 1.0 })
                    .collect();
            }
            AssignmentRule::Splits(splits) => bisecting::descend(splits, rows).map(|cluster| (cluster, 1.0)).collect(),
            AssignmentRule::Mixture(mixture) => mixture.likeliest(rows).collect(),
        };
        let member = |(row, (cluster, probability))| Assignment {
            cluster,
            squared_distance: calculator.squares(row)[cluster as usize],
            probability,
        };
        rows.iter().zip(found).map(member).collect()
    }

    pub fn view(&self) -> ClusteringView<'_> {
        match &self.rule {
            AssignmentRule::Nearest => ClusteringView::Nearest,
            AssignmentRule::Splits(splits) => {
                ClusteringView::Splits(splits.iter().map(|split| (split.cluster, &split.centroids)).collect())
            }
            AssignmentRule::Mixture(mixture) => ClusteringView::Mixture(&mixture.gaussians),
        }
    }

    /// For a mixture, the probability of each cluster.
    pub fn probabilities(&self, row: Row) -> Option<Vec<f64>> {
        let AssignmentRule::Mixture(mixture) = &self.rule else { return None };
        Some(mixture.probabilities(row))
    }

    /// If it was made by bisecting: for each cluster after the first, the one that it was split from.
    pub fn parents(&self) -> Option<Vec<u32>> {
        let AssignmentRule::Splits(splits) = &self.rule else { return None };
        Some(splits.iter().map(|split| split.cluster).collect())
    }

    /// The columns in which some cluster of a mixture had no spread of its own, so that its covariance was singular.
    pub fn singular_columns(&self) -> &[u32] {
        if let AssignmentRule::Mixture(mixture) = &self.rule { &mixture.singular } else { &[] }
    }

    /// Checks a loaded clustering against the width of its rows.
    pub fn validate(&self, width: usize) -> Result<()> {
        ensure_valid(self.centroids.is_valid(width))?;
        ensure_valid(match &self.rule {
            AssignmentRule::Nearest => true,
            AssignmentRule::Splits(splits) => {
                splits.len() + 1 == self.centroids.count() && splits.iter().all(|split| split.is_valid(width))
            }
            AssignmentRule::Mixture(mixture) => mixture.is_valid(self.centroids.count(), width),
        })
    }
}

/// How many different rows there are, counting no further than `limit`.
pub fn distinct_rows(rows: Rows, limit: usize) -> usize {
    let cells = |row: Row| -> Vec<(usize, u32)> {
        row.stored().filter(|&(_, cell)| cell != 0.0).map(|(column, cell)| (column, cell.to_bits())).collect()
    };
    let mut seen = HashSet::new();
    rows.iter().find(|&row| seen.insert(cells(row)) && seen.len() >= limit);
    seen.len()
}

#[cfg(test)]
mod tests;

//! Sequential k-means (MacQueen, 1967) in which old events fade, so that the clusters follow the stream.

use serde::{Deserialize, Serialize};

/// A cluster with less than this part of an even share has died, and is started again elsewhere.
const MIN_CLUSTER_SHARE: f64 = 0.02;
/// In usual distances. One odd event does not stretch what is usual by more than an event this far out would.
const MAX_RELATIVE_DISTANCE: f64 = 3.0;
const MIN_SPREAD: f64 = 0.05;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cluster {
    #[serde(rename = "centre")]
    pub centroid: Vec<f64>,
    /// How many events it has had, each faded by its age.
    #[serde(rename = "weight")]
    pub weight: f64,
    /// Their mean distance from the centroid.
    #[serde(rename = "spread")]
    spread: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SequentialKMeans {
    #[serde(rename = "k")]
    k: usize,
    #[serde(rename = "decay")]
    decay: f64,
    #[serde(rename = "groups")]
    clusters: Vec<Cluster>,
}

impl SequentialKMeans {
    /// An event counts half after `half_life` more.
    pub fn new(k: usize, half_life: f64) -> Self {
        Self { k, decay: libm::exp2(-1.0 / half_life), clusters: Vec::new() }
    }

    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// The nearest cluster and the distance to its centroid.
    pub fn nearest(&self, point: &[(u32, f32)]) -> Option<(usize, f64)> {
        let squared = |cluster: &Cluster| -> f64 {
            let gaps = cluster.centroid.iter().zip(point).map(|(centroid, &(_, value))| f64::from(value) - centroid);
            gaps.map(|gap| gap * gap).sum()
        };
        let nearest = self.clusters.iter().map(squared).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map(|(cluster, squared)| (cluster, squared.sqrt()))
    }

    /// A distance from this cluster's centroid, as a multiple of what is usual there.
    pub fn anomaly_score(&self, cluster: usize, distance: f64) -> f64 {
        distance / self.clusters[cluster].spread.max(MIN_SPREAD)
    }

    pub(super) fn learn(&mut self, point: &[(u32, f32)]) {
        let values = point.iter().map(|&(_, value)| f64::from(value));
        let Some((place, distance)) = self.nearest(point) else {
            return self.clusters.push(Cluster { centroid: values.collect(), weight: 1.0, spread: 1.0 });
        };
        self.clusters.iter_mut().for_each(|cluster| cluster.weight *= self.decay);
        let least = MIN_CLUSTER_SHARE * self.clusters.iter().map(|cluster| cluster.weight).sum::<f64>() / self.k as f64;
        let is_usual = self.anomaly_score(place, distance) < MAX_RELATIVE_DISTANCE;
        let has_room = self.clusters.len() < self.k;
        let cluster = &mut self.clusters[place];
        // A new cluster takes half of an old one, which gives it time to find its place.
        if has_room && distance > 0.0 && is_usual {
            cluster.weight /= 2.0;
            let half = Cluster { centroid: values.collect(), ..*cluster };
            return self.clusters.push(half);
        }
        cluster.weight += 1.0;
        cluster
            .centroid
            .iter_mut()
            .zip(values)
            .for_each(|(centroid, value)| *centroid += (value - *centroid) / cluster.weight);
        let usual = distance.min(MAX_RELATIVE_DISTANCE * cluster.spread.max(MIN_SPREAD));
        cluster.spread += (usual - cluster.spread) / cluster.weight;
        self.clusters.retain(|cluster| cluster.weight >= least);
    }

    pub(super) fn forget(&mut self) {
        self.clusters.clear();
    }
}

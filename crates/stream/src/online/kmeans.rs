//! Sequential k-means (MacQueen, 1967) in which old events fade, so that the groups follow the stream.

use serde::{Deserialize, Serialize};

/// A group with less than this part of an even share has died, and is started again elsewhere.
const MIN_CLUSTER_SHARE: f64 = 0.02;
/// In usual distances. One odd event does not stretch what is usual by more than an event this far out would.
const MAX_RELATIVE_DISTANCE: f64 = 3.0;
const MIN_SPREAD: f64 = 0.05;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Group {
    #[serde(rename = "centre")]
    pub centre: Vec<f64>,
    /// How many events it has had, each faded by its age.
    #[serde(rename = "weight")]
    pub weight: f64,
    /// Their mean distance from the centre.
    #[serde(rename = "spread")]
    spread: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct KMeans {
    #[serde(rename = "k")]
    k: usize,
    #[serde(rename = "decay")]
    decay: f64,
    #[serde(rename = "groups")]
    groups: Vec<Group>,
}

impl KMeans {
    /// An event counts half after `half_life` more.
    pub fn new(k: usize, half_life: f64) -> Self {
        Self { k, decay: libm::exp2(-1.0 / half_life), groups: Vec::new() }
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The nearest group and the distance to its centre.
    pub fn nearest(&self, point: &[(u32, f32)]) -> Option<(usize, f64)> {
        let squared = |group: &Group| -> f64 {
            let gaps = group.centre.iter().zip(point).map(|(centre, &(_, value))| f64::from(value) - centre);
            gaps.map(|gap| gap * gap).sum()
        };
        let nearest = self.groups.iter().map(squared).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map(|(group, squared)| (group, squared.sqrt()))
    }

    /// A distance from this group's centre, as a multiple of what is usual there.
    pub fn oddness(&self, group: usize, distance: f64) -> f64 {
        distance / self.groups[group].spread.max(MIN_SPREAD)
    }

    pub(super) fn learn(&mut self, point: &[(u32, f32)]) {
        let values = point.iter().map(|&(_, value)| f64::from(value));
        let Some((place, distance)) = self.nearest(point) else {
            return self.groups.push(Group { centre: values.collect(), weight: 1.0, spread: 1.0 });
        };
        self.groups.iter_mut().for_each(|group| group.weight *= self.decay);
        let least = MIN_CLUSTER_SHARE * self.groups.iter().map(|group| group.weight).sum::<f64>() / self.k as f64;
        let is_usual = self.oddness(place, distance) < MAX_RELATIVE_DISTANCE;
        let has_room = self.groups.len() < self.k;
        let group = &mut self.groups[place];
        // A new group takes half of an old one, which gives it time to find its place.
        if has_room && distance > 0.0 && is_usual {
            group.weight /= 2.0;
            let half = Group { centre: values.collect(), ..*group };
            return self.groups.push(half);
        }
        group.weight += 1.0;
        group.centre.iter_mut().zip(values).for_each(|(centre, value)| *centre += (value - *centre) / group.weight);
        let usual = distance.min(MAX_RELATIVE_DISTANCE * group.spread.max(MIN_SPREAD));
        group.spread += (usual - group.spread) / group.weight;
        self.groups.retain(|group| group.weight >= least);
    }

    pub(super) fn forget(&mut self) {
        self.groups.clear();
    }
}

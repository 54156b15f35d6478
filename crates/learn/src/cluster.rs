//! Groups of similar points. All cells are numbers, and none is missing.
//!
//! For the cosine distance the rows must have a length of 1 ([`Features::normalize`](crate::Features::normalize)).
//! Centres are then kept at that length, so a squared distance is twice the cosine distance.

mod bisecting;
mod centres;
mod init;
mod lloyd;
mod mixture;
mod silhouette;

use std::collections::HashSet;

use kindling_numeric::random::{Random, seeded};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::tasks::cluster::{ClusterSettings, Distance, Method};
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use self::bisecting::Bisection;
pub use self::centres::Centres;
pub use self::init::plus_plus;
pub use self::mixture::Gaussian;
use self::mixture::Mixture;
pub use self::silhouette::{silhouettes, squared_silhouettes};
use crate::fitted::{sound, within_memory};
use crate::view::Grouping;
use crate::{Row, Rows};

/// Says which group a row is in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clustering {
    #[serde(rename = "centres")]
    centres: Centres,
    #[serde(rename = "rule")]
    rule: Rule,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Rule {
    #[serde(rename = "nearest")]
    Nearest,
    /// The first made group 1, the second group 2, and so on.
    #[serde(rename = "splits")]
    Splits(Vec<Bisection>),
    #[serde(rename = "mixture")]
    Mixture(Mixture),
}

/// The end of one run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fit {
    pub clustering: Clustering,
    /// Lower is better: the within-group squares, or for a mixture the Bayesian information criterion.
    pub loss: f64,
    pub iterations: u32,
    pub settled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Membership {
    pub group: u32,
    /// The squared distance to the group's centre.
    pub square: f32,
    /// 1, but in a mixture.
    pub chance: f32,
}

/// Is shown the centres and each row's group: at the start, and after each iteration or split.
pub type Observer<'a> = &'a mut dyn FnMut(&Centres, &[u32]);

/// What all parts of a run share.
struct Run<'a> {
    settings: &'a ClusterSettings,
    spherical: bool,
    random: Random,
}

pub fn uses_cosine(settings: &ClusterSettings) -> bool {
    settings.distance == Distance::Cosine && settings.method != Method::Mixture
}

impl Clustering {
    /// One run from one start. It finds fewer than `k` groups only if the rows have too few differences.
    pub fn fit(
        rows: Rows,
        settings: &ClusterSettings,
        k: usize,
        seed: u64,
        observe: Observer,
        watch: Watcher,
    ) -> Result<Fit> {
        rows.check()?;
        let width = rows.features().columns();
        ensure!(k > 0 && width > 0 && !rows.is_empty(), "Finding groups needs at least one row and one column.");
        within_memory("So many groups", 64 * k as u64 * width as u64)?;
        let mut run = Run { settings, spherical: uses_cosine(settings), random: seeded(seed) };
        let mut steps = 0.0;
        let mut observe = |centres: &Centres, groups: &[u32]| {
            // Nobody knows how many iterations there will be, but about 20 are usual.
            let done = if settings.method == Method::Bisecting { steps / k as f64 } else { steps / (steps + 20.0) };
            watch(Progress::Share(done));
            steps += 1.0;
            observe(centres, groups);
        };
        Ok(match settings.method {
            Method::KMeans => run.k_means(rows, k, &mut observe).0,
            Method::Bisecting => run.bisect(rows, k, &mut observe),
            Method::Mixture => run.mix(rows, k, &mut observe)?,
        })
    }

    pub fn centres(&self) -> &Centres {
        &self.centres
    }

    pub fn assign(&self, rows: Rows) -> Vec<Membership> {
        let mut calculator = self.centres.distance_calculator();
        let found: Vec<(u32, f32)> = match &self.rule {
            Rule::Nearest => {
                let nearest = rows.iter().map(|row| calculator.nearest(row));
                return nearest.map(|(group, square)| Membership { group, square, chance: 1.0 }).collect();
            }
            Rule::Splits(splits) => bisecting::descend(splits, rows).map(|group| (group, 1.0)).collect(),
            Rule::Mixture(mixture) => mixture.likeliest(rows).collect(),
        };
        let member =
            |(row, (group, chance))| Membership { group, square: calculator.squares(row)[group as usize], chance };
        rows.iter().zip(found).map(member).collect()
    }

    pub fn view(&self) -> Grouping<'_> {
        match &self.rule {
            Rule::Nearest => Grouping::Nearest,
            Rule::Splits(splits) => {
                Grouping::Splits(splits.iter().map(|split| (split.group, &split.centres)).collect())
            }
            Rule::Mixture(mixture) => Grouping::Mixture(&mixture.gaussians),
        }
    }

    /// For a mixture, the probability of each group.
    pub fn chances(&self, row: Row) -> Option<Vec<f64>> {
        let Rule::Mixture(mixture) = &self.rule else { return None };
        Some(mixture.chances(row))
    }

    /// If it was made by bisecting: for each group after the first, the one that it was split from.
    pub fn parents(&self) -> Option<Vec<u32>> {
        let Rule::Splits(splits) = &self.rule else { return None };
        Some(splits.iter().map(|split| split.group).collect())
    }

    /// The columns in which some group of a mixture had no spread of its own, so that its covariance was singular.
    pub fn flat_columns(&self) -> &[u32] {
        if let Rule::Mixture(mixture) = &self.rule { &mixture.flat } else { &[] }
    }

    /// Checks a loaded clustering against the width of its rows.
    pub fn validate(&self, width: usize) -> Result<()> {
        sound(self.centres.is_sound(width))?;
        sound(match &self.rule {
            Rule::Nearest => true,
            Rule::Splits(splits) => {
                splits.len() + 1 == self.centres.count() && splits.iter().all(|split| split.is_sound(width))
            }
            Rule::Mixture(mixture) => mixture.is_sound(self.centres.count(), width),
        })
    }
}

/// How many different rows there are, counting no further than `most`.
pub fn distinct_rows(rows: Rows, most: usize) -> usize {
    let cells = |row: Row| -> Vec<(usize, u32)> {
        row.stored().filter(|&(_, cell)| cell != 0.0).map(|(column, cell)| (column, cell.to_bits())).collect()
    };
    let mut seen = HashSet::new();
    rows.iter().find(|&row| seen.insert(cells(row)) && seen.len() >= most);
    seen.len()
}

#[cfg(test)]
mod tests;

//! How many clusters there are, and how well they stand apart.

use std::ops::RangeInclusive;

use kindling_features::cells::{every_row, sample};
use kindling_learn::cluster::{Assignment, ClusterFit, Clustering, silhouettes, squared_silhouettes};
use kindling_learn::{Features, Rows};
use kindling_numeric::random::child_seed;
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::report::{Axis, Block, Figure, Mark, Plot, Scale, Series};
use kindling_recipe::tasks::cluster::{ClusterMethod, ClusterSettings, Silhouette};
use kindling_recipe::words::{count, plural};
use serde::{Deserialize, Serialize};

/// Each number of clusters is tried on this many rows, with this many restarts at most.
const TRIAL_ROWS: usize = 10_000;
const TRIAL_RESTARTS: u32 = 3;
/// The Euclidean silhouette measures every pair of this many rows.
const SILHOUETTE_ROWS: usize = 2000;

/// What one number of clusters gave.
#[derive(Serialize, Deserialize)]
pub(crate) struct ScoreOfK {
    k: usize,
    /// False if the rows have too few differences for so many clusters.
    complete: bool,
    inertia: f64,
    silhouette: f64,
    /// For a mixture, the Bayesian information criterion.
    loss: f64,
}

impl ScoreOfK {
    pub(super) fn run(points: &Features, settings: &ClusterSettings, k: usize, watch: Watcher) -> Result<Self> {
        let sampled = sample(&every_row(points.rows()), TRIAL_ROWS);
        let (rows, restarts) = (points.select(&sampled), super::restarts(settings).min(TRIAL_RESTARTS));
        let mut run = |restart: u32| -> Result<ClusterFit> {
            watch(Progress::Share(f64::from(restart) / f64::from(restarts + 1)));
            let seed = child_seed(settings.seed.into(), restart.into());
            Clustering::fit(rows, settings, k, seed, &mut |_, _| {}, &mut |_| {})
        };
        let mut best = run(0)?;
        for restart in 1..restarts {
            best = std::cmp::min_by(best, run(restart)?, |a, b| a.loss.total_cmp(&b.loss));
        }
        let members = best.clustering.assign(rows);
        let separation = Silhouettes::of(rows, &members, k, settings.silhouette);
        let complete = best.clustering.centroids().count() == k;
        Ok(Self { k, complete, inertia: inertia_of(&members), silhouette: separation.overall, loss: best.loss })
    }
}

/// The numbers of clusters that are tried, if any are. One cluster is there to show where the elbow starts.
pub(super) fn compared(settings: &ClusterSettings, rows: usize) -> RangeInclusive<usize> {
    let compares = settings.k.is_none() || settings.compare;
    1..=if compares { (settings.max_k as usize).min(rows - 1).max(2) } else { 0 }
}

/// In rows times clusters, as a restart's work is.
pub(super) fn work(k: usize, rows: usize) -> f64 {
    ((k + 2) * rows.min(TRIAL_ROWS)) as f64 * f64::from(TRIAL_RESTARTS)
}

/// The number that is given, or else the one that is suggested.
pub(super) fn wanted(settings: &ClusterSettings, trials: &[ScoreOfK]) -> usize {
    settings.k.map_or_else(|| suggested(settings, trials), |k| k as usize)
}

/// The silhouette favours round clusters, so a mixture is judged by its likelihood.
pub(super) fn suggested(settings: &ClusterSettings, trials: &[ScoreOfK]) -> usize {
    let badness =
        |trial: &ScoreOfK| if settings.method == ClusterMethod::Mixture { trial.loss } else { -trial.silhouette };
    let candidates = trials.iter().filter(|trial| trial.k > 1 && trial.complete);
    candidates.min_by(|a, b| badness(a).total_cmp(&badness(b))).map_or(2, |trial| trial.k)
}

pub(super) fn inertia_of(members: &[Assignment]) -> f64 {
    members.iter().map(|member| f64::from(member.squared_distance)).sum()
}

/// Mean silhouettes.
pub(super) struct Silhouettes {
    pub overall: f64,
    /// `None` for a cluster that has no row in the sample.
    pub by_cluster: Vec<Option<f64>>,
}

impl Silhouettes {
    pub(super) fn of(rows: Rows, members: &[Assignment], k: usize, kind: Silhouette) -> Self {
        let limit = if kind == Silhouette::Euclidean { SILHOUETTE_ROWS } else { rows.len() };
        let positions = sample(&every_row(rows.len()), limit);
        let (sampled, clusters): (Vec<u32>, Vec<u32>) =
            positions.iter().map(|&at| (rows.index(at as usize), members[at as usize].cluster)).unzip();
        let measure = if kind == Silhouette::Euclidean { silhouettes } else { squared_silhouettes };
        let scores = measure(rows.features().select(&sampled), &clusters, k);
        let mut totals = vec![(0.0, 0.0); k];
        for (score, &cluster) in scores.iter().zip(&clusters) {
            let (sum, size) = &mut totals[cluster as usize];
            (*sum, *size) = (*sum + score, *size + 1.0);
        }
        let by_cluster = totals.into_iter().map(|(sum, size)| (size > 0.0).then(|| sum / size)).collect();
        Self { overall: scores.iter().sum::<f64>() / scores.len() as f64, by_cluster }
    }

    /// "Euclidean distances, on a sample of 2,000 rows".
    pub(super) fn method(kind: Silhouette, rows: usize) -> String {
        match kind {
            Silhouette::Squared => "squared Euclidean distances, as in Spark".into(),
            _ if rows > SILHOUETTE_ROWS => {
                format!("Euclidean distances, on a sample of {} rows", count(SILHOUETTE_ROWS))
            }
            _ => "Euclidean distances".into(),
        }
    }
}

/// The curves over the numbers of clusters, with `used` marked.
pub(super) fn blocks(settings: &ClusterSettings, trials: &[ScoreOfK], used: usize, rows: usize) -> Vec<Block> {
    let curve = |title: &str, caption: String, label: &str, from: usize, value: fn(&ScoreOfK) -> f64| {
        let shown = || trials.iter().filter(|trial| trial.complete && trial.k >= from);
        let point = |trial: &ScoreOfK| [trial.k as f64, value(trial)];
        let ends = [f64::min, f64::max].into_iter().filter_map(|pick| shown().map(value).reduce(pick));
        let marked = Series::new(plural(used, "group"), Mark::Guide, ends.map(|end| [used as f64, end]));
        let series = vec![Series::new(label, Mark::Line, shown().map(point)), marked];
        let (x, y) = (Axis::new("Groups", Scale::Linear), Axis::new(label, Scale::Linear));
        Block::new(title, caption, Figure::Plot(Plot { x, y, series }))
    };
    let sampled =
        if rows > TRIAL_ROWS { format!(" On a sample of {} rows.", count(TRIAL_ROWS)) } else { String::new() };
    let elbow = format!("More groups always fit better. Look for the bend after which they gain little.{sampled}");
    let higher = format!("Higher means better separated. By {}.", Silhouettes::method(settings.silhouette, rows));
    let mut blocks = vec![
        curve("The elbow", elbow, "Within-group squares", 1, |trial| trial.inertia),
        curve("The silhouette", higher, "Silhouette", 2, |trial| trial.silhouette),
    ];
    if settings.method == ClusterMethod::Mixture {
        let lower = "Lower is better: how badly the mixture fits, plus a charge for each number that it learns.";
        blocks.insert(0, curve("The information criterion", lower.into(), "BIC", 1, |trial| trial.loss));
    }
    blocks
}

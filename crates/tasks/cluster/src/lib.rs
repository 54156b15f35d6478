//! Find clusters: compare numbers of clusters if none is given, run the restarts, and describe the best.

mod figures;
mod model;
mod profiles;
mod projection;
mod report;
mod selection;
mod steps;
#[cfg(test)]
mod tests;
mod tools;
mod typical;
mod warnings;

use std::collections::HashSet;

use kindling_features::labels::key;
use kindling_learn::cluster::{ClusterFit, Clustering, distinct_rows, uses_cosine};
use kindling_numeric::random::child_seed;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::cluster::{ClusterMethod, ClusterSettings, Distance};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Error, Result, ensure};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::unlabelled::{self, EncodedTable, Scaling, choose_columns};
use serde::{Deserialize, Serialize};

use self::model::ClusterModel;
use self::projection::Projection;
use self::selection::ScoreOfK;
use self::steps::{Iteration, Recorder};

pub const RUNNER: Runner = Runner::of::<ClusterAnalysis>(ModelKind::of::<ClusterModel>());

pub(crate) struct ClusterAnalysis {
    table: Table,
    settings: ClusterSettings,
    encoded: EncodedTable,
    projection: Projection,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JobResult {
    Trial(ScoreOfK),
    Restart(ClusterFit, Vec<Iteration>),
}

impl Analysis for ClusterAnalysis {
    type JobResult = JobResult;

    fn suggest(table: &Table) -> Suggestion {
        let mut suggestion = unlabelled::suggest(table, 0.5);
        if unlabelled::is_mostly_text(table) {
            suggestion.values.insert("distance".into(), Distance::Cosine.key().into());
        }
        suggestion
    }

    fn outline(study: &Study) -> Result<Outline> {
        let (settings, rows): (ClusterSettings, _) = (study.recipe.settings()?, study.table.rows());
        choose_columns(study)?;
        check_k(&settings, rows, || plural(rows, "row"))?;
        check_names(&settings.names)?;
        let trial = |k: usize| JobInfo::new(format!("Trying {}", plural(k, "group")), selection::work(k, rows));
        let (restarts, k) = (restarts(&settings), f64::from(settings.k.unwrap_or(settings.max_k / 2)));
        let restart =
            |at| JobInfo::new(format!("{}, start {at} of {restarts}", settings.method.label()), k * rows as f64);
        Ok(Outline {
            rounds: vec![
                selection::compared(&settings, rows).map(trial).collect(),
                (1..=restarts).map(restart).collect(),
            ],
            conclusion: JobInfo::new("Describing the groups", k * rows as f64),
        })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings: ClusterSettings = study.recipe.settings()?;
        let (standardize, cosine) = (settings.standardize, uses_cosine(&settings));
        // Angles are measured from zero, so numbers in their own units must stay where they are.
        let mut encoded = EncodedTable::new(study, Scaling { standardize, centred: standardize || !cosine })?;
        if cosine {
            encoded.points.normalize();
        }
        let distinct = distinct_rows(encoded.points.all(), settings.k.unwrap_or(0).max(2) as usize);
        ensure!(
            distinct > 1,
            "All rows point the same way, so no angle tells them apart. Set “Distance” to Euclidean."
        );
        check_k(&settings, distinct, || format!("{} different rows in these columns", count(distinct)))?;
        let projection = Projection::fit(&encoded, cosine)?;
        Ok(Self { table: study.table.clone(), settings, encoded, projection })
    }

    fn work(&mut self, earlier: Vec<Vec<JobResult>>, job: usize, watch: Watcher) -> Result<JobResult> {
        let Self { settings, encoded: EncodedTable { encoder, points, .. }, projection, .. } = &*self;
        let Some(trials) = earlier.into_iter().next() else {
            return ScoreOfK::run(points, settings, job + 1, watch).map(JobResult::Trial);
        };
        let k = selection::wanted(settings, &split_results(trials).0);
        let (mut recorder, seed) =
            (Recorder::new(encoder, projection, points.rows()), child_seed(settings.seed.into(), job as u64));
        let mut observe = |centroids: &_, clusters: &_| recorder.note(centroids, clusters);
        let fit = Clustering::fit(points.all(), settings, k, seed, &mut observe, watch)?;
        Ok(JobResult::Restart(fit, recorder.steps))
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, watch: Watcher) -> Result<Outcome> {
        let (trials, restarts) = split_results(results.into_iter().flatten());
        let best = restarts.into_iter().min_by(|a, b| a.0.loss.total_cmp(&b.0.loss));
        let (fit, steps) = best.ok_or_else(|| Error::new("No run has found groups. Train again."))?;
        watch(Progress::Share(0.0));
        report::conclude(self, &trials, fit, steps)
    }

    fn settle(_: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        origin.choose("k", metrics.get("k"));
        Ok(())
    }
}

fn split_results(results: impl IntoIterator<Item = JobResult>) -> (Vec<ScoreOfK>, Vec<(ClusterFit, Vec<Iteration>)>) {
    let (mut trials, mut restarts) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            JobResult::Trial(trial) => trials.push(trial),
            JobResult::Restart(fit, steps) => restarts.push((fit, steps)),
        }
    }
    (trials, restarts)
}

fn restarts(settings: &ClusterSettings) -> u32 {
    settings.restarts.unwrap_or(if settings.method == ClusterMethod::KMeans { 10 } else { 3 })
}

fn check_k(settings: &ClusterSettings, limit: usize, what: impl Fn() -> String) -> Result<()> {
    let k = settings.k.unwrap_or(0) as usize;
    ensure!(
        k <= limit,
        "{} are asked for, but the table has only {}. Set “Groups” to {} or fewer, or leave it empty.",
        plural(k, "group"),
        what(),
        count(limit)
    );
    Ok(())
}

/// The name of the cluster at this place, from the largest down.
fn name_of(names: &[String], place: usize) -> String {
    let given = names.get(place).map(|name| name.trim()).filter(|name| !name.is_empty());
    given.map_or_else(|| format!("Group {}", place + 1), String::from)
}

fn check_names(names: &[String]) -> Result<()> {
    let mut seen = HashSet::new();
    for name in (0..names.len()).map(|place| name_of(names, place)) {
        ensure!(seen.insert(key(&name)), "Two groups are named {}. Give each a name of its own.", quoted(&name));
    }
    Ok(())
}

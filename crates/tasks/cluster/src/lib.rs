//! Find groups: compare numbers of groups if none is given, run the restarts, and describe the best.

mod choice;
mod figures;
mod model;
mod plane;
mod profiles;
mod report;
mod steps;
#[cfg(test)]
mod tests;
mod tools;
mod typical;
mod warnings;

use std::collections::HashSet;

use kindling_features::labels::key;
use kindling_learn::cluster::{Clustering, Fit, distinct_rows, uses_cosine};
use kindling_numeric::random::child_seed;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::cluster::{ClusterSettings, Distance, Method};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Error, Result, ensure};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::unlabelled::{self, Encoded, Scaling, choose_columns};
use serde::{Deserialize, Serialize};

use self::choice::Trial;
use self::model::Grouper;
use self::plane::Plane;
use self::steps::{Recorder, Step};

pub const RUNNER: Runner = Runner::of::<Cluster>(ModelKind::of::<Grouper>());

pub(crate) struct Cluster {
    table: Table,
    settings: ClusterSettings,
    encoded: Encoded,
    plane: Plane,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Finding {
    Trial(Trial),
    Restart(Fit, Vec<Step>),
}

impl Analysis for Cluster {
    type JobResult = Finding;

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
        let trial = |k: usize| JobInfo::new(format!("Trying {}", plural(k, "group")), choice::work(k, rows));
        let (restarts, k) = (restarts(&settings), f64::from(settings.k.unwrap_or(settings.max_k / 2)));
        let restart =
            |at| JobInfo::new(format!("{}, start {at} of {restarts}", settings.method.label()), k * rows as f64);
        Ok(Outline {
            rounds: vec![choice::compared(&settings, rows).map(trial).collect(), (1..=restarts).map(restart).collect()],
            conclusion: JobInfo::new("Describing the groups", k * rows as f64),
        })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings: ClusterSettings = study.recipe.settings()?;
        let (standardize, cosine) = (settings.standardize, uses_cosine(&settings));
        // Angles are measured from zero, so numbers in their own units must stay where they are.
        let mut encoded = Encoded::new(study, Scaling { standardize, centred: standardize || !cosine })?;
        if cosine {
            encoded.points.normalize();
        }
        let distinct = distinct_rows(encoded.points.all(), settings.k.unwrap_or(0).max(2) as usize);
        ensure!(
            distinct > 1,
            "All rows point the same way, so no angle tells them apart. Set “Distance” to Euclidean."
        );
        check_k(&settings, distinct, || format!("{} different rows in these columns", count(distinct)))?;
        let plane = Plane::fit(&encoded, cosine)?;
        Ok(Self { table: study.table.clone(), settings, encoded, plane })
    }

    fn work(&mut self, earlier: Vec<Vec<Finding>>, job: usize, watch: Watcher) -> Result<Finding> {
        let Self { settings, encoded: Encoded { encoder, points, .. }, plane, .. } = &*self;
        let Some(trials) = earlier.into_iter().next() else {
            return Trial::run(points, settings, job + 1, watch).map(Finding::Trial);
        };
        let k = choice::wanted(settings, &sort_out(trials).0);
        let (mut recorder, seed) =
            (Recorder::new(encoder, plane, points.rows()), child_seed(settings.seed.into(), job as u64));
        let mut observe = |centres: &_, groups: &_| recorder.note(centres, groups);
        let fit = Clustering::fit(points.all(), settings, k, seed, &mut observe, watch)?;
        Ok(Finding::Restart(fit, recorder.steps))
    }

    fn conclude(&mut self, findings: Vec<Vec<Finding>>, watch: Watcher) -> Result<Outcome> {
        let (trials, restarts) = sort_out(findings.into_iter().flatten());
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

fn sort_out(findings: impl IntoIterator<Item = Finding>) -> (Vec<Trial>, Vec<(Fit, Vec<Step>)>) {
    let (mut trials, mut restarts) = (Vec::new(), Vec::new());
    for finding in findings {
        match finding {
            Finding::Trial(trial) => trials.push(trial),
            Finding::Restart(fit, steps) => restarts.push((fit, steps)),
        }
    }
    (trials, restarts)
}

fn restarts(settings: &ClusterSettings) -> u32 {
    settings.restarts.unwrap_or(if settings.method == Method::KMeans { 10 } else { 3 })
}

fn check_k(settings: &ClusterSettings, most: usize, what: impl Fn() -> String) -> Result<()> {
    let k = settings.k.unwrap_or(0) as usize;
    ensure!(
        k <= most,
        "{} are asked for, but the table has only {}. Set “Groups” to {} or fewer, or leave it empty.",
        plural(k, "group"),
        what(),
        count(most)
    );
    Ok(())
}

/// The name of the group at this place, from the largest down.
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

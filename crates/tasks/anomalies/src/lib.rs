//! Find anomalies: score every row with an isolation forest, and say what sets the anomalies apart.

mod known_labels;
mod model;
mod report;
#[cfg(test)]
mod tests;
mod tools;
mod usual_ranges;

use kindling_features::checks::check_memory;
use kindling_features::columns_used;
use kindling_learn::isolation::{IsolationForest, IsolationSettings};
use kindling_numeric::packed;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::ColumnName;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::anomalies::AnomalySettings;
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::unlabelled::{self, EncodedTable, PointEncoder, Scaling, choose_columns};
use serde::{Deserialize, Serialize};

use self::known_labels::KnownLabels;
use self::model::AnomalyModel;

pub const RUNNER: Runner = Runner::of::<AnomalyAnalysis>(ModelKind::of::<AnomalyModel>());

/// A split falls anywhere between a column's ends, so scales make no difference.
const SCALING: Scaling = Scaling { standardize: false, centred: false };

pub(crate) struct AnomalyAnalysis {
    table: Table,
    settings: AnomalySettings,
    encoded: EncodedTable,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct JobResult {
    forest: IsolationForest,
    #[serde(with = "packed")]
    scores: Vec<f32>,
}

impl Analysis for AnomalyAnalysis {
    type JobResult = JobResult;

    fn suggest(table: &Table) -> Suggestion {
        Suggestion { fit: unlabelled::suggest(table, 0.4).fit, ..Suggestion::default() }
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings: AnomalySettings = study.recipe.settings()?;
        KnownLabels::new(&study.table, &settings)?;
        choose_columns(&without_label(study, &settings)?)?;
        check_memory(forest_settings(&settings).memory(study.table.rows()), || {
            let trees = plural(settings.trees as usize, "tree");
            format!("{trees} with a “Sample size” of {}", count(settings.sample_size as usize))
        })?;
        let rounds = vec![vec![JobInfo::new("Isolation forest", 2.0)]];
        Ok(Outline { rounds, conclusion: JobInfo::new("Explaining the odd rows", 1.0) })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings = study.recipe.settings()?;
        let encoded = EncodedTable::new(&without_label(study, &settings)?, SCALING)?;
        Ok(Self { table: study.table.clone(), settings, encoded })
    }

    fn work(&mut self, _: Vec<Vec<JobResult>>, _: usize, watch: Watcher) -> Result<JobResult> {
        let EncodedTable { encoder, points, .. } = &self.encoded;
        // Growing a tree on a row takes about twenty times as long as scoring it.
        let grown = 20.0 * f64::from(self.settings.sample_size.min(points.rows() as u32));
        let growing = grown / (grown + points.rows() as f64);
        let mut tell = |progress, from: f64, to: f64| {
            if let Progress::Share(share) = progress {
                watch(Progress::Share(from + share * (to - from)));
            }
        };
        let (feature_groups, settings) = (feature_groups(encoder), forest_settings(&self.settings));
        let forest =
            IsolationForest::fit(points, &feature_groups, &settings, &mut |progress| tell(progress, 0.0, growing))?;
        let scores = forest.score(points, &mut |progress| tell(progress, growing, 1.0));
        Ok(JobResult { forest, scores })
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, _: Watcher) -> Result<Outcome> {
        let Some(scored) = results.into_iter().flatten().next() else { bail!("No rows were scored.") };
        report::conclude(self, scored)
    }
}

/// The study that may be learnt from.
fn without_label(study: &Study, settings: &AnomalySettings) -> Result<Study> {
    let mut study = study.clone();
    if let Some(ColumnName(label)) = &settings.label {
        ensure!(
            !columns_used(&study.recipe.features, &study.table).contains(label),
            "A feature step reads {}, which holds the “Known labels” and must not be learnt from. Change the step.",
            quoted(label)
        );
        study.recipe.ignore.push(label.clone());
    }
    Ok(study)
}

fn forest_settings(settings: &AnomalySettings) -> IsolationSettings {
    let &AnomalySettings { trees, sample_size, bootstrap, feature_share, max_depth, seed, .. } = settings;
    IsolationSettings { trees, sample_size, bootstrap, feature_share, max_depth, seed: seed.into() }
}

/// The coordinates that come from one column belong together. One that mixes columns stands alone.
fn feature_groups(encoder: &PointEncoder) -> Vec<Vec<u32>> {
    let mut feature_groups = vec![Vec::new(); encoder.inputs().len()];
    for (coordinate, term) in (0..).zip(encoder.terms()) {
        match term.inputs[..] {
            [input] => feature_groups[input].push(coordinate),
            _ => feature_groups.push(vec![coordinate]),
        }
    }
    feature_groups.retain(|feature_group| !feature_group.is_empty());
    feature_groups
}

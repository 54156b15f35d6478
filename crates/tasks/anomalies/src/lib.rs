//! Find odd rows: score every row with an isolation forest, and say what makes the odd ones odd.

mod model;
mod norms;
mod report;
#[cfg(test)]
mod tests;
mod tools;
mod truth;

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
use kindling_task_common::unlabelled::{self, Encoded, Encoder, Scaling, choose_columns};
use serde::{Deserialize, Serialize};

use self::model::Detector;
use self::truth::Truth;

pub const RUNNER: Runner = Runner::of::<Anomalies>(ModelKind::of::<Detector>());

/// A split falls anywhere between a column's ends, so scales make no difference.
const SCALING: Scaling = Scaling { standardize: false, centred: false };

pub(crate) struct Anomalies {
    table: Table,
    settings: AnomalySettings,
    encoded: Encoded,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Scored {
    forest: IsolationForest,
    #[serde(with = "packed")]
    scores: Vec<f32>,
}

impl Analysis for Anomalies {
    type JobResult = Scored;

    fn suggest(table: &Table) -> Suggestion {
        Suggestion { fit: unlabelled::suggest(table, 0.4).fit, ..Suggestion::default() }
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings: AnomalySettings = study.recipe.settings()?;
        Truth::new(&study.table, &settings)?;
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
        let encoded = Encoded::new(&without_label(study, &settings)?, SCALING)?;
        Ok(Self { table: study.table.clone(), settings, encoded })
    }

    fn work(&mut self, _: Vec<Vec<Scored>>, _: usize, watch: Watcher) -> Result<Scored> {
        let Encoded { encoder, points, .. } = &self.encoded;
        // Growing a tree on a row takes about twenty times as long as scoring it.
        let grown = 20.0 * f64::from(self.settings.sample_size.min(points.rows() as u32));
        let growing = grown / (grown + points.rows() as f64);
        let mut tell = |progress, from: f64, to: f64| {
            if let Progress::Share(share) = progress {
                watch(Progress::Share(from + share * (to - from)));
            }
        };
        let (families, settings) = (families(encoder), forest_settings(&self.settings));
        let forest = IsolationForest::fit(points, &families, &settings, &mut |progress| tell(progress, 0.0, growing))?;
        let scores = forest.score(points, &mut |progress| tell(progress, growing, 1.0));
        Ok(Scored { forest, scores })
    }

    fn conclude(&mut self, findings: Vec<Vec<Scored>>, _: Watcher) -> Result<Outcome> {
        let Some(scored) = findings.into_iter().flatten().next() else { bail!("No rows were scored.") };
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
fn families(encoder: &Encoder) -> Vec<Vec<u32>> {
    let mut families = vec![Vec::new(); encoder.inputs().len()];
    for (coordinate, term) in (0..).zip(encoder.terms()) {
        match term.inputs[..] {
            [input] => families[input].push(coordinate),
            _ => families.push(vec![coordinate]),
        }
    }
    families.retain(|family| !family.is_empty());
    families
}

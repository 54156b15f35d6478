//! See the shape: the few directions along which the rows differ most.

mod colours;
mod model;
mod report;
#[cfg(test)]
mod tests;
mod tools;

use kindling_learn::decompose::{self, Components};
use kindling_recipe::progress::Watcher;
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::reduce::{ReduceMethod, ReduceSettings};
use kindling_recipe::{Error, Result};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Origin, Outcome, Outline, Runner, Study};
use kindling_table::Table;
use kindling_task_common::unlabelled::{self, EncodedTable, Scaling, choose_columns};

use self::model::ReduceModel;

pub const RUNNER: Runner = Runner::of::<ReduceAnalysis>(ModelKind::of::<ReduceModel>());

/// Without a number of components, as many are kept as hold this share of the variance, within these bounds.
const MIN_EXPLAINED_VARIANCE: f64 = 0.9;
const AUTOMATIC: [usize; 2] = [2, 50];
/// The scree plot goes at least this far, to show what more components would bring.
const SHORTEST_SCREE: usize = 10;

pub(crate) struct ReduceAnalysis {
    table: Table,
    settings: ReduceSettings,
    encoded: EncodedTable,
}

impl Analysis for ReduceAnalysis {
    type JobResult = Components;

    fn suggest(table: &Table) -> Suggestion {
        unlabelled::suggest(table, if table.columns().len() > 2 { 0.48 } else { 0.2 })
    }

    fn outline(study: &Study) -> Result<Outline> {
        let settings: ReduceSettings = study.recipe.settings()?;
        choose_columns(study)?;
        let rounds = vec![vec![JobInfo::new(settings.method.label(), 2.0)]];
        Ok(Outline { rounds, conclusion: JobInfo::new("Placing the rows", 1.0) })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let settings: ReduceSettings = study.recipe.settings()?;
        let scaling = Scaling { standardize: settings.standardize, centred: settings.method == ReduceMethod::Pca };
        Ok(Self { table: study.table.clone(), encoded: EncodedTable::new(study, scaling)?, settings })
    }

    fn work(&mut self, _: Vec<Vec<Components>>, _: usize, watch: Watcher) -> Result<Components> {
        let ReduceSettings { components, method, solver, seed, .. } = self.settings;
        let origin = if method == ReduceMethod::Pca { decompose::Centring::Mean } else { decompose::Centring::Zero };
        let wanted = components.map_or(AUTOMATIC[1], |count| SHORTEST_SCREE.max(count as usize));
        Components::fit(self.encoded.points.all(), origin, wanted, solver, seed.into(), watch)
    }

    fn conclude(&mut self, results: Vec<Vec<Components>>, _: Watcher) -> Result<Outcome> {
        let found = results.into_iter().flatten().next();
        let mut components = found.ok_or_else(|| Error::new("No components were found. Train again."))?;
        let scree = components.shares().to_vec();
        let enough = cumulative_sums(&scree).take_while(|&total| total < MIN_EXPLAINED_VARIANCE).count() + 1;
        components.keep_first(self.settings.components.map_or(enough.max(AUTOMATIC[0]), |count| count as usize));
        let model = ReduceModel {
            method: self.settings.method,
            rows: self.table.rows() as u32,
            colour: colours::likeliest(&self.table, &self.encoded.encoder),
            encoder: self.encoded.encoder.clone(),
            components,
        };
        report::conclude(self, model, &scree)
    }

    fn settle(_: &Study, metrics: &Values, origin: &mut Origin) -> Result<()> {
        origin.choose("components", metrics.get("components"));
        Ok(())
    }
}

fn cumulative_sums(shares: &[f64]) -> impl Iterator<Item = f64> {
    shares.iter().scan(0.0, |total, share| {
        *total = f64::min(*total + share, 1.0);
        Some(*total)
    })
}

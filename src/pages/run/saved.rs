use std::collections::BTreeMap;
use std::sync::Arc;

use kindling_recipe::model::ModelCard;
use kindling_recipe::read::TableInfo;
use kindling_recipe::report::Action;
use kindling_recipe::tools::Tool;
use kindling_recipe::{Error, Recipe};
use leptos::prelude::*;

use crate::latest::Latest;
use crate::project::{Run, RunRecord, SavedOutput};
use crate::session::{OpenProject, Upload, session};
use crate::workers::{Model, Table, printable_report};

/// A finished run of an open project.
#[derive(Clone, Copy)]
pub struct SavedRun {
    pub project: OpenProject,
    pub id: u32,
    pub run: Memo<Option<Run>>,
    pub model: Memo<Option<Model>>,
    pub card: Latest<Arc<ModelCard>>,
    /// Of the table that it learnt from, once a tool needs that.
    pub source_info: Latest<Arc<TableInfo>>,
    /// The result tables by their files' names. A worker reads one only when it is asked about it.
    tables: StoredValue<BTreeMap<String, Table>>,
}

impl SavedRun {
    pub fn new(project: OpenProject, id: u32) -> Self {
        let run = Memo::new(move |_| project.with(|project| project.run(id).cloned()));
        let blob = move |key: &str| project.peek(|project| project.blob(key));
        let key = Memo::new(move |_| run.read().as_ref()?.model.clone());
        let model = Memo::new(move |_| key.get().and_then(|key| blob(&key)).map(Model::new));
        let card: Latest<Arc<ModelCard>> = Latest::new(move || {
            let model = model.get().ok_or_else(deleted);
            async move { model?.card().await }
        });
        let record = run.get_untracked().and_then(|run| run.record);
        let source = record.as_ref().map(|record| record.table);
        let source_info = Latest::new(move || {
            let is_needed = card.with(|card| card.tools.iter().any(|tool| tool.needs_table)) == Some(true);
            let table = source.filter(|_| is_needed).and_then(|id| untrack(|| project.table(id)));
            async move { table.ok_or_else(deleted)?.info().await }
        });
        let table = |SavedOutput { output, blob: key }| {
            let upload = Upload { read: output.read?, ..Upload::new(&[&(output.file.clone(), blob(&key)?)]) };
            Some((output.file, upload.table()))
        };
        let tables = StoredValue::new(record.into_iter().flat_map(|record| record.outputs).filter_map(table).collect());
        Self { project, id, run, model, card, source_info, tables }
    }

    pub fn record(self) -> Option<RunRecord> {
        self.run.read().as_ref()?.record.clone()
    }

    /// The table that it learnt from, if that is still in the project.
    pub fn source(self) -> Option<Table> {
        self.project.table(self.record()?.table)
    }

    pub fn output(self, file: &str) -> Option<Table> {
        self.tables.read_value().get(file).cloned()
    }

    /// The model's tools that have what they need.
    pub fn tools(self) -> Vec<Tool> {
        let is_usable = |tool: &&Tool| {
            (!tool.needs_table || untrack(|| self.source()).is_some())
                && tool.needs_output.as_ref().is_none_or(|file| self.output(file).is_some())
        };
        self.card.with(|card| card.tools.iter().filter(is_usable).cloned().collect()).unwrap_or_default()
    }

    pub fn save_printable_report(self) {
        let Some(Run { title, record: Some(mut record), .. }) = self.run.get_untracked() else { return };
        // The recipe as it was when these scores were made.
        match record.scored_threshold {
            Some(threshold) => record.recipe.options.insert("threshold".into(), threshold.into()),
            None if record.recipe.task.predicts() => record.recipe.options.remove("threshold"),
            None => None,
        };
        let (report, table) = (self.project.peek(|project| project.blob(&record.report)), untrack(|| self.source()));
        let (model, results) = (self.model.get_untracked(), self.tables.get_value());
        session().download(format!("{title} report.html"), async move {
            printable_report(&report.ok_or_else(deleted)?, record.recipe, table, model, results).await
        });
    }

    pub fn apply(self, action: Action) {
        match (action, untrack(|| self.record())) {
            (Action::UseThreshold(threshold), _) => self.use_threshold(threshold),
            (Action::Retrain(recipe), Some(record)) => session().train(self.project, record.table, *recipe),
            (Action::Amend(changes), Some(RunRecord { table, recipe, .. })) => {
                let options = recipe.options.clone().into_iter().chain(changes).collect();
                session().train_in_place_of(Some(self.id), self.project, table, Recipe { options, ..recipe });
            }
            _ => session().notify("That needs the table that this model learnt from, and it came without it.".into()),
        }
    }

    fn use_threshold(self, threshold: f64) {
        let model = self.model.get_untracked().ok_or_else(deleted);
        session().attempt(async move {
            let file = model?.with_threshold(threshold).await?;
            self.project.edit(|project| {
                let key = project.add_blob(file);
                let run = project.run_mut(self.id).ok_or_else(deleted)?;
                run.model = Some(key);
                run.record
                    .iter_mut()
                    .for_each(|record| drop(record.recipe.options.insert("threshold".into(), threshold.into())));
                Ok(())
            })
        });
    }
}

pub fn deleted() -> Error {
    Error::new("This result has been deleted.")
}

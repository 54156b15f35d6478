//! Word and document vectors: learnt from a column of text, or imported.

mod documents;
mod import;
mod map;
mod model;
mod report;
#[cfg(test)]
mod tests;
mod tools;

use kindling_features::cells::is_measured;
use kindling_features::columns::text_column;
use kindling_features::embedding;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::embed::{EmbedSettings, VectorMethod};
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, bail, ensure};
use kindling_runtime::{Analysis, JobInfo, ModelKind, Outcome, Outline, Runner, Study};
use kindling_table::{Column, Table};
use kindling_text::Tokenizer;
use kindling_text::vectors::Embedding;
use serde::{Deserialize, Serialize};

use self::import::VectorTable;
use self::model::EmbedModel;

pub const RUNNER: Runner = Runner::of::<EmbedAnalysis>(ModelKind::of::<EmbedModel>());

pub(crate) struct EmbedAnalysis {
    settings: EmbedSettings,
    source: EmbedSource,
}

enum EmbedSource {
    Text(Column),
    /// Ready-made vectors, and perhaps documents to use them on.
    Imported(VectorTable, Option<Column>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct JobResult {
    embedding: Embedding,
    /// The loss in each pass.
    losses: Vec<f64>,
}

impl Analysis for EmbedAnalysis {
    type JobResult = JobResult;

    const CONCLUDES_WHEN_STOPPED: bool = true;

    fn suggest(table: &Table) -> Suggestion {
        match text_column(table) {
            _ if import::is_vector_file(table) => {
                Suggestion { fit: 1.0, values: Values::from([("imported".into(), true.into())]) }
            }
            Some(text) => Suggestion { fit: 0.55, values: Values::from([("text".into(), text.name().into())]) },
            None => Suggestion::default(),
        }
    }

    fn outline(study: &Study) -> Result<Outline> {
        let Self { settings, source } = Self::prepare(study)?;
        let (fitting, rest) = match source {
            EmbedSource::Text(_) => (JobInfo::new("Learning word vectors", 1.0), share_of_documents(settings.method)),
            EmbedSource::Imported(..) => (JobInfo::new("Importing word vectors", 1.0), 2.0),
        };
        Ok(Outline { rounds: vec![vec![fitting]], conclusion: JobInfo::new("The map and the documents", rest) })
    }

    fn prepare(study: &Study) -> Result<Self> {
        let (settings, table): (EmbedSettings, _) = (study.recipe.settings()?, &study.table);
        let text = || documents_of(table, settings.text.as_ref().map(|name| name.0.as_str())).cloned();
        let imports = match study.recipe.options.get("imported").and_then(|given| given.as_bool()) {
            Some(given) => given,
            None => study.second.is_some() || import::is_vector_file(table),
        };
        let source = match &study.second {
            _ if !imports => EmbedSource::Text(text()?),
            Some(second) => EmbedSource::Imported(VectorTable::of(second)?, Some(text()?)),
            None => EmbedSource::Imported(VectorTable::of(table)?, None),
        };
        Ok(Self { settings, source })
    }

    fn work(&mut self, _: Vec<Vec<JobResult>>, _: usize, watch: Watcher) -> Result<JobResult> {
        let mut losses = Vec::new();
        let mut watch = |progress| {
            if let Progress::Round { training, .. } = progress {
                losses.push(training);
            }
            watch(progress);
        };
        let embedding = match &self.source {
            EmbedSource::Text(text) => embedding::from_text(text, Tokenizer::default(), &self.settings, &mut watch),
            EmbedSource::Imported(vector_table, _) => vector_table.import(self.settings.most_words as usize),
        }?;
        Ok(JobResult { embedding, losses })
    }

    fn conclude(&mut self, results: Vec<Vec<JobResult>>, watch: Watcher) -> Result<Outcome> {
        let Some(JobResult { embedding, losses }) = results.into_iter().flatten().next() else {
            bail!("The vectors were lost on the way. Train again.");
        };
        let (text, vector_table) = match &self.source {
            EmbedSource::Text(text) => (Some(text), None),
            EmbedSource::Imported(vector_table, text) => (text.as_ref(), Some(vector_table)),
        };
        let model = EmbedModel::new(embedding, text, self.settings.seed.into());
        report::outcome(model, &report::Run { text, vector_table, losses, max_words: self.settings.most_words }, watch)
    }
}

/// The named column, or else the likeliest.
fn documents_of<'a>(table: &'a Table, name: Option<&str>) -> Result<&'a Column> {
    let Some(column) = name.map(|name| table.column(name)).transpose()?.or_else(|| text_column(table)) else {
        bail!("No column holds sentences or documents. Choose one under “Text”.");
    };
    ensure!(
        !is_measured(column.kind()) || column.missing() == column.len(),
        "{} holds {}s, not words. Choose a column of text.",
        quoted(column.name()),
        column.kind().key()
    );
    Ok(column)
}

/// The work of giving every document its vector, where training is 1.
fn share_of_documents(method: VectorMethod) -> f64 {
    match method {
        VectorMethod::SkipGram => 0.2,
        VectorMethod::Cbow | VectorMethod::Dbow => 0.6,
        VectorMethod::Dm => 1.5,
    }
}

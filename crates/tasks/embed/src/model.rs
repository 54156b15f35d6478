use kindling_features::checks::{check_memory, ensure_valid};
use kindling_features::columns::text_column;
use kindling_features::embedding::document_vectors;
use kindling_recipe::model::ModelCard;
use kindling_recipe::progress::Watcher;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{plural, quoted};
use kindling_recipe::{Result, Task, bail};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_text::vectors::Embedding;
use serde::{Deserialize, Serialize};

use super::documents_of;
use super::map::WordMap;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct EmbedModel {
    #[serde(rename = "embedding")]
    pub(super) embedding: Embedding,
    #[serde(rename = "map")]
    pub(super) map: WordMap,
    /// The column of the run's documents, if it had any.
    #[serde(rename = "text")]
    pub(super) text: Option<String>,
    #[serde(rename = "rows")]
    rows: u32,
}

impl EmbedModel {
    pub(super) fn new(embedding: Embedding, text: Option<&Column>, seed: u64) -> Self {
        let rows = text.map_or(embedding.vocabulary().len(), Column::len) as u32;
        Self { map: WordMap::new(&embedding, seed), text: text.map(|text| text.name().into()), rows, embedding }
    }

    pub(super) fn spelling(&self, word: u32) -> &str {
        self.embedding.vocabulary().word(word)
    }

    /// "Skip-gram (word2vec)".
    pub(super) fn method(&self) -> &'static str {
        let label = self
            .embedding
            .hyperparameters()
            .map_or("Imported vectors", |hyperparameters| hyperparameters.method.label());
        label.split_once(':').map_or(label, |(name, _)| name)
    }

    /// Of the first rows, with a warning if some of them have no known word.
    pub(super) fn vectors_of(&self, text: &Column, rows: usize, watch: Watcher) -> Result<(Table, Option<Warning>)> {
        let needed = rows as u64 * self.embedding.dimensions() as u64 * 24;
        check_memory(needed, || format!("The vectors of {}", plural(rows, "document")))?;
        let columns = document_vectors(&self.embedding, text, rows, watch);
        let mut blank = (0..rows).filter(|&row| columns.iter().all(|column| column.number(row) == 0.0));
        let warning = blank.next().map(|first| {
            Warning::new(
                "empty_documents",
                "Some documents have no vector.",
                format!(
                    "In {}, such as row {}, {} is empty or has no word with a vector. Such a row gets zeros.",
                    plural(blank.count() + 1, "row"),
                    first + 1,
                    quoted(text.name())
                ),
            )
        });
        Ok((Table::new(columns)?, warning))
    }
}

impl Stored for EmbedModel {
    const KIND: &'static str = "word_vectors";
}

impl TaskModel for EmbedModel {
    fn validate(&self) -> Result<()> {
        ensure_valid(self.embedding.is_valid() && self.map.is_valid(self.embedding.vocabulary().len()))
    }

    fn card(&self) -> ModelCard {
        let needs = self.text.as_ref().map_or("a column of text".into(), |name| format!("the column {}", quoted(name)));
        let numbers = plural(self.embedding.dimensions(), "number");
        let scoring = format!("The file needs {needs}. Each row gets its text's vector, of {numbers}.");
        ModelCard::new(Task::Embed, self.method(), self.rows as usize, scoring, self.tools())
    }

    fn expected(&self) -> Expected {
        Expected {
            types: self.text.iter().map(|name| (name.clone(), ColumnType::Text)).collect(),
            ..Expected::default()
        }
    }

    /// Without a known column, the whole table decides which is read.
    fn scores_rows_alone(&self) -> bool {
        self.text.is_some()
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let words = || table.columns().iter().find(|column| column.kind() != ColumnType::Number);
        let Some(name) = self.text.as_deref().or_else(|| text_column(table).or_else(words).map(Column::name)) else {
            bail!("The model needs a column of text, and this table has none.");
        };
        let (vectors, warning) = self.vectors_of(documents_of(table, Some(name))?, table.rows(), &mut |_| {})?;
        let report = Report {
            verdict: format!("Made vectors for {}", plural(table.rows(), "document")),
            detail: format!("Rows whose {} is alike in meaning have vectors that lie close together.", quoted(name)),
            warnings: warning.into_iter().collect(),
            ..Report::default()
        };
        Ok((vectors, report))
    }

    fn ask(&self, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
        self.answer(tool, form, sources)
    }
}

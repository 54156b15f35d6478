//! Saved topics.

use kindling_features::checks::ensure_valid;
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Report, Warning};
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Expected, Table};
use kindling_text::{Lda, TopicInference, mark};
use serde::{Deserialize, Serialize};

use super::dictionary::{TermDictionary, TermReader};
use super::mixes::TopicShares;
use super::tools;
use super::trends::Trends;

const WORDS_IN_A_NAME: usize = 3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct TopicModel {
    #[serde(rename = "column")]
    pub(super) column: String,
    #[serde(rename = "rows")]
    pub(super) rows: usize,
    #[serde(rename = "lexicon")]
    pub(super) dictionary: TermDictionary,
    #[serde(rename = "lda")]
    pub(super) lda: Lda,
    #[serde(rename = "trends")]
    pub(super) trends: Option<Trends>,
}

impl TopicModel {
    /// For each topic, its likeliest terms with their probabilities.
    pub(super) fn top_terms(&self, limit: usize) -> Vec<Vec<(String, f64)>> {
        let spell =
            |top: Vec<(u32, f64)>| top.iter().map(|&(term, weight)| (self.dictionary.spell(term), weight)).collect();
        self.lda.top_words(limit).into_iter().map(spell).collect()
    }

    /// "3: water, drought, farmers".
    pub(super) fn names(&self) -> Vec<String> {
        let name = |(number, top): (u32, Vec<(String, f64)>)| {
            let terms: Vec<_> = top.into_iter().map(|(term, _)| term).collect();
            format!("{number}: {}", terms.join(", "))
        };
        (1..).zip(self.top_terms(WORDS_IN_A_NAME)).map(name).collect()
    }

    /// The start of a text, with the terms that belong to the topic marked.
    pub(super) fn marked(
        &self,
        reader: &mut TermReader,
        inference: &mut TopicInference,
        topic: usize,
        text: &str,
        max_bytes: usize,
    ) -> Vec<(String, f64)> {
        let mut shown = &text[..text.floor_char_boundary(max_bytes)];
        if shown.len() < text.len() {
            shown = shown.rsplit_once(' ').map_or(shown, |(whole_words, _)| whole_words);
        }
        let (terms, spans) = self.dictionary.read(reader, shown);
        let beliefs = inference
            .responsibilities_of(topic, &terms)
            .into_iter()
            .map(|belief| (f64::from(belief) * 5.0).round() / 5.0);
        let mut pieces = mark(shown, spans.into_iter().zip(beliefs));
        pieces.iter_mut().for_each(|(_, weight)| *weight = weight.min(1.0));
        pieces.extend((shown.len() < text.len()).then(|| ("…".into(), 0.0)));
        pieces
    }

    pub(super) fn wordless_warning(&self, wordless: usize) -> Option<Warning> {
        let message = format!(
            "In {}, {} is empty or has only words that are left out. The topic of such a row is “none”.",
            plural(wordless, "row"),
            quoted(&self.column)
        );
        let title = "Some rows have no topic.";
        (wordless > 0).then(|| Warning::new("empty_documents", title, message))
    }
}

impl Stored for TopicModel {
    const KIND: &'static str = "topics";
}

impl TaskModel for TopicModel {
    fn validate(&self) -> Result<()> {
        self.dictionary.validate()?;
        ensure_valid(self.lda.is_valid(self.dictionary.terms()))?;
        ensure_valid(self.trends.as_ref().is_none_or(|trends| trends.is_valid(self.lda.topics())))
    }

    fn card(&self) -> ModelCard {
        let scoring = format!(
            "It needs the column {}. Each row gets its main topic, and the percentage of its words on each topic.",
            quoted(&self.column)
        );
        ModelCard::new(Task::Topics, "LDA", self.rows, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        Expected { types: [(self.column.clone(), ColumnType::Text)].into(), ..Expected::default() }
    }

    fn scores_rows_alone(&self) -> bool {
        true
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let (texts, mut reader, mut inference) =
            (table.column(&self.column)?, self.dictionary.reader()?, self.lda.inference());
        let mut mixes = TopicShares::new(table.rows(), self.lda.topics())?;
        for row in 0..table.rows() {
            mixes.push(inference.mix(&self.dictionary.read(&mut reader, &texts.text(row).unwrap_or_default()).0));
        }
        let wordless = mixes.without_topic();
        let report = Report {
            verdict: format!(
                "Found the topics of {} of {}",
                count(table.rows() - wordless),
                plural(table.rows(), "row")
            ),
            warnings: self.wordless_warning(wordless).into_iter().collect(),
            ..Report::default()
        };
        Ok((mixes.into_table("prediction", &self.names())?, report))
    }

    fn ask(&self, tool: &str, form: &Form, _: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form)
    }
}

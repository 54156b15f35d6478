//! Which columns the task reads.

use std::borrow::Cow;

use kindling_features::cells::is_measured;
use kindling_features::columns::text_column;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::Suggestion;
use kindling_recipe::tasks::topics::TopicSettings;
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, bail, ensure};
use kindling_table::{Column, ITEMS, Table};

const SAMPLE_ROWS: usize = 1000;

pub(super) struct TopicSource {
    pub text: Column,
    pub date: Option<Column>,
    /// Of all the texts, judged from a sample.
    pub bytes: usize,
}

impl TopicSource {
    pub(super) fn new(table: &Table, settings: &TopicSettings) -> Result<Self> {
        let text = match (&settings.text, text_column(table)) {
            (Some(name), _) => table.column(&name.0)?,
            (None, Some(likeliest)) => likeliest,
            (None, None) => bail!("Topics are found in text, and no column seems to hold any. Choose one as “Text”."),
        };
        let name = quoted(text.name());
        ensure!(text.missing() < text.len(), "{name} is empty. Choose a column of texts as “Text”.");
        ensure!(!is_measured(text.kind()), "{name} holds no words. Choose a column of texts as “Text”.");
        let date = settings.date.as_ref().map(|name| table.column(&name.0)).transpose()?.or(date_column(table));
        if let Some(date) = date.filter(|date| !is_measured(date.kind())) {
            bail!("{} holds neither dates nor years. Choose another column as “Date”, or none.", quoted(date.name()));
        }
        let step = text.len().div_ceil(SAMPLE_ROWS);
        let sampled: usize =
            (0..text.len()).step_by(step).filter_map(|row| text.text(row)).map(|text| text.len()).sum();
        Ok(Self { text: text.clone(), date: date.cloned(), bytes: sampled.saturating_mul(step) })
    }

    pub(super) fn texts(&self) -> impl ExactSizeIterator<Item = Cow<'_, str>> + Clone {
        (0..self.text.len()).map(|row| self.text.text(row).unwrap_or_default())
    }
}

fn date_column(table: &Table) -> Option<&Column> {
    table.columns().iter().find(|column| column.kind() == ColumnType::Date)
}

/// Texts with nothing beside them to predict seem made for it.
pub(super) fn suggest(table: &Table) -> Suggestion {
    let Some(text) = text_column(table) else { return Suggestion::default() };
    let is_predictable = |column: &Column| matches!(column.kind(), ColumnType::Number | ColumnType::Category);
    let has_more = table.columns().iter().any(|column| column.name() != text.name() && is_predictable(column));
    let chosen = [("text", Some(text)), ("date", date_column(table))];
    let values = chosen.into_iter().filter_map(|(key, column)| Some((key.into(), column?.name().into()))).collect();
    Suggestion { fit: if has_more || text.name() == ITEMS { 0.6 } else { 0.95 }, values }
}

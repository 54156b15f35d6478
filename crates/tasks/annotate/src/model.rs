//! What a run leaves: only its settings, as the English models are part of Kindling.

use kindling_annotate::DateContext;
use kindling_features::{annotator, language};
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Report;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use serde::{Deserialize, Serialize};

use super::report::FOREIGN_EFFECT;
use super::source::{AnnotateSource, calendar, check_length};
use super::{pages, summary, tools};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct AnnotateModel {
    #[serde(rename = "column")]
    pub(super) column: String,
    #[serde(rename = "date")]
    date: Option<String>,
    #[serde(rename = "day_first")]
    pub(super) day_first: bool,
    #[serde(rename = "rows")]
    rows: usize,
    #[serde(rename = "pages")]
    pub(super) pages: usize,
}

impl AnnotateModel {
    pub(super) fn new(AnnotateSource { text, date, day_first, .. }: &AnnotateSource) -> Self {
        let date = date.as_ref().map(|date| date.name().into());
        Self { column: text.name().into(), date, day_first: *day_first, rows: text.len(), pages: pages::count(text) }
    }

    /// A table may lack the column of dates.
    pub(super) fn calendar(&self, table: &Table, row: usize) -> DateContext {
        let dates = self.date.as_ref().and_then(|name| table.position(name)).map(|place| &table.columns()[place]);
        calendar(dates, row, self.day_first)
    }
}

impl Stored for AnnotateModel {
    const KIND: &'static str = "marker";
}

impl TaskModel for AnnotateModel {
    fn validate(&self) -> Result<()> {
        Ok(())
    }

    fn card(&self) -> ModelCard {
        let scoring = format!(
            "It needs the column {}. Each row gets its sentiment, names, dates, money, lemmas and corrected spelling.",
            quoted(&self.column)
        );
        ModelCard::new(Task::Annotate, "Ready-made English models", self.rows, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        Expected { types: [(self.column.clone(), ColumnType::Text)].into(), ..Expected::default() }
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let (texts, mut annotator) = (table.column(&self.column)?, annotator()?);
        let (mut rows, mut foreign) = (Vec::new(), Vec::new());
        for row in 0..table.rows() {
            let text = texts.text(row).unwrap_or_default();
            check_length(text.len()).map_err(|error| error.within(format!("Row {}", count(row + 1))))?;
            let document = annotator.read(&text, self.calendar(table, row));
            foreign.extend(document.is_foreign.then_some(row));
            rows.push(summary::cells(&document));
        }
        let column = |(place, &(name, kind)): (usize, &(&str, ColumnType))| {
            Column::from_texts(
                if place == 0 { "prediction" } else { name },
                kind,
                rows.iter().map(|row| Some(&*row[place])),
            )
        };
        let warning =
            language::warning(texts, &foreign, [foreign.len(), texts.len() - texts.missing()], FOREIGN_EFFECT);
        let verdict = format!("Marked up {}", plural(table.rows(), "row"));
        let report = Report { verdict, warnings: warning.into_iter().collect(), ..Report::default() };
        Ok((Table::new(summary::COLUMNS.iter().enumerate().map(column).collect())?, report))
    }

    fn ask(&self, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form, sources)
    }
}

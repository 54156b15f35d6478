//! What a run leaves: only its settings, as the English models are part of Kindling.

use kindling_annotate::Calendar;
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Block, Figure, Report};
use kindling_recipe::tools::{Answer, Control, Field, Form, Steps, Tool};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Result, Task, bail};
use kindling_table::{Column, Expected, Table};
use serde::{Deserialize, Serialize};

use super::marked::marked;
use super::report::{FOREIGN_EFFECT, MARKED_UP};
use super::source::{Source, calendar, check_length};
use super::{annotator, language, pages, summary};
use crate::model::{Sources, Usable, no_tool};

const EXAMPLE: &str = "Marie Curie moved to Paris in November 1891. Tickets to her museum cost $12, and it is \
                       definately not boring!";
/// How much of a typed text is marked up.
const TYPED_BYTES: usize = 10_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Marker {
    column: String,
    date: Option<String>,
    day_first: bool,
    rows: usize,
    pages: usize,
}

impl Marker {
    pub(super) fn new(Source { text, date, day_first, .. }: &Source) -> Self {
        let date = date.as_ref().map(|date| date.name().into());
        Self { column: text.name().into(), date, day_first: *day_first, rows: text.len(), pages: pages::count(text) }
    }

    /// A table may lack the column of dates.
    fn calendar(&self, table: &Table, row: usize) -> Calendar {
        let dates = self.date.as_ref().and_then(|name| table.position(name)).map(|place| &table.columns()[place]);
        calendar(dates, row, self.day_first)
    }

    fn tools(&self) -> Vec<Tool> {
        let typed = Tool {
            key: "mark".into(),
            title: "Mark up a text".into(),
            help: "Type or paste any English text.".into(),
            fields: vec![Field::new("text", "Text", Control::Paragraph, EXAMPLE)],
            ..Tool::default()
        };
        let range = Steps { low: 1.0, high: self.pages as f64, step: 1.0 };
        let fields = [
            Field::new("words", "Look for", Control::Line, ""),
            Field::new("page", "Page", Control::Slider { range, plays: false }, "1"),
        ];
        let read = Tool {
            key: "read".into(),
            title: "Your texts".into(),
            help: "Choose what to mark. Point at a word, or tap it, to see all that is known of it.".into(),
            tab: Some(MARKED_UP.into()),
            fields: fields.into_iter().filter(|_| self.pages > 1).collect(),
            needs_table: true,
            ..Tool::default()
        };
        vec![typed, read]
    }

    fn mark(&self, typed: &str) -> Result<Answer> {
        let (shown, mut annotator) = (&typed[..typed.floor_char_boundary(TYPED_BYTES)], annotator()?);
        let document = annotator.read(shown, Calendar { today: None, day_first: self.day_first });
        if document.tokens.is_empty() {
            return Ok(Answer { detail: "Type a few words.".into(), ..Answer::default() });
        }
        let (headline, mut detail) = match document.is_foreign {
            true => ("Not English".into(), FOREIGN_EFFECT.into()),
            false => (format!("Sounds {}", document.sentiment().label()), String::new()),
        };
        if shown.len() < typed.len() {
            detail += " Only its start is marked here. Paste it on the home screen to mark up all of it.";
        }
        let figure = Figure::Marked(vec![marked(String::new(), &document)]);
        Ok(Answer { headline, detail, blocks: vec![Block::new("", "", figure)], remedy: None })
    }

    fn read(&self, table: &Table, form: &Form) -> Result<Answer> {
        let (column, words, mut annotator) = (table.column(&self.column)?, form.text("words").trim(), annotator()?);
        let page = form.number("page").map_or(0, |page| (page as usize).saturating_sub(1));
        let mut mark = |pages::Passage { row, bytes }| {
            let title = format!("Row {}{}", count(row + 1), if bytes.start > 0 { ", continued" } else { "" });
            marked(title, &annotator.read(&column.text(row).unwrap_or_default()[bytes], self.calendar(table, row)))
        };
        let texts: Vec<_> = pages::read(column, page, words).into_iter().map(&mut mark).collect();
        if texts.is_empty() {
            return Ok(Answer {
                detail: format!("No text from this page on has {}.", quoted(words)),
                ..Answer::default()
            });
        }
        Ok(Answer { blocks: vec![Block::new("", "", Figure::Marked(texts)).wide()], ..Answer::default() })
    }
}

impl Usable for Marker {
    fn validate(&self) -> Result<()> {
        Ok(())
    }

    fn card(&self) -> ModelCard {
        let scoring = format!(
            "It needs the column {}. Each row gets its sentiment, names, dates, money, lemmas and corrected spelling.",
            quoted(&self.column)
        );
        ModelCard::new(Task::Annotate, "Ready-made English models", self.rows, scoring, self.tools())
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

    fn ask(&self, tool: &str, form: &Form, sources: Sources) -> Result<Answer> {
        match (tool, sources.table) {
            ("mark", _) => self.mark(form.text("text")),
            ("read", Some(table)) => self.read(table, form),
            ("read", None) => bail!("The table of these texts is no longer here."),
            _ => Err(no_tool(tool)),
        }
    }
}

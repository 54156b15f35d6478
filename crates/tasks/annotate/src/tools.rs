//! Marking up a typed text, and reading the table's own.

use kindling_annotate::DateContext;
use kindling_features::annotator;
use kindling_recipe::report::{Block, Figure};
use kindling_recipe::tools::{Answer, Control, Field, Form, Steps, Tool};
use kindling_recipe::words::{count, quoted};
use kindling_recipe::{Result, bail};
use kindling_runtime::{ToolInputs, no_tool};
use kindling_table::Table;

use super::marked::marked;
use super::report::{FOREIGN_EFFECT, MARKED_UP};
use super::{AnnotateModel, pages};

const EXAMPLE: &str = "Marie Curie moved to Paris in November 1891. Tickets to her museum cost $12, and it is \
                       definately not boring!";
/// How much of a typed text is marked up.
const TYPED_BYTES: usize = 10_000;

pub(super) fn declare(model: &AnnotateModel) -> Vec<Tool> {
    let typed = Tool {
        key: "mark".into(),
        title: "Mark up a text".into(),
        help: "Type or paste any English text.".into(),
        fields: vec![Field::new("text", "Text", Control::Paragraph, EXAMPLE)],
        ..Tool::default()
    };
    let range = Steps { low: 1.0, high: model.pages as f64, step: 1.0 };
    let fields = [
        Field::new("words", "Look for", Control::Line, ""),
        Field::new("page", "Page", Control::Slider { range, plays: false }, "1"),
    ];
    let read = Tool {
        key: "read".into(),
        title: "Your texts".into(),
        help: "Choose what to mark. Point at a word, or tap it, to see all that is known of it.".into(),
        tab: Some(MARKED_UP.into()),
        fields: fields.into_iter().filter(|_| model.pages > 1).collect(),
        needs_table: true,
        ..Tool::default()
    };
    vec![typed, read]
}

pub(super) fn ask(model: &AnnotateModel, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
    match (tool, sources.table) {
        ("mark", _) => mark(model, form.text("text")),
        ("read", Some(table)) => read(model, table, form),
        ("read", None) => bail!("The table of these texts is no longer here."),
        _ => Err(no_tool(tool)),
    }
}

fn mark(model: &AnnotateModel, typed: &str) -> Result<Answer> {
    let (shown, mut annotator) = (&typed[..typed.floor_char_boundary(TYPED_BYTES)], annotator()?);
    let document = annotator.read(shown, DateContext { today: None, day_first: model.day_first });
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

fn read(model: &AnnotateModel, table: &Table, form: &Form) -> Result<Answer> {
    let (column, words, mut annotator) = (table.column(&model.column)?, form.text("words").trim(), annotator()?);
    let page = form.number("page").map_or(0, |page| (page as usize).saturating_sub(1));
    let mut mark = |pages::PageSpan { row, bytes }| {
        let title = format!("Row {}{}", count(row + 1), if bytes.start > 0 { ", continued" } else { "" });
        marked(title, &annotator.read(&column.text(row).unwrap_or_default()[bytes], model.calendar(table, row)))
    };
    let texts: Vec<_> = pages::read(column, page, words).into_iter().map(&mut mark).collect();
    if texts.is_empty() {
        return Ok(Answer { detail: format!("No text from this page on has {}.", quoted(words)), ..Answer::default() });
    }
    Ok(Answer { blocks: vec![Block::new("", "", Figure::Marked(texts)).wide()], ..Answer::default() })
}

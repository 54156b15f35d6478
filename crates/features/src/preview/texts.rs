//! The preview of a step on text: one document before and after it, and the vocabulary once there is one.

use kindling_recipe::Result;
use kindling_recipe::report::{Block, Figure, Heading, Passage, TextRow, TextTable};
use kindling_recipe::words::{count, number, plural};
use kindling_text::terms::Vectorizer;

use crate::frame::WorkingFrame;
use crate::reading::{TextPipeline, TextRows};
use crate::steps::Slot;

const SHOWN_BYTES: usize = 500;
const SHOWN_TERMS: usize = 80;
const SHOWN_ROWS: usize = 12;

/// The first row that has more than a few words.
pub(super) fn example(frame: &WorkingFrame, slot: &Slot) -> Result<usize> {
    let (column, rows) = frame.view(&slot.field.name)?;
    let first_of = |bytes| rows.iter().position(|&row| column.text(row as usize).is_some_and(|t| t.len() >= bytes));
    Ok(first_of(SHOWN_BYTES / 8).or_else(|| first_of(1)).unwrap_or(0))
}

pub(super) fn document(title: &str, frame: &WorkingFrame, slot: &Slot, place: usize) -> Result<Block> {
    let (column, rows) = frame.view(&slot.field.name)?;
    let texts = TextRows { column: &column, rows: &rows[place..=place], reading: slot.reading.as_deref() };
    let text: String = texts.iter().collect();
    let (mut shown, caption) = match texts.reading {
        None => (text[..text.floor_char_boundary(SHOWN_BYTES)].to_owned(), "One of the texts.".into()),
        Some(TextPipeline::Counted(vectorizer)) => return Ok(values(title, vectorizer, &text)),
        Some(reading) => {
            let terms = texts.analyzer(None)?.terms(&text, usize::MAX);
            let noun = if matches!(reading, TextPipeline::Words(_)) { "word" } else { "term" };
            let more = if terms.len() > SHOWN_TERMS { " …" } else { "" };
            (terms[..terms.len().min(SHOWN_TERMS)].join(" · ") + more, format!("It has {}.", plural(terms.len(), noun)))
        }
    };
    if texts.reading.is_none() && shown.len() < text.len() {
        shown.push('…');
    }
    let passage = Passage { title: slot.field.name.clone(), pieces: vec![(shown, 0.0)] };
    Ok(Block::new(title, caption, Figure::Passages(vec![passage])))
}

fn values(title: &str, vectorizer: &Vectorizer, text: &str) -> Block {
    let row = vectorizer.transform([text]);
    let mut cells: Vec<(u32, f32)> = row.columns.into_iter().zip(row.values).collect();
    cells.sort_by(|a, b| b.1.total_cmp(&a.1));
    let row = |&(id, value): &(u32, f32)| TextRow::from(vec![vectorizer.term(id).to_owned(), number(value.into())]);
    let table = TextTable {
        headings: vec![Heading::text("Term"), Heading::number("Value", "What the model is given.")],
        rows: cells.iter().take(SHOWN_ROWS).map(row).collect(),
    };
    Block::new(title, format!("It has {}, the largest first.", plural(cells.len(), "number")), Figure::Table(table))
}

pub(super) fn vocabulary(slot: &Slot, note: &str) -> Option<Block> {
    let TextPipeline::Counted(vectorizer) = slot.reading.as_deref()? else { return None };
    let row = |(id, (times, texts)): (u32, (u32, u32))| {
        TextRow::from(vec![vectorizer.term(id).to_owned(), count(times as usize), count(texts as usize)])
    };
    let headings = vec![
        Heading::text("Term"),
        Heading::number("Count", "How often it occurs."),
        Heading::number("Texts", "How many texts have it."),
    ];
    let table = TextTable { headings, rows: (0..).zip(vectorizer.counts()).take(SHOWN_ROWS).map(row).collect() };
    let caption = format!("{}, the commonest first.{note}", plural(vectorizer.len(), "term"));
    Some(Block::new("Vocabulary", caption, Figure::Table(table)))
}

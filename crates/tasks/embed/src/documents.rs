//! The run's documents that are most like a text.

use std::collections::HashSet;

use kindling_recipe::report::{Block, Figure, Passage};
use kindling_recipe::tools::Answer;
use kindling_recipe::words::count;
use kindling_runtime::ToolInputs;
use kindling_table::Table;
use kindling_text::mark;
use kindling_text::vectors::highest;

use super::EmbedModel;
use super::tools::AnswerOrHint;

const MAX_SHOWN: usize = 8;
const SHOWN_BYTES: usize = 500;
/// The commonest words say little, and are not marked.
const COMMON_WORDS: u32 = 100;

impl EmbedModel {
    /// A row's number, from 1, comes before the typed text.
    pub(super) fn documents_like(&self, typed: &str, row: &str, sources: ToolInputs) -> AnswerOrHint {
        let texts = sources.table.zip(self.text.as_ref()).and_then(|(table, name)| table.column(name).ok());
        let Some((texts, vectors)) = texts.zip(sources.output).filter(|(texts, all)| all.rows() <= texts.len()) else {
            return Err("The table has changed since this run. Train again to search it.".into());
        };
        let text = |row: usize| texts.text(row).unwrap_or_default();
        let own = match row.replace(',', "").parse::<usize>() {
            _ if row.is_empty() => None,
            Ok(number) if (1..=texts.len()).contains(&number) => Some(number - 1),
            _ => return Err(format!("Type a row's number from 1 to {}, or leave it empty.", count(texts.len()))),
        };
        let sought = own.map_or(typed.into(), text);
        let vector = self.embedding.embedder().embed(&sought).to_vec();
        if vector.iter().all(|&cell| cell == 0.0) {
            return Err(if sought.is_empty() {
                "There is no text to look for."
            } else {
                "None of these words has a vector."
            }
            .into());
        }

        let (tokenizer, vocabulary) = (self.embedding.tokenizer(), self.embedding.vocabulary());
        let common = COMMON_WORDS.min(vocabulary.len() as u32 / 20);
        let mut telling: HashSet<String> = tokenizer.words(&sought).into_iter().collect();
        telling.retain(|word| vocabulary.id(word).is_none_or(|word| word >= common));
        let passage = |title: String, row: usize| {
            let (whole, mut spans) = (text(row), Vec::new());
            let mut shown = whole[..whole.floor_char_boundary(SHOWN_BYTES)].to_owned();
            if shown.len() < whole.len() {
                shown.push('…');
            }
            tokenizer.for_each(&shown, |word, span| spans.extend(telling.contains(word).then_some((span, 0.4))));
            Passage { title, pieces: mark(&shown, spans.into_iter().filter(|_| Some(row) != own)) }
        };
        let others = cosines(vectors, &vector).filter(|&(row, cosine)| Some(row as usize) != own && cosine != 0.0);
        let found = highest(others, MAX_SHOWN).into_iter().map(|(row, cosine)| {
            passage(format!("Row {}: likeness {cosine:.2}", count(row as usize + 1)), row as usize)
        });
        let first = own.map(|row| passage(format!("Row {}: the one that you chose", count(row + 1)), row));
        let caption = "They are found by meaning, so they need not share a word with yours. Shared words are marked.";
        let block = Block::new("Most alike", caption, Figure::Passages(first.into_iter().chain(found).collect()));
        Ok(Answer { blocks: vec![block.wide()], ..Answer::default() })
    }
}

/// All the vectors have length 1, or are zeros.
fn cosines(vectors: &Table, sought: &[f32]) -> impl Iterator<Item = (u32, f32)> {
    let mut sums = vec![0.0; vectors.rows()];
    for (column, &cell) in vectors.columns().iter().zip(sought) {
        sums.iter_mut().enumerate().for_each(|(row, sum)| *sum += column.number(row) * f64::from(cell));
    }
    (0..).zip(sums.into_iter().map(|sum| sum as f32))
}

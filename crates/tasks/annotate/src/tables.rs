//! The result tables. They may have millions of rows, so each job gathers its part of their columns compactly.

use std::ops::Range;

use kindling_annotate::{Document, Sentiment};
use kindling_numeric::packed;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType::{self, Category, Number, Text};
use kindling_runtime::{Naming, Outcome};
use kindling_table::{Column, Table};
use serde::{Deserialize, Serialize};

use super::summary;

type Columns = &'static [(&'static str, ColumnType)];

/// Every table but the last ends with these.
const PLACE: [&str; 4] = ["row", "sentence", "start", "end"];
const TABLES: [(Naming, Columns); 5] = [
    (
        ["entities.csv", "Entities", "Every name, date and amount. Start and end count the characters before them."],
        &[("entity", Text), ("type", Category), ("value", Text)],
    ),
    (
        ["sentences.csv", "Sentences", "Every sentence with its sentiment, and its score from -1 to 1."],
        &[("text", Text), ("sentiment", Category), ("score", Number)],
    ),
    (
        ["spelling.csv", "Spelling", "Every word that the dictionary lacks, with what may have been meant."],
        &[("word", Text), ("suggestion", Text), ("alternatives", Text)],
    ),
    (
        ["tokens.csv", "Tokens", "Every word and mark, with its dictionary form (lemma) and part of speech (pos)."],
        &[("token", Text), ("lemma", Text), ("pos", Category), ("stem", Text), ("entity", Category)],
    ),
    (["rows.csv", "Rows", "What was found in each row. Add it to the table to train on it."], summary::COLUMNS),
];

/// A job's rows of one table.
#[derive(Default, Serialize, Deserialize)]
struct CsvChunk {
    /// The table's own cells end to end, row by row.
    text: String,
    #[serde(with = "packed")]
    ends: Vec<u32>,
    /// The cells of [`PLACE`], row by row.
    #[serde(with = "packed")]
    places: Vec<u32>,
}

impl CsvChunk {
    fn row(&mut self, cells: &[&str], place: &[usize]) {
        for cell in cells {
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
        }
        self.places.extend(place.iter().map(|&number| number as u32));
    }

    fn cells(&self, column: usize, width: usize) -> impl Iterator<Item = Option<&str>> {
        let start = |cell: usize| cell.checked_sub(1).map_or(0, |before| self.ends[before] as usize);
        (column..self.ends.len()).step_by(width).map(move |cell| self.text.get(start(cell)..start(cell + 1)))
    }
}

/// In the order of [`TABLES`].
#[derive(Default, Serialize, Deserialize)]
pub(super) struct CsvChunks([CsvChunk; 5]);

impl CsvChunks {
    pub(super) fn add(&mut self, row: usize, document: &Document, lists_tokens: bool) {
        let [entities, sentences, spelling, tokens, rows] = &mut self.0;
        let (characters, mut unlisted) = (characters(document), document.entities.iter().peekable());
        for (number, sentence) in (1..).zip(document.sentences) {
            let place = |own: &Range<usize>| [row + 1, number, characters[own.start][0], characters[own.end - 1][1]];
            let (step, score) = (Sentiment::of(sentence.score).label(), summary::rounded(sentence.score));
            sentences.row(&[document.quote(&sentence.tokens), step, &score], &place(&sentence.tokens));
            while let Some(own) = unlisted.next_if(|entity| entity.tokens.start < sentence.tokens.end) {
                entities.row(&[document.quote(&own.tokens), own.kind.key(), &own.value], &place(&own.tokens));
            }
            for at in sentence.tokens.clone() {
                let (token, place) = (&document.tokens[at], place(&(at..at + 1)));
                let word = document.spelling(token);
                if token.is_misspelt {
                    let (first, others) = document.suggestions(token).split_first().unzip();
                    let others = others.unwrap_or_default().join(", ");
                    spelling.row(&[word, first.map_or("", String::as_str), &others], &place);
                }
                if lists_tokens {
                    let (lemma, stem) = (document.lemma(token), document.stem(token));
                    let entity = token.entity.map_or("", |kind| kind.key());
                    tokens.row(&[word, lemma, token.tag.key(), stem, entity], &place);
                }
            }
        }
        rows.row(&summary::cells(document).iter().map(String::as_str).collect::<Vec<_>>(), &[]);
    }

    pub(super) fn add_all_to(mut parts: Vec<Self>, mut outcome: Outcome) -> Result<Outcome> {
        for (table, (naming, own)) in TABLES.into_iter().enumerate() {
            let chunks: Vec<_> = parts.iter_mut().map(|part| std::mem::take(&mut part.0[table])).collect();
            let cells = own.iter().enumerate().map(|(column, &(name, kind))| {
                Column::from_texts(name, kind, chunks.iter().flat_map(|sheet| sheet.cells(column, own.len())))
            });
            let places = PLACE.iter().enumerate().map(|(column, name)| {
                let numbers = chunks.iter().flat_map(|sheet| sheet.places.iter().skip(column).step_by(PLACE.len()));
                Column::from_numbers(name, numbers.copied().map(f64::from).collect())
            });
            outcome = match table + 1 == TABLES.len() {
                true => outcome.with_columns(naming, Table::new(cells.collect())?),
                false => outcome.with_table(naming, Table::new(cells.chain(places).collect())?),
            };
        }
        Ok(outcome)
    }
}

/// How many characters come before each token's start, and before its end.
fn characters(document: &Document) -> Vec<[usize; 2]> {
    let (is_ascii, mut bytes, mut characters) = (document.text.is_ascii(), 0, 0);
    let mut before = |byte: usize| {
        characters += if is_ascii { byte - bytes } else { document.text[bytes..byte].chars().count() };
        bytes = byte;
        characters
    };
    document.tokens.iter().map(|token| [before(token.bytes.start), before(token.bytes.end)]).collect()
}

//! The result tables. They may have millions of rows, so each job writes its part straight to CSV.

use std::ops::Range;

use kindling_annotate::{Document, Sentiment};
use kindling_learn::packed;
use kindling_recipe::read::ColumnType::{self, Category, Number, Text};
use serde::{Deserialize, Serialize};

use super::summary;
use crate::Outcome;
use crate::outcome::Naming;

type Columns = &'static [(&'static str, ColumnType)];

/// Every table but the last ends with these.
const PLACE: Columns = &[("row", Number), ("sentence", Number), ("start", Number), ("end", Number)];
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

/// Rows of CSV, without a header.
#[derive(Default, Serialize, Deserialize)]
struct Sheet(#[serde(with = "packed")] Vec<u8>);

impl Sheet {
    fn row(&mut self, texts: &[&str], numbers: &[usize]) {
        texts.iter().for_each(|text| self.text(text));
        numbers.iter().for_each(|&number| self.number(number));
        self.0.pop();
        self.0.push(b'\n');
    }

    fn number(&mut self, mut number: usize) {
        let start = self.0.len();
        while number > 0 || self.0.len() == start {
            self.0.push(b'0' + (number % 10) as u8);
            number /= 10;
        }
        self.0[start..].reverse();
        self.0.push(b',');
    }

    fn text(&mut self, text: &str) {
        if text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t' | b'|' | b'\'' | b'#')) {
            self.0.push(b'"');
            text.bytes().for_each(|byte| self.0.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == b'"'))));
            self.0.push(b'"');
        } else {
            self.0.extend_from_slice(text.as_bytes());
        }
        self.0.push(b',');
    }
}

/// In the order of [`TABLES`].
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Sheets([Sheet; 5]);

impl Sheets {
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

    pub(super) fn add_all_to(mut parts: Vec<Self>, mut outcome: Outcome) -> Outcome {
        for (table, (naming, own)) in TABLES.into_iter().enumerate() {
            let per_row = table + 1 == TABLES.len();
            let (columns, mut csv) = ([own, if per_row { &[] } else { PLACE }].concat(), Sheet::default());
            csv.row(&columns.iter().map(|(name, _)| *name).collect::<Vec<_>>(), &[]);
            csv.0.reserve_exact(parts.iter().map(|part| part.0[table].0.len()).sum());
            parts.iter_mut().for_each(|part| csv.0.extend(std::mem::take(&mut part.0[table].0)));
            let types = columns.into_iter().map(|(name, kind)| (name.to_owned(), kind)).collect();
            outcome = outcome.with_written(naming, csv.0, types, per_row);
        }
        outcome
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

//! Numbers a design's terms, and writes a row in them.

use kindling_recipe::Result;

use super::words::WordEncoding;
use super::{
    ColumnEncoding, Design, Entry, Input, InputBuffer, MAX_TERM_VALUE, Matrix, Term, TermKind, Transform,
    for_each_cell, level_of,
};
use crate::fitted::within_memory;
use crate::{Row, Rows};

/// Where a column's terms start.
struct TermOffsets {
    values: u32,
    missing: u32,
}

/// A [`Design`] with its terms numbered, the dense ones first.
pub(crate) struct Encoder<'a> {
    columns: &'a [ColumnEncoding],
    words: &'a WordEncoding,
    places: Vec<TermOffsets>,
    /// The columns in which even a 0 gives a term.
    always: Vec<usize>,
    dense: usize,
    /// The term of the first word.
    first_word: u32,
    width: usize,
}

impl Design {
    pub(crate) fn encoder(&self) -> Encoder<'_> {
        let dense = self.columns.iter().filter(|column| column.is_dense()).count();
        let (mut next_dense, mut next) = (0, dense as u32);
        let claim = |next: &mut u32, terms: usize| std::mem::replace(next, *next + terms as u32);
        let places = self.columns.iter().map(|column| TermOffsets {
            values: claim(if column.is_dense() { &mut next_dense } else { &mut next }, column.width()),
            missing: claim(&mut next, column.flags_missing.into()),
        });
        let places = places.collect();
        let always = (0..self.columns.len()).filter(|&column| !self.columns[column].is_zero_at_zero()).collect();
        let (columns, words) = (&self.columns, &self.words);
        Encoder { columns, words, places, always, dense, first_word: next, width: (next + words.used) as usize }
    }
}

impl Encoder<'_> {
    pub(crate) fn encode<'b>(&self, row: Row, buffer: &'b mut InputBuffer) -> Input<'b> {
        let InputBuffer { dense, entries } = buffer;
        dense.clear();
        dense.resize(self.dense, 0.0);
        entries.clear();
        let (row, words) = row.split(self.columns.len());
        for_each_cell(row, &self.always, |column, cell| {
            let (encoding, place) = (&self.columns[column], &self.places[column]);
            match &encoding.form {
                &Transform::Number { origin, unit, mean, dense: is_dense } => {
                    let filled = if cell.is_nan() { mean } else { cell.into() };
                    let value = ((filled - origin) / unit).clamp(-MAX_TERM_VALUE, MAX_TERM_VALUE) as f32;
                    if is_dense {
                        dense[place.values as usize] = value;
                    } else if value != 0.0 {
                        entries.push(Entry { term: place.values, value });
                    }
                }
                Transform::OneHot(levels) => {
                    let level = level_of(levels, cell);
                    entries.extend(level.map(|level| Entry { term: place.values + level as u32, value: 1.0 }));
                }
                Transform::Constant => {}
            }
            if cell.is_nan() && encoding.flags_missing {
                entries.push(Entry { term: place.missing, value: 1.0 });
            }
        });
        self.words.encode(words, self.first_word, entries);
        buffer.input()
    }

    /// Encodes rows that will be read many times. `bytes_per_term` is what the learner will then need for each term.
    pub(crate) fn matrix(&self, rows: Rows, bytes_per_term: u64) -> Result<Matrix> {
        // Counting first spares the memory that a growing list would leave behind.
        let mut buffer = InputBuffer::default();
        let max_entries = |row: Row| {
            let (row, words) = row.split(self.columns.len());
            (self.encode(row, &mut buffer).entries.len() + words.len()) as u64
        };
        let entries: u64 = rows.iter().map(max_entries).sum();
        let for_terms = bytes_per_term.saturating_mul(self.width as u64 + 1);
        within_memory("This model", for_terms.saturating_add(8 * entries + 4 * self.dense as u64 * rows.len() as u64))?;
        let mut matrix = Matrix::with_capacity(self.width, self.dense, rows.len(), entries as usize);
        rows.iter().for_each(|row| matrix.push(self.encode(row, &mut buffer)));
        Ok(matrix)
    }

    /// By rising column.
    pub(crate) fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::with_capacity(self.width);
        for (column, (encoding, place)) in self.columns.iter().zip(&self.places).enumerate() {
            let term = |index: u32, role| Term { index: index as usize, column, role };
            match &encoding.form {
                Transform::Constant => {}
                &Transform::Number { unit, .. } => terms.push(term(place.values, TermKind::Number { unit })),
                Transform::OneHot(levels) => {
                    terms.extend(
                        (place.values..).zip(levels).map(|(index, &level)| term(index, TermKind::Level(level))),
                    );
                }
            }
            terms.extend(encoding.flags_missing.then(|| term(place.missing, TermKind::Missing)));
        }
        terms.extend(self.words.used_columns().map(|(word, place)| Term {
            index: (self.first_word + place) as usize,
            column: self.columns.len() + word,
            role: TermKind::Number { unit: self.words.unit.into() },
        }));
        terms
    }
}

//! Ready-made vectors, from a table with a column of words and a column for each dimension.

use std::collections::HashSet;

use kindling_features::checks::check_memory;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::plural;
use kindling_recipe::{Result, bail, ensure};
use kindling_table::{Column, Table};
use kindling_text::vectors::{Embedding, Vectors};

/// Whether its columns are those that a word2vec or GloVe file is read into.
pub(super) fn is_vector_file(table: &Table) -> bool {
    table.columns().iter().take(3).map(Column::name).eq(["word", "v1", "v2"])
}

pub(super) struct VectorTable {
    pub words: Column,
    numbers: Vec<Column>,
}

impl VectorTable {
    pub(super) fn of(table: &Table) -> Result<Self> {
        let (numbers, others): (Vec<_>, Vec<_>) =
            table.columns().iter().cloned().partition(|column| column.kind() == ColumnType::Number);
        match (others.into_iter().next(), numbers.len()) {
            (Some(words), 2..) => Ok(Self { words, numbers }),
            _ => bail!(
                "Ready-made vectors need a column of words and two or more of numbers. Add a word2vec or GloVe file \
                 and choose it under “Vectors from”, or turn off “Use ready-made vectors”."
            ),
        }
    }

    /// Passes over a row with a gap, and a word that has come before.
    pub(super) fn import(&self, max_words: usize) -> Result<Embedding> {
        let mut seen = HashSet::new();
        let whole = (0..self.words.len()).filter(|&row| !self.numbers.iter().any(|column| column.is_missing(row)));
        let named = whole.filter_map(|row| Some((row, self.words.text(row)?)));
        let (rows, words): (Vec<_>, Vec<_>) =
            named.filter(|(_, word)| seen.insert(word.clone())).take(max_words).unzip();
        ensure!(words.len() > 1, "Fewer than two rows have a word and all its numbers. Check how the file was read.");
        check_memory(rows.len() as u64 * self.numbers.len() as u64 * 16, || {
            format!("Unless “Most words” is lowered, {}", plural(rows.len(), "word"))
        })?;
        let mut vectors = Vectors::zeros(rows.len(), self.numbers.len());
        for (place, row) in rows.into_iter().enumerate() {
            vectors.row_mut(place).iter_mut().zip(&self.numbers).for_each(|(cell, all)| *cell = all.number(row) as f32);
        }
        Embedding::import(&words, vectors)
    }
}

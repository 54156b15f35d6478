//! What only the whole of a long file can tell, so that each piece is read as it would be together with the others.

use std::collections::BTreeMap;

use kindling_recipe::read::{DateOrder, DecimalMark, ReadOptions, Reading};
use kindling_table::{Expected, Table};

pub struct Survey<'a> {
    of_model: &'a Expected,
    /// One cell such as "13/02/2024" settles how every piece is read.
    proven: (Option<DecimalMark>, Option<DateOrder>),
    /// For each of the model's columns: the cells in pieces that gave it the model's type, less those in the others.
    votes: BTreeMap<&'a str, i64>,
    pieces: usize,
}

impl<'a> Survey<'a> {
    pub fn new(of_model: &'a Expected) -> Self {
        Self { of_model, proven: (None, None), votes: BTreeMap::new(), pieces: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.pieces == 0
    }

    pub fn add(&mut self, table: &Table, reading: &Reading) {
        self.pieces += 1;
        self.proven = (self.proven.0.or(reading.proven.0), self.proven.1.or(reading.proven.1));
        for (name, kind) in &self.of_model.types {
            let Ok(column) = table.column(name) else { continue };
            let cells = (column.len() - column.missing()) as i64;
            *self.votes.entry(name).or_default() += if column.kind() == *kind { cells } else { -cells };
        }
    }

    /// A column that mostly has its type keeps it, even in a piece with nothing but stray words.
    pub fn conclude(self, mut options: ReadOptions) -> (ReadOptions, Expected) {
        for (name, _) in self.votes.into_iter().filter(|(_, votes)| *votes >= 0) {
            options.types.entry(name.into()).or_insert(self.of_model.types[name]);
        }
        let Expected { types, decimal, date_order } = self.of_model.clone();
        (options, Expected { types, decimal: self.proven.0.or(decimal), date_order: self.proven.1.or(date_order) })
    }
}

//! What only the whole of a long file can tell, so that each piece is read as it would be together with the others.

use std::collections::BTreeMap;

use kindling::{DateOrder, DecimalMark, Input, Table};
use kindling_table::Expected;

pub struct Survey {
    of_model: Expected,
    /// One cell such as "13/02/2024" settles how every piece is read.
    proven: (Option<DecimalMark>, Option<DateOrder>),
    /// For each of the model's columns: the cells in pieces that gave it the model's type, less those in the others.
    votes: BTreeMap<String, i64>,
    pieces: usize,
}

impl Survey {
    pub fn new(of_model: Expected) -> Self {
        Self { of_model, proven: (None, None), votes: BTreeMap::new(), pieces: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.pieces == 0
    }

    pub fn add(&mut self, Table { columns, reading, .. }: &Table) {
        self.pieces += 1;
        self.proven = (self.proven.0.or(reading.proven.0), self.proven.1.or(reading.proven.1));
        for (name, kind) in &self.of_model.types {
            let Ok(column) = columns.column(name) else { continue };
            let cells = (column.len() - column.missing()) as i64;
            *self.votes.entry(name.clone()).or_default() += if column.kind() == *kind { cells } else { -cells };
        }
    }

    /// A column that mostly has its type keeps it, even in a piece with nothing but stray words.
    pub fn conclude(self, input: &mut Input) {
        let (options, expected) = input.how();
        for (name, _) in self.votes.iter().filter(|(_, votes)| **votes >= 0) {
            options.types.entry(name.clone()).or_insert(self.of_model.types[name]);
        }
        expected.decimal = self.proven.0.or(expected.decimal);
        expected.date_order = self.proven.1.or(expected.date_order);
    }
}

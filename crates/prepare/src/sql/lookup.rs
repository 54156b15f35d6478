//! A hash index over some columns, built when a join first asks for it.

use std::hash::{BuildHasher, Hasher};

use foldhash::HashSet;
use foldhash::fast::{FixedState, FoldHasher};
use kindling_table::Column;
use rusqlite::types::ValueRef;

use super::functions::dates::time_key;
use super::functions::letters::folded;
use super::tables::with_value;

/// Chains of rows by the hash of their key. A chain may hold other rows too: SQLite checks each one.
pub(super) struct Lookup {
    first: Vec<u32>,
    next: Vec<u32>,
}

/// Ends a chain. It is past the last row of any table.
const END: u32 = u32::MAX;

impl Lookup {
    pub(super) fn new(columns: &[&Column], rows: usize) -> Self {
        let mut lookup = Self { first: vec![END; rows.max(1)], next: vec![END; rows] };
        for row in (0..rows).rev() {
            let chain = lookup.chain(key_of(columns, row));
            lookup.next[row] = std::mem::replace(&mut lookup.first[chain], row as u32);
        }
        lookup
    }

    pub(super) fn first<'a>(&self, values: impl Iterator<Item = ValueRef<'a>>) -> usize {
        let mut key = FixedState::default().build_hasher();
        values.for_each(|value| add_to_key(&mut key, value));
        self.first[self.chain(key.finish())] as usize
    }

    pub(super) fn next(&self, row: usize) -> usize {
        self.next[row] as usize
    }

    fn chain(&self, key: u64) -> usize {
        (key % self.first.len() as u64) as usize
    }
}

fn key_of(columns: &[&Column], row: usize) -> u64 {
    let mut key = FixedState::default().build_hasher();
    columns.iter().for_each(|column| with_value(column, row, |value| add_to_key(&mut key, value)));
    key.finish()
}

/// Values that SQLite could find equal get one key: 7, 7.0 and '7'; and by a collation 'a', 'A' and 'a ', or
/// one instant in two zones.
fn add_to_key(key: &mut FoldHasher, value: ValueRef) {
    match value {
        ValueRef::Null | ValueRef::Blob(_) => {}
        ValueRef::Integer(whole) => key.write_i64(whole),
        ValueRef::Real(number) if number.fract() == 0.0 && number.abs() < i64::MAX as f64 => {
            key.write_i64(number as i64)
        }
        ValueRef::Real(number) => key.write_u64(number.to_bits()),
        ValueRef::Text(bytes) => {
            let text = str::from_utf8(bytes.trim_ascii()).unwrap_or_default();
            match as_number(text).or_else(|| time_key(text).map(ValueRef::Real)) {
                Some(number) => add_to_key(key, number),
                None => text.chars().for_each(|letter| key.write_u32(folded(letter).into())),
            }
        }
    }
}

fn as_number(text: &str) -> Option<ValueRef<'static>> {
    // Ids too long for an integer would share a few rounded values, and so a few long chains.
    let rounded = || text.parse().ok().filter(|_| !text.bytes().all(|byte| byte.is_ascii_digit())).map(ValueRef::Real);
    text.parse().ok().map(ValueRef::Integer).or_else(rounded)
}

/// About how many rows share a value, from a sample, for SQLite to choose the order of a join.
pub(super) fn rows_for_each_value(column: &Column) -> f64 {
    let rows = (0..column.len()).step_by(column.len().div_ceil(500).max(1));
    let sampled = rows.len();
    let distinct = rows.map(|row| key_of(&[column], row)).collect::<HashSet<_>>().len().max(1);
    let saw_most_values = distinct * 2 < sampled;
    (if saw_most_values { column.len() } else { sampled }) as f64 / distinct as f64
}

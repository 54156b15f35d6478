//! Counting and matching labels. Letter case and surrounding spaces make no difference.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap};

use kindling_recipe::read::ColumnType;
use kindling_table::Column;
use kindling_table::spellings::aliases;

pub fn key(label: &str) -> String {
    label.trim().to_lowercase()
}

/// A cell as a label. A number has one spelling, so that 1.0 and 1 match.
pub fn label(column: &Column, row: usize) -> Option<Cow<'_, str>> {
    if column.kind() != ColumnType::Number || column.holds_clocks() {
        return column.text(row);
    }
    (!column.is_missing(row)).then(|| (column.number(row) + 0.0).to_string().into())
}

/// The labels in these rows with their counts: the commonest first, and then by the alphabet.
pub fn counted(column: &Column, rows: &[u32]) -> Vec<(String, usize)> {
    let mut merged: BTreeMap<String, (String, usize)> = BTreeMap::new();
    let mut add = |label: &str, count| merged.entry(key(label)).or_insert_with(|| (label.into(), 0)).1 += count;
    if let Some(categories) = column.categories() {
        let mut counts = vec![0; categories.levels().len()];
        rows.iter().filter_map(|&row| categories.code(row as usize)).for_each(|code| counts[code as usize] += 1);
        categories.levels().iter().zip(counts).filter(|&(_, count)| count > 0).for_each(|(level, n)| add(level, n));
    } else {
        rows.iter().filter_map(|&row| label(column, row as usize)).for_each(|label| add(&label, 1));
    }
    let mut counted: Vec<_> = merged.into_values().collect();
    counted.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    counted
}

/// For each of the rows, its label's place among `known` or their [`aliases`]. `None` if it is missing or not among them.
pub fn places<'a>(known: impl IntoIterator<Item = &'a String>, column: &Column, rows: &[u32]) -> Vec<Option<u32>> {
    let known: Vec<&str> = known.into_iter().map(String::as_str).collect();
    let mut by_key: HashMap<String, u32> = known.iter().map(|label| key(label)).zip(0..).collect();
    // Classes that are keys may differ in nothing but case.
    if by_key.len() < known.len() {
        by_key.extend(known.iter().map(|&label| label.to_owned()).zip(0..));
    }
    let aliases = LazyCell::new(|| aliases(known.iter().copied()));
    let place = |label: &str| {
        let by_folded = || {
            let key = key(label);
            by_key.get(&key).or_else(|| aliases.get(&key))
        };
        by_key.get(label).or_else(by_folded).copied()
    };
    match column.categories().filter(|categories| categories.levels().len() <= rows.len()) {
        Some(categories) => {
            let by_code: Vec<_> = categories.levels().iter().map(|level| place(level)).collect();
            rows.iter().map(|&row| by_code[categories.code(row as usize)? as usize]).collect()
        }
        None => rows.iter().map(|&row| place(&label(column, row as usize)?)).collect(),
    }
}

/// The labels of one column that training never met.
#[derive(Debug, Default)]
pub struct UnseenLabels {
    pub rows: usize,
    /// The first few.
    pub examples: Vec<String>,
}

impl UnseenLabels {
    const EXAMPLES: usize = 3;

    pub(super) fn find<'a>(known: impl IntoIterator<Item = &'a String>, column: &Column, rows: &[u32]) -> Self {
        let unmatched = places(known, column, rows).into_iter().zip(rows).filter(|(place, _)| place.is_none());
        let mut unseen = Self::default();
        for label in unmatched.filter_map(|(_, &row)| label(column, row as usize)) {
            unseen.add(Self { rows: 1, examples: vec![label.into()] });
        }
        unseen
    }

    pub(super) fn add(&mut self, more: Self) {
        self.rows += more.rows;
        for example in more.examples {
            if self.examples.len() < Self::EXAMPLES && !self.examples.contains(&example) {
                self.examples.push(example);
            }
        }
    }
}

//! Any strings as codes that count from 0.

use std::sync::OnceLock;

use foldhash::HashMap;
use kindling_recipe::read::ColumnType;
use kindling_table::Column;
use kindling_table::spellings::{LabelIndex, folded, merged};
use serde::{Deserialize, Serialize};

/// Distinct ids. An id's code is its place.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Ids {
    ids: Vec<String>,
    #[serde(skip)]
    codes: OnceLock<LabelIndex>,
}

impl FromIterator<String> for Ids {
    fn from_iter<I: IntoIterator<Item = String>>(ids: I) -> Self {
        Self { ids: ids.into_iter().collect(), codes: OnceLock::new() }
    }
}

impl Ids {
    /// The code of a cell that is missing, or holds an unknown id.
    pub const NONE: u32 = u32::MAX;

    /// The ids of a column of any type in the order in which they first appear, and each row's code.
    pub fn read(column: &Column) -> (Self, Vec<u32>) {
        if let Some(categories) = column.categories() {
            let codes = categories.codes().map(|code| code.unwrap_or(Self::NONE)).collect();
            return (categories.levels().iter().cloned().collect(), codes);
        }
        if matches!(column.kind(), ColumnType::Number | ColumnType::Date) {
            return Self::read_by(column, |row| (column.number(row) + 0.0).to_bits());
        }
        Self::read_by(column, |row| column.text(row))
    }

    fn read_by<K: Eq + std::hash::Hash>(column: &Column, key: impl Fn(usize) -> K) -> (Self, Vec<u32>) {
        let (mut known, mut ids) = (HashMap::default(), Vec::new());
        let code = |row: usize| match column.is_missing(row) {
            true => Self::NONE,
            false => *known.entry(key(row)).or_insert_with(|| {
                ids.push(column.text(row).unwrap_or_default().into_owned());
                ids.len() as u32 - 1
            }),
        };
        let codes = (0..column.len()).map(code).collect();
        (ids.into_iter().collect(), codes)
    }

    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.ids.iter().map(String::as_str)
    }

    pub fn id(&self, code: u32) -> &str {
        &self.ids[code as usize]
    }

    /// Of the id as it is, or else as another program may have spelt it.
    pub fn code(&self, id: &str) -> Option<u32> {
        self.index().find(plain(id))
    }

    fn index(&self) -> &LabelIndex {
        self.codes.get_or_init(|| LabelIndex::new(self.iter().map(plain)))
    }

    /// Makes one of the names that differ only in letter case, spelt as the commonest, and changes the codes to match.
    pub fn with_spellings_merged<const N: usize>(self, mut codes: [&mut [u32]; N]) -> Self {
        let mut counts = vec![0; self.len()];
        let present = codes.iter().flat_map(|codes| codes.iter()).filter(|code| **code != Self::NONE);
        present.for_each(|&code| counts[code as usize] += 1);
        let (ids, places) = merged(self.iter().zip(counts), folded);
        let present = codes.iter_mut().flat_map(|codes| codes.iter_mut()).filter(|code| **code != Self::NONE);
        present.for_each(|code| *code = places[*code as usize]);
        ids.into_iter().collect()
    }

    /// With the new ids of another column at the end, and the code of each of its rows.
    pub fn joined_by(mut self, column: &Column) -> (Self, Vec<u32>) {
        let (theirs, mut codes) = Self::read(column);
        let known: Vec<_> = theirs.iter().map(|id| self.index().exactly(plain(id))).collect();
        self.codes = OnceLock::new();
        let place = |(id, known): (String, Option<u32>)| {
            known.unwrap_or_else(|| {
                self.ids.push(id);
                self.ids.len() as u32 - 1
            })
        };
        let ours: Vec<u32> = theirs.ids.into_iter().zip(known).map(place).collect();
        codes.iter_mut().filter(|code| **code != Self::NONE).for_each(|code| *code = ours[*code as usize]);
        (self, codes)
    }

    /// The code that each row of another column has here.
    pub fn codes_in(&self, column: &Column) -> Vec<u32> {
        let (theirs, mut codes) = Self::read(column);
        let ours: Vec<u32> = theirs.iter().map(|id| self.code(id).unwrap_or(Self::NONE)).collect();
        codes.iter_mut().filter(|code| **code != Self::NONE).for_each(|code| *code = ours[*code as usize]);
        codes
    }
}

/// Programs write the id 7 as 7.0 once its column has a gap.
fn plain(id: &str) -> &str {
    id.strip_suffix(".0").filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(id)
}

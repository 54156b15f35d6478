//! What each column is like, found without visiting its zeros.

use std::collections::BTreeSet;

use crate::{ColumnKind, Row, Rows};

/// From this share of zeros, listing a column's other cells takes less room than centring all of them.
const COMMON_ZEROS: f64 = 0.25;

pub(crate) enum Profile {
    Number(NumberProfile),
    /// The codes that were seen, rising.
    Category {
        levels: Vec<u32>,
        any_missing: bool,
    },
}

/// Of the cells that are not missing.
pub(crate) struct NumberProfile {
    pub mean: f64,
    pub variance: f64,
    pub lowest: f32,
    highest: f32,
    any_missing: bool,
    /// A value that many cells have, and the share of the cells that differ from it.
    pub usual: Option<(f64, f64)>,
}

impl NumberProfile {
    pub(crate) fn varies(&self) -> bool {
        self.lowest < self.highest && self.variance > 0.0
    }
}

impl Profile {
    pub(crate) fn of_columns(rows: Rows, weights: &[f64]) -> Vec<Self> {
        Self::of_first(rows.features().columns(), rows, weights)
    }

    /// Of all the columns, or of those before the words.
    pub(crate) fn of_first(columns: usize, rows: Rows, weights: &[f64]) -> Vec<Self> {
        let kinds = &rows.features().kinds()[..columns];
        let mut all_sums = vec![ColumnSums::default(); kinds.len()];
        let mut levels = vec![BTreeSet::new(); kinds.len()];
        let total: f64 = weights.iter().sum();
        for (row, &weight) in rows.iter().zip(weights) {
            visit(row.split(columns).0, |column, cell| {
                all_sums[column].count(cell, weight);
                if kinds[column] != ColumnKind::Number && !cell.is_nan() {
                    levels[column].insert(cell as u32);
                }
            });
        }
        all_sums.iter_mut().for_each(|sums| sums.count_zeros(rows.len(), total));
        for (row, &weight) in rows.iter().zip(weights) {
            visit(row.split(columns).0, |column, cell| all_sums[column].measure(cell, weight));
        }
        let profile = |((kind, sums), levels): ((&ColumnKind, ColumnSums), BTreeSet<u32>)| match kind {
            ColumnKind::Number => Self::Number(sums.profile()),
            ColumnKind::Category { .. } => {
                let zero = (sums.cells < rows.len()).then_some(0);
                Self::Category { levels: zero.into_iter().chain(levels).collect(), any_missing: sums.missing > 0.0 }
            }
        };
        kinds.iter().zip(all_sums).zip(levels).map(profile).collect()
    }

    pub(super) fn is_partly_missing(&self) -> bool {
        match self {
            Self::Number(number) => number.any_missing && number.lowest <= number.highest,
            Self::Category { levels, any_missing } => *any_missing && !levels.is_empty(),
        }
    }
}

/// A call for each row, as a browser optimises a function only for its next call.
#[inline(never)]
fn visit(row: Row, each: impl FnMut(usize, f32)) {
    for_each_cell(row, &[], each);
}

/// Sums over one column, in two passes. All but `cells` are weighted.
#[derive(Clone, Default)]
struct ColumnSums {
    /// How many cells are missing or not 0.
    cells: usize,
    missing: f64,
    zeros: f64,
    others: f64,
    sum: f64,
    range: Option<(f32, f32)>,
    /// The only value but 0 that can hold a majority, and its lead so far (Boyer and Moore, 1981).
    candidate: f32,
    lead: f64,
    mean: f64,
    squares: f64,
    not_candidate: f64,
}

impl ColumnSums {
    fn count(&mut self, cell: f32, weight: f64) {
        self.cells += 1;
        if cell.is_nan() {
            self.missing += weight;
            return;
        }
        self.others += weight;
        self.sum += weight * f64::from(cell);
        self.reach(cell);
        self.lead += if cell == self.candidate { weight } else { -weight };
        if self.lead < 0.0 {
            (self.candidate, self.lead) = (cell, -self.lead);
        }
    }

    fn reach(&mut self, cell: f32) {
        // In wasm, `min` and `max` are calls.
        let (low, high) = self.range.unwrap_or((cell, cell));
        self.range = Some((if cell < low { cell } else { low }, if cell > high { cell } else { high }));
    }

    fn count_zeros(&mut self, rows: usize, total: f64) {
        if self.cells < rows {
            self.zeros = (total - self.missing - self.others).max(0.0);
            self.reach(0.0);
        }
        self.mean = self.sum / self.present();
        self.squares = self.zeros * self.mean * self.mean;
        self.not_candidate = self.zeros;
    }

    fn measure(&mut self, cell: f32, weight: f64) {
        if !cell.is_nan() {
            let gap = f64::from(cell) - self.mean;
            self.squares += weight * gap * gap;
            self.not_candidate += if cell == self.candidate { 0.0 } else { weight };
        }
    }

    fn present(&self) -> f64 {
        (self.zeros + self.others).max(f64::MIN_POSITIVE)
    }

    fn profile(self) -> NumberProfile {
        let present = self.present();
        let zero = (self.zeros >= COMMON_ZEROS * present).then_some((0.0, self.others / present));
        let majority = Some((self.candidate.into(), self.not_candidate / present)).filter(|&(_, rest)| rest < 0.5);
        let (lowest, highest) = self.range.unwrap_or((f32::INFINITY, f32::NEG_INFINITY));
        NumberProfile {
            mean: self.mean,
            variance: self.squares / present,
            lowest,
            highest,
            any_missing: self.missing > 0.0,
            usual: zero.or(majority).filter(|&(_, rest)| rest > 0.0),
        }
    }
}

/// The place of a category cell among the levels that were seen.
pub(crate) fn level_of(levels: &[u32], cell: f32) -> Option<usize> {
    levels.binary_search(&(cell as u32)).ok().filter(|_| !cell.is_nan())
}

/// Visits the cells that are not 0, and the zeros of the (rising) columns in `always`, by rising column.
#[inline]
pub(crate) fn for_each_cell(row: Row, always: &[usize], mut visit: impl FnMut(usize, f32)) {
    let mut always = always.iter().copied().peekable();
    row.stored().filter(|&(_, cell)| cell != 0.0).for_each(|(column, cell)| {
        while let Some(earlier) = always.next_if(|&next| next <= column) {
            if earlier < column {
                visit(earlier, 0.0);
            }
        }
        visit(column, cell);
    });
    always.for_each(|column| visit(column, 0.0));
}

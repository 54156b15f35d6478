//! Rows as bins, column by column.

use std::ops::Range;

use super::binning::{Binning, MISSING, SAMPLE_ROWS};
use super::rule::SplitRule;
use crate::{DataSize, Rows};

/// A column of sparse data stays sparse if fewer than one in this many of its cells are filled.
const SPARSE_BELOW: usize = 32;

pub(super) struct Binned {
    pub rows: usize,
    pub columns: Vec<Column>,
}

pub(super) struct Column {
    pub is_category: bool,
    pub bins: usize,
    /// The bin of the value 0.
    pub zero: u8,
    pub cells: Cells,
}

pub(super) enum Cells {
    Dense(Vec<u8>),
    /// The rising rows that are not in the bin of 0, with their bins.
    Sparse(Vec<(u32, u8)>),
}

impl Binned {
    pub fn new(binning: &Binning, rows: Rows, range: Range<usize>) -> Self {
        let (features, len) = (rows.features(), range.len());
        let rows = range.map(|position| rows.row(position));
        let mut filled = vec![if features.is_sparse() { 0 } else { len }; features.columns()];
        if features.is_sparse() {
            rows.clone().flat_map(|row| row.stored()).for_each(|(column, _)| filled[column] += 1);
        }
        let bins: Vec<_> = features.kinds().iter().enumerate().map(|(at, &kind)| binning.column(at, kind)).collect();
        let mut columns = Vec::with_capacity(bins.len());
        for (bins, filled) in bins.iter().zip(filled) {
            let zero = bins.of(0.0);
            // A word without cuts is in one bin, however common it is.
            let filled = if columns.len() >= features.first_word() && bins.count() <= 2 { 0 } else { filled };
            let is_sparse = filled <= len / SPARSE_BELOW;
            let cells =
                if is_sparse { Cells::Sparse(Vec::with_capacity(filled)) } else { Cells::Dense(vec![zero; len]) };
            columns.push(Column { is_category: bins.is_category, bins: bins.count(), zero, cells });
        }
        for (position, row) in rows.enumerate() {
            let nonzeros = row.stored().filter(|&(_, value)| value != 0.0);
            nonzeros.for_each(|(column, value)| columns[column].set(position, bins[column].of(value)));
        }
        Self { rows: len, columns }
    }

    /// The columns whose rows are not all in one bin.
    pub fn varying(&self) -> Vec<u32> {
        let varies = |column: &Column| match &column.cells {
            Cells::Dense(bins) => bins.iter().any(|&bin| bin != bins[0]),
            Cells::Sparse(entries) => !entries.is_empty(),
        };
        (0..).zip(&self.columns).filter(|(_, column)| varies(column)).map(|(at, _)| at).collect()
    }

    /// With the copy row by row, or the sample that the bins are placed by if that is more.
    pub fn memory(size: DataSize) -> u64 {
        let per_cell = if size.cells < size.rows * size.columns { 24 } else { 2 };
        let sampled = size.cells / size.rows.max(1) * size.rows.min(SAMPLE_ROWS.into());
        (size.cells * per_cell).max(sampled * 4) + size.columns * 100
    }
}

impl Column {
    #[inline]
    fn set(&mut self, row: usize, bin: u8) {
        match &mut self.cells {
            Cells::Dense(bins) => bins[row] = bin,
            Cells::Sparse(entries) if bin != self.zero => entries.push((row as u32, bin)),
            Cells::Sparse(_) => {}
        }
    }

    /// Visits each row that is not in the bin of 0.
    pub fn for_each_nonzero(&self, mut visit: impl FnMut(usize, u8)) {
        match &self.cells {
            Cells::Dense(bins) => {
                bins.iter().enumerate().filter(|&(_, &bin)| bin != self.zero).for_each(|(row, &bin)| visit(row, bin));
            }
            Cells::Sparse(entries) => entries.iter().for_each(|&(row, bin)| visit(row as usize, bin)),
        }
    }

    /// Moves the rising `rows` that the rule sends left to the front, and counts them. Both sides still rise.
    pub fn partition(&self, rule: &SplitRule, rows: &mut [u32], spare: &mut [u32]) -> usize {
        match (&self.cells, rule) {
            (Cells::Dense(bins), &SplitRule::AtMost { bin, missing }) => {
                // To send missing cells right, their bin is wrapped round to the top: one comparison either way.
                const _: () = assert!(MISSING == 0);
                let shift = u8::from(!missing);
                let end = u32::from(bin) + u32::from(missing);
                partition(rows, spare, |row| u32::from(bins[row as usize].wrapping_sub(shift)) < end)
            }
            (Cells::Dense(bins), SplitRule::OneOf(set)) => {
                partition(rows, spare, |row| set.contains(bins[row as usize]))
            }
            (Cells::Sparse(entries), _) => {
                let mut entries = entries.iter().peekable();
                partition(rows, spare, |row| {
                    while entries.next_if(|entry| entry.0 < row).is_some() {}
                    rule.sends_left(entries.next_if(|entry| entry.0 == row).map_or(self.zero, |entry| entry.1))
                })
            }
        }
    }
}

/// Writes each row to both sides and advances one, because a branch here could not be predicted.
#[inline]
pub(super) fn partition(rows: &mut [u32], spare: &mut [u32], mut goes_left: impl FnMut(u32) -> bool) -> usize {
    let spare = &mut spare[..rows.len()];
    let mut lefts = 0;
    for seen in 0..rows.len() {
        let row = rows[seen];
        // SAFETY: `lefts` grows by at most one a turn, so `lefts <= seen`, which is below the length of both slices.
        unsafe {
            *rows.get_unchecked_mut(lefts) = row;
            *spare.get_unchecked_mut(seen - lefts) = row;
        }
        lefts += usize::from(goes_left(row));
    }
    let rights = &mut rows[lefts..];
    rights.copy_from_slice(&spare[..rights.len()]);
    lefts
}

#[cfg(test)]
mod tests {
    use kindling_numeric::random::seeded;
    use rand::RngExt;

    use super::*;

    #[test]
    fn partitions_follow_the_rule_and_keep_the_order() {
        let mut random = seeded(1);
        for _ in 0..300 {
            let choices = [MISSING, 1, 2, 3, 254, 255];
            let mut pick = || choices[random.random_range(0..6u32) as usize];
            let (zero, bin, set) = (pick(), pick(), [pick(), pick()]);
            let bins: Vec<u8> = (0..40).map(|_| pick()).collect();
            let entries = (0..).zip(bins.iter().copied()).filter(|&(_, bin)| bin != zero).collect();
            let rows: Vec<u32> = (0..40).filter(|_| pick() > 1).collect();
            let rules = [true, false].map(|missing| SplitRule::AtMost { bin, missing });
            let rules = [&rules[..], &[SplitRule::OneOf(Box::new(set.into_iter().collect()))]].concat();
            for cells in [Cells::Dense(bins.clone()), Cells::Sparse(entries)] {
                let column = Column { is_category: false, bins: 256, zero, cells };
                for rule in &rules {
                    let (left, right): (Vec<u32>, Vec<u32>) =
                        rows.iter().partition(|&&row| rule.sends_left(bins[row as usize]));
                    let mut parted = rows.clone();
                    assert_eq!(column.partition(rule, &mut parted, &mut [0; 40]), left.len());
                    assert_eq!(parted, [left, right].concat());
                }
            }
        }
    }
}

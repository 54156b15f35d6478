//! Sorts each column's values into at most 256 bins, so that a cell is one byte.

use kindling_numeric::packed;
use kindling_numeric::random::seeded;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::{ColumnKind, DataSize, Dataset, Row};

/// The bin of a missing cell, and of a category too rare to have its own.
pub(super) const MISSING: u8 = 0;
/// The bins are placed by looking at about this many rows.
pub(super) const SAMPLE_ROWS: u32 = 100_000;
/// Wide data shares about this many bins among its columns, which keeps a histogram small.
pub(super) const SHARED_BINS: u64 = 1 << 17;
/// However wide the data, a column without zeros may have this many bins.
pub(super) const FULL_COLUMN_BINS: u64 = 16;
const MAX_LEVELS: usize = 255;

/// Each column's rising cuts: the upper ends of all but the last of a number's bins, or the codes that have a bin.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Binning {
    #[serde(rename = "starts", with = "packed")]
    starts: Vec<u32>,
    #[serde(rename = "cuts", with = "packed")]
    cuts: Vec<f32>,
}

impl Binning {
    pub fn fit(data: &Dataset, max_bins: u32, seed: u64) -> Self {
        let mut random = seeded(seed);
        let sample: Vec<Row> =
            data.rows().iter().filter(|_| random.random_range(0..data.len() as u32) < SAMPLE_ROWS).collect();
        let mut is_asked = vec![true; data.features().first_word()];
        is_asked.extend(data.rows().commonest_words(DataSize::MAX_WORDS));
        let nonzeros = ByColumn::new(&is_asked, &sample);
        let (sampled, all_nonzeros) = (sample.len() as u64, nonzeros.values.len().max(1) as u64);
        Self::from_columns(nonzeros.columns().zip(data.kinds()).map(|(values, kind)| {
            let filled = values.len() as u64;
            let share = (SHARED_BINS * filled / all_nonzeros).max(FULL_COLUMN_BINS * filled / sampled);
            let distinct = value_counts(values, sampled - filled);
            match kind {
                ColumnKind::Number => edges(&distinct, (1 + share).clamp(2, max_bins.into())),
                ColumnKind::Category { .. } => commonest(distinct),
            }
        }))
    }

    fn from_columns(columns: impl Iterator<Item = impl AsRef<[f32]>>) -> Self {
        let mut binning = Self { starts: vec![0], cuts: Vec::new() };
        for cuts in columns {
            binning.cuts.extend(cuts.as_ref());
            binning.starts.push(binning.cuts.len() as u32);
        }
        binning
    }

    pub fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn cuts(&self, column: usize) -> &[f32] {
        &self.cuts[self.starts[column] as usize..self.starts[column + 1] as usize]
    }

    pub fn column(&self, column: usize, kind: ColumnKind) -> Bins<'_> {
        Bins { cuts: self.cuts(column), is_category: kind != ColumnKind::Number }
    }

    /// Forgets the cuts of the other columns.
    pub fn only(&self, kept: &[bool]) -> Self {
        Self::from_columns(kept.iter().enumerate().map(|(column, &kept)| if kept { self.cuts(column) } else { &[] }))
    }

    pub fn suits(&self, kinds: &[ColumnKind]) -> bool {
        let fits = |(column, &kind): (usize, &ColumnKind)| {
            let bins = self.column(column, kind);
            let is_code = |&cut: &f32| match kind {
                ColumnKind::Number => true,
                ColumnKind::Category { levels } => (cut as u32) < levels,
            };
            bins.count() <= 256 && bins.cuts.iter().all(is_code)
        };
        self.starts.len() == kinds.len() + 1
            && self.starts.is_sorted()
            && self.starts[kinds.len()] as usize == self.cuts.len()
            && self.cuts.iter().all(|cut| cut.is_finite())
            && kinds.iter().enumerate().all(fits)
    }
}

/// The bins of one column.
#[derive(Clone, Copy)]
pub(super) struct Bins<'a> {
    cuts: &'a [f32],
    pub is_category: bool,
}

impl Bins<'_> {
    /// With the one for missing cells.
    pub fn count(self) -> usize {
        self.cuts.len() + if self.is_category { 1 } else { 2 }
    }

    #[inline]
    pub fn of(self, value: f32) -> u8 {
        let below = self.cuts.partition_point(|&cut| cut < value);
        let known = if self.is_category { self.cuts.get(below) == Some(&value) } else { !value.is_nan() };
        if known { below as u8 + 1 } else { MISSING }
    }
}

/// The cells that are not 0, column after column. One allocation, because a browser is slow to grow memory bit by bit.
struct ByColumn {
    ends: Vec<usize>,
    values: Vec<f32>,
}

impl ByColumn {
    /// The other columns count as all 0.
    fn new(is_asked: &[bool], rows: &[Row]) -> Self {
        let counts = |&(column, value): &(usize, f32)| (value != 0.0) & is_asked[column];
        let mut next = vec![0; is_asked.len()];
        rows.iter().for_each(|row| row.stored().for_each(|cell| next[cell.0] += usize::from(counts(&cell))));
        let total = next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut values = vec![0.0; total];
        rows.iter().flat_map(|row| row.stored()).filter(counts).for_each(|(column, value)| {
            values[next[column]] = value;
            next[column] += 1;
        });
        Self { ends: next, values }
    }

    fn columns(&self) -> impl Iterator<Item = &[f32]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.values[std::mem::replace(start, end)..end]))
    }
}

/// The distinct values that are not missing, rising, each with its count.
fn value_counts(nonzeros: &[f32], zeros: u64) -> Vec<(f32, u64)> {
    // Integers sort faster than floats. This maps one order to the other, and is its own inverse.
    let flip = |bits: i32| bits ^ ((bits >> 31) & i32::MAX);
    let mut keys: Vec<i32> =
        nonzeros.iter().filter(|value| !value.is_nan()).map(|value| flip(value.to_bits() as i32)).collect();
    keys.sort_unstable();
    let runs = keys.chunk_by(|a, b| a == b);
    let mut distinct: Vec<_> = runs.map(|run| (f32::from_bits(flip(run[0]) as u32), run.len() as u64)).collect();
    if zeros > 0 {
        distinct.insert(distinct.partition_point(|&(value, _)| value < 0.0), (0.0, zeros));
    }
    distinct
}

fn commonest(mut distinct: Vec<(f32, u64)>) -> Vec<f32> {
    distinct.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let mut codes: Vec<f32> = distinct.iter().take(MAX_LEVELS).map(|&(code, _)| code).collect();
    codes.sort_by(f32::total_cmp);
    codes
}

/// A value common enough to fill a bin gets its own. The others share the remaining bins evenly.
fn edges(distinct: &[(f32, u64)], max_bins: u64) -> Vec<f32> {
    let counts = distinct.iter().map(|&(_, count)| count);
    let total: u64 = counts.clone().sum();
    let is_common = |count: u64| count * max_bins >= total;
    let mut rows_left: u64 = counts.clone().filter(|&count| !is_common(count)).sum();
    let mut bins_left = max_bins - counts.filter(|&count| is_common(count)).count() as u64;
    let (mut edges, mut held) = (Vec::new(), 0);
    for (passed, &[(low, count), (high, next)]) in distinct.array_windows().enumerate() {
        let room = max_bins as usize - 1 - edges.len();
        held += if is_common(count) { 0 } else { count };
        let is_full = bins_left > 1 && (is_common(next) || held * bins_left >= rows_left);
        if room > 0 && (is_common(count) || is_full || distinct.len() - 1 - passed <= room) {
            let middle = low.midpoint(high);
            edges.push(if middle < high { middle } else { low });
            bins_left = bins_left.saturating_sub(u64::from(!is_common(count)));
            rows_left -= std::mem::take(&mut held);
        }
    }
    edges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_values_are_parted_halfway() {
        let distinct = value_counts(&[4.0, -2.0, f32::NAN, 4.0, -6.0, 1.0], 3);
        assert_eq!(distinct, [(-6.0, 1), (-2.0, 1), (0.0, 3), (1.0, 1), (4.0, 2)]);
        assert_eq!(edges(&distinct, 5), [-4.0, -1.0, 0.5, 2.5]);
    }

    #[test]
    fn a_common_value_leaves_the_other_bins_to_the_rest() {
        let distinct = value_counts(&(1..=100u8).map(f32::from).collect::<Vec<_>>(), 10_000);
        assert_eq!(edges(&distinct, 5), [0.5, 25.5, 50.5, 75.5]);
    }

    #[test]
    fn neighbouring_and_extreme_floats_are_told_apart() {
        let values = [f32::MIN, 1.0, 1f32.next_up(), 1f32.next_up().next_up(), f32::MAX.next_down(), f32::MAX];
        let cuts = edges(&value_counts(&values, 0), 255);
        let bins = Bins { cuts: &cuts, is_category: false };
        assert_eq!(values.map(|value| bins.of(value)), [1, 2, 3, 4, 5, 6]);
        assert_eq!(bins.of(f32::NAN), MISSING);
    }

    #[test]
    fn edges_rise_and_keep_to_their_number() {
        let mut random = seeded(1);
        for _ in 0..500 {
            let values = 0..random.random_range(2..400u32);
            let distinct: Vec<_> = values.map(|value| (value as f32, 1 << random.random_range(0..12u32))).collect();
            let max_bins = random.random_range(2..=255);
            let edges = edges(&distinct, max_bins);
            assert!((1..max_bins as usize).contains(&edges.len()) && edges.is_sorted_by(|a, b| a < b));
        }
    }

    #[test]
    fn rare_levels_count_as_missing() {
        let cuts = commonest((0..300).map(|code| (code as f32, 1 + code)).collect());
        let bins = Bins { cuts: &cuts, is_category: true };
        assert_eq!([44.0, 45.0, 299.0, f32::NAN].map(|code| bins.of(code)), [MISSING, 1, 255, MISSING]);
    }
}

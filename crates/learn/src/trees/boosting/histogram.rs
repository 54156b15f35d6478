//! Adds up the derivatives of a leaf's rows by column and bin. This is where boosting spends its time.

use std::cell::Cell;
use std::ops::Range;

use super::gradients::{GradStats, Gradients};
use crate::DataSize;
use crate::trees::binned::{Binned, Cells, Column};
use crate::trees::binning::{FULL_COLUMN_BINS, SHARED_BINS};
use crate::trees::by_row::{ByRow, GROUP};

/// Dense rows are added a group of columns at a time, whose bins fit the fastest cache, and this many rows at a time,
/// which are then still near for the next group.
const CHUNK_ROWS: usize = 2048;
/// Rows are kept as lists of their filled cells if fewer than one in this many are.
const SPARSE_BELOW: u64 = 4;
/// The most bytes of histograms that are kept to subtract from.
const POOL_BYTES: usize = 200_000_000;

/// The bins of all varying columns, one column after another, and 256 spare ones.
pub(super) type Histogram = Vec<GradStats>;

/// A varying column, and where its bins are in a histogram.
pub(super) struct Span<'a> {
    pub index: u32,
    pub column: &'a Column,
    pub slots: Range<usize>,
}

/// The bins row by row, since a leaf's rows are scattered.
enum RowCells {
    Dense(ByRow),
    /// Each row has the slots of its cells that are not in the bin of 0.
    Sparse {
        starts: Vec<u32>,
        slots: Vec<u32>,
    },
}

pub(super) struct Histograms<'a> {
    pub spans: Vec<Span<'a>>,
    slots: usize,
    cells: RowCells,
    /// The derivatives of a chunk of rows, and their bins in one group.
    chunk: Vec<GradStats>,
    bins: Vec<[u8; GROUP]>,
    free: Vec<Histogram>,
    lent: usize,
    /// How many may be kept.
    pub room: usize,
}

pub(super) fn memory(size: DataSize, leaves: u64) -> u64 {
    let slots =
        (size.columns * 256).min(SHARED_BINS + 3 * size.columns + FULL_COLUMN_BINS * size.cells / size.rows.max(1));
    let one = slots * size_of::<GradStats>() as u64;
    (one * leaves).min(POOL_BYTES as u64 + 2 * one)
}

impl<'a> Histograms<'a> {
    pub fn new(binned: &'a Binned) -> Self {
        let (mut spans, mut slots) = (Vec::new(), 0);
        for index in binned.varying() {
            let column = &binned.columns[index as usize];
            spans.push(Span { index, column, slots: slots..slots + column.bins });
            slots += column.bins;
        }
        let filled = |span: &Span| match &span.column.cells {
            Cells::Dense(bins) => bins.iter().filter(|&&bin| bin != span.column.zero).count() as u64,
            Cells::Sparse(entries) => entries.len() as u64,
        };
        let is_sparse = spans.iter().map(filled).sum::<u64>() * SPARSE_BELOW < binned.rows as u64 * spans.len() as u64;
        let cells =
            if is_sparse { RowCells::sparse(&spans, binned.rows) } else { RowCells::dense(&spans, binned.rows) };
        let room = POOL_BYTES / size_of::<GradStats>() / (slots + 256);
        Self { spans, slots, cells, chunk: Vec::new(), bins: Vec::new(), free: Vec::new(), lent: 0, room }
    }

    /// The histogram of some rows, whose sums are `total`.
    pub fn build(&mut self, rows: &[u32], total: GradStats, gradients: &Gradients) -> Histogram {
        self.lent += 1;
        let mut histogram = self.free.pop().unwrap_or_else(|| vec![GradStats::default(); self.slots + 256]);
        histogram[..self.slots].fill(GradStats::default());
        match &self.cells {
            RowCells::Dense(by_row) => {
                let kernels = [add::<1>, add::<2>, add::<3>, add::<4>, add::<5>, add::<6>, add::<7>, add::<GROUP>];
                for rows in rows.chunks(CHUNK_ROWS) {
                    self.chunk.clear();
                    self.chunk.extend(rows.iter().map(|&row| gradients.of(row)));
                    for (group, spans) in self.spans.chunks(GROUP).enumerate() {
                        by_row.gather_group(group, rows, &mut self.bins);
                        kernels[spans.len() - 1](&mut histogram, spans, &self.bins, &self.chunk);
                    }
                }
            }
            RowCells::Sparse { starts, slots } => {
                for &row in rows {
                    let sums = gradients.of(row);
                    for &slot in &slots[starts[row as usize] as usize..starts[row as usize + 1] as usize] {
                        histogram[slot as usize] = histogram[slot as usize] + sums;
                    }
                }
                for span in &self.spans {
                    let bins = &mut histogram[span.slots.clone()];
                    bins[usize::from(span.column.zero)] = total - bins.iter().copied().sum();
                }
            }
        }
        histogram
    }

    /// Turns a parent's histogram into that of its other child.
    pub fn subtract(&self, parent: &mut Histogram, child: &Histogram) {
        parent[..self.slots].iter_mut().zip(child).for_each(|(sums, &part)| *sums = *sums - part);
    }

    /// Whether the histograms in use are few enough to keep.
    pub fn has_room(&self) -> bool {
        self.lent <= self.room
    }

    pub fn release(&mut self, histogram: Histogram) {
        self.lent -= 1;
        self.free.push(histogram);
    }
}

/// Adds rows to the bins of `N` columns. Each column is seen through a window of 256 slots, so that a byte needs no
/// bounds check. The windows overlap, hence the `Cell`s.
#[inline(never)]
fn add<const N: usize>(histogram: &mut [GradStats], spans: &[Span], rows: &[[u8; GROUP]], sums: &[GradStats]) {
    let histogram = Cell::from_mut(histogram).as_slice_of_cells();
    let windows: [&[Cell<GradStats>; 256]; N] = std::array::from_fn(|at| {
        histogram[spans[at].slots.start..].first_chunk().expect("a histogram ends with 256 spare slots")
    });
    for (row, &sums) in rows.iter().zip(sums) {
        for (window, &bin) in windows.iter().zip(row) {
            window[usize::from(bin)].update(|held| held + sums);
        }
    }
}

impl RowCells {
    fn dense(spans: &[Span], rows: usize) -> Self {
        Self::Dense(ByRow::new(&spans.iter().map(|span| span.column).collect::<Vec<_>>(), rows))
    }

    fn sparse(spans: &[Span], rows: usize) -> Self {
        let mut starts = vec![0; rows + 1];
        spans.iter().for_each(|span| span.column.for_each_nonzero(|row, _| starts[row + 1] += 1));
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        let (mut slots, mut next) = (vec![0; starts[rows] as usize], starts.clone());
        for span in spans {
            span.column.for_each_nonzero(|row, bin| {
                slots[next[row] as usize] = span.slots.start as u32 + u32::from(bin);
                next[row] += 1;
            });
        }
        Self::Sparse { starts, slots }
    }
}

#[cfg(test)]
mod tests {
    use kindling_numeric::random::seeded;
    use rand::RngExt;

    use super::*;

    #[test]
    fn both_layouts_give_the_plain_sums() {
        let mut random = seeded(1);
        let rows = 3 * CHUNK_ROWS;
        let mut gradients = Gradients::default();
        gradients.set((0..rows).map(|_| (random.random_range(-1.0..1.0), random.random())));
        let leaf: Vec<u32> = (0..rows as u32).filter(|_| random.random()).collect();
        for width in 1..=2 * GROUP + 1 {
            let mut draw = |bins: u32| (0..rows).map(|_| random.random_range(0..bins) as u8).collect::<Vec<_>>();
            let cells: Vec<_> = [256, 3, 40].into_iter().cycle().take(width).map(|bins| (bins, draw(bins))).collect();
            let (mut columns, mut expected) = (Vec::new(), Vec::new());
            for (bins, cells) in cells {
                let mut sums = vec![GradStats::default(); bins as usize];
                for &row in &leaf {
                    let bin = usize::from(cells[row as usize]);
                    sums[bin] = sums[bin] + gradients.of(row);
                }
                expected.extend(sums);
                let entries = (0..).zip(cells.iter().copied()).filter(|&(_, bin)| bin != 1).collect();
                let cells = if bins == 3 { Cells::Sparse(entries) } else { Cells::Dense(cells) };
                columns.push(Column { is_category: false, bins: bins as usize, zero: 1, cells });
            }
            let binned = Binned { rows, columns };
            let mut histograms = Histograms::new(&binned);
            for layout in [RowCells::dense, RowCells::sparse] {
                histograms.cells = layout(&histograms.spans, rows);
                let histogram = histograms.build(&leaf, leaf.iter().map(|&row| gradients.of(row)).sum(), &gradients);
                assert!(histogram[..expected.len()] == expected, "{width} columns");
                histograms.release(histogram);
            }
        }
    }
}

//! The lengths of the paths of many rows at once, without a branch on any row's cells. The rows that reach a node are a
//! set of bits, so a split costs the same for all of them as for one.

use std::array::from_fn;

use bytemuck::cast;
use wide::{f32x4, i8x16, i16x8};

use super::IsolationTree;

pub(super) const BLOCK: usize = 128;
/// A place in a small tree is a byte.
const SMALL_TREE: usize = 256;
/// A column with more thresholds is not compared with each: every cell finds its rank among them.
const FEW_THRESHOLDS: usize = 16;

/// Something of each row of a block.
type Line = [f32; BLOCK];
/// Some rows of a block. Byte `b` has the rows `b`, `b + 16` and so on.
type RowSet = u128;

const LOWEST_BITS: RowSet = RowSet::from_le_bytes([1; 16]);

pub(super) struct BlockScorer<'a> {
    /// Which are sound.
    trees: &'a [IsolationTree],
    /// Of each small tree, from its root down.
    questions: Vec<Option<Vec<BlockSplit>>>,
    /// Of each column, rising.
    thresholds: Vec<Vec<f32>>,
    /// The rows above each threshold, column after column.
    above: Vec<RowSet>,
    reach: Vec<RowSet>,
}

struct BlockSplit {
    node: usize,
    low: usize,
    /// Its place in [`BlockScorer::above`].
    threshold: usize,
}

impl<'a> BlockScorer<'a> {
    pub fn new(trees: &'a [IsolationTree], columns: usize) -> Self {
        let is_small = |tree: &&IsolationTree| tree.nodes.len() <= SMALL_TREE;
        let mut thresholds = vec![Vec::new(); columns];
        for node in trees.iter().filter(is_small).flat_map(|tree| &tree.nodes).filter(|node| !node.is_leaf()) {
            thresholds[node.column as usize].push(node.threshold);
        }
        let mut starts = vec![0];
        for own in &mut thresholds {
            own.sort_unstable_by(f32::total_cmp);
            own.dedup();
            starts.push(starts[starts.len() - 1] + own.len());
        }
        let questions_of = |tree: &IsolationTree| {
            let splits = tree.nodes.iter().enumerate().filter(|(_, node)| !node.is_leaf());
            let questions = splits.map(|(place, node)| {
                let column = node.column as usize;
                let rank = thresholds[column].partition_point(|&other| other < node.threshold);
                BlockSplit { node: place, low: node.low as usize, threshold: starts[column] + rank }
            });
            questions.collect()
        };
        let questions = trees.iter().map(|tree| Some(tree).filter(is_small).map(questions_of)).collect();
        Self { trees, questions, thresholds, above: vec![0; starts[columns]], reach: vec![0; SMALL_TREE + 1] }
    }

    /// Summed over the trees. `cells` has a line for each of the forest's columns.
    pub fn lengths(&mut self, cells: &[Line]) -> [f64; BLOCK] {
        let mut above = &mut self.above[..];
        for (thresholds, cells) in self.thresholds.iter().zip(cells) {
            let own;
            (own, above) = above.split_at_mut(thresholds.len());
            find_above(thresholds, cells, own);
        }
        let mut sums = [0.0; BLOCK];
        for (tree, questions) in self.trees.iter().zip(&self.questions) {
            let lengths = match questions {
                Some(questions) => by_node(tree, questions, &self.above, &mut self.reach),
                None => by_row(tree, cells),
            };
            sums.iter_mut().zip(lengths).for_each(|(sum, length)| *sum += f64::from(length));
        }
        sums
    }
}

#[inline(never)]
fn find_above(thresholds: &[f32], cells: &Line, above: &mut [RowSet]) {
    let sixteens = cells.as_chunks::<16>().0;
    if thresholds.len() <= FEW_THRESHOLDS {
        for (above, &threshold) in above.iter_mut().zip(thresholds) {
            let rows = |(bit, sixteen)| (cast::<_, RowSet>(are_above(sixteen, threshold)) & LOWEST_BITS) << bit;
            *above = sixteens.iter().enumerate().map(rows).fold(0, |all, some| all | some);
        }
        return;
    }
    above.fill(0);
    for (lane, &cell) in cells.iter().enumerate() {
        if let Some(highest) = thresholds.partition_point(|&threshold| threshold < cell).checked_sub(1) {
            above[highest] |= 1 << (lane % 16 * 8 + lane / 16);
        }
    }
    (1..above.len()).rev().for_each(|higher| above[higher - 1] |= above[higher]);
}

#[inline(never)]
fn by_node(
    IsolationTree { nodes, .. }: &IsolationTree,
    questions: &[BlockSplit],
    above: &[RowSet],
    reach: &mut [RowSet],
) -> Line {
    reach[0] = RowSet::MAX;
    for &BlockSplit { node, low, threshold } in questions {
        let rows = std::mem::take(&mut reach[node]);
        (reach[low], reach[low + 1]) = (rows & !above[threshold], rows & above[threshold]);
    }
    // The rows at odd places have a 1 as their leaf's last digit. Joining neighbours then lays bare the next digit.
    let (mut leaves, mut places) = ([0; BLOCK / 16], nodes.len());
    for digit in 0..u8::BITS {
        let mut odd = 0;
        (reach[places], places) = (0, places.div_ceil(2));
        for pair in 0..places {
            odd |= reach[2 * pair + 1];
            reach[pair] = reach[2 * pair] | reach[2 * pair + 1];
        }
        (0..)
            .zip(&mut leaves)
            .for_each(|(bit, sixteen): (u32, &mut RowSet)| *sixteen |= (odd >> bit & LOWEST_BITS) << digit);
    }
    let leaves: [u8; BLOCK] = cast(leaves.map(RowSet::to_le_bytes));
    // Only in a crafted file can a row miss every leaf, or reach two.
    from_fn(|lane| nodes[usize::from(leaves[lane]).min(nodes.len() - 1)].length)
}

/// A byte of ones for each cell that is.
#[inline(always)]
fn are_above(cells: &[f32; 16], threshold: f32) -> i8x16 {
    let [a, b, c, d] = cast::<_, [f32x4; 4]>(*cells).map(|four| four.simd_gt(f32x4::splat(threshold)));
    let halves = [[a, b], [c, d]].map(|eight| i16x8::from_i32x8_saturate(cast(eight)));
    i8x16::from_i16x16_saturate(cast(halves))
}

/// The rows go down side by side, so that the processor never waits for one of them.
#[inline(never)]
fn by_row(IsolationTree { nodes, depth }: &IsolationTree, cells: &[Line]) -> Line {
    let mut places = [0; BLOCK];
    for _ in 0..*depth {
        for (lane, place) in places.iter_mut().enumerate() {
            let node = &nodes[*place as usize];
            *place = node.next(cells[node.column as usize][lane]);
        }
    }
    from_fn(|lane| nodes[places[lane] as usize].length)
}

#[cfg(test)]
mod tests {
    use kindling_numeric::random::seeded;
    use ndarray::Array2;
    use rand::RngExt;

    use super::super::{IsolationForest, IsolationSettings};
    use super::*;
    use crate::{ColumnKind, Features};

    #[test]
    fn both_ways_find_the_same_lengths() {
        let mut random = seeded(1);
        let mut cells: Vec<Line> = (0..3).map(|_| from_fn(|_| random.random())).collect();
        let rows = Array2::from_shape_fn((BLOCK, 3), |(row, column)| cells[column][row]);
        let rows = Features::dense(rows, vec![ColumnKind::Number; 3]).unwrap();
        (cells[0][5], cells[1][6]) = (f32::NAN, f32::MAX);
        // From a few thresholds a column to many, and from a stump to trees of 255 nodes.
        for (trees, sample_size, max_depth) in [(1, 2, None), (2, 8, None), (30, 64, None), (30, 128, Some(30))] {
            let settings =
                IsolationSettings { trees, sample_size, bootstrap: false, feature_share: 1.0, max_depth, seed: 1 };
            let forest = IsolationForest::fit(&rows, &[vec![0, 1, 2]], &settings, &mut |_| {}).unwrap();
            let cells: Vec<Line> = forest.columns.iter().map(|&column| cells[column as usize]).collect();
            let each: Vec<Line> = forest.trees.iter().map(|tree| by_row(tree, &cells)).collect();
            let sums: [f64; BLOCK] = from_fn(|lane| each.iter().map(|lengths| f64::from(lengths[lane])).sum());
            let mut paths = BlockScorer::new(&forest.trees, cells.len());
            assert_eq!([paths.lengths(&cells), paths.lengths(&cells)], [sums; 2]);
        }
    }
}

//! The lengths of the paths of many rows at once, without a branch on any row's cells.

use std::array::from_fn;

use bytemuck::cast;
use wide::{f32x4, i8x16, i16x8};

use super::Tree;

pub(super) const BLOCK: usize = 128;
/// Asking every question of a tree, sixteen rows at a time, beats following each row up to this many nodes for each level.
const FEW_NODES: usize = 48;

/// Something of each row of a block.
type Line = [f32; BLOCK];
/// For each row of a block, a node of a small tree.
type Places = [i8x16; BLOCK / 16];

/// Summed over the trees, which are sound. `cells` has a line for each of the forest's columns.
pub(super) fn lengths(trees: &[Tree], cells: &[Line], below: &mut Vec<Places>) -> [f64; BLOCK] {
    let mut sums = [0.0; BLOCK];
    for tree in trees {
        let is_small = !tree.nodes[0].is_leaf() && tree.nodes.len() <= (FEW_NODES * tree.depth as usize).min(256);
        let lengths = if is_small { by_node(tree, cells, below) } else { by_row(tree, cells) };
        sums.iter_mut().zip(lengths).for_each(|(sum, length)| *sum += f64::from(length));
    }
    sums
}

/// From the leaves up: `below` gets, for each node, the leaf that each row would reach if it came that way.
#[inline(never)]
fn by_node(Tree { nodes, .. }: &Tree, cells: &[Line], below: &mut Vec<Places>) -> Line {
    below.resize(256, Places::default());
    let mut lengths = [0.0; 256];
    for (place, node) in nodes.iter().enumerate().rev() {
        if node.is_leaf() {
            (below[place], lengths[place]) = ([i8x16::splat(place as i8); _], node.length);
            continue;
        }
        let (sixteens, first) = (cells[node.column as usize].as_chunks().0, node.low as usize);
        // Only in a crafted file is a node its own child.
        let Ok([out, lows, highs]) = below.get_disjoint_mut([place, first, first + 1]) else { continue };
        for (at, out) in out.iter_mut().enumerate() {
            *out = lows[at] ^ ((lows[at] ^ highs[at]) & are_above(&sixteens[at], node.threshold));
        }
    }
    let leaves: [u8; BLOCK] = cast(below[0]);
    from_fn(|lane| lengths[usize::from(leaves[lane])])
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
fn by_row(Tree { nodes, depth }: &Tree, cells: &[Line]) -> Line {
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
    use ndarray::Array2;
    use rand::RngExt;

    use super::super::{IsolationForest, IsolationSettings};
    use super::*;
    use crate::random::seeded;
    use crate::{ColumnKind, Features};

    #[test]
    fn both_ways_find_the_same_lengths() {
        let mut random = seeded(1);
        let mut cells: Vec<Line> = (0..3).map(|_| from_fn(|_| random.random())).collect();
        let rows = Array2::from_shape_fn((BLOCK, 3), |(row, column)| cells[column][row]);
        let rows = Features::dense(rows, vec![ColumnKind::Number; 3]).unwrap();
        let settings = IsolationSettings {
            trees: 30,
            sample_size: 64,
            bootstrap: false,
            feature_share: 1.0,
            max_depth: None,
            seed: 1,
        };
        let forest = IsolationForest::fit(&rows, &[vec![0, 1, 2]], &settings, &mut |_| {}).unwrap();
        (cells[0][5], cells[1][6]) = (f32::NAN, f32::MAX);
        let mut below = Vec::new();
        forest.trees.iter().for_each(|tree| assert_eq!(by_node(tree, &cells, &mut below), by_row(tree, &cells)));
    }
}

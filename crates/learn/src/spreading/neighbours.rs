//! Nearest neighbours: exact for few rows, and otherwise among the rows that share a leaf in a few random projection
//! trees (Dasgupta and Freund, 2008).

use kindling_numeric::random::{Random, seeded};
use rand::RngExt;

use crate::design::{Input, Matrix};

pub(super) const NEIGHBOURS: usize = 8;
const LEAF_ROWS: usize = 64;
/// About how many multiplications are spent. Very large data still gets the fewest trees.
const BUDGET: u64 = 2_000_000_000;
const TREES: (u64, u64) = (3, 24);

/// Pairs of a row and one of its nearest. Reports the share of the work that is done.
pub(super) fn nearest(matrix: &Matrix, seed: u64, mut report: impl FnMut(f64)) -> Vec<(u32, u32)> {
    let rows = matrix.rows();
    // A comparison costs about as much as this many multiplications, beside its own.
    let per_row = rows as u64 * (matrix.values_per_row() as u64 + 16);
    let is_exact = per_row.saturating_mul(rows as u64 / 2) <= BUDGET;
    let (trees, leaf_rows) = if is_exact {
        (1, rows)
    } else {
        ((BUDGET / (per_row * LEAF_ROWS as u64 / 2)).clamp(TREES.0, TREES.1), LEAF_ROWS)
    };
    let mut search = NeighbourSearch {
        matrix,
        leaf_rows,
        lengths: (0..rows).map(|row| matrix.row(row).squared_length() as f32).collect(),
        scattered: vec![0.0; matrix.width()],
        found: vec![[NO_NEIGHBOUR; NEIGHBOURS]; rows],
        random: seeded(seed),
    };
    let mut order: Vec<(f32, u32)> = (0..rows as u32).map(|row| (0.0, row)).collect();
    for tree in 1..=trees {
        search.divide(&mut order);
        report(tree as f64 / trees as f64);
    }
    let pairs = (0..).zip(search.found).flat_map(|(row, found)| found.map(|neighbour| (row, neighbour.row)));
    pairs.filter(|&(_, neighbour)| neighbour != NO_NEIGHBOUR.row).collect()
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Neighbour {
    distance: f32,
    /// Breaks ties by chance, so that identical rows link up widely rather than in closed groups.
    tie_breaker: u32,
    row: u32,
}

const NO_NEIGHBOUR: Neighbour = Neighbour { distance: f32::INFINITY, tie_breaker: 0, row: u32::MAX };

struct NeighbourSearch<'a> {
    matrix: &'a Matrix,
    leaf_rows: usize,
    /// Each row's squared length.
    lengths: Vec<f32>,
    /// A value for every term, to take dot products with. It is all 0 between uses.
    scattered: Vec<f32>,
    /// Each row's nearest so far, nearest first.
    found: Vec<[Neighbour; NEIGHBOURS]>,
    random: Random,
}

impl NeighbourSearch<'_> {
    /// Halves the rows along the line between two of them. Each comes with room for its place on that line.
    fn divide(&mut self, rows: &mut [(f32, u32)]) {
        if rows.len() <= self.leaf_rows {
            return self.compare(rows);
        }
        let ends = [1.0, -1.0].map(|sign| {
            let end = self.matrix.row(rows[self.random.random_range(0..rows.len() as u32) as usize].1 as usize);
            end.add_to(&mut self.scattered, sign);
            end
        });
        rows.iter_mut().for_each(|(place, row)| *place = self.matrix.row(*row as usize).dot(&self.scattered));
        ends.into_iter().for_each(|end| self.clear(end));
        let salt: u32 = self.random.random();
        rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(scrambled(a.1 ^ salt).cmp(&scrambled(b.1 ^ salt))));
        let (lower, upper) = rows.split_at_mut(rows.len() / 2);
        self.divide(lower);
        self.divide(upper);
    }

    fn compare(&mut self, rows: &[(f32, u32)]) {
        for (place, &(_, a)) in rows.iter().enumerate() {
            let input = self.matrix.row(a as usize);
            input.add_to(&mut self.scattered, 1.0);
            for &(_, b) in &rows[..place] {
                let product = self.matrix.row(b as usize).dot(&self.scattered);
                let distance = self.lengths[a as usize] + self.lengths[b as usize] - 2.0 * product;
                let tie_breaker = scrambled(scrambled(a.min(b)) ^ a.max(b));
                self.offer(a, Neighbour { distance, tie_breaker, row: b });
                self.offer(b, Neighbour { distance, tie_breaker, row: a });
            }
            self.clear(input);
        }
    }

    fn offer(&mut self, row: u32, candidate: Neighbour) {
        let found = &mut self.found[row as usize];
        if candidate < found[NEIGHBOURS - 1] && found.iter().all(|known| known.row != candidate.row) {
            let place = found.partition_point(|known| *known < candidate);
            found[place..].rotate_right(1);
            found[place] = candidate;
        }
    }

    fn clear(&mut self, input: Input) {
        input.for_each(|term, _| self.scattered[term] = 0.0);
    }
}

/// A one-to-one shuffle of the numbers.
fn scrambled(number: u32) -> u32 {
    let mixed = number.wrapping_mul(0x9e37_79b1);
    (mixed ^ (mixed >> 15)).wrapping_mul(0x9e37_79b1)
}

//! Isolation forest (Liu, Ting and Zhou, 2008): odd rows take few random splits to isolate.

mod block;
mod grow;
#[cfg(test)]
mod tests;

use kindling_numeric::packed;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use self::block::{BLOCK, BlockScorer};
use self::grow::TreeBuilder;
use crate::{Features, Row};

const MAX_DEPTH: u32 = 64;

#[derive(Clone, Debug)]
pub struct IsolationSettings {
    pub trees: u32,
    /// The rows that each tree is grown on.
    pub sample_size: u32,
    /// Whether a row may be drawn twice for one tree.
    pub bootstrap: bool,
    /// The share of the feature groups that each tree may split on.
    pub feature_share: f64,
    /// `None` is the depth of a balanced tree.
    pub max_depth: Option<u32>,
    pub seed: u64,
}

impl IsolationSettings {
    /// The most bytes that a forest on this many rows takes, as it is grown and saved.
    pub fn memory(&self, rows: usize) -> u64 {
        let sample = self.sample(rows);
        let leaves = u64::from(sample).min(1 << self.depth(sample).min(32));
        u64::from(self.trees) * 2 * leaves * 3 * size_of::<Node>() as u64
    }

    fn sample(&self, rows: usize) -> u32 {
        self.sample_size.min(rows as u32)
    }

    fn depth(&self, sample: u32) -> u32 {
        self.max_depth.unwrap_or(sample.next_power_of_two().ilog2()).min(MAX_DEPTH)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IsolationForest {
    /// The columns that are split on, rising.
    #[serde(rename = "columns", with = "packed")]
    columns: Vec<u32>,
    #[serde(rename = "trees")]
    trees: Vec<IsolationTree>,
    /// The length of an average path.
    #[serde(rename = "usual_length")]
    average_path_length: f32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct IsolationTree {
    /// The root first.
    #[serde(rename = "nodes")]
    nodes: Vec<Node>,
    #[serde(rename = "depth")]
    depth: u32,
}

/// A leaf leads to itself, so every row takes as many steps as the tree is deep, without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "SavedNode", into = "SavedNode")]
struct Node {
    /// A place among the forest's columns.
    column: u32,
    threshold: f32,
    /// Where a row goes next. One above the threshold goes to the node after it.
    low: u32,
    /// Its depth, and the splits that it would take on average to isolate one of its rows.
    length: f32,
}

/// Without the fields' names, which would be most of a file.
type SavedNode = (u32, f32, u32, f32);

impl From<SavedNode> for Node {
    fn from((column, threshold, low, length): SavedNode) -> Self {
        Self { column, threshold, low, length }
    }
}

impl From<Node> for SavedNode {
    fn from(Node { column, threshold, low, length }: Node) -> Self {
        (column, threshold, low, length)
    }
}

impl Node {
    #[inline(always)]
    fn next(&self, value: f32) -> u32 {
        self.low + u32::from(value > self.threshold)
    }

    fn is_leaf(&self) -> bool {
        self.threshold == f32::INFINITY
    }
}

impl IsolationForest {
    /// A split picks one of the `feature_groups` of columns and then a column in it, so that the many columns made of
    /// one category or text do not drown the others. A missing cell counts as low.
    pub fn fit(
        data: &Features,
        feature_groups: &[Vec<u32>],
        settings: &IsolationSettings,
        watch: Watcher,
    ) -> Result<Self> {
        let sample = settings.sample(data.rows());
        ensure!(sample >= 2 && settings.trees > 0, "An isolation forest needs a tree and at least two rows.");
        let mut builder = TreeBuilder::new(data, feature_groups, settings);
        let grow = |tree| {
            watch(Progress::Share(f64::from(tree) / f64::from(settings.trees)));
            builder.grow(sample)
        };
        let mut trees: Vec<IsolationTree> = (0..settings.trees).map(grow).collect();

        let splits = trees.iter().flat_map(|tree| &tree.nodes).filter(|node| !node.is_leaf());
        let mut columns: Vec<u32> = splits.map(|node| node.column).collect();
        columns.sort_unstable();
        columns.dedup();
        for node in trees.iter_mut().flat_map(|tree| &mut tree.nodes) {
            node.column = columns.binary_search(&node.column).unwrap_or(0) as u32;
        }
        ensure!(
            !columns.is_empty(),
            "The rows are all alike, or nearly all, so there is nothing to tell them apart by."
        );
        Ok(Self { columns, trees, average_path_length: average_path_length(sample) })
    }

    /// Whether a loaded forest is whole, and reads this many columns.
    pub fn is_valid(&self, columns: usize) -> bool {
        let is_valid = |IsolationTree { nodes, depth }: &IsolationTree| {
            let is_valid = |node: &Node| {
                u64::from(node.low) + u64::from(!node.is_leaf()) < nodes.len() as u64
                    && (node.column as usize) < self.columns.len()
                    && (0.0..=1e3).contains(&node.length)
            };
            !nodes.is_empty() && *depth <= MAX_DEPTH && nodes.iter().all(is_valid)
        };
        !self.trees.is_empty()
            && self.trees.iter().all(is_valid)
            && self.columns.iter().all(|&column| (column as usize) < columns)
            && (1.0..=1e3).contains(&self.average_path_length)
    }

    /// For each row, from 0 to 1. Well above a half is odd.
    pub fn score(&self, data: &Features, watch: Watcher) -> Vec<f32> {
        assert!(self.is_valid(data.columns()), "a forest is checked when it is loaded");
        let mut places = vec![None; if data.is_sparse() { data.columns() } else { 0 }];
        if data.is_sparse() {
            (0_u32..).zip(&self.columns).for_each(|(place, &column)| places[column as usize] = Some(place));
        }
        let mut cells = vec![[0.0; BLOCK]; self.columns.len()];
        let (mut scores, mut paths) = (Vec::with_capacity(data.rows()), BlockScorer::new(&self.trees, cells.len()));
        for first in (0..data.rows()).step_by(BLOCK) {
            let rows = (first..data.rows().min(first + BLOCK)).map(|row| data.row(row)).enumerate();
            let put = |cells: &mut [[f32; BLOCK]], lane: usize, row: Row, erase: bool| match row {
                Row::Dense(_) if erase => {}
                Row::Dense(row) => {
                    cells.iter_mut().zip(&self.columns).for_each(|(cells, &column)| cells[lane] = row[column as usize]);
                }
                Row::Sparse { .. } => {
                    for (place, value) in row.stored().filter_map(|(column, value)| Some((places[column]?, value))) {
                        cells[place as usize][lane] = if erase { 0.0 } else { value };
                    }
                }
            };
            rows.clone().for_each(|(lane, row)| put(&mut cells, lane, row, false));
            let scale = -1.0 / (self.trees.len() as f64 * f64::from(self.average_path_length));
            scores.extend(paths.lengths(&cells)[..rows.len()].iter().map(|length| libm::exp2(length * scale) as f32));
            rows.for_each(|(lane, row)| put(&mut cells, lane, row, true));
            if first.is_multiple_of(64 * BLOCK) {
                watch(Progress::Share(first as f64 / data.rows() as f64));
            }
        }
        scores
    }

    /// Tells of each split on the row's paths: its column, and by how much it shortens the row's mean path. These add
    /// up to the gap between an average path and the row's own.
    pub fn path_contributions(&self, row: Row, mut tell: impl FnMut(usize, f32)) {
        for IsolationTree { nodes, depth } in &self.trees {
            let mut node = &nodes[0];
            for _ in 0..*depth {
                if node.is_leaf() {
                    break;
                }
                let column = self.columns[node.column as usize] as usize;
                let next = &nodes[node.next(row.get(column)) as usize];
                tell(column, (node.length - next.length) / self.trees.len() as f32);
                node = next;
            }
        }
    }
}

/// The mean depth of a row in a random tree of this many.
fn average_path_length(rows: u32) -> f32 {
    let others = f64::from(rows) - 1.0;
    match rows {
        0..=2 => others.max(0.0) as f32,
        _ => (2.0 * (libm::log(others) + std::f64::consts::EULER_GAMMA - others / (others + 1.0))) as f32,
    }
}

//! One tree of splits on bins.

use std::collections::BTreeMap;

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use super::binned::Binned;
use super::codec;
use super::rule::SplitRule;

/// No tree is deeper, which makes recursion safe.
pub(super) const MAX_DEPTH: u32 = 64;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Tree {
    /// The root first, and every node before its children.
    #[serde(rename = "nodes", with = "codec")]
    pub nodes: Vec<Node>,
    /// A leaf adds `width` numbers to the outputs from `first_output` on.
    #[serde(rename = "first_output")]
    pub first_output: u32,
    #[serde(rename = "width")]
    pub width: u32,
    /// The leaves' distinct values, one after another.
    #[serde(rename = "answers", with = "packed")]
    leaf_values: Vec<f32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Node {
    /// How many rows reached it in training: at least one.
    pub rows: u32,
    pub kind: NodeKind,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum NodeKind {
    Leaf {
        leaf_value: u32,
    },
    /// The right child follows the left.
    Split {
        column: u32,
        rule: SplitRule,
        left: u32,
    },
}

impl Node {
    pub fn leaf(rows: usize) -> Self {
        Self { rows: rows as u32, kind: NodeKind::Leaf { leaf_value: 0 } }
    }

    pub fn children(&self) -> Option<[usize; 2]> {
        match self.kind {
            NodeKind::Leaf { .. } => None,
            NodeKind::Split { left, .. } => Some([left as usize, left as usize + 1]),
        }
    }
}

/// The nodes that can be reached from the root, each before its left branch and that before its right.
pub(super) fn preorder(nodes: &[Node]) -> impl Iterator<Item = usize> {
    let mut waiting = vec![0];
    std::iter::from_fn(move || {
        let node = waiting.pop()?;
        waiting.extend(nodes[node].children().into_iter().flatten().rev());
        Some(node)
    })
}

impl Tree {
    /// A single leaf, still without a value.
    pub fn new(rows: usize, first_output: usize, width: usize) -> Self {
        let (first_output, width) = (first_output as u32, width as u32);
        Self { nodes: vec![Node::leaf(rows)], first_output, width, leaf_values: Vec::new() }
    }

    /// Turns a leaf into a split, and gives its two new leaves.
    pub fn split(&mut self, node: usize, column: u32, rule: SplitRule, left_rows: usize) -> [usize; 2] {
        let left = self.nodes.len();
        self.nodes.extend([left_rows, self.nodes[node].rows as usize - left_rows].map(Node::leaf));
        self.nodes[node].kind = NodeKind::Split { column, rule, left: left as u32 };
        [left, left + 1]
    }

    /// Finishes the tree. Leaves with equal values, as a forest's pure leaves are, share one copy.
    pub fn set_leaf_values<A: IntoIterator<Item = f64>>(&mut self, leaf_value_of: impl Fn(usize) -> A) {
        let mut known = BTreeMap::new();
        let mut bits = Vec::new();
        for node in preorder(&self.nodes).collect::<Vec<_>>() {
            if let NodeKind::Leaf { leaf_value } = &mut self.nodes[node].kind {
                bits.clear();
                bits.extend(leaf_value_of(node).into_iter().map(|value| (value as f32).to_bits()));
                *leaf_value = known.get(&bits).copied().unwrap_or(known.len() as u32);
                if *leaf_value as usize == known.len() {
                    self.leaf_values.extend(bits.iter().copied().map(f32::from_bits));
                    known.insert(bits.clone(), *leaf_value);
                }
            }
        }
        self.nodes.shrink_to_fit();
    }

    pub fn leaf_value(&self, leaf_value: u32) -> &[f32] {
        &self.leaf_values[leaf_value as usize * self.width as usize..][..self.width as usize]
    }

    /// Sends rising `rows` down from `node` together, and visits each leaf that some reach. One pass over a column
    /// for each split is much faster than a chain of unpredictable branches for each row.
    pub fn route(
        &self,
        node: usize,
        binned: &Binned,
        rows: &mut [u32],
        spare: &mut [u32],
        visit: &mut impl FnMut(usize, u32, &[u32]),
    ) {
        match &self.nodes[node].kind {
            _ if rows.is_empty() => {}
            NodeKind::Leaf { leaf_value } => visit(node, *leaf_value, rows),
            NodeKind::Split { column, rule, left } => {
                let lefts = binned.columns[*column as usize].partition(rule, rows, spare);
                let (left_rows, right_rows) = rows.split_at_mut(lefts);
                self.route(*left as usize, binned, left_rows, spare, visit);
                self.route(*left as usize + 1, binned, right_rows, spare, visit);
            }
        }
    }

    /// The average value of the training rows that reached a node.
    pub fn mean_leaf_value(&self, node: usize) -> Vec<f64> {
        let mut sums = vec![0.0; self.width as usize];
        let mut waiting = vec![node];
        while let Some(below) = waiting.pop() {
            let below = &self.nodes[below];
            waiting.extend(below.children().into_iter().flatten());
            if let NodeKind::Leaf { leaf_value } = below.kind {
                let share = f64::from(below.rows) / f64::from(self.nodes[node].rows);
                sums.iter_mut()
                    .zip(self.leaf_value(leaf_value))
                    .for_each(|(sum, &value)| *sum += share * f64::from(value));
            }
        }
        sums
    }

    /// Whether a loaded tree stays within its values, columns and outputs. Decoding has checked its shape.
    pub fn suits(&self, outputs: usize, is_valid_split: impl Fn(usize, &SplitRule) -> bool) -> bool {
        let leaf_values = self.leaf_values.len().checked_div(self.width as usize).unwrap_or(0);
        let is_valid = |node: &Node| match &node.kind {
            NodeKind::Leaf { leaf_value } => (*leaf_value as usize) < leaf_values,
            NodeKind::Split { column, rule, .. } => is_valid_split(*column as usize, rule),
        };
        u64::from(self.first_output) + u64::from(self.width) <= outputs as u64
            && self.leaf_values.iter().all(|value| value.is_finite())
            && preorder(&self.nodes).all(|node| is_valid(&self.nodes[node]))
    }
}

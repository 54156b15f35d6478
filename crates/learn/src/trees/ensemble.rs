//! Trees whose values add up to a prediction.

use kindling_recipe::Result;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use super::binned::Binned;
use super::binning::{Binning, MISSING};
use super::rule::SplitRule;
use super::tree::{NodeKind, Tree, preorder};
use crate::fitted::ensure_valid;
use crate::view::{self, LearnerView};
use crate::{ColumnKind, LinkFunction, Rows, SplitCondition, TreeOutline};

/// Rows are predicted in blocks whose bins and scores stay in the cache.
const BLOCK_ROWS: usize = 8192;

/// An output's score is its `base`, plus `scale` times the sum, or the average, of the trees' values for it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Ensemble {
    #[serde(rename = "binning")]
    pub binning: Binning,
    #[serde(rename = "trees")]
    pub trees: Vec<Tree>,
    #[serde(rename = "base")]
    pub base: Vec<f64>,
    #[serde(rename = "scale")]
    pub scale: f64,
    #[serde(rename = "averaged")]
    pub averaged: bool,
    #[serde(rename = "link")]
    pub link: LinkFunction,
}

impl Ensemble {
    /// Makes the model smaller and quicker to predict with.
    pub fn without_unused_bins(self) -> Self {
        let mut used = vec![false; self.binning.columns()];
        for tree in &self.trees {
            for node in preorder(&tree.nodes) {
                if let NodeKind::Split { column, .. } = tree.nodes[node].kind {
                    used[column as usize] = true;
                }
            }
        }
        Self { binning: self.binning.only(&used), ..self }
    }

    /// What one tree's value is multiplied by.
    pub fn scale_of_each(&self) -> f64 {
        self.scale / if self.averaged { self.trees.len().max(1) as f64 } else { 1.0 }
    }

    pub fn predict(&self, rows: Rows) -> Array2<f64> {
        let outputs = self.base.len();
        let mut sums = vec![0.0; rows.len() * outputs];
        let (mut order, mut spare) = (Vec::new(), vec![0; rows.len().min(BLOCK_ROWS)]);
        for (start, sums) in (0..rows.len()).step_by(BLOCK_ROWS).zip(sums.chunks_mut(BLOCK_ROWS * outputs)) {
            let binned = Binned::new(&self.binning, rows, start..start + sums.len() / outputs);
            for tree in &self.trees {
                order.clear();
                order.extend(0..binned.rows as u32);
                tree.route(0, &binned, &mut order, &mut spare, &mut |_, leaf_value, rows| {
                    let leaf_value = (tree.first_output as usize..).zip(tree.leaf_value(leaf_value));
                    for (output, &value) in leaf_value.filter(|&(_, &value)| value != 0.0) {
                        rows.iter().for_each(|&row| sums[row as usize * outputs + output] += f64::from(value));
                    }
                });
            }
        }
        sums.chunks_exact_mut(outputs).for_each(|sums| self.finish(sums, self.scale_of_each()));
        Array2::from_shape_vec((rows.len(), outputs), sums).expect("there is a sum for each row and output")
    }

    /// Turns one row's sums of values into its prediction.
    fn finish(&self, sums: &mut [f64], scale: f64) {
        sums.iter_mut().zip(&self.base).for_each(|(sum, base)| *sum = base + scale * *sum);
        self.link.apply(sums);
        if self.link == LinkFunction::Identity && sums.len() > 1 {
            // Shares that were rounded to `f32` do not quite add up to one.
            let total: f64 = sums.iter().sum();
            sums.iter_mut().for_each(|share| *share /= total);
        }
    }

    pub fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        ensure_valid(self.binning.suits(kinds) && self.base.len() == outputs)?;
        ensure_valid(self.base.iter().chain([&self.scale]).all(|value| value.is_finite()))?;
        let is_valid_split = |column: usize, rule: &SplitRule| {
            let has_bin = |bin: u8| usize::from(bin) <= self.binning.cuts(column).len();
            match (kinds.get(column), rule) {
                (Some(ColumnKind::Number), SplitRule::AtMost { bin, .. }) => has_bin(*bin),
                (Some(ColumnKind::Category { .. }), SplitRule::OneOf(set)) => set.to_vec().into_iter().all(has_bin),
                _ => false,
            }
        };
        ensure_valid(self.trees.iter().all(|tree| tree.suits(outputs, is_valid_split)))
    }

    pub fn view<'a>(&'a self, kinds: &'a [ColumnKind]) -> LearnerView<'a> {
        let trees = self.trees.iter().map(move |tree| view::TreeView {
            root: self.view_node(tree, 0, kinds),
            first_output: tree.first_output as usize,
        });
        LearnerView::Trees { trees: Box::new(trees), base: &self.base, scale: self.scale_of_each(), link: self.link }
    }

    fn view_node<'a>(&self, tree: &'a Tree, node: usize, kinds: &[ColumnKind]) -> view::NodeView<'a> {
        let (column, rule, left) = match &tree.nodes[node].kind {
            NodeKind::Leaf { leaf_value } => return view::NodeView::Leaf(tree.leaf_value(*leaf_value)),
            NodeKind::Split { column, rule, left } => (*column as usize, rule, *left as usize),
        };
        let question = match (rule, kinds[column]) {
            // A code without a bin goes the way of a missing cell.
            (SplitRule::OneOf(set), kind @ ColumnKind::Category { levels }) if set.contains(MISSING) => {
                let bins = self.binning.column(column, kind);
                let levels = (0..levels).filter(|&code| set.contains(bins.of(code as f32))).collect();
                SplitCondition::OneOf { column, levels, missing: true }
            }
            _ => self.question(column, rule),
        };
        view::NodeView::Split(question, Box::new([left, left + 1].map(|child| self.view_node(tree, child, kinds))))
    }

    /// The first tree, with what it would predict alone.
    pub fn tree_outline(&self, levels: usize) -> Option<TreeOutline> {
        Some(self.draw(self.trees.first()?, 0, levels))
    }

    fn draw(&self, tree: &Tree, node: usize, levels: usize) -> TreeOutline {
        let mut prediction = vec![0.0; self.base.len()];
        let own = prediction.iter_mut().skip(tree.first_output as usize);
        own.zip(tree.mean_leaf_value(node)).for_each(|(sum, mean)| *sum = mean);
        self.finish(&mut prediction, self.scale);
        let split = match &tree.nodes[node].kind {
            NodeKind::Split { column, rule, left } if levels > 0 => {
                let branches = [0, 1].map(|side| self.draw(tree, *left as usize + side, levels - 1));
                Some((self.question(*column as usize, rule), Box::new(branches)))
            }
            _ => None,
        };
        TreeOutline { rows: tree.nodes[node].rows as usize, prediction, split }
    }

    fn question(&self, column: usize, rule: &SplitRule) -> SplitCondition {
        let cut = |bin: u8| self.binning.cuts(column)[usize::from(bin) - 1];
        match *rule {
            SplitRule::AtMost { bin: MISSING, .. } => SplitCondition::Missing { column },
            SplitRule::AtMost { bin, missing } => SplitCondition::AtMost { column, threshold: cut(bin), missing },
            SplitRule::OneOf(ref set) => {
                let codes = set.to_vec().into_iter().filter(|&bin| bin != MISSING).map(|bin| cut(bin) as u32);
                match codes.collect::<Vec<_>>() {
                    levels if levels.is_empty() => SplitCondition::Missing { column },
                    levels => SplitCondition::OneOf { column, levels, missing: set.contains(MISSING) },
                }
            }
        }
    }
}

//! Grows one tree, always splitting the leaf that gains most.

use std::ops::Range;

use kindling_numeric::random::Random;
use kindling_recipe::learners::BoostedTreesSettings;
use rand::seq::SliceRandom;

use super::gradients::{GradStats, Gradients};
use super::histogram::{Histogram, Histograms};
use super::split::{Split, SplitFinder};
use crate::trees::binned::Binned;
use crate::trees::tree::Tree;

/// What stays the same from tree to tree, and the buffers that they share.
pub(super) struct TreeGrower<'a> {
    pub settings: &'a BoostedTreesSettings,
    /// Of the tree to grow next.
    pub gradients: Gradients,
    binned: &'a Binned,
    learning_rate: f64,
    max_delta_step: f64,
    finder: SplitFinder,
    histograms: Histograms<'a>,
    /// The spans that this tree may split on.
    sampled: Vec<u32>,
    /// Each leaf's rows are one stretch of these.
    rows: Vec<u32>,
    spare: Vec<u32>,
}

struct Leaf {
    node: usize,
    depth: u32,
    range: Range<usize>,
    sums: GradStats,
    split: Option<Split>,
    /// Kept while it may be split, if there is room.
    histogram: Option<Histogram>,
}

impl<'a> TreeGrower<'a> {
    pub fn new(
        binned: &'a Binned,
        settings: &'a BoostedTreesSettings,
        learning_rate: f64,
        min_leaf_rows: u32,
        max_delta_step: f64,
    ) -> Self {
        Self {
            settings,
            gradients: Gradients::default(),
            binned,
            learning_rate,
            max_delta_step,
            finder: SplitFinder {
                l1: settings.l1,
                l2: settings.l2,
                min_leaf_rows: min_leaf_rows as i32,
                units: [1.0; 2],
            },
            histograms: Histograms::new(binned),
            sampled: Vec::new(),
            rows: Vec::new(),
            spare: vec![0; binned.rows],
        }
    }

    /// Grows a tree on the rising `rows`, and adds its values to their scores.
    pub fn grow(&mut self, rows: &[u32], output: usize, scores: &mut [f32], random: &mut Random) -> Tree {
        self.finder.units = self.gradients.units;
        self.sample_columns(random);
        rows.clone_into(&mut self.rows);
        let mut tree = Tree::new(rows.len(), output, 1);
        let sums = rows.iter().map(|&row| self.gradients.of(row)).sum();
        let mut root = Leaf { node: 0, depth: 0, range: 0..rows.len(), sums, split: None, histogram: None };
        let histogram = self.histogram(&root);
        self.find_split(&mut root, histogram);

        let mut leaves = vec![root];
        while let Some((parent, split)) = take_best(&mut leaves) {
            let (mut children, histogram) = self.divide(&mut tree, parent, split);
            let is_last = leaves.len() + 2 == self.settings.leaves as usize;
            if !is_last && children.iter().any(|child| self.may_split(child)) {
                self.find_child_splits(&mut children, histogram);
            } else if let Some(histogram) = histogram {
                self.histograms.release(histogram);
            }
            leaves.extend(children);
            if is_last {
                break;
            }
        }

        let mut leaf_values = vec![0.0; tree.nodes.len()];
        for leaf in leaves {
            let leaf_value =
                self.learning_rate * self.finder.step(leaf.sums).clamp(-self.max_delta_step, self.max_delta_step);
            leaf_values[leaf.node] = leaf_value;
            self.rows[leaf.range].iter().for_each(|&row| scores[row as usize] += leaf_value as f32);
            leaf.histogram.into_iter().for_each(|histogram| self.histograms.release(histogram));
        }
        tree.set_leaf_values(|node| [leaf_values[node]]);
        tree
    }

    /// Adds a tree's values to the scores of rising `rows` that it was not grown on.
    pub fn apply(&mut self, tree: &Tree, rows: &[u32], scores: &mut [f32]) {
        rows.clone_into(&mut self.rows);
        tree.route(0, self.binned, &mut self.rows, &mut self.spare, &mut |_, leaf_value, rows| {
            let leaf_value = tree.leaf_value(leaf_value)[0];
            rows.iter().for_each(|&row| scores[row as usize] += leaf_value);
        });
    }

    fn sample_columns(&mut self, random: &mut Random) {
        let spans = self.histograms.spans.len();
        self.sampled = (0..spans as u32).collect();
        if self.settings.column_sample < 1.0 {
            self.sampled.shuffle(random);
            self.sampled.truncate(((spans as f64 * self.settings.column_sample).round() as usize).max(1));
            self.sampled.sort_unstable();
        }
    }

    fn may_split(&self, leaf: &Leaf) -> bool {
        leaf.depth < self.settings.max_depth && leaf.sums.rows() >= 2 * self.finder.min_leaf_rows
    }

    fn histogram(&mut self, leaf: &Leaf) -> Histogram {
        self.histograms.build(&self.rows[leaf.range.clone()], leaf.sums, &self.gradients)
    }

    /// Gives the two children, the one with fewer rows first, and the parent's histogram.
    fn divide(&mut self, tree: &mut Tree, parent: Leaf, split: Split) -> ([Leaf; 2], Option<Histogram>) {
        let Range { start, end } = parent.range;
        let column = &self.binned.columns[split.column as usize];
        let lefts = column.partition(&split.rule, &mut self.rows[start..end], &mut self.spare);
        let [left, right] = tree.split(parent.node, split.column, split.rule, lefts);
        let child =
            |node, range, sums| Leaf { node, depth: parent.depth + 1, range, sums, split: None, histogram: None };
        let mut children =
            [child(left, start..start + lefts, split.left), child(right, start + lefts..end, parent.sums - split.left)];
        children.sort_by_key(|child| child.sums.rows());
        (children, parent.histogram)
    }

    /// Only the smaller child's rows are added up: the larger's histogram is what that leaves of the parent's.
    fn find_child_splits(&mut self, [smaller, larger]: &mut [Leaf; 2], parent: Option<Histogram>) {
        let of_smaller = self.histogram(smaller);
        let of_larger = match parent {
            Some(mut parent) => {
                self.histograms.subtract(&mut parent, &of_smaller);
                parent
            }
            None => self.histogram(larger),
        };
        self.find_split(smaller, of_smaller);
        self.find_split(larger, of_larger);
    }

    fn find_split(&mut self, leaf: &mut Leaf, histogram: Histogram) {
        if self.may_split(leaf) {
            let spans = self.sampled.iter().map(|&span| &self.histograms.spans[span as usize]);
            leaf.split = self.finder.best_split(&histogram, leaf.sums, spans);
        }
        if leaf.split.is_some() && self.histograms.has_room() {
            leaf.histogram = Some(histogram);
        } else {
            self.histograms.release(histogram);
        }
    }
}

fn take_best(leaves: &mut Vec<Leaf>) -> Option<(Leaf, Split)> {
    let gains = leaves.iter().enumerate().filter_map(|(at, leaf)| Some((at, leaf.split.as_ref()?.gain)));
    let (best, _) = gains.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let mut leaf = leaves.swap_remove(best);
    leaf.split.take().map(|split| (leaf, split))
}

#[cfg(test)]
mod tests {
    use kindling_numeric::random::seeded;
    use rand::RngExt;

    use super::*;
    use crate::trees::binned::{Cells, Column};

    #[test]
    fn a_tree_is_the_same_with_or_without_histograms_to_subtract_from() {
        let mut random = seeded(1);
        let mut cells = || Cells::Dense((0..500).map(|_| random.random_range(0..20)).collect());
        let columns = [false, true, false].map(|is_category| Column { is_category, bins: 20, zero: 1, cells: cells() });
        let (binned, settings) = (Binned { rows: 500, columns: columns.into() }, BoostedTreesSettings::default());
        let mut grower = TreeGrower::new(&binned, &settings, 1.0, 3, 10.0);
        grower.gradients.set((0..500).map(|_| (random.random_range(-1.0..1.0), random.random())));
        let [none, some, all] = [0, 3, 100].map(|room| {
            grower.histograms.room = room;
            grower.grow(&Vec::from_iter(0..500), 0, &mut [0.0; 500], &mut random).nodes
        });
        assert!(none == all && some == all && all.len() == 2 * 31 - 1);
    }
}

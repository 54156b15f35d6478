//! Grows one tree, always splitting the leaf that gains most.

use std::ops::Range;

use kindling_recipe::learners::BoostedTreesSettings;
use rand::seq::SliceRandom;

use super::gradients::{Gradients, Sums};
use super::histogram::{Histogram, Histograms};
use super::split::{Judge, Split};
use crate::random::Random;
use crate::trees::binned::Binned;
use crate::trees::tree::Tree;

/// What stays the same from tree to tree, and the buffers that they share.
pub(super) struct Grower<'a> {
    pub settings: &'a BoostedTreesSettings,
    /// Of the tree to grow next.
    pub gradients: Gradients,
    binned: &'a Binned,
    learning_rate: f64,
    largest_step: f64,
    judge: Judge,
    histograms: Histograms<'a>,
    /// The spans that this tree may ask about.
    sampled: Vec<u32>,
    /// Each leaf's rows are one stretch of these.
    rows: Vec<u32>,
    spare: Vec<u32>,
}

struct Leaf {
    node: usize,
    depth: u32,
    stretch: Range<usize>,
    sums: Sums,
    split: Option<Split>,
    /// Kept while it may be split, if there is room.
    histogram: Option<Histogram>,
}

impl<'a> Grower<'a> {
    pub fn new(
        binned: &'a Binned,
        settings: &'a BoostedTreesSettings,
        learning_rate: f64,
        min_leaf_rows: u32,
        largest_step: f64,
    ) -> Self {
        Self {
            settings,
            gradients: Gradients::default(),
            binned,
            learning_rate,
            largest_step,
            judge: Judge { l1: settings.l1, l2: settings.l2, min_leaf_rows: min_leaf_rows as i32, units: [1.0; 2] },
            histograms: Histograms::new(binned),
            sampled: Vec::new(),
            rows: Vec::new(),
            spare: vec![0; binned.rows],
        }
    }

    /// Grows a tree on the rising `rows`, and adds its answers to their scores.
    pub fn grow(&mut self, rows: &[u32], output: usize, scores: &mut [f32], random: &mut Random) -> Tree {
        self.judge.units = self.gradients.units;
        self.sample_columns(random);
        rows.clone_into(&mut self.rows);
        let mut tree = Tree::new(rows.len(), output, 1);
        let sums = rows.iter().map(|&row| self.gradients.of(row)).sum();
        let mut root = Leaf { node: 0, depth: 0, stretch: 0..rows.len(), sums, split: None, histogram: None };
        let histogram = self.histogram(&root);
        self.examine(&mut root, histogram);

        let mut leaves = vec![root];
        while let Some((parent, split)) = take_best(&mut leaves) {
            let (mut children, histogram) = self.divide(&mut tree, parent, split);
            let is_last = leaves.len() + 2 == self.settings.leaves as usize;
            if !is_last && children.iter().any(|child| self.may_split(child)) {
                self.examine_children(&mut children, histogram);
            } else if let Some(histogram) = histogram {
                self.histograms.release(histogram);
            }
            leaves.extend(children);
            if is_last {
                break;
            }
        }

        let mut answers = vec![0.0; tree.nodes.len()];
        for leaf in leaves {
            let answer = self.learning_rate * self.judge.step(leaf.sums).clamp(-self.largest_step, self.largest_step);
            answers[leaf.node] = answer;
            self.rows[leaf.stretch].iter().for_each(|&row| scores[row as usize] += answer as f32);
            leaf.histogram.into_iter().for_each(|histogram| self.histograms.release(histogram));
        }
        tree.set_answers(|node| [answers[node]]);
        tree
    }

    /// Adds a tree's answers to the scores of rising `rows` that it was not grown on.
    pub fn apply(&mut self, tree: &Tree, rows: &[u32], scores: &mut [f32]) {
        rows.clone_into(&mut self.rows);
        tree.route(0, self.binned, &mut self.rows, &mut self.spare, &mut |_, answer, rows| {
            let answer = tree.answer(answer)[0];
            rows.iter().for_each(|&row| scores[row as usize] += answer);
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
        leaf.depth < self.settings.max_depth && leaf.sums.rows() >= 2 * self.judge.min_leaf_rows
    }

    fn histogram(&mut self, leaf: &Leaf) -> Histogram {
        self.histograms.build(&self.rows[leaf.stretch.clone()], leaf.sums, &self.gradients)
    }

    /// Gives the two children, the one with fewer rows first, and the parent's histogram.
    fn divide(&mut self, tree: &mut Tree, parent: Leaf, split: Split) -> ([Leaf; 2], Option<Histogram>) {
        let Range { start, end } = parent.stretch;
        let column = &self.binned.columns[split.column as usize];
        let lefts = column.partition(&split.rule, &mut self.rows[start..end], &mut self.spare);
        let [left, right] = tree.split(parent.node, split.column, split.rule, lefts);
        let child =
            |node, stretch, sums| Leaf { node, depth: parent.depth + 1, stretch, sums, split: None, histogram: None };
        let mut children =
            [child(left, start..start + lefts, split.left), child(right, start + lefts..end, parent.sums - split.left)];
        children.sort_by_key(|child| child.sums.rows());
        (children, parent.histogram)
    }

    /// Only the smaller child's rows are added up: the larger's histogram is what that leaves of the parent's.
    fn examine_children(&mut self, [smaller, larger]: &mut [Leaf; 2], parent: Option<Histogram>) {
        let of_smaller = self.histogram(smaller);
        let of_larger = match parent {
            Some(mut parent) => {
                self.histograms.subtract(&mut parent, &of_smaller);
                parent
            }
            None => self.histogram(larger),
        };
        self.examine(smaller, of_smaller);
        self.examine(larger, of_larger);
    }

    fn examine(&mut self, leaf: &mut Leaf, histogram: Histogram) {
        if self.may_split(leaf) {
            let spans = self.sampled.iter().map(|&span| &self.histograms.spans[span as usize]);
            leaf.split = self.judge.best_split(&histogram, leaf.sums, spans);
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
    use rand::RngExt;

    use super::*;
    use crate::random::seeded;
    use crate::trees::binned::{Cells, Column};

    #[test]
    fn a_tree_is_the_same_with_or_without_histograms_to_subtract_from() {
        let mut random = seeded(1);
        let mut cells = || Cells::Dense((0..500).map(|_| random.random_range(0..20)).collect());
        let columns = [false, true, false].map(|is_category| Column { is_category, bins: 20, zero: 1, cells: cells() });
        let (binned, settings) = (Binned { rows: 500, columns: columns.into() }, BoostedTreesSettings::default());
        let mut grower = Grower::new(&binned, &settings, 1.0, 3, 10.0);
        grower.gradients.set((0..500).map(|_| (random.random_range(-1.0..1.0), random.random())));
        let [none, some, all] = [0, 3, 100].map(|room| {
            grower.histograms.room = room;
            grower.grow(&Vec::from_iter(0..500), 0, &mut [0.0; 500], &mut random).nodes
        });
        assert!(none == all && some == all && all.len() == 2 * 31 - 1);
    }
}

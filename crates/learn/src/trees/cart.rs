//! Grows a classification or regression tree depth first (Breiman, Friedman, Olshen and Stone, 1984).

mod split;

use kindling_numeric::random::Random;
use kindling_recipe::learners::Impurity;
use kindling_recipe::{Result, bail};
use rand::RngExt;

use self::split::{Found, Splitter};
use super::Standardized;
use super::binned::{Binned, Cells};
use super::binning::Binning;
use super::by_row::ByRow;
use super::ensemble::Ensemble;
use super::rule::SplitRule;
use super::tree::{Node, Tree};
use crate::{DataSize, Dataset, LinkFunction};

/// Weights and amounts are multiples of one over this. Their sums are then exact, so the order of adding, dense or
/// sparse, cannot change a tree.
const GRID: f64 = (1 << 20) as f64;

/// One row's part in a node's sums: `amount` is its weight times its number, or just its weight for a class.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub weight: f64,
    pub amount: f64,
    pub output: u32,
}

/// The rows to grow trees from.
pub(super) struct TrainingSet {
    binning: Binning,
    pub binned: Binned,
    /// The varying columns that are not sparse, and the place of each column among them.
    by_row: ByRow,
    place_in_row: Vec<u32>,
    pub samples: Vec<Sample>,
    pub outputs: usize,
    /// Each row's number, to tell when a node is pure. Empty for classes.
    numbers: Vec<f64>,
    /// The columns worth splitting on.
    pub varying: Vec<u32>,
    by_entropy: bool,
    base: Vec<f64>,
    scale: f64,
}

#[derive(Clone, Copy)]
pub(super) struct GrowthLimits {
    pub max_depth: u32,
    pub min_leaf_rows: u32,
    /// How many columns to draw for each split.
    pub columns: usize,
}

/// A tree still without leaf values, and for each of its nodes what they are worked out from.
pub(super) struct GrownTree {
    pub tree: Tree,
    pub weights: Vec<f64>,
    /// The amounts of each output, node after node.
    pub amounts: Vec<f64>,
    /// By how much each split lowers the weighted impurity.
    pub gains: Vec<f64>,
}

impl GrownTree {
    pub fn amounts(&self, node: usize) -> &[f64] {
        &self.amounts[node * self.tree.width as usize..][..self.tree.width as usize]
    }
}

impl TrainingSet {
    pub fn new(data: &Dataset, impurity: Option<Impurity>, bins: u32, seed: u64) -> Result<Self> {
        match (impurity, data.classes()) {
            (Some(Impurity::Variance), Some(_)) => bail!("Variance is for numbers. For classes, use Gini or entropy."),
            (Some(other @ (Impurity::Gini | Impurity::Entropy)), None) => {
                bail!("{} is for classes. For numbers, use variance.", other.label())
            }
            _ => {}
        }
        let (numbers, base, scale) = if data.classes().is_some() {
            // One row's worth of the prior, so that no class of the data is ever called impossible.
            let doubt = 1.0 / (data.len() + 1) as f64;
            (Vec::new(), data.prior().iter().map(|share| doubt * share).collect(), 1.0 - doubt)
        } else {
            let Standardized { targets, mean, deviation } = Standardized::new(data);
            (targets, vec![mean], deviation)
        };
        let on_grid = |value: f64| (value * GRID).round() / GRID;
        let sample = |(row, weight): (usize, f64)| {
            let weight = on_grid(weight).max(1.0 / GRID);
            Sample {
                weight,
                amount: on_grid(weight * numbers.get(row).unwrap_or(&1.0)),
                output: data.label(row) as u32,
            }
        };
        let samples = data.relative_weights().into_iter().enumerate().map(sample).collect();
        let binning = Binning::fit(data, bins, seed);
        let binned = Binned::new(&binning, data.rows(), 0..data.len());
        let (varying, by_entropy) = (binned.varying(), impurity == Some(Impurity::Entropy));
        let (mut dense, mut place_in_row) = (Vec::new(), vec![0; binned.columns.len()]);
        for index in varying.iter().map(|&index| index as usize) {
            place_in_row[index] = dense.len() as u32;
            dense.extend(Some(&binned.columns[index]).filter(|column| matches!(column.cells, Cells::Dense(_))));
        }
        let by_row = ByRow::new(&dense, binned.rows);
        Ok(Self {
            binning,
            binned,
            by_row,
            place_in_row,
            samples,
            outputs: data.outputs(),
            numbers,
            varying,
            by_entropy,
            base,
            scale,
        })
    }

    /// The bytes needed while one tree with so many leaves is grown, and for that tree afterwards.
    pub fn memory(size: DataSize, leaves: u64) -> (u64, u64) {
        let growing = Binned::memory(size) + size.rows * 130 + size.outputs * 2200 + leaves * 32 * (2 + size.outputs);
        (growing, leaves * (2 * size_of::<Node>() as u64 + 2 * size.outputs))
    }

    /// The weighted impurity of all rows, in the unit of a split's gain.
    pub fn impurity(&self, root: &GrownTree) -> f64 {
        let (weight, amounts) = (root.weights[0], root.amounts(0).iter());
        if self.by_entropy {
            split::x_ln_x(weight) - amounts.map(|&amount| split::x_ln_x(amount)).sum::<f64>()
        } else {
            // Standardized numbers have a mean square of one, as a class's indicators do together.
            weight - amounts.map(|amount| amount * amount / weight).sum::<f64>()
        }
    }

    /// Grows a tree on the rising `rows`, with a sample for every row of the data. It reports the share that is done.
    pub fn grow(
        &self,
        mut rows: Vec<u32>,
        samples: &[Sample],
        limits: GrowthLimits,
        random: &mut Random,
        report: &mut dyn FnMut(f64),
    ) -> GrownTree {
        let tree = Tree::new(rows.len(), 0, self.outputs);
        let mut growth = TreeBuilder {
            training: self,
            samples,
            limits,
            random,
            report,
            splitter: Splitter::new(self, limits.min_leaf_rows),
            columns: self.varying.clone(),
            spare: vec![0; rows.len()],
            settled: 0,
            grown: GrownTree { tree, weights: vec![0.0], amounts: vec![0.0; self.outputs], gains: vec![0.0] },
        };
        growth.branch(0, &mut rows, 0, self.varying.len());
        growth.grown
    }

    pub fn into_ensemble(self, trees: Vec<Tree>) -> Ensemble {
        let Self { binning, base, scale, .. } = self;
        Ensemble { binning, trees, base, scale, averaged: true, link: LinkFunction::Identity }
    }

    fn is_pure(&self, rows: &[u32]) -> bool {
        let leaf_value = |row: u32| (self.samples[row as usize].output, self.numbers.get(row as usize));
        rows.iter().all(|&row| leaf_value(row) == leaf_value(rows[0]))
    }
}

struct TreeBuilder<'a> {
    training: &'a TrainingSet,
    samples: &'a [Sample],
    limits: GrowthLimits,
    random: &'a mut Random,
    report: &'a mut dyn FnMut(f64),
    splitter: Splitter<'a>,
    /// A node's live columns come first. One that cannot split a node cannot split its branches, and is moved behind.
    columns: Vec<u32>,
    spare: Vec<u32>,
    /// How many rows are in finished leaves.
    settled: usize,
    grown: GrownTree,
}

impl TreeBuilder<'_> {
    fn branch(&mut self, node: usize, rows: &mut [u32], depth: u32, mut live: usize) {
        let outputs = self.training.outputs;
        let (mut weight, amounts) = (0.0, &mut self.grown.amounts[node * outputs..]);
        for sample in rows.iter().map(|&row| self.samples[row as usize]) {
            weight += sample.weight;
            amounts[sample.output as usize] += sample.amount;
        }
        self.grown.weights[node] = weight;
        let may_split = depth < self.limits.max_depth
            && rows.len() >= 2 * self.limits.min_leaf_rows as usize
            && !self.training.is_pure(rows);
        let Some((column, rule)) = may_split.then(|| self.best_split(node, rows, &mut live)).flatten() else {
            self.settled += rows.len();
            return (self.report)(self.settled as f64 / self.spare.len() as f64);
        };
        self.grown.gains[node] = self.splitter.gain();
        let lefts = self.splitter.partition(column as usize, &rule, rows, &mut self.spare);
        let [left, right] = self.grown.tree.split(node, column, rule, lefts);
        self.grown.weights.resize(right + 1, 0.0);
        self.grown.gains.resize(right + 1, 0.0);
        self.grown.amounts.resize((right + 1) * outputs, 0.0);
        let (left_rows, right_rows) = rows.split_at_mut(lefts);
        self.branch(left, left_rows, depth + 1, live);
        self.branch(right, right_rows, depth + 1, live);
    }

    /// Draws as many columns as the limits allow, and more only while none of them can split the node.
    fn best_split(&mut self, node: usize, rows: &[u32], live: &mut usize) -> Option<(u32, SplitRule)> {
        self.splitter.enter(rows, self.samples, self.grown.weights[node], self.grown.amounts(node));
        let (mut best, mut next, mut drawn) = (None, 0, 0);
        while next < *live && (drawn < self.limits.columns || best.is_none()) {
            self.columns.swap(next, self.random.random_range(next as u32..*live as u32) as usize);
            let column = self.columns[next];
            drawn += 1;
            match self.splitter.search_column(column as usize, rows) {
                Found::Exhausted => {
                    *live -= 1;
                    self.columns.swap(next, *live);
                    continue;
                }
                Found::Better(rule) => best = Some((column, rule)),
                Found::NoBetter => {}
            }
            next += 1;
        }
        best
    }
}

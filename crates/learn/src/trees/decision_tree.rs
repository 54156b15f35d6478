//! One tree, cut back by cost-complexity pruning (Breiman et al., 1984), with each leaf's value pulled towards those
//! above it by an m-estimate (Cestnik and Bratko, 1991).

use kindling_numeric::random::{child_seed, seeded};
use kindling_recipe::Result;
use kindling_recipe::learners::DecisionTreeSettings;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::settings::Values;

use super::cart::{GrownTree, GrowthLimits, TrainingSet};
use super::tree::NodeKind;
use super::{Trees, validation_folds};
use crate::fitted::Fit;
use crate::{DataSize, Dataset};

/// The candidates, from the plainest tree to the most detailed.
const PRUNINGS: [f64; 17] =
    [1.0, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 5e-4, 2e-4, 1e-4, 5e-5, 2e-5, 1e-5, 1e-6, 0.0];
const SMOOTHINGS: [f64; 6] = [0.1, 1.0, 3.0, 10.0, 30.0, 100.0];
/// A more detailed tree must lower the validation error by this share to be preferred.
const MIN_PROGRESS: f64 = 0.002;

impl Fit for Trees<DecisionTreeSettings> {
    type Settings = DecisionTreeSettings;

    fn fit(data: &Dataset, settings: &Self::Settings, seed: u64, watch: Watcher) -> Result<Self> {
        let training = TrainingSet::new(data, settings.impurity, settings.bins, child_seed(seed, 0))?;
        let min_leaf_rows = min_leaf_rows(settings, data.len() as u64);
        let limits = GrowthLimits { max_depth: settings.max_depth, min_leaf_rows, columns: training.varying.len() };
        let prunings = settings.pruning.map_or(PRUNINGS.to_vec(), |given| vec![given]);
        let smoothings = settings.smoothing.map_or(SMOOTHINGS.to_vec(), |given| vec![given]);
        let is_settled = prunings.len() * smoothings.len() == 1;
        let folds = if is_settled { Vec::new() } else { validation_folds(data, child_seed(seed, 1)) };

        let (steps, mut step) = ((folds.len() + 1) as f64, 0.0);
        let mut grow = |rows| {
            let mut report = |share| watch(Progress::Share((step + share) / steps));
            let grown = training.grow(rows, &training.samples, limits, &mut seeded(child_seed(seed, 2)), &mut report);
            step += 1.0;
            grown
        };
        let mut errors = vec![vec![0.0; smoothings.len()]; prunings.len()];
        for (fitted, held_out) in folds {
            let grown = grow(fitted);
            let leaves: Vec<_> = prunings.iter().map(|&pruning| leaves(&training, &grown, pruning)).collect();
            let held_out = HeldOut::new(&training, &grown, held_out);
            for (at, &smoothing) in smoothings.iter().enumerate() {
                let leaf_values = leaf_values(&grown, smoothing);
                errors
                    .iter_mut()
                    .zip(&leaves)
                    .for_each(|(errors, leaves)| errors[at] += held_out.error(leaves, &leaf_values));
            }
        }
        let (pruning, smoothing) = simplest_of_the_best(&errors);
        let (pruning, smoothing) = (prunings[pruning], smoothings[smoothing]);

        let grown = grow((0..data.len() as u32).collect());
        let (leaves, leaf_values) = (leaves(&training, &grown, pruning), leaf_values(&grown, smoothing));
        let mut tree = grown.tree;
        leaves.iter().for_each(|&leaf| tree.nodes[leaf].kind = NodeKind::Leaf { leaf_value: 0 });
        tree.set_leaf_values(|node| leaf_values[node].iter().copied());

        let mut chosen = Values::new();
        chosen.extend(settings.pruning.is_none().then(|| ("pruning".into(), pruning.into())));
        chosen.extend(settings.smoothing.is_none().then(|| ("smoothing".into(), smoothing.into())));
        Ok(Self::new(training.into_ensemble(vec![tree]), chosen, Vec::new()))
    }

    fn memory(settings: &Self::Settings, size: DataSize) -> u64 {
        let (growing, tree) = TrainingSet::memory(size, 2 * size.rows / u64::from(min_leaf_rows(settings, size.rows)));
        growing + tree
    }
}

fn min_leaf_rows(settings: &DecisionTreeSettings, rows: u64) -> u32 {
    settings.min_leaf_rows.unwrap_or((rows.isqrt() as u32 / 30).max(1))
}

/// The places of a pruning and a smoothing.
fn simplest_of_the_best(errors: &[Vec<f64>]) -> (usize, usize) {
    let least = |errors: &[f64]| errors.iter().copied().fold(f64::INFINITY, f64::min);
    let best = least(&errors.concat());
    let pruning = errors.iter().position(|errors| least(errors) <= best + MIN_PROGRESS * best.abs()).unwrap_or(0);
    (pruning, errors[pruning].iter().position(|&error| error == least(&errors[pruning])).unwrap_or(0))
}

/// The leaves of the subtree with the most gain, if every split costs this share of the root's impurity.
fn leaves(training: &TrainingSet, grown: &GrownTree, pruning: f64) -> Vec<usize> {
    let (nodes, cost) = (&grown.tree.nodes, pruning * training.impurity(grown));
    let mut profits = vec![0.0; nodes.len()];
    for node in (0..nodes.len()).rev() {
        if let Some([left, right]) = nodes[node].children() {
            profits[node] = (grown.gains[node] - cost + profits[left] + profits[right]).max(0.0);
        }
    }
    let (mut leaves, mut waiting) = (Vec::new(), vec![0]);
    while let Some(node) = waiting.pop() {
        match nodes[node].children() {
            Some(children) if profits[node] > 0.0 => waiting.extend(children),
            _ => leaves.push(node),
        }
    }
    leaves
}

/// Each node's value, as if `smoothing` more rows had agreed with its parent's.
fn leaf_values(grown: &GrownTree, smoothing: f64) -> Vec<Vec<f64>> {
    let mut leaf_values = vec![Vec::new(); grown.weights.len()];
    leaf_values[0] = grown.amounts(0).iter().map(|amount| amount / grown.weights[0]).collect();
    for (parent, node) in grown.tree.nodes.iter().enumerate() {
        for child in node.children().into_iter().flatten() {
            let blend =
                |(amount, above): (&f64, &f64)| (amount + smoothing * above) / (grown.weights[child] + smoothing);
            leaf_values[child] = grown.amounts(child).iter().zip(&leaf_values[parent]).map(blend).collect();
        }
    }
    leaf_values
}

/// The sums, node by node, of the rows that a tree was not grown on.
struct HeldOut {
    weights: Vec<f64>,
    amounts: ndarray::Array2<f64>,
    /// The error of answering 0.
    squares: f64,
}

impl HeldOut {
    fn new(training: &TrainingSet, grown: &GrownTree, mut rows: Vec<u32>) -> Self {
        let nodes = &grown.tree.nodes;
        let (mut weights, mut squares) = (vec![0.0; nodes.len()], 0.0);
        let mut amounts = ndarray::Array2::zeros((nodes.len(), training.outputs));
        let mut spare = rows.clone();
        grown.tree.route(0, &training.binned, &mut rows, &mut spare, &mut |leaf, _, rows| {
            for sample in rows.iter().map(|&row| training.samples[row as usize]) {
                weights[leaf] += sample.weight;
                amounts[[leaf, sample.output as usize]] += sample.amount;
                squares += sample.amount * sample.amount / sample.weight;
            }
        });
        for node in (0..nodes.len()).rev() {
            for child in nodes[node].children().into_iter().flatten() {
                weights[node] += weights[child];
                (0..training.outputs).for_each(|output| amounts[[node, output]] += amounts[[child, output]]);
            }
        }
        Self { weights, amounts, squares }
    }

    /// The squared error, which for classes is the Brier score.
    fn error(&self, leaves: &[usize], leaf_values: &[Vec<f64>]) -> f64 {
        let change = |&leaf: &usize| {
            let outputs = leaf_values[leaf].iter().zip(self.amounts.row(leaf));
            outputs
                .map(|(leaf_value, amount)| leaf_value * (self.weights[leaf] * leaf_value - 2.0 * amount))
                .sum::<f64>()
        };
        self.squares + leaves.iter().map(change).sum::<f64>()
    }
}

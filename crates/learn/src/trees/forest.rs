//! Random forest (Breiman, 2001): the average of deep trees, each grown on its own draw of rows and columns.

use kindling_numeric::random::{Random, child_seed, seeded};
use kindling_recipe::Result;
use kindling_recipe::learners::{FeatureSubset, RandomForestSettings};
use kindling_recipe::progress::{Progress, Watcher, stop_requested};
use kindling_recipe::settings::Values;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::Trees;
use super::cart::{GrowthLimits, Sample, TrainingSet};
use crate::fitted::Fit;
use crate::{DataSize, Dataset};

impl Fit for Trees<RandomForestSettings> {
    type Settings = RandomForestSettings;

    fn fit(data: &Dataset, settings: &Self::Settings, seed: u64, watch: Watcher) -> Result<Self> {
        let training = TrainingSet::new(data, settings.impurity, settings.bins, child_seed(seed, 0))?;
        let usual = if data.classes().is_some() { FeatureSubset::Sqrt } else { FeatureSubset::Third };
        let limits = GrowthLimits {
            max_depth: settings.max_depth,
            min_leaf_rows: min_leaf_rows(settings, DataSize::of(data)),
            columns: subset_size(settings.feature_subset.unwrap_or(usual), training.varying.len()),
        };
        let mut trees = Vec::new();
        for done in 1..=settings.trees {
            let mut random = seeded(child_seed(seed, done.into()));
            let draws = draw_rows(settings, data.len() as u32, &mut random);
            let rows = (0..).zip(&draws).filter(|&(_, &times)| times > 0.0).map(|(row, _)| row).collect();
            let repeat = |(sample, times): (&Sample, &f64)| Sample {
                weight: sample.weight * times,
                amount: sample.amount * times,
                ..*sample
            };
            let samples: Vec<Sample> = training.samples.iter().zip(&draws).map(repeat).collect();
            let grown = training.grow(rows, &samples, limits, &mut random, &mut |_| {});
            let mut tree = grown.tree.clone();
            tree.set_leaf_values(|node| {
                let weight = grown.weights[node];
                grown.amounts(node).iter().map(move |amount| amount / weight)
            });
            trees.push(tree);
            watch(Progress::Share(f64::from(done) / f64::from(settings.trees)));
            if stop_requested() {
                break;
            }
        }
        Ok(Self::new(training.into_ensemble(trees), Values::new(), Vec::new()))
    }

    fn memory(settings: &Self::Settings, size: DataSize) -> u64 {
        // A bootstrap holds about two thirds of the rows. Classes come out pure long before each row has its own leaf.
        let share = settings.row_sample * if settings.bootstrap { 0.65 } else { 1.0 };
        let leaf_rows = min_leaf_rows(settings, size).max(if size.outputs > 1 { 2 } else { 1 });
        let leaves = (size.rows as f64 * share) as u64 / u64::from(leaf_rows);
        let (growing, tree) = TrainingSet::memory(size, leaves.min(1 << settings.max_depth.min(32)));
        growing + tree * u64::from(settings.trees)
    }
}

/// Left out, it grows with the data so that the model's size does not.
fn min_leaf_rows(settings: &RandomForestSettings, size: DataSize) -> u32 {
    let rows_for_each = if size.outputs > 1 { 40_000 } else { 8000 };
    settings.min_leaf_rows.unwrap_or((size.rows / rows_for_each).max(1) as u32)
}

fn subset_size(subset: FeatureSubset, columns: usize) -> usize {
    let columns = columns.max(1) as f64;
    let size = match subset {
        FeatureSubset::All => columns,
        FeatureSubset::Third => columns / 3.0,
        FeatureSubset::Sqrt => columns.sqrt(),
        FeatureSubset::Log2 => libm::log2(columns),
    };
    (size.ceil() as usize).max(1)
}

/// How many times each row is drawn.
fn draw_rows(settings: &RandomForestSettings, rows: u32, random: &mut Random) -> Vec<f64> {
    let draws = (f64::from(rows) * settings.row_sample).ceil() as usize;
    let mut times = vec![0.0; rows as usize];
    if settings.bootstrap {
        (0..draws).for_each(|_| times[random.random_range(0..rows) as usize] += 1.0);
    } else {
        times[..draws].fill(1.0);
        times.shuffle(random);
    }
    times
}

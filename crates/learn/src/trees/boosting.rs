//! Gradient-boosted trees (Friedman, 2001), grown leaf by leaf from histograms as in LightGBM (Ke et al., 2017).

mod booster;
mod gradients;
mod grow;
mod histogram;
mod objective;
mod split;
mod stopping;

use kindling_numeric::random::child_seed;
use kindling_recipe::Result;
use kindling_recipe::learners::BoostedTreesSettings;
use kindling_recipe::progress::{Progress, Watcher, stop_requested};
use kindling_recipe::settings::Values;

use self::booster::Booster;
use self::grow::TreeGrower;
use self::objective::Objective;
use super::binned::Binned;
use super::binning::Binning;
use super::tree::Node;
use super::{Trees, validation_folds};
use crate::fitted::Fit;
use crate::{DataSize, Dataset, RoundLoss};

/// From this many rows times outputs, small steps cost more time than they are worth.
const LARGE_DATA: usize = 100_000;

impl Fit for Trees<BoostedTreesSettings> {
    type Settings = BoostedTreesSettings;

    fn fit(data: &Dataset, settings: &Self::Settings, seed: u64, watch: Watcher) -> Result<Self> {
        let binning = Binning::fit(data, settings.bins, child_seed(seed, 0));
        let binned = Binned::new(&binning, data.rows(), 0..data.len());
        let objective = Objective::new(data);
        let small_steps = settings.trees.is_none() && data.len() * objective.trees_per_round() < LARGE_DATA;
        let learning_rate = settings.learning_rate.unwrap_or(if small_steps { 0.05 } else { 0.1 });
        let min_leaf_rows = settings.min_leaf_rows.unwrap_or((data.len() as u32 / 30).clamp(2, 20));
        let mut grower = TreeGrower::new(&binned, settings, learning_rate, min_leaf_rows, objective.max_delta_step());

        let (mut chosen, mut history, mut done) = (Values::new(), Vec::new(), 0.0);
        let rounds = settings.trees.unwrap_or_else(|| {
            let folds = validation_folds(data, child_seed(seed, 1));
            let search = stopping::search(&objective, &mut grower, folds, child_seed(seed, 2), watch);
            chosen.insert("trees".into(), search.rounds.into());
            if settings.learning_rate.is_none() {
                chosen.insert("learning_rate".into(), learning_rate.into());
            }
            (history, done) = (search.history, search.share);
            search.rounds
        });

        let mut booster = Booster::new(&objective, (0..data.len() as u32).collect(), Vec::new(), child_seed(seed, 3));
        let mut trees = Vec::new();
        for round in 1..=rounds {
            trees.extend(booster.round(&mut grower));
            if settings.trees.is_some() {
                let training = objective.reported(booster.training_loss());
                history.push(RoundLoss { training, validation: None });
                watch(Progress::Round { round, training, validation: None });
                if stop_requested() {
                    break;
                }
            }
            watch(Progress::Share(1.0 - (1.0 - done) * f64::from(rounds - round) / f64::from(rounds)));
        }
        Ok(Self::new(objective.ensemble(binning, trees), chosen, history))
    }

    fn memory(settings: &Self::Settings, size: DataSize) -> u64 {
        let per_round = if size.outputs > 2 { size.outputs } else { 1 };
        // How many rounds a search will settle on is unknown; a few hundred is usual.
        let trees = per_round * u64::from(settings.trees.unwrap_or(500));
        let leaves = u64::from(settings.leaves).min(size.rows);
        let model = trees * leaves * 2 * size_of::<Node>() as u64;
        Binned::memory(size) + histogram::memory(size, leaves) + size.rows * (100 + 8 * per_round) + model
    }
}

//! Permutation importance (Breiman, 2001): how much worse the model does when a column's cells are swapped at random.

use kindling_numeric::metrics::{auc, rmse};
use kindling_numeric::random::Random;
use kindling_recipe::Result;
use kindling_recipe::model::ImageInputs;
use kindling_recipe::options::Budget;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::report::{Bars, Block, Figure, Images, Scale};
use kindling_table::Column;
use kindling_task_common::evaluate::{GroundTruth, TrueValues};
use ndarray::ArrayView2;

use super::{Explainer, Permutation};
use crate::association::strongest;
use crate::selection::Loss;
use crate::work;

const MAX_BARS: usize = 12;
/// Of more columns than this, only those that go most with the target are tried.
const MAX_COLUMNS: usize = 100;
/// Each try passes every column through the pipeline, so a very wide table gets fewer tries.
const MAX_COLUMNS_PASSED: usize = 250_000;
/// A picture is tried in square patches, at most this many to a side.
const MAX_PATCHES: usize = 14;
const ROWS: std::ops::RangeInclusive<usize> = 100..=2000;
const MAX_REPEATS: usize = 5;

pub(super) struct Importance {
    /// The columns that were tried, those that matter most first.
    pub ranking: Vec<String>,
    pub bars: Block,
    pub picture: Option<Block>,
}

pub(super) fn measure(explainer: &Explainer, random: &mut Random, watch: Watcher) -> Result<Importance> {
    let problem = explainer.problem;
    let limit = (MAX_COLUMNS_PASSED / problem.sources.len()).clamp(MAX_BARS, MAX_COLUMNS);
    let groups: Vec<(String, Vec<String>)> = match &problem.columns.picture {
        Some(picture) => patches(picture),
        None => strongest(problem, limit).iter().map(|one| (one.name().into(), vec![one.name().into()])).collect(),
    };
    let predictions = if problem.options.budget == Budget::Quick { 10_000.0 } else { 30_000.0 };
    let affordable = f64::min(predictions, 4e7 / work::shape_of(problem).cells) as usize / groups.len().max(1);
    let places = explainer.sample(affordable.clamp(*ROWS.start(), *ROWS.end()));
    let repeats = (affordable.min(*ROWS.end()) / places.len().max(1)).clamp(1, MAX_REPEATS);
    let places: Vec<u32> = places.into_iter().flat_map(|place| std::iter::repeat_n(place, repeats)).collect();

    let (probe, answers) = (explainer.probe(&places)?, problem.scored.answers.take(&places));
    let intact = probe.predict(Permutation::default())?;
    let mut losses = Vec::new();
    for (turn, (_, names)) in groups.iter().enumerate() {
        let columns: Vec<&Column> = names.iter().filter_map(|name| problem.scored.table.column(name).ok()).collect();
        let swapped = probe.predict_changes(
            &intact,
            Permutation { columns: &columns, donors: &explainer.donors(places.len(), random) },
        )?;
        losses.push((score(&answers, intact.view()) - score(&answers, swapped.view())).max(0.0));
        watch(Progress::Share(0.8 * turn as f64 / groups.len() as f64));
    }

    let mut order: Vec<usize> = (0..groups.len()).collect();
    order.sort_by(|&a, &b| losses[b].total_cmp(&losses[a]));
    let bars = order.iter().take(MAX_BARS).map(|&group| (groups[group].0.clone(), losses[group])).collect();
    let what = if problem.columns.picture.is_some() { "that part of the picture" } else { "the column" };
    let (effect, scale) = match &answers.truth {
        TrueValues::Numbers(_) => ("How much the error (RMSE) grows", Scale::Linear),
        _ if is_ranked(&answers) => ("AUC lost", Scale::Linear),
        _ => ("Probability that the right class loses", Scale::Share),
    };
    let caption = format!("{effect} when {what} is shuffled.");
    Ok(Importance {
        ranking: order.iter().flat_map(|&group| groups[group].1.clone()).collect(),
        bars: Block::new("What matters most", caption, Figure::Bars(Bars { bars, scale })),
        picture: problem.columns.picture.as_ref().map(|picture| heat(picture, &losses)),
    })
}

/// Whether there are two classes, with enough rows of each for a steady AUC.
fn is_ranked(answers: &GroundTruth) -> bool {
    answers.outputs() == 2 && answers.counts().iter().all(|&rows| rows >= 5)
}

/// Higher is better.
fn score(answers: &GroundTruth, predictions: ArrayView2<f64>) -> f64 {
    match &answers.truth {
        TrueValues::Numbers(actual) => -rmse(actual, &predictions.column(0).to_vec(), answers.weights()).unwrap_or(0.0),
        TrueValues::Classes { labels, .. } if is_ranked(answers) => {
            auc(labels, predictions, answers.weights()).unwrap_or(0.5)
        }
        TrueValues::Classes { .. } => Loss::outcomes(answers, predictions).iter().sum::<f64>() / answers.len() as f64,
    }
}

/// The pixels along a patch's side, and the patches along the picture's.
fn grid(picture: &ImageInputs) -> (usize, usize) {
    let size = picture.side.div_ceil(MAX_PATCHES);
    (size, picture.side.div_ceil(size))
}

fn patch_of(picture: &ImageInputs, pixel: usize) -> usize {
    let (size, across) = grid(picture);
    pixel / picture.side / size * across + pixel % picture.side / size
}

fn patches(picture: &ImageInputs) -> Vec<(String, Vec<String>)> {
    let (size, across) = grid(picture);
    let name = |patch: usize| format!("{} down, {} across", patch / across * size + 1, patch % across * size + 1);
    let mut patches: Vec<_> = (0..across * across).map(|patch| (name(patch), Vec::new())).collect();
    for (pixel, column) in picture.columns.iter().enumerate() {
        patches[patch_of(picture, pixel)].1.push(column.clone());
    }
    patches
}

fn heat(picture: &ImageInputs, losses: &[f64]) -> Block {
    let largest = losses.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let pixels =
        (0..picture.columns.len()).map(|pixel| (255.0 * losses[patch_of(picture, pixel)] / largest) as u8).collect();
    let images = Images { side: picture.side, images: vec![("All classes".into(), pixels)] };
    Block::new("Where it looks", "The more ink, the more the model relies on that spot.", Figure::Images(images))
}

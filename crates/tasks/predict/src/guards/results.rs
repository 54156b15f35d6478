//! Guards on how the models did.

use kindling_numeric::metrics::{Confusion, Ranking};
use kindling_recipe::Result;
use kindling_recipe::report::{Action, Block, Remedy, Warning};
use kindling_recipe::words::{number, percent, quoted, rounded};
use kindling_task_common::evaluate::{Classes, Metric, TrueValues};
use ndarray::ArrayView2;

use super::data::RARE;
use super::{retrain, retrain_with};
use crate::evaluation::Evaluation;
use crate::predictor::Predictor;
use crate::problem::Problem;

/// A class is outnumbered if the largest has this many times its rows, and neglected below this recall.
const IMBALANCE_RATIO: usize = 2;
const MIN_RECALL: f64 = 0.6;
/// Another threshold must raise F1 by this much.
const MIN_F1_GAIN: f64 = 0.03;
/// How much better on its own rows a model may be, in accuracy and in R².
const LARGEST_GAPS: [(Metric, f64); 2] = [(Metric::Accuracy, 0.15), (Metric::R2, 0.25)];

fn let_it_choose(problem: &Problem) -> Option<Remedy> {
    retrain(problem, "Let Kindling choose the model", |recipe| recipe.models.clear())
        .filter(|_| !problem.is_automatic())
}

pub(crate) fn no_better_than_baseline(problem: &Problem) -> Warning {
    let message = format!(
        "On unseen rows, any lead over guessing {} could be luck. More rows, or other columns, may help.",
        quoted(&problem.recipe.target)
    );
    Warning::new("no_better_than_baseline", "Do not rely on this model.", message).with_remedy(let_it_choose(problem))
}

/// Automatic mode has chosen on unseen rows already, and a forest memorises its rows by design and to no harm.
pub(crate) fn overfitting(problem: &Problem, winner: &Evaluation) -> Option<Warning> {
    let remedy = let_it_choose(problem).filter(|_| !winner.candidate.tags().interpolates)?;
    LARGEST_GAPS.into_iter().find_map(|(metric, largest)| {
        let unseen = winner.validated.as_ref()?.scores.value(metric)?;
        let folds: Vec<f64> = winner.trials().filter_map(|trial| trial.training.value(metric)).collect();
        let seen = folds.iter().sum::<f64>() / folds.len() as f64;
        let message = format!(
            "{} is {} on the rows that it learnt from, but {} on new ones. A simpler model may do better.",
            metric.label(),
            metric.show(seen),
            metric.show(unseen)
        );
        (seen - unseen > largest).then(|| {
            Warning::new("overfitting", "It has memorised its rows.", message).with_remedy(Some(remedy.clone()))
        })
    })
}

pub(crate) fn drift(problem: &Problem, model: &Predictor) -> Result<Option<(Warning, Block)>> {
    if !problem.has_test_table() {
        return Ok(None);
    }
    let (inputs, _) = model.read_inputs(&problem.scored.table)?;
    Ok(model.drift(&inputs, "The test table")?.map(|(warning, block)| (Warning { remedy: None, ..warning }, block)))
}

/// One for each learner that failed.
pub(crate) fn failures(evaluations: &[Evaluation]) -> Vec<Warning> {
    let mut warnings: Vec<Warning> = Vec::new();
    for (evaluation, error) in evaluations.iter().filter_map(|evaluation| Some((evaluation, evaluation.failure()?))) {
        let (label, settings) = (evaluation.candidate.label(), evaluation.candidate.describe());
        let title = format!("{label} failed.");
        let settings = if settings.is_empty() { settings } else { format!(" ({settings})") };
        if warnings.iter().all(|known| known.title != title) {
            warnings.push(Warning::new("model_failed", title, format!("{label}{settings} is left out. {error}")));
        }
    }
    warnings
}

pub(crate) fn imbalance(problem: &Problem, predictions: ArrayView2<f64>) -> Option<Warning> {
    let (answers, options) = (&problem.scored.answers, &problem.options);
    let TrueValues::Classes { classes, labels } = &answers.truth else { return None };
    if options.class_weights || options.threshold.is_some() {
        return None;
    }
    let scores =
        Confusion::new(labels, &classes.decide(predictions), classes.names.len(), answers.weights()).by_class();
    let (sizes, scored_sizes) = (problem.all.answers.counts(), answers.counts());
    let largest = *sizes.iter().max()?;
    let outnumbered =
        (0..sizes.len()).filter(|&class| scored_sizes[class] >= RARE && IMBALANCE_RATIO * sizes[class] <= largest);
    let recalls = outnumbered.filter_map(|class| Some((class, scores[class].recall?)));
    let (class, recall) = recalls.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, recall)| *recall < MIN_RECALL)?;

    let name = quoted(&classes.names[class]);
    let ranking = Ranking::of_class(labels, predictions, class as u32, answers.weights());
    let (advice, remedy) = match better_threshold(classes, &ranking, scores[class].f1?) {
        Some(threshold) => {
            let remedy = Remedy {
                label: format!("Use threshold {}", number(threshold)),
                action: Action::UseThreshold(threshold),
            };
            ("a lower threshold would catch more of it, with more false alarms", Some(remedy))
        }
        None => (
            "counting every class equally would catch more of it, with more false alarms",
            retrain_with(problem, "Balance the classes and retrain", "class_weights", true),
        ),
    };
    let message = format!(
        "{name} is only {} of the rows, and {advice}.",
        percent(sizes[class] as f64 / problem.all.len() as f64)
    );
    Some(
        Warning::new("imbalance", format!("It misses {} of {name}.", percent(1.0 - recall)), message)
            .with_remedy(remedy),
    )
}

fn better_threshold(classes: &Classes, ranking: &Ranking, f1: f64) -> Option<f64> {
    classes.binary()?;
    let (best, best_f1) = ranking.best_f1()?;
    // Rounded down, so that the rows at the best point itself are still caught.
    let threshold = rounded(best.threshold * 0.98, 2).min(rounded(best.threshold * 0.9999, 5));
    (threshold > 0.0 && threshold < 0.5 && best_f1 > f1 + MIN_F1_GAIN).then_some(threshold)
}

//! Known answers against predictions: the scores, and the blocks that show them.

mod answers;
mod class_blocks;
mod number_blocks;
mod scores;

pub use answers::{Classes, GroundTruth, TrueValues, pick};
pub use kindling_recipe::Metric;
use kindling_recipe::report::{Block, Figure, Report, Section, Stat};
use kindling_recipe::words::{number, plural, rounded};
use ndarray::ArrayView2;
pub use scores::{Estimate, MetricScores};

/// A report on predictions, which have a row for each answer and a column for each class (or one for a number).
pub fn evaluate(answers: &GroundTruth, predictions: ArrayView2<f64>) -> Report {
    let scores = MetricScores::of(answers, predictions);
    let mut blocks = vec![stats(&scores, answers, "How the predictions compare with the answers in the file.")];
    blocks.extend(main_chart(answers, &[("This model", predictions)]));
    blocks.extend(details(answers, predictions));
    Report {
        verdict: verdict("The model", &scores, answers.len()),
        detail: format!("Scored on the {} with a known answer.", plural(answers.len(), "row")),
        metrics: scores.to_json(),
        warnings: Vec::new(),
        sections: vec![section("Scores", blocks)],
    }
}

/// "The model is right for 81 of 100 rows".
pub fn verdict(subject: &str, scores: &MetricScores, rows: usize) -> String {
    match (scores.value(Metric::Accuracy), scores.value(Metric::Mae)) {
        (Some(accuracy), _) => {
            let scale = Denominator::new(accuracy, rows);
            format!("{subject} is right for {} of {} rows", scale.count(accuracy), number(scale.0))
        }
        (None, Some(error)) => format!("{subject} is off by {} on average", number(error)),
        (None, None) => format!("{subject} could not be scored"),
    }
}

/// The number of rows in "81 of 100".
#[derive(Clone, Copy)]
pub struct Denominator(f64);

impl Denominator {
    /// Large enough that a model with mistakes is not right for all of them, but no finer than the scored rows.
    pub fn new(share: f64, scored: usize) -> Self {
        let fits = |rows: &f64| share == 1.0 || (share * rows).round() < *rows;
        Self([100.0, 1e3, 1e4].into_iter().find(fits).unwrap_or(f64::MAX).min(scored.max(100) as f64))
    }

    pub fn count(self, share: f64) -> String {
        number((share * self.0).round())
    }
}

pub fn stats(scores: &MetricScores, answers: &GroundTruth, caption: &str) -> Block {
    let stat = |(metric, estimate): (Metric, Estimate)| {
        let range = |[low, high]: [f64; 2]| format!(" Likely between {} and {}.", metric.show(low), metric.show(high));
        let help = metric.help(answers.positive_class()) + &estimate.interval.map(range).unwrap_or_default();
        Stat::new(metric.label(), metric.show(estimate.value), help)
    };
    Block::new("Scores", caption, Figure::Stats(scores.iter().map(stat).collect())).wide()
}

/// The ROC curves of the named models, or the first one's predictions against the answers.
pub fn main_chart(answers: &GroundTruth, models: &[(&str, ArrayView2<f64>)]) -> Option<Block> {
    match &answers.truth {
        TrueValues::Classes { classes, labels } => class_blocks::roc(classes, labels, answers.weights(), models),
        TrueValues::Numbers(actual) => Some(number_blocks::against_actual(actual, models.first()?.1)),
    }
}

pub fn details(answers: &GroundTruth, predictions: ArrayView2<f64>) -> Vec<Block> {
    match &answers.truth {
        TrueValues::Classes { classes, labels } => {
            class_blocks::details(classes, labels, answers.weights(), predictions)
        }
        TrueValues::Numbers(actual) => number_blocks::residuals(actual, predictions),
    }
}

/// A tab whose drawn numbers have no more digits than a chart can use.
pub fn section(title: &str, mut blocks: Vec<Block>) -> Section {
    for block in &mut blocks {
        let numbers: Vec<&mut f64> = match &mut block.figure {
            Figure::Plot(plot) => plot.series.iter_mut().flat_map(|series| series.points.as_flattened_mut()).collect(),
            Figure::Bars(bars) => bars.bars.iter_mut().map(|(_, length)| length).collect(),
            Figure::Histogram(histogram) => histogram.edges.iter_mut().collect(),
            Figure::Matrix(matrix) => matrix.values.iter_mut().flatten().flatten().collect(),
            Figure::Threshold(curve) => {
                let points = curve.points.iter_mut();
                let points = points.flat_map(|at| [&mut at.threshold, &mut at.caught, &mut at.false_alarms]);
                points.chain([&mut curve.best, &mut curve.positives, &mut curve.negatives]).collect()
            }
            _ => Vec::new(),
        };
        numbers.into_iter().for_each(|number| *number = rounded(*number, 7));
    }
    Section { title: title.into(), blocks }
}

/// At most `limit` places below `len`, evenly spread.
pub fn evenly_spaced(len: usize, limit: usize) -> impl Iterator<Item = usize> + Clone {
    let taken = len.min(limit) as u64;
    (0..taken).map(move |step| ((2 * step + 1) * len as u64 / (2 * taken)) as usize)
}

use kindling_numeric::metrics::{self, ClassScores, Confusion, Ranking, Weights};
use kindling_recipe::report::{
    Axis, Block, Figure, Heading, Mark, Matrix, Plot, Scale, Series, TextRow, TextTable, ThresholdCurve, Tone,
};
use kindling_recipe::words::{number, quoted};
use ndarray::ArrayView2;

use super::{Classes, Metric};

const CURVE_POINTS: usize = 200;
const MAX_CURVES: usize = 10;
const LARGEST_MATRIX: usize = 30;

/// The classes that get a curve: the positive one of two, or the commonest of many.
fn rankings<'a>(
    classes: &'a Classes,
    labels: &[u32],
    weights: Weights,
    probabilities: ArrayView2<f64>,
) -> Vec<(&'a str, Ranking)> {
    let drawn = classes.binary().map_or_else(|| commonest(classes, labels, MAX_CURVES), |positive| vec![positive]);
    let rank = |class: usize| (&*classes.names[class], Ranking::of_class(labels, probabilities, class as u32, weights));
    drawn.into_iter().map(rank).filter(|(_, ranking)| ranking.auc().is_some()).collect()
}

fn commonest(classes: &Classes, labels: &[u32], limit: usize) -> Vec<usize> {
    let mut counts = vec![0; classes.names.len()];
    labels.iter().for_each(|&label| counts[label as usize] += 1);
    let mut order: Vec<usize> = (0..counts.len()).collect();
    order.sort_by_key(|&class| std::cmp::Reverse(counts[class]));
    order.truncate(limit);
    order.sort_unstable();
    order
}

fn curves(rankings: &[(&str, Ranking)], points: fn(&Ranking) -> Vec<[f64; 2]>) -> Vec<Series> {
    let limit = CURVE_POINTS / rankings.len().clamp(1, 3);
    rankings.iter().map(|(name, ranking)| Series::new(*name, Mark::Line, points(&ranking.thinned(limit)))).collect()
}

fn shares(x: &str, y: &str, series: Vec<Series>) -> Figure {
    Figure::Plot(Plot { x: Axis::new(x, Scale::Share), y: Axis::new(y, Scale::Share), series })
}

fn diagonal(name: &str) -> Series {
    Series::new(name, Mark::Guide, [[0.0, 0.0], [1.0, 1.0]])
}

fn subject(classes: &Classes) -> String {
    classes.binary().map_or("each class".into(), |positive| quoted(&classes.names[positive]))
}

/// With two classes, a curve for each model. With more, a curve for each class, of the first model.
pub(super) fn roc(
    classes: &Classes,
    labels: &[u32],
    weights: Weights,
    models: &[(&str, ArrayView2<f64>)],
) -> Option<Block> {
    let rank = |probabilities| rankings(classes, labels, weights, probabilities);
    let drawn = match classes.binary() {
        Some(_) => models.iter().filter_map(|&(name, model)| Some((name, rank(model).pop()?.1))).collect(),
        None => rank(models.first()?.1),
    };
    drawn.first()?;
    let mut series = curves(&drawn, Ranking::roc);
    series.push(diagonal("Guessing"));
    let caption = format!("Rows of {} caught, against false alarms. Nearer the top left is better.", subject(classes));
    Some(Block::new("ROC curve", caption, shares("False alarms", "Caught", series)))
}

pub(super) fn details(classes: &Classes, labels: &[u32], weights: Weights, predictions: ArrayView2<f64>) -> Vec<Block> {
    let confusion = Confusion::new(labels, &classes.decide(predictions), classes.names.len(), weights);
    let rankings = rankings(classes, labels, weights, predictions);
    let mut blocks = vec![matrix(classes, labels, &confusion), by_class(classes, &confusion)];
    if let Some((_, first)) = rankings.first() {
        blocks.extend(threshold(classes, first));
        blocks.extend([precision_recall(classes, &rankings), lift(classes, &rankings)]);
    }
    blocks.push(calibration(classes, labels, weights, predictions));
    blocks
}

fn matrix(classes: &Classes, labels: &[u32], confusion: &Confusion) -> Block {
    let shown = commonest(classes, labels, LARGEST_MATRIX);
    let names: Vec<String> = shown.iter().map(|&class| classes.names[class].clone()).collect();
    let row = |&actual: &usize| shown.iter().map(|&guess| Some(confusion.counts()[(actual, guess)])).collect();
    let matrix = Matrix {
        row_title: "Actual".into(),
        column_title: "Predicted".into(),
        rows: names.clone(),
        columns: names,
        values: shown.iter().map(row).collect(),
        signed: false,
    };
    let which = if shown.len() < classes.names.len() { "of the commonest classes" } else { "class" };
    let caption = format!("What each {which} was taken for. Right answers lie on the diagonal.");
    Block { wide: shown.len() > 6, ..Block::new("Confusion matrix", caption, Figure::Matrix(matrix)) }
}

fn by_class(classes: &Classes, confusion: &Confusion) -> Block {
    let row = |name: &str, scores: ClassScores| {
        let share = |value: Option<f64>| value.map_or("–".into(), |value| Metric::Recall.show(value));
        let f1 = scores.f1.map_or("–".into(), |f1| Metric::F1.show(f1));
        let rates = [scores.precision, scores.recall, scores.false_positive_rate].map(share);
        TextRow::from([name.into(), number(scores.support)].into_iter().chain(rates).chain([f1]).collect::<Vec<_>>())
    };
    let mut rows: Vec<_> = classes.names.iter().zip(confusion.by_class()).map(|(name, one)| row(name, one)).collect();
    rows.push(TextRow { tone: Tone::Muted, ..row("Weighted average", confusion.weighted()) });
    let headings = vec![
        Heading::text("Class"),
        Heading::number("Rows", "How many scored rows really are of this class."),
        Heading::number("Precision", "When it names this class, how often that is right."),
        Heading::number("Recall", "How many of this class's rows it finds."),
        Heading::number("False alarms", "The false-positive rate: how many other rows it takes for this class."),
        Heading::number("F1", "Precision and recall in one number: 1 is perfect."),
    ];
    let table = Figure::Table(TextTable { headings, rows });
    Block { wide: classes.names.len() > 6, ..Block::new("Class by class", "Each class against the rest.", table) }
}

fn threshold(classes: &Classes, ranking: &Ranking) -> Option<Block> {
    let positive = classes.binary()?;
    // Round values, finer towards the ends, where a rare class has its best.
    let best = ranking.best_f1()?.0.threshold;
    let thousandths = (1..1000).filter(|n| n % 10 == 0 || !(10..990).contains(n));
    let mut thresholds: Vec<f64> = thousandths.map(|n| f64::from(n) / 1000.0).chain([best]).collect();
    thresholds.sort_by(f64::total_cmp);
    thresholds.dedup();
    let curve = ThresholdCurve {
        positive: classes.names[positive].clone(),
        negative: classes.names[1 - positive].clone(),
        positives: ranking.positives(),
        negatives: ranking.negatives(),
        points: thresholds.into_iter().map(|threshold| ranking.at(threshold)).collect(),
        best,
    };
    let caption = format!("How likely {} must be to become the answer. Lower catches more of them.", subject(classes));
    Some(Block::new("Threshold", caption, Figure::Threshold(curve)))
}

fn precision_recall(classes: &Classes, rankings: &[(&str, Ranking)]) -> Block {
    let areas = rankings.iter().filter_map(|(_, ranking)| ranking.average_precision());
    let area = areas.sum::<f64>() / rankings.len() as f64;
    let mut series = curves(rankings, Ranking::precision_recall);
    if let [(_, ranking)] = rankings {
        let share = ranking.positives() / (ranking.positives() + ranking.negatives());
        series.push(Series::new("Guessing", Mark::Guide, [[0.0, share], [1.0, share]]));
    }
    let which = if rankings.len() == 1 { "area under the curve" } else { "average area" };
    let caption = format!("How precision falls as more of {} is caught. The {which} is {area:.3}.", subject(classes));
    Block::new("Precision and recall", caption, shares("Recall", "Precision", series))
}

fn lift(classes: &Classes, rankings: &[(&str, Ranking)]) -> Block {
    let mut series = curves(rankings, Ranking::lift);
    series.push(Series::new("Guessing", Mark::Guide, [[0.0, 1.0], [1.0, 1.0]]));
    let (x, y) = (Axis::new("Rows taken, likeliest first", Scale::Share), Axis::new("Lift", Scale::Linear));
    let caption = format!("How many times more of {} the likeliest rows hold than random rows.", subject(classes));
    Block::new("Lift", caption, Figure::Plot(Plot { x, y, series }))
}

/// With many classes, of the answer that is given.
fn calibration(classes: &Classes, labels: &[u32], weights: Weights, predictions: ArrayView2<f64>) -> Block {
    let claims = match classes.binary() {
        Some(positive) => vec![positive as u32; labels.len()],
        None => classes.decide(predictions),
    };
    let rows =
        claims.iter().enumerate().map(|(row, &claim)| (predictions[(row, claim as usize)], labels[row] == claim));
    let bins = metrics::calibration(rows, weights, (labels.len() / 40).clamp(4, 10));
    let points = || bins.iter().map(|bin| [bin.predicted, bin.observed]);
    let mark = if bins.len() > 1 { Mark::Line } else { Mark::Dots };
    let series = vec![Series::new("The model", mark, points()), diagonal("Perfect")];
    let caption = "On the diagonal, what it calls 70% likely comes true 70% of the time.";
    Block::new("Calibration", caption, shares("Predicted probability", "Came true", series))
}

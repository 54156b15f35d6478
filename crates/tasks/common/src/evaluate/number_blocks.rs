use kindling_recipe::report::{Axis, Block, Figure, Histogram, Mark, Plot, Scale, Series};
use ndarray::ArrayView2;

use super::evenly_spaced;

const MAX_DOTS: usize = 2000;
const ERROR_LABEL: &str = "Actual minus predicted";

/// Dots, with a guide across their width.
fn scatter(labels: [&str; 2], xs: &[f64], ys: &[f64], perfect: fn(f64) -> f64) -> Figure {
    let dots = Series::new("Rows", Mark::Dots, evenly_spaced(xs.len(), MAX_DOTS).map(|row| [xs[row], ys[row]]));
    let across = dots.points.iter().map(|[x, _]| *x);
    let ends = [across.clone().fold(f64::INFINITY, f64::min), across.fold(f64::NEG_INFINITY, f64::max)];
    let guide = Series::new("Perfect", Mark::Guide, ends.map(|x| [x, perfect(x)]));
    let [x, y] = labels.map(|label| Axis::new(label, Scale::Linear));
    Figure::Plot(Plot { x, y, series: vec![dots, guide] })
}

pub(super) fn against_actual(actual: &[f64], predictions: ArrayView2<f64>) -> Block {
    let figure = scatter(["Actual", "Predicted"], actual, &predictions.column(0).to_vec(), |x| x);
    Block::new("Predicted against actual", "Each dot is a row. The nearer the line, the better.", figure)
}

pub(super) fn residuals(actual: &[f64], predictions: ArrayView2<f64>) -> Vec<Block> {
    let predicted = predictions.column(0).to_vec();
    let errors: Vec<f64> = actual.iter().zip(&predicted).map(|(actual, predicted)| actual - predicted).collect();
    let figure = scatter(["Predicted", ERROR_LABEL], &predicted, &errors, |_| 0.0);
    let caption = "An even band is healthy. A curve or a funnel shows where the model is weak.";
    [Block::new("Residuals", caption, figure)].into_iter().chain(histogram(errors)).collect()
}

fn histogram(mut errors: Vec<f64>) -> Option<Block> {
    errors.sort_by(f64::total_cmp);
    // A few wild errors would squeeze all the others into one bar, so they join the outer bars.
    let tail = errors.len() / 200;
    let (low, high) = (*errors.get(tail)?, errors[errors.len() - 1 - tail]);
    let bins = errors.len().isqrt().clamp(5, 40);
    let width = Some((high - low) / bins as f64).filter(|width| width.is_normal())?;
    let mut counts = vec![0.0; bins];
    errors.iter().for_each(|error| counts[(((error - low) / width) as usize).min(bins - 1)] += 1.0);
    let edges = (0..=bins).map(|edge| low + edge as f64 * width).collect();
    let histogram = Histogram { x: Axis::new(ERROR_LABEL, Scale::Linear), edges, counts, ..Histogram::default() };
    let caption = "How often each error occurs. Right of 0, the prediction was too low.";
    Some(Block::new("Spread of the errors", caption, Figure::Histogram(histogram)))
}

//! One column: its statistics, its histogram and its commonest values.

use std::cmp::Reverse;

use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Axis, Bars, Block, Figure, Heading, Histogram, Scale, Stat, TextTable};
use kindling_recipe::words::{self, percent, plural};

use super::{LONGEST_LABEL, axis, is_measured};
use crate::Column;
use crate::statistics::{Bins, Moments, label_counts, present, quantile};
use crate::view::{cut_short, value_text};

const TOP_VALUES: usize = 15;

pub(super) fn blocks(column: &Column) -> Vec<Block> {
    let mut values = if is_measured(column) { present(column) } else { word_counts(column) };
    values.sort_unstable_by(f64::total_cmp);
    let (distinct, top) = if is_measured(column) { top_numbers(column.kind(), &values) } else { top_labels(column) };

    let (count, missing) = (column.len() - column.missing(), column.missing());
    let missing_help = format!("{} of the rows have no value.", percent(missing as f64 / column.len().max(1) as f64));
    let mut stats = vec![
        stat("Count", words::count(count), "Rows that have a value."),
        stat("Missing", words::count(missing), &missing_help),
        stat("Distinct", words::count(distinct), "How many different values there are."),
    ];
    let mut figures = Vec::new();
    if let Some(moments) = Moments::of(&values) {
        stats.extend(shape(column.kind(), &values, &moments));
        figures.extend(histogram(column, &values, &moments));
        figures.extend(is_measured(column).then(|| quantiles(column.kind(), &values)));
    }
    if distinct < count || column.kind() == ColumnType::Category && count > 0 {
        let share = top.iter().map(|(_, rows)| rows).sum::<f64>() / count as f64;
        let caption = match top.len() {
            shown if shown < distinct => format!("These {shown} hold {} of the rows with a value.", percent(share)),
            _ => "How many rows have each value.".into(),
        };
        figures.push(Block::new("Commonest values", caption, Figure::Bars(Bars { bars: top, scale: Scale::Linear })));
    }
    let caption = format!("{}, {}.", column.kind().label(), plural(column.len(), "row"));
    [Block::new(column.name(), caption, Figure::Stats(stats)).wide()].into_iter().chain(figures).collect()
}

fn stat(label: &str, value: String, help: &str) -> Stat {
    Stat { label: label.into(), value, help: help.into() }
}

/// Empty unless the column is text.
fn word_counts(column: &Column) -> Vec<f64> {
    let rows = if column.kind() == ColumnType::Text { column.len() } else { 0 };
    (0..rows).filter_map(|row| Some(column.text(row)?.split_whitespace().count() as f64)).collect()
}

/// How many distinct values there are, and the commonest with their counts.
type Top = (usize, Vec<(String, f64)>);

fn top_numbers(kind: ColumnType, sorted: &[f64]) -> Top {
    let mut runs: Vec<_> = sorted.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| Reverse(run.len()));
    (runs.len(), runs.iter().take(TOP_VALUES).map(|run| (value_text(kind, run[0]), run.len() as f64)).collect())
}

fn top_labels(column: &Column) -> Top {
    let counts = label_counts(column);
    let top = counts.iter().take(TOP_VALUES).map(|(label, count)| (cut_short(label, LONGEST_LABEL), *count as f64));
    (counts.len(), top.collect())
}

fn shape(kind: ColumnType, sorted: &[f64], moments: &Moments) -> Vec<Stat> {
    let (lowest, highest) = (sorted[0], sorted[sorted.len() - 1]);
    match kind {
        ColumnType::Date => vec![
            stat("Earliest", value_text(kind, lowest), "The first date."),
            stat("Latest", value_text(kind, highest), "The last date."),
        ],
        ColumnType::Number => {
            // Sums of powers leave a trace where the true answer is zero.
            let rounded = |value: f64| (value * 1e9).round() / 1e9;
            let measures = [
                ("Mean", Some(moments.mean), "The average."),
                ("Median", Some(quantile(sorted, 0.5)), "Half of the values are below this."),
                ("Deviation", moments.deviation, "The standard deviation: how far values tend to be from the mean."),
                (
                    "Skewness",
                    moments.skewness.map(rounded),
                    "Above 0, a long tail of high values; below 0, of low ones.",
                ),
                ("Kurtosis", moments.kurtosis.map(rounded), "Above 0, more extreme values than a bell curve has."),
            ];
            measures
                .into_iter()
                .filter_map(|(label, value, help)| Some(stat(label, words::number(value?), help)))
                .collect()
        }
        _ => vec![stat("Words", words::number(moments.mean), "The average number of words in a text.")],
    }
}

fn quantiles(kind: ColumnType, sorted: &[f64]) -> Block {
    let places = [
        ("Lowest", 0.0),
        ("1%", 0.01),
        ("5%", 0.05),
        ("25%", 0.25),
        ("50% (median)", 0.5),
        ("75%", 0.75),
        ("95%", 0.95),
        ("99%", 0.99),
        ("Highest", 1.0),
    ];
    let value = |share: f64| match kind {
        // A date that occurs, rather than a moment between two days.
        ColumnType::Date => sorted[(share * (sorted.len() - 1) as f64).round() as usize],
        _ => quantile(sorted, share),
    };
    let rows = places.map(|(label, share)| vec![label.into(), value_text(kind, value(share))].into()).into();
    let headings = vec![Heading::text("Share of rows"), Heading::number("Value", "")];
    Block::new(
        "Quantiles",
        "Each share of the rows is at or below its value.",
        Figure::Table(TextTable { headings, rows }),
    )
}

fn histogram(column: &Column, sorted: &[f64], moments: &Moments) -> Option<Block> {
    let most = (2.0 * (sorted.len() as f64).sqrt()) as usize;
    let bins = Bins::of(sorted, column.kind(), most.clamp(12, 50))?;
    // Whole numbers stand in the middle of their bars.
    let edges: Vec<_> = bins.edges.iter().map(|edge| edge - bins.grain.unwrap_or(0.0) / 2.0).collect();
    let density = density(sorted, moments, &edges).unwrap_or_default();
    let (title, x) = match is_measured(column) {
        true => ("Histogram", axis(column)),
        false => ("Length of the texts", Axis::new("Words", Scale::Linear)),
    };
    let curve = if density.is_empty() { "" } else { " The curve is their smoothed density." };
    let counts = bins.counts.iter().map(|&count| count as f64).collect();
    let figure = Figure::Histogram(Histogram { x, edges, counts, density, threshold: None });
    Some(Block::new(title, format!("How many rows fall in each range.{curve}"), figure))
}

/// A Gaussian kernel estimate with Silverman's (1986) bandwidth, but no narrower than half a bar. `None` for a column
/// with so few values that a curve between them would mislead.
fn density(sorted: &[f64], moments: &Moments, edges: &[f64]) -> Option<Vec<[f64; 2]>> {
    const POINTS: usize = 200;
    sorted.chunk_by(|a, b| a == b).nth(12)?;
    let (start, bar) = (edges[0], edges[1] - edges[0]);
    let step = (edges[edges.len() - 1] - start) / POINTS as f64;
    let spread = moments.deviation?.min((quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 1.34);
    let bandwidth = (0.9 * spread * libm::pow(sorted.len() as f64, -0.2)).max(bar / 2.0);

    let mut weights = [0.0; POINTS + 1];
    sorted.iter().for_each(|value| weights[(((value - start) / step).round() as usize).min(POINTS)] += 1.0);
    let kernel: [f64; POINTS + 1] = std::array::from_fn(|distance| {
        let z = distance as f64 * step / bandwidth;
        libm::exp(-0.5 * z * z) * (bar / bandwidth) / std::f64::consts::TAU.sqrt()
    });
    let height = |at: usize| weights.iter().enumerate().map(|(from, weight)| weight * kernel[at.abs_diff(from)]).sum();
    let curve: Vec<_> = (0..=POINTS).map(|at| [start + at as f64 * step, height(at)]).collect();
    curve.as_flattened().iter().all(|value| value.is_finite()).then_some(curve)
}

//! Partial dependence (Friedman, 2001): the average prediction if every row had one value in a column.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use kindling_features::cells::fingerprint;
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Axis, Bars, Block, Figure, Mark, Plot, Scale, Series};
use kindling_recipe::words::quoted;
use kindling_table::Column;
use kindling_task_common::evaluate::evenly_spaced;

use super::{Explainer, Permutation, cell_text};

const MAX_COLUMNS: usize = 4;
const MAX_NUMBERS: usize = 20;
const MAX_LEVELS: usize = 10;
const MAX_CLASSES: usize = 6;
const ROWS: usize = 100;

pub(super) fn blocks(explainer: &Explainer, top: &[&Column]) -> Result<Vec<Block>> {
    let columns = top.iter().filter(|column| column.kind() != ColumnType::Text);
    columns.take(MAX_COLUMNS).filter_map(|column| block(explainer, column).transpose()).collect()
}

fn block(explainer: &Explainer, column: &Column) -> Result<Option<Block>> {
    let problem = explainer.problem;
    let rows = evenly_spaced(problem.scored.len(), 5000).map(|place| problem.scored.rows[place]);
    let rows: Vec<u32> = rows.filter(|&row| !column.is_missing(row as usize)).collect();
    let is_ordered = matches!(column.kind(), ColumnType::Number | ColumnType::Date);
    let grid = if is_ordered { quantiles(column, rows) } else { commonest(column, rows) };
    if grid.len() < 2 {
        return Ok(None);
    }
    let sample = explainer.sample(ROWS);
    let places: Vec<u32> = sample.iter().flat_map(|&place| std::iter::repeat_n(place, grid.len())).collect();
    let predictions =
        explainer.probe(&places)?.predict(Permutation { columns: &[column], donors: &grid.repeat(sample.len()) })?;
    let average = |step: usize, output: usize| {
        predictions.column(output).iter().skip(step).step_by(grid.len()).sum::<f64>() / sample.len() as f64
    };

    let answers = &problem.all.answers;
    let (outputs, what, scale) = match answers.classes() {
        None => (vec![(0, &problem.recipe.target)], quoted(&problem.recipe.target), Scale::Linear),
        Some(classes) => {
            let (sizes, mut shown) = (answers.counts(), classes.names.iter().enumerate().collect::<Vec<_>>());
            shown.retain(|(class, _)| classes.binary().is_none_or(|positive| positive == *class));
            shown.sort_by_key(|(class, _)| Reverse(sizes[*class]));
            shown.truncate(MAX_CLASSES);
            let whose = if let [(_, only)] = shown[..] { quoted(only) } else { "each class".into() };
            (shown, format!("probability of {whose}"), Scale::Share)
        }
    };
    let labels = || grid.iter().map(|&row| cell_text(column, row));
    let figure = match outputs[..] {
        [(output, _)] if !is_ordered => Figure::Bars(Bars {
            bars: labels().zip(0..).map(|(label, step)| (label, average(step, output))).collect(),
            scale,
        }),
        _ => {
            let (x_scale, mark) = match column.kind() {
                ColumnType::Number => (Scale::Linear, Mark::Line),
                ColumnType::Date => (Scale::Time, Mark::Line),
                _ => (Scale::Labels(labels().collect()), Mark::Dots),
            };
            let x = |step: usize| if is_ordered { column.number(grid[step] as usize) } else { step as f64 };
            let series = outputs.iter().map(|&(output, name)| {
                Series::new(name, mark, (0..grid.len()).map(|step| [x(step), average(step, output)]))
            });
            let y = Axis::new(if scale == Scale::Share { "Probability" } else { &problem.recipe.target }, scale);
            Figure::Plot(Plot { x: Axis::new(column.name(), x_scale), y, series: series.collect() })
        }
    };
    let caption = format!("The average predicted {what} if only this column changed.");
    Ok(Some(Block::new(format!("The effect of {}", quoted(column.name())), caption, figure)))
}

/// Rows that hold evenly spread values, rising. A value that fills most rows must not crowd out the others.
fn quantiles(column: &Column, mut rows: Vec<u32>) -> Vec<u32> {
    let value = |row: &u32| column.number(*row as usize);
    rows.sort_by(|a, b| value(a).total_cmp(&value(b)));
    let most_alike = rows.len().div_ceil(MAX_NUMBERS);
    let levelled: Vec<u32> =
        rows.chunk_by(|a, b| value(a) == value(b)).flat_map(|alike| alike.iter().take(most_alike)).copied().collect();
    let mut grid: Vec<u32> = evenly_spaced(levelled.len(), MAX_NUMBERS).map(|turn| levelled[turn]).collect();
    grid.dedup_by_key(|row| value(row));
    grid
}

/// A row for each of the commonest values.
fn commonest(column: &Column, rows: Vec<u32>) -> Vec<u32> {
    let mut values: BTreeMap<u64, (u32, usize)> = BTreeMap::new();
    rows.into_iter().for_each(|row| values.entry(fingerprint(column, row as usize)).or_insert((row, 0)).1 += 1);
    let mut values: Vec<_> = values.into_values().collect();
    values.sort_by_key(|&(_, count)| Reverse(count));
    values.into_iter().take(MAX_LEVELS).map(|(row, _)| row).collect()
}

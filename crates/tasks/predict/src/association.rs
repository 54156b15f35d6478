//! A quick shortlist of the columns of a very wide table.

use std::cmp::Reverse;

use kindling_recipe::read::ColumnType;
use kindling_table::Column;
use kindling_task_common::evaluate::TrueValues;

use super::labelled::LabelledRows;
use super::problem::{Problem, SeedUse};
use super::sums::{centred, dot, square};

const SAMPLE_ROWS: usize = 2000;
/// Of sparse columns, only this many of the fullest are looked at.
const MAX_EXAMINED: usize = 2000;

/// All the columns that are learnt from, or the `limit` that go most with the target.
pub(super) fn strongest(problem: &Problem, limit: usize) -> Vec<&Column> {
    let mut columns: Vec<&Column> = problem.source_columns().collect();
    if columns.len() <= limit {
        return columns;
    }
    columns.sort_by_key(|column| Reverse(column.nonzeros().map_or(usize::MAX, |cells| cells.rows.len())));
    let sample = problem.all.clone().sample(SAMPLE_ROWS, problem.seed(SeedUse::Sample));
    let dense = columns.partition_point(|column| column.nonzeros().is_none());
    let examined = columns.into_iter().take(dense + MAX_EXAMINED);
    let mut ranked: Vec<(&Column, f64)> = examined.map(|column| (column, association(column, &sample))).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranked.into_iter().take(limit).map(|(column, _)| column).collect()
}

/// The share of a number column's variance that the target explains. Other columns are given the benefit of the doubt.
fn association(column: &Column, sample: &LabelledRows) -> f64 {
    if column.kind() != ColumnType::Number {
        return 0.1;
    }
    let cells = centred(sample.rows.iter().map(|&row| column.number(row as usize)));
    let explained = match &sample.answers.truth {
        TrueValues::Numbers(numbers) => {
            let targets = centred(numbers.iter().copied());
            square(dot(&cells, &targets)) / dot(&targets, &targets)
        }
        TrueValues::Classes { labels, .. } => {
            let mut sums = vec![0.0; sample.answers.outputs()];
            labels.iter().zip(&cells).for_each(|(&label, cell)| sums[label as usize] += cell);
            sums.into_iter().zip(sample.answers.counts()).map(|(sum, rows)| square(sum) / rows.max(1) as f64).sum()
        }
    };
    Some(explained / dot(&cells, &cells)).filter(|share| share.is_finite()).unwrap_or(0.0)
}

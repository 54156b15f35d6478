//! How strongly the columns of numbers move together. Each pair is measured on the rows that have both.

use kindling_recipe::explore::Correlation;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Block, Figure, Heading, Matrix, TextTable};
use kindling_recipe::{Result, ensure, words};

use super::{sample, sample_words};
use crate::statistics::{Moments, present, range};
use crate::{Column, Table};

const MAX_COLUMNS: usize = 40;
const MAX_ROWS: usize = 100_000;
const STRONGEST: usize = 10;

pub(super) fn blocks(table: &Table, method: Correlation) -> Result<Vec<Block>> {
    let mut varying = table.columns().iter().filter(|column| varies(column));
    let columns: Vec<_> = varying.by_ref().take(MAX_COLUMNS).collect();
    ensure!(
        columns.len() >= 2,
        "Correlations need two columns of numbers that vary, and this table has {}. Compare two columns instead.",
        if columns.is_empty() { "none" } else { "one" }
    );
    let rows = sample(&(0..table.rows() as u32).collect::<Vec<_>>(), MAX_ROWS);
    let prepared: Vec<_> = columns.iter().map(|column| Prepared::new(column, &rows, method)).collect();

    let mut values = vec![vec![None; columns.len()]; columns.len()];
    let mut pairs = Vec::new();
    for a in 0..columns.len() {
        values[a][a] = Some(1.0);
        for b in a + 1..columns.len() {
            if let Some((strength, count)) = prepared[a].against(&prepared[b]) {
                (values[a][b], values[b][a]) = (Some(strength), Some(strength));
                pairs.push((columns[a].name(), columns[b].name(), strength, count));
            }
        }
    }

    let mut caption = "1 means that two columns rise together, -1 that one falls as the other rises.".to_owned();
    if varying.next().is_some() {
        caption += &format!(" Only the first {MAX_COLUMNS} columns of numbers that vary are shown.");
    }
    if rows.len() < table.rows() {
        caption += &format!(" {} are used.", sample_words(rows.len(), table.rows()));
    }
    let names: Vec<_> = columns.iter().map(|column| column.name().to_owned()).collect();
    let matrix = Matrix { rows: names.clone(), columns: names, values, signed: true, ..Matrix::default() };
    let title = if method == Correlation::Pearson { "Pearson correlation" } else { "Spearman correlation" };
    Ok(vec![Block::new(title, caption, Figure::Matrix(matrix)).wide(), strongest(pairs)])
}

/// Pearson's, on these rows.
pub(super) fn between(x: &Column, y: &Column, rows: &[u32]) -> Option<f64> {
    let [x, y] = [x, y].map(|column| Prepared::new(column, rows, Correlation::Pearson));
    Some(x.against(&y)?.0)
}

fn varies(column: &Column) -> bool {
    // A column of zeros is told at once: a sparse table may have a hundred thousand.
    column.kind() == ColumnType::Number
        && column.nonzeros().is_none_or(|nonzeros| !nonzeros.rows.is_empty())
        && range(&present(column)).is_some_and(|(low, high)| low < high)
}

fn strongest(mut pairs: Vec<(&str, &str, f64, usize)>) -> Block {
    pairs.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
    let rows = pairs
        .iter()
        .take(STRONGEST)
        .map(|&(a, b, strength, count)| vec![a.into(), b.into(), format!("{strength:.3}"), words::count(count)].into());
    let headings = vec![
        Heading::text("Column"),
        Heading::text("With"),
        Heading::number("Correlation", "From -1 to 1."),
        Heading::number("Rows", "The rows used: those that have both values."),
    ];
    let caption = "Columns that move together need not be cause and effect.";
    Block::new("Strongest pairs", caption, Figure::Table(TextTable { headings, rows: rows.collect() })).wide()
}

struct Prepared {
    /// Ranks for Spearman's; for Pearson's, scaled so that products cannot overflow. NaN is missing.
    values: Vec<f64>,
    /// For Spearman's, the places that have a value, by rising value.
    order: Option<Vec<u32>>,
}

impl Prepared {
    fn new(column: &Column, rows: &[u32], method: Correlation) -> Self {
        let values: Vec<_> = rows.iter().map(|&row| column.number(row as usize)).collect();
        let mut order: Vec<_> = (0..values.len() as u32).filter(|&place| !values[place as usize].is_nan()).collect();
        if method == Correlation::Spearman {
            order.sort_unstable_by(|&a, &b| values[a as usize].total_cmp(&values[b as usize]));
            return Self { values: ranks(&values, &order), order: Some(order) };
        }
        let present: Vec<_> = order.iter().map(|&place| values[place as usize]).collect();
        let (mean, deviation) = Moments::of(&present).map_or((0.0, None), |moments| (moments.mean, moments.deviation));
        let unit = deviation.filter(|&deviation| deviation > 0.0).unwrap_or(1.0);
        Self { values: values.iter().map(|value| (value - mean) / unit).collect(), order: None }
    }

    /// The correlation, and how many rows it is from.
    fn against(&self, other: &Self) -> Option<(f64, usize)> {
        let (mine, others) = (self.reranked(other), other.reranked(self));
        pearson(mine.as_ref().unwrap_or(&self.values), others.as_ref().unwrap_or(&other.values))
    }

    /// Ranks among the rows that the other column has too, if it lacks any.
    fn reranked(&self, other: &Self) -> Option<Vec<f64>> {
        let order = self.order.as_ref().filter(|_| other.order.as_ref().map(Vec::len) != Some(self.values.len()))?;
        let shared: Vec<_> = order.iter().copied().filter(|&place| !other.values[place as usize].is_nan()).collect();
        Some(ranks(&self.values, &shared))
    }
}

/// Equal values share their mean rank. Places that are not in `order` get NaN.
fn ranks(values: &[f64], order: &[u32]) -> Vec<f64> {
    let (mut ranks, mut below) = (vec![f64::NAN; values.len()], 0.0);
    for equals in order.chunk_by(|&a, &b| values[a as usize] == values[b as usize]) {
        equals.iter().for_each(|&place| ranks[place as usize] = below + equals.len() as f64 / 2.0);
        below += equals.len() as f64;
    }
    ranks
}

fn pearson(x: &[f64], y: &[f64]) -> Option<(f64, usize)> {
    let mut pairs = x.iter().zip(y).filter(|(x, y)| !x.is_nan() && !y.is_nan()).peekable();
    // Measured from the first pair, a column that is constant on these rows has a spread of exactly zero.
    let (&first_x, &first_y) = *pairs.peek()?;
    let [n, x, y, xx, yy, xy] = pairs.fold([0.0; 6], |[n, sum_x, sum_y, xx, yy, xy], (x, y)| {
        let (x, y) = (x - first_x, y - first_y);
        [n + 1.0, sum_x + x, sum_y + y, xx + x * x, yy + y * y, xy + x * y]
    });
    let strength = (xy - x * y / n) / ((xx - x * x / n) * (yy - y * y / n)).sqrt();
    strength.is_finite().then(|| (strength.clamp(-1.0, 1.0), n as usize))
}

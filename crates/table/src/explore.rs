//! Answers to questions about a table, as blocks for the page to draw.

mod chart;
mod correlation;
mod groups;
mod pair;
mod profile;

use kindling_recipe::explore::Question;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Axis, Block, Scale};
use kindling_recipe::{Result, words};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::view::column_at;
use crate::{Column, Table};

/// The most letters of a label on a chart.
const LONGEST_LABEL: usize = 60;

pub fn answer(table: &Table, question: &Question) -> Result<Vec<Block>> {
    match *question {
        Question::Column(position) => Ok(profile::blocks(column_at(table, position)?)),
        Question::Correlations(method) => correlation::blocks(table, method),
        Question::Pair { x, y } => pair::blocks(column_at(table, x)?, column_at(table, y)?),
        Question::Chart { kind, x, y } => Ok(vec![chart::block(kind, column_at(table, x)?, column_at(table, y)?)?]),
    }
}

/// Whether its values have a size: numbers and dates.
fn is_measured(column: &Column) -> bool {
    matches!(column.kind(), ColumnType::Number | ColumnType::Date)
}

fn axis(column: &Column) -> Axis {
    Axis::new(column.name(), if column.kind() == ColumnType::Date { Scale::Time } else { Scale::Linear })
}

/// The rows that have a value in both columns. It is an error if there are none.
fn complete_rows(x: &Column, y: &Column) -> Result<Vec<u32>> {
    let rows: Vec<_> =
        (0..x.len() as u32).filter(|&row| !x.is_missing(row as usize) && !y.is_missing(row as usize)).collect();
    let names = [x, y].map(|column| words::quoted(column.name()));
    kindling_recipe::ensure!(!rows.is_empty(), "No row has a value in both {} and {}.", names[0], names[1]);
    Ok(rows)
}

/// At most `most` of the rows, in their order and the same each time (Knuth's selection sampling).
fn sample(rows: &[u32], most: usize) -> Vec<u32> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut chosen = Vec::with_capacity(most.min(rows.len()));
    for (place, &row) in rows.iter().enumerate() {
        if (generator.random_range(0..(rows.len() - place) as u32) as usize) < most - chosen.len() {
            chosen.push(row);
        }
    }
    chosen
}

/// "The 344 rows" or "A random 3,000 of the 80,000 rows".
fn sample_words(shown: usize, all: usize) -> String {
    match words::plural(all, "row") {
        rows if shown < all => format!("A random {} of the {rows}", words::count(shown)),
        rows => format!("The {rows}"),
    }
}

#[cfg(test)]
mod tests;

//! What the grid shows: the order of the rows, the cells on screen, and a glance at each column.

mod filter;
mod glance;
mod sort;

use std::borrow::Cow;
use std::ops::Range;

use kindling_recipe::explore::{View, Window, WindowRow};
use kindling_recipe::read::ColumnType;
use kindling_recipe::{Error, Result};

pub use self::glance::glance;
pub(crate) use self::glance::value_text;
pub(crate) use self::sort::natural_key;
use crate::{Column, Table};

/// The most letters of a cell that the grid gets.
const LONGEST_CELL: usize = 300;

/// The rows of a sorted and filtered view. `None` is all of them, in order.
pub fn arrange(table: &Table, view: &View) -> Result<Option<Vec<u32>>> {
    if view.sort.is_none() && view.filters.is_empty() {
        return Ok(None);
    }
    let mut rows: Vec<u32> = (0..table.rows() as u32).collect();
    for filter in &view.filters {
        filter::keep(&mut rows, column_at(table, filter.column)?, filter.test, &filter.value)?;
    }
    if let Some(sort) = view.sort {
        rows = sort::sorted(rows, column_at(table, sort.column)?, sort.descending);
    }
    Ok(Some(rows))
}

/// The cells in these ranges of a view, as far as it reaches. `order` is from [`arrange`]. Glances are left empty.
pub fn window(table: &Table, order: Option<&[u32]>, rows: Range<usize>, columns: Range<usize>) -> Window {
    let clip = |range: Range<usize>, end: usize| range.start.min(range.end).min(end)..range.end.min(end);
    let total = order.map_or(table.rows(), <[u32]>::len);
    let (rows, columns) = (clip(rows, total), clip(columns, table.columns().len()));
    let row_at = |place: usize| {
        let row = order.map_or(place, |order| order[place] as usize);
        let cells = table.columns()[columns.clone()].iter().map(|column| shown(column, row, LONGEST_CELL));
        WindowRow { number: row + 1, cells: cells.collect() }
    };
    let (first_row, first_column) = (rows.start, columns.start);
    Window { total, first_row, first_column, glances: Vec::new(), rows: rows.map(row_at).collect() }
}

pub(crate) fn column_at(table: &Table, position: usize) -> Result<&Column> {
    table.columns().get(position).ok_or_else(|| Error::new("That column is no longer in the table. Choose another."))
}

/// The exact text of a cell, with a space between a date and its time, as people and SQLite write them.
pub fn readable(column: &Column, row: usize) -> Option<Cow<'_, str>> {
    let text = column.text(row)?;
    Some(if column.kind() == ColumnType::Date && text.contains('T') { text.replace('T', " ").into() } else { text })
}

/// A cell for the eye: without noise digits, and of at most `longest` letters.
pub(crate) fn shown(column: &Column, row: usize, longest: usize) -> Option<String> {
    let text = readable(column, row)?;
    Some(match column.kind() {
        ColumnType::Number => without_noise(&text, column.number(row)),
        _ => cut_short(&text, longest),
    })
}

pub fn cut_short(text: &str, longest: usize) -> String {
    text.char_indices().nth(longest).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// A number keeps its spelling up to twelve digits. A longer one was computed, and is rounded to seven digits, though
/// never past the cents.
fn without_noise(text: &str, value: f64) -> String {
    let (digits, exponent) = text.split_once('e').map_or((text, None), |(digits, exponent)| (digits, Some(exponent)));
    let significant = digits.trim_start_matches(['-', '+', '0', '.']).bytes().filter(u8::is_ascii_digit).count();
    let Some((_, fraction)) = digits.split_once('.').filter(|_| significant > 12 && !text.contains(':')) else {
        return text.to_owned();
    };
    let trimmed = |text: String| text.trim_end_matches('0').trim_end_matches('.').to_owned();
    match exponent {
        Some(exponent) => format!("{}e{exponent}", trimmed(format!("{:.6}", digits.parse().unwrap_or(1.0)))),
        None => trimmed(format!("{value:.*}", (fraction.len() + 7).saturating_sub(significant).max(2))),
    }
}

#[cfg(test)]
mod tests;

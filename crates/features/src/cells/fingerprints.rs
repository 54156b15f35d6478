//! Cells and rows as numbers that can be compared, whatever their type.

use std::collections::HashSet;

use kindling_numeric::random::scramble;
use kindling_recipe::read::ColumnType;
use kindling_table::Column;

use super::present_rows;

/// Equal for equal cells of a type, in any table. It is 0 for the number 0, so that sparse columns can skip those.
pub fn fingerprint(column: &Column, row: usize) -> u64 {
    match column.kind() {
        _ if column.is_missing(row) => u64::MAX,
        ColumnType::Number | ColumnType::Date => (column.number(row) + 0.0).to_bits(),
        // FNV-1a.
        _ => column
            .text(row)
            .unwrap_or_default()
            .bytes()
            .fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)),
    }
}

/// For each row of the columns, a number that only an equal row has, bar a chance of one in 2⁶⁴.
pub fn row_fingerprints<'a>(columns: impl IntoIterator<Item = &'a Column>, rows: usize) -> Vec<u64> {
    let mut sums = vec![0_u64; rows];
    for (place, column) in columns.into_iter().enumerate() {
        let mut add = |row: usize| sums[row] = sums[row].wrapping_add(mixed(fingerprint(column, row), place));
        match column.nonzeros() {
            Some(nonzeros) => nonzeros.rows.iter().for_each(|&row| add(row as usize)),
            None => (0..rows).for_each(add),
        }
    }
    sums
}

/// A cell's part in its row's fingerprint.
pub fn mixed(cell: u64, place: usize) -> u64 {
    scramble(scramble(cell).wrapping_mul(2 * place as u64 + 1))
}

/// How many different values the column has, counting no further than `limit`.
pub fn distinct(column: &Column, limit: usize) -> usize {
    if let Some(categories) = column.categories() {
        return categories.levels().len().min(limit);
    }
    let mut seen = HashSet::new();
    present_rows(column).find(|&row| seen.insert(fingerprint(column, row)) && seen.len() >= limit);
    seen.len()
}

//! Work on one column, which keeps a sparse one sparse.

mod fingerprints;
mod rows;
mod value_counts;

use kindling_recipe::read::ColumnType;
pub use kindling_table::name_words;
use kindling_table::{Column, Expected, Rules};

pub use self::fingerprints::{distinct, fingerprint, mixed, row_fingerprints};
pub use self::rows::{RowSelector, every_row, sample};
pub use self::value_counts::ValueCounts;

/// Numbers and dates, as against labels.
pub fn is_measured(kind: ColumnType) -> bool {
    matches!(kind, ColumnType::Number | ColumnType::Date)
}

/// The column read as `kind`. A cell that cannot be becomes missing.
pub fn conform(column: &Column, kind: ColumnType, expected: &Expected) -> Column {
    if column.kind() == kind || !(is_measured(kind) || is_measured(column.kind())) {
        return if expected.rules == Rules::First { column.in_utc() } else { column.clone() };
    }
    let texts = (0..column.len()).map(|row| column.text(row));
    if is_measured(kind) {
        return Column::parsed(column.name(), kind, texts.map(Option::unwrap_or_default), expected);
    }
    let texts: Vec<_> = texts.collect();
    Column::from_texts(column.name(), kind, texts.iter().map(Option::as_deref))
}

/// A column of numbers or of dates.
pub fn measured(name: &str, kind: ColumnType, values: Vec<f64>) -> Column {
    if kind == ColumnType::Date { Column::from_dates(name, values) } else { Column::from_numbers(name, values) }
}

/// The row and value of each cell that is held: all of a dense column, the nonzeros of a sparse one.
pub fn stored(column: &Column) -> impl Iterator<Item = (usize, f64)> + Clone {
    let (dense, rows, values) = match column.nonzeros() {
        Some(nonzeros) => (0, nonzeros.rows, nonzeros.values),
        None => (column.len(), &[][..], &[][..]),
    };
    let sparse = rows.iter().zip(values).map(|(&row, &value)| (row as usize, value));
    (0..dense).map(|row| (row, column.number(row))).chain(sparse)
}

pub fn stored_count(column: &Column) -> usize {
    column.nonzeros().map_or(column.len(), |nonzeros| nonzeros.rows.len())
}

/// Changes each number by its row and value. A sparse column stays sparse if `keeps_zero`.
pub fn map_cells(column: &Column, keeps_zero: bool, change: impl Fn(usize, f64) -> f64) -> Column {
    if keeps_zero && column.nonzeros().is_some() {
        let changed = stored(column).map(|(row, value)| (row as u32, change(row, value)));
        let (rows, values) = changed.filter(|&(_, value)| value != 0.0).unzip();
        return Column::from_sparse("", column.len(), rows, values);
    }
    Column::from_numbers("", column.numbers().into_iter().enumerate().map(|(row, value)| change(row, value)).collect())
}

/// Of the numbers that are not missing; 0 if there are none.
pub fn mean(column: &Column) -> f64 {
    let known = (column.len() - column.missing()) as f64;
    let Some((low, high)) = range(column) else { return 0.0 };
    let sum: f64 = stored(column).map(|(_, value)| value).filter(|value| !value.is_nan()).sum();
    (sum / known).clamp(low, high)
}

/// The smallest and the largest number, if there is one.
pub fn range(column: &Column) -> Option<(f64, f64)> {
    let values = match column.nonzeros() {
        Some(nonzeros) => [nonzeros.values, &[0.0][..usize::from(nonzeros.rows.len() < column.len())]].concat(),
        None => column.numbers_at(&every_row(column.len())),
    };
    // In wasm, `min` and `max` are calls.
    let (mut low, mut high) = (f64::MAX, f64::MIN);
    for value in values {
        (low, high) = (if value < low { value } else { low }, if value > high { value } else { high });
    }
    (low <= high).then_some((low, high))
}

pub fn present_rows(column: &Column) -> impl Iterator<Item = usize> {
    (0..column.len()).filter(|&row| !column.is_missing(row))
}

pub fn holds_whole_numbers(column: &Column) -> bool {
    column.kind() == ColumnType::Number && present_rows(column).all(|row| column.number(row).fract() == 0.0)
}

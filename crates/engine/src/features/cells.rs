//! Work on one column, which keeps a sparse one sparse.

use kindling_recipe::read::ColumnType;
use kindling_table::{Column, Expected, parse_cell};

/// Numbers and dates, as against labels.
pub(crate) fn is_measured(kind: ColumnType) -> bool {
    matches!(kind, ColumnType::Number | ColumnType::Date)
}

/// The column read as `kind`. A cell that cannot be becomes missing.
pub(crate) fn conform(column: &Column, kind: ColumnType, expected: &Expected) -> Column {
    if column.kind() == kind || !(is_measured(kind) || is_measured(column.kind())) {
        return column.clone();
    }
    let texts = (0..column.len()).map(|row| column.text(row));
    if is_measured(kind) {
        let values = texts.map(|text| text.and_then(|text| parse_cell(&text, kind, expected)).unwrap_or(f64::NAN));
        return measured(column.name(), kind, values.collect());
    }
    let texts: Vec<_> = texts.collect();
    Column::from_texts(column.name(), kind, texts.iter().map(Option::as_deref))
}

/// A column of numbers or of dates.
pub(crate) fn measured(name: &str, kind: ColumnType, values: Vec<f64>) -> Column {
    if kind == ColumnType::Date { Column::from_dates(name, values) } else { Column::from_numbers(name, values) }
}

/// The row and value of each cell that is held: all of a dense column, the nonzeros of a sparse one.
pub(crate) fn stored(column: &Column) -> impl Iterator<Item = (usize, f64)> + Clone {
    let (dense, rows, values) = match column.nonzeros() {
        Some(nonzeros) => (0, nonzeros.rows, nonzeros.values),
        None => (column.len(), &[][..], &[][..]),
    };
    let sparse = rows.iter().zip(values).map(|(&row, &value)| (row as usize, value));
    (0..dense).map(|row| (row, column.number(row))).chain(sparse)
}

pub(crate) fn stored_count(column: &Column) -> usize {
    column.nonzeros().map_or(column.len(), |nonzeros| nonzeros.rows.len())
}

/// Changes each number by its row and value. A sparse column stays sparse if `keeps_zero`.
pub(crate) fn map_cells(column: &Column, keeps_zero: bool, change: impl Fn(usize, f64) -> f64) -> Column {
    if keeps_zero && column.nonzeros().is_some() {
        let changed = stored(column).map(|(row, value)| (row as u32, change(row, value)));
        let (rows, values) = changed.filter(|&(_, value)| value != 0.0).unzip();
        return Column::from_sparse("", column.len(), rows, values);
    }
    Column::from_numbers("", column.numbers().into_iter().enumerate().map(|(row, value)| change(row, value)).collect())
}

/// Of the numbers that are not missing; 0 if there are none.
pub(crate) fn mean(column: &Column) -> f64 {
    let known = (column.len() - column.missing()) as f64;
    let Some((low, high)) = range(column) else { return 0.0 };
    let sum: f64 = stored(column).map(|(_, value)| value).filter(|value| !value.is_nan()).sum();
    (sum / known).clamp(low, high)
}

/// At most `most` of the rows, spread over them all. The steps are uneven, so as not to keep time with a pattern.
pub(crate) fn sample(rows: &[u32], most: usize) -> Vec<u32> {
    if rows.len() <= most {
        return rows.to_vec();
    }
    let start = |part: u64| part * rows.len() as u64 / most as u64;
    let pick = |part: u64| {
        let scattered = part.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        rows[(start(part) + ((scattered * (start(part + 1) - start(part))) >> 32)) as usize]
    };
    (0..most as u64).map(pick).collect()
}

pub(crate) fn every_row(rows: usize) -> Vec<u32> {
    (0..rows as u32).collect()
}

/// Takes the same rows from many columns. A sparse one costs only as much as its nonzeros.
#[derive(Clone)]
pub(crate) struct Taker<'a> {
    rows: &'a [u32],
    /// Each row with its place in `rows`, by rising row.
    places: Vec<(u32, u32)>,
}

impl<'a> Taker<'a> {
    pub(crate) fn new(rows: &'a [u32]) -> Self {
        let mut places: Vec<_> = rows.iter().copied().zip(0..).collect();
        places.sort_unstable();
        Self { rows, places }
    }

    pub(crate) fn rows(&self) -> &'a [u32] {
        self.rows
    }

    pub(crate) fn take(&self, column: &Column) -> Column {
        if column.nonzeros().is_none() || stored_count(column) > self.rows.len() {
            return column.take(self.rows);
        }
        let mut cells = Vec::new();
        for (row, value) in stored(column) {
            let first = self.places.partition_point(|&(taken, _)| (taken as usize) < row);
            let places = self.places[first..].iter().take_while(|&&(taken, _)| taken as usize == row);
            cells.extend(places.map(|&(_, place)| (place, value)));
        }
        cells.sort_by_key(|&(place, _)| place);
        let (rows, values) = cells.into_iter().unzip();
        Column::from_sparse(column.name(), self.rows.len(), rows, values)
    }
}

/// The distinct numbers of a column, rising, each with how many rows have it.
pub(crate) struct Tally(pub Vec<(f64, usize)>);

impl Tally {
    pub(crate) fn of(column: &Column) -> Self {
        let mut values: Vec<f64> = stored(column).map(|(_, value)| value).filter(|value| value.abs() > 0.0).collect();
        values.sort_unstable_by(f64::total_cmp);
        let mut counts: Vec<_> = values.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect();
        let zeros = column.len() - column.missing() - values.len();
        if zeros > 0 {
            counts.insert(counts.partition_point(|&(value, _)| value < 0.0), (0.0, zeros));
        }
        Self(counts)
    }

    pub(crate) fn rows(&self) -> usize {
        self.0.iter().map(|(_, rows)| rows).sum()
    }

    /// The smallest value with at least `part` in `parts` of the rows at or below it, as Spark's exact quantile is.
    pub(crate) fn quantile(&self, part: u32, parts: u32) -> Option<f64> {
        let rank = (self.rows() as u64 * u64::from(part)).div_ceil(parts.into());
        let mut seen = 0;
        let reaches = |&&(_, rows): &&(f64, usize)| {
            seen += rows as u64;
            seen >= rank
        };
        self.0.iter().find(reaches).map(|&(value, _)| value)
    }

    /// The distinct values that cut the rows into `parts` equal parts.
    pub(crate) fn cuts(&self, parts: u32) -> Vec<f64> {
        let mut cuts: Vec<f64> = (1..parts).filter_map(|part| self.quantile(part, parts)).collect();
        cuts.dedup();
        cuts
    }
}

/// The smallest and the largest number, if there is one.
pub(crate) fn range(column: &Column) -> Option<(f64, f64)> {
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

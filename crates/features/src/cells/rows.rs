//! Choosing rows, and taking them from columns.

use kindling_table::Column;

use super::{stored, stored_count};

/// At most `limit` of the rows, spread over them all. The steps are uneven, so as not to keep time with a pattern.
pub fn sample(rows: &[u32], limit: usize) -> Vec<u32> {
    if rows.len() <= limit {
        return rows.to_vec();
    }
    let start = |part: u64| part * rows.len() as u64 / limit as u64;
    let pick = |part: u64| {
        let scattered = part.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        rows[(start(part) + ((scattered * (start(part + 1) - start(part))) >> 32)) as usize]
    };
    (0..limit as u64).map(pick).collect()
}

pub fn every_row(rows: usize) -> Vec<u32> {
    (0..rows as u32).collect()
}

/// Takes the same rows from many columns. A sparse one costs only as much as its nonzeros.
#[derive(Clone)]
pub struct RowSelector<'a> {
    rows: &'a [u32],
    /// Each row with its place in `rows`, by rising row.
    places: Vec<(u32, u32)>,
}

impl<'a> RowSelector<'a> {
    pub fn new(rows: &'a [u32]) -> Self {
        let mut places: Vec<_> = rows.iter().copied().zip(0..).collect();
        places.sort_unstable();
        Self { rows, places }
    }

    pub fn rows(&self) -> &'a [u32] {
        self.rows
    }

    pub fn take(&self, column: &Column) -> Column {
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

//! Forms XᵀX a batch of rows at a time: in `f32` within a batch, and in `f64` across them.

use kindling_recipe::progress::{Progress, Watcher};

use super::Data;
use crate::design::{Entry, Input};
use crate::layer::{Layer, Terms};

/// A band of this many rows and columns fits the fastest cache, and its sums fit the registers.
const BATCH: usize = 192;
const BAND: usize = 32;

/// The upper triangle of the sums of products of the columns, measured from the origin.
pub(super) fn scatter(data: &Data, watch: Watcher) -> Vec<f64> {
    let (width, size) = (data.width(), data.rows.len());
    // Centring a column fills in its zeros, so it is left for afterwards unless rounding would swamp the spread.
    let shift = |(&mean, &is_far): (&f64, &bool)| if is_far { mean as f32 } else { 0.0 };
    let shifts: Vec<f32> = data.means.iter().zip(&data.far_from_zero).map(shift).collect();
    let mut bands: Vec<Layer> = shifts.chunks(BAND).map(|band| Layer::zeros(BATCH, band.len())).collect();
    let mut columns = vec![Vec::with_capacity(BATCH); width];
    let (mut matrix, mut cells, mut sums) = (vec![0.0; width * width], vec![0.0; width], [0.0; BAND]);
    for first in (0..size).step_by(BATCH) {
        watch(Progress::Share(0.9 * first as f64 / size as f64));
        columns.iter_mut().for_each(Vec::clear);
        for place in 0..BATCH.min(size - first) {
            cells.iter_mut().zip(&shifts).for_each(|(cell, shift)| *cell = -shift);
            data.rows.row(first + place).for_each(|column, cell| cells[column] += data.filled(column, cell));
            for (band, cells) in bands.iter_mut().zip(cells.chunks(BAND)) {
                band.row_mut(place)[..cells.len()].copy_from_slice(cells);
            }
            for (column, &value) in columns.iter_mut().zip(&cells).filter(|(_, value)| **value != 0.0) {
                column.push(Entry { term: place as u32, value });
            }
        }
        for (from, band) in (0..).step_by(BAND).zip(&bands) {
            let lines = matrix.chunks_exact_mut(width).zip(&columns).take(from + BAND);
            for (line, entries) in lines.filter(|(_, entries)| !entries.is_empty()) {
                band.apply(Input { dense: &[], entries }, &mut sums);
                line[from..].iter_mut().zip(&sums).for_each(|(total, &sum)| *total += f64::from(sum));
            }
        }
    }

    let from_shift: Vec<f64> = data.means.iter().zip(&shifts).map(|(mean, &shift)| mean - f64::from(shift)).collect();
    let from_origin: Vec<f64> = data.means.iter().zip(&data.origin).map(|(mean, origin)| mean - origin).collect();
    for (row, line) in matrix.chunks_exact_mut(width).enumerate() {
        for column in row..width {
            line[column] +=
                size as f64 * (from_origin[row] * from_origin[column] - from_shift[row] * from_shift[column]);
        }
    }
    matrix
}

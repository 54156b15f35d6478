//! Operations on all the numbers of a row.

use kindling_table::Column;
use rustdct::algorithm::Type2And3ConvertToFft;
use rustdct::rustfft::FftPlannerScalar;
use rustdct::{Dct2, Dct3, RequiredScratch};

use crate::cells::{map_cells, stored, stored_count};

/// A factor of 0 gives 0 even beside a missing one, so only the rows of the sparsest factor need be read.
pub(super) fn product(factors: &[Column]) -> Column {
    let cost = |factor: &&Column| (factor.nonzeros().is_none(), stored_count(factor));
    let sparsest = factors.iter().min_by_key(cost).unwrap_or(&factors[0]);
    map_cells(sparsest, true, |row, _| {
        let values = factors.iter().map(|factor| factor.number(row));
        values.fold(1.0, |product, value| if product == 0.0 || value == 0.0 { 0.0 } else { product * value })
    })
}

/// A missing cell adds nothing to the norm and stays missing. A row of zeros stays as it is.
pub(super) fn normalize(columns: &[Column], power: Option<f64>) -> Vec<Column> {
    let sizes =
        || columns.iter().flat_map(stored).map(|(row, value)| (row, value.abs())).filter(|&(_, size)| size > 0.0);
    let mut norms = vec![0.0; columns[0].len()];
    sizes().for_each(|(row, size)| norms[row] = size.max(norms[row]));
    if let Some(power) = power {
        // In units of the row's largest value, so that no power overflows.
        let mut sums = vec![0.0; norms.len()];
        sizes().for_each(|(row, size)| sums[row] += libm::pow(size / norms[row], power));
        norms.iter_mut().zip(sums).for_each(|(norm, sum)| *norm *= libm::pow(sum, 1.0 / power));
    }
    let divide = |row: usize, value: f64| if value == 0.0 { 0.0 } else { value / norms[row] };
    columns.iter().map(|column| map_cells(column, true, divide)).collect()
}

/// The DCT-II, scaled so that it keeps lengths, or its inverse.
pub(super) fn dct(columns: &[Column], means: &[f64], inverse: bool) -> Vec<Column> {
    let width = columns.len();
    // The scalar planner, because the usual one picks its arithmetic by the processor.
    let transform = Type2And3ConvertToFft::new(FftPlannerScalar::new().plan_fft_forward(width));
    let (scale, root_two) = ((2.0 / width as f64).sqrt(), std::f64::consts::SQRT_2);
    let mut cells: Vec<Vec<f64>> = columns.iter().map(Column::numbers).collect();
    let (mut series, mut scratch) = (vec![0.0; width], vec![0.0; transform.get_scratch_len()]);
    for row in 0..columns[0].len() {
        for ((value, column), &mean) in series.iter_mut().zip(&cells).zip(means) {
            *value = scale * filled(column[row], mean);
        }
        if inverse {
            series[0] *= root_two;
            transform.process_dct3_with_scratch(&mut series, &mut scratch);
        } else {
            transform.process_dct2_with_scratch(&mut series, &mut scratch);
            series[0] /= root_two;
        }
        cells.iter_mut().zip(&series).for_each(|(column, &value)| column[row] = value);
    }
    cells.into_iter().map(|values| Column::from_numbers("", values)).collect()
}

pub(super) fn project(columns: &[Column], means: &[f64], weights: &[f64]) -> Vec<Column> {
    let width = weights.len() / columns.len();
    let mut sums = vec![0.0; columns[0].len() * width];
    for ((column, &mean), weights) in columns.iter().zip(means).zip(weights.chunks_exact(width)) {
        for (row, value) in stored(column).filter(|&(_, value)| value != 0.0) {
            let value = filled(value, mean);
            sums[row * width..].iter_mut().zip(weights).for_each(|(sum, weight)| *sum += value * weight);
        }
    }
    into_columns(&sums, width)
}

/// From numbers that are laid out row by row.
pub(super) fn into_columns(sums: &[f64], width: usize) -> Vec<Column> {
    (0..width)
        .map(|place| Column::from_numbers("", sums.iter().skip(place).step_by(width).copied().collect()))
        .collect()
}

fn filled(value: f64, mean: f64) -> f64 {
    if value.is_nan() { mean } else { value }
}

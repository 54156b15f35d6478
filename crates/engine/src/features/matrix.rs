//! Lays features' cells out row by row.

use kindling_learn::SparseRows;
use kindling_recipe::Result;
use kindling_recipe::words::plural;

use super::frame::Frame;
use super::{Feature, check_memory};

/// Features that are written together, so that each row's cache line is filled in one visit.
const BAND: usize = 16;

/// Fills `out` with the frame's rows.
pub(super) fn fill_dense(features: &[Feature], frame: &Frame, out: &mut [f32]) -> Result<()> {
    let cells = |feature: &Feature| frame.view(&feature.column).map(|(column, rows)| feature.cells(&column, rows));
    for (band, some) in features.chunks(BAND).enumerate() {
        let columns: Vec<Vec<f32>> = some.iter().map(cells).collect::<Result<_>>()?;
        for (place, row) in out.chunks_exact_mut(features.len()).enumerate() {
            row[band * BAND..].iter_mut().zip(&columns).for_each(|(cell, column)| *cell = column[place]);
        }
    }
    Ok(())
}

/// Adds the frame's rows to `out`.
pub(super) fn append_sparse(features: &[Feature], frame: &Frame, out: &mut SparseRows) -> Result<()> {
    let mut columns = Vec::with_capacity(features.len());
    let mut total = out.values.len();
    let mut lengths = vec![0; frame.rows().len()];
    for feature in features {
        let (column, rows) = frame.view(&feature.column)?;
        let nonzeros = feature.nonzeros(&column, rows);
        total += nonzeros.len();
        check_memory(total as u64 * 16, || format!("The numbers in {}", plural(features.len(), "sparse column")))?;
        nonzeros.iter().for_each(|&(place, _)| lengths[place as usize] += 1);
        columns.push(nonzeros);
    }
    let mut next = Vec::with_capacity(lengths.len());
    let mut end = out.values.len() as u32;
    for length in lengths {
        next.push(end as usize);
        end += length;
        out.starts.push(end);
    }
    out.columns.resize(total, 0);
    out.values.resize(total, 0.0);
    for (column, nonzeros) in (0..).zip(columns) {
        for (place, value) in nonzeros {
            let at = &mut next[place as usize];
            (out.columns[*at], out.values[*at]) = (column, value);
            *at += 1;
        }
    }
    Ok(())
}

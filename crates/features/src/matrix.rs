//! Lays features' cells out row by row.

use std::borrow::Borrow;

use kindling_learn::{ColumnKind, Features, SparseRows};
use kindling_recipe::words::plural;
use kindling_recipe::{Error, Result};
use ndarray::Array2;

use super::Feature;
use super::frame::WorkingFrame;
use super::terms::{self, TextFeatures};
use crate::checks::check_memory;

/// Features that are written together, so that each row's cache line is filled in one visit.
const BAND: usize = 16;
/// The most cells that room is made for on a guess.
const MAX_RESERVED: u64 = 50_000_000;

/// The rows of all the frames, which are `rows` in all.
pub(super) fn dense<'a>(
    features: &[Feature],
    frames: impl IntoIterator<Item = Result<impl Borrow<WorkingFrame<'a>>>>,
    rows: usize,
) -> Result<Features> {
    let width = features.len();
    check_memory(rows as u64 * width as u64 * 4, || format!("{} of {}", plural(rows, "row"), plural(width, "column")))?;
    let mut cells = vec![0.0; rows * width];
    let mut filled = 0;
    for frame in frames {
        let frame = frame?;
        let size = frame.borrow().rows().len() * width;
        fill_dense(features, frame.borrow(), &mut cells[filled..][..size])?;
        filled += size;
    }
    let cells = Array2::from_shape_vec((rows, width), cells).map_err(|error| Error::new(error.to_string()))?;
    Features::dense(cells, features.iter().map(Feature::kind).collect())
}

pub(super) fn sparse<'a>(
    features: &[Feature],
    frames: impl IntoIterator<Item = Result<impl Borrow<WorkingFrame<'a>>>>,
) -> Result<Features> {
    let mut cells = no_rows(0);
    for frame in frames {
        append_sparse(features, frame?.borrow(), &mut cells)?;
    }
    Features::sparse(cells, features.iter().map(Feature::kind).collect())
}

/// The features, followed by the terms of each text. Room is made for the `expected` cells.
pub(super) fn with_terms<'a>(
    features: &[Feature],
    blocks: &[TextFeatures],
    frames: impl IntoIterator<Item = Result<WorkingFrame<'a>>>,
    expected: u64,
) -> Result<Features> {
    let mut cells = no_rows(expected.min(MAX_RESERVED) as usize);
    for frame in frames {
        let (frame, mut others) = (frame?, no_rows(0));
        append_sparse(features, &frame, &mut others)?;
        terms::append(blocks, &frame, &others, features.len(), &mut cells)?;
    }
    let kinds = kinds(features, blocks);
    let words = kinds.len() - features.len();
    Ok(Features::sparse(cells, kinds)?.ending_in_words(words))
}

pub(super) fn kinds(features: &[Feature], blocks: &[TextFeatures]) -> Vec<ColumnKind> {
    let words = blocks.iter().map(|block| block.vectorizer.len()).sum();
    features.iter().map(Feature::kind).chain(std::iter::repeat_n(ColumnKind::Number, words)).collect()
}

fn no_rows(room: usize) -> SparseRows {
    SparseRows { starts: vec![0], columns: Vec::with_capacity(room), values: Vec::with_capacity(room) }
}

fn fill_dense(features: &[Feature], frame: &WorkingFrame, out: &mut [f32]) -> Result<()> {
    let cells = |feature: &Feature| frame.view(&feature.column).map(|(column, rows)| feature.cells(&column, rows));
    for (band, some) in features.chunks(BAND).enumerate() {
        let columns: Vec<Vec<f32>> = some.iter().map(cells).collect::<Result<_>>()?;
        for (place, row) in out.chunks_exact_mut(features.len()).enumerate() {
            row[band * BAND..].iter_mut().zip(&columns).for_each(|(cell, column)| *cell = column[place]);
        }
    }
    Ok(())
}

fn append_sparse(features: &[Feature], frame: &WorkingFrame, out: &mut SparseRows) -> Result<()> {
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

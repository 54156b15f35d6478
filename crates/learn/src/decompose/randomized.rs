//! Randomised subspace iteration (Halko, Martinsson and Tropp, 2011), which never forms XᵀX.

use kindling_numeric::linalg::{Eigenpair, add_times, dot, leading_eigenpairs};
use kindling_numeric::random::seeded;
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use rand::RngExt;

use super::Data;
use crate::design::{Entry, Input};
use crate::fitted::within_memory;
use crate::layer::{Layer, Terms};

/// Directions that are followed beyond those asked for, so that the last of these settle too.
const OVERSAMPLES: usize = 14;
const ITERATIONS: usize = 7;
/// Sums in `f32` are moved to sums in `f64` after this many rows.
const BATCH: usize = 4096;

pub(super) fn largest(data: &Data, wanted: usize, seed: u64, watch: Watcher) -> Result<Vec<Eigenpair>> {
    let width = data.width();
    let followed = width.min(wanted + OVERSAMPLES);
    within_memory("This", 28 * width as u64 * followed as u64)?;
    let mut random = seeded(seed);
    let mut basis: Vec<f64> = (0..followed * width).map(|_| random.random::<f64>() - 0.5).collect();
    for iteration in 0..ITERATIONS {
        watch(Progress::Share(iteration as f64 / (ITERATIONS + 1) as f64));
        basis = scatter_times(data, &basis);
        orthonormalize(&mut basis, width);
    }
    let product = scatter_times(data, &basis);
    let within = basis.chunks(width).flat_map(|a| product.chunks(width).map(|b| dot(a, b))).collect();
    let widen = |(value, blend): Eigenpair| {
        let mut vector = vec![0.0; width];
        basis.chunks(width).zip(blend).for_each(|(direction, part)| add_times(&mut vector, direction, part));
        (value, vector)
    };
    Ok(leading_eigenpairs(within, followed, wanted).into_iter().map(widen).collect())
}

/// XᵀX times each vector of the basis. X is centred by way of the layers' biases, so that its rows stay sparse.
fn scatter_times(data: &Data, basis: &[f64]) -> Vec<f64> {
    let (width, size) = (data.width(), data.rows.len());
    let mut layer = Layer::of_vectors(&basis.iter().map(|&entry| entry as f32).collect::<Vec<_>>(), width);
    for (bias, vector) in layer.row_mut(width).iter_mut().zip(basis.chunks(width)) {
        *bias = -dot(vector, &data.origin) as f32;
    }
    let (mut product, mut places, mut entries) = (vec![0.0; basis.len()], vec![0.0; layer.stride()], Vec::new());
    for first in (0..size).step_by(BATCH) {
        let mut sums = layer.zeroed();
        for row in first..size.min(first + BATCH) {
            entries.clear();
            data.rows.row(row).for_each(|column, cell| {
                entries.extend((cell != 0.0).then(|| Entry { term: column as u32, value: data.filled(column, cell) }));
            });
            let input = Input { dense: &[], entries: &entries };
            layer.apply(input, &mut places);
            sums.accumulate(input, &places);
        }
        for (output, vector) in product.chunks_mut(width).enumerate() {
            let own = sums.weights[output..].iter().step_by(sums.stride());
            vector.iter_mut().zip(own).for_each(|(total, &sum)| *total += f64::from(sum));
            add_times(vector, &data.origin, -f64::from(sums.row(width)[output]));
        }
    }
    product
}

/// Gram-Schmidt, twice over where the first pass cancelled much. A vector that depends on earlier ones becomes zero.
fn orthonormalize(vectors: &mut [f64], width: usize) {
    for start in (0..vectors.len()).step_by(width) {
        let (earlier, rest) = vectors.split_at_mut(start);
        let vector = &mut rest[..width];
        let before = dot(vector, vector).sqrt();
        let mut clear = || {
            earlier.chunks(width).for_each(|other| add_times(vector, other, -dot(vector, other)));
            dot(vector, vector).sqrt()
        };
        let length = Some(clear()).filter(|&length| length > before * 1e-4).unwrap_or_else(clear);
        let factor = if length > before * 1e-14 { length.recip() } else { 0.0 };
        vector.iter_mut().for_each(|entry| *entry *= factor);
    }
}

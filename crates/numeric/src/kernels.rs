//! The loops that learners spend their time in, on 32-bit floats, four at a time.

use wide::f32x4;

pub const LANES: usize = 4;

#[inline]
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [f32x4::ZERO; 2];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        let (a, b) = (vectors::<2>(a), vectors::<2>(b));
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1]];
    }
    let [w, x, y, z] = (sums[0] + sums[1]).to_array();
    a_rest.iter().zip(b_rest).fold((w + x) + (y + z), |sum, (a, b)| sum + a * b)
}

#[inline]
pub fn add_scaled(sums: &mut [f32], values: &[f32], factor: f32) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += factor * value;
    }
}

/// Rounds a negligible value to 0. Processors are very slow on the tiniest numbers, and wasm cannot turn those off.
#[inline]
pub fn without_dust(value: f32) -> f32 {
    if value.abs() < 1e-12 { 0.0 } else { value }
}

#[inline(always)]
pub fn vectors<const N: usize>(values: &[f32]) -> [f32x4; N] {
    let chunks = &values[..N * LANES].as_chunks::<LANES>().0;
    std::array::from_fn(|at| f32x4::from_array(chunks[at]))
}

#[inline(always)]
pub fn store<const N: usize>(vectors: [f32x4; N], values: &mut [f32]) {
    for (chunk, vector) in values[..N * LANES].as_chunks_mut().0.iter_mut().zip(vectors) {
        *chunk = vector.to_array();
    }
}

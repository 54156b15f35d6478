//! The leading eigenvectors of a symmetric matrix: Householder reflections make it tridiagonal, and implicit QR steps
//! with Wilkinson's shift make that diagonal (Golub and Van Loan, Matrix Computations, section 8.3).
//!
//! The rotations are noted and afterwards applied to the wanted vectors alone, which saves most of the work.

use super::{Eigenpair, add_times, dot};

/// Two steps for each eigenvalue are the rule.
const MAX_STEPS_EACH: usize = 30;

/// `matrix` has `size` rows, and only its upper triangle is read. The largest eigenvalue comes first.
pub fn leading_eigenpairs(mut matrix: Vec<f64>, size: usize, wanted: usize) -> Vec<Eigenpair> {
    let scale = (0..size).map(|at| matrix[at * size + at].abs()).fold(f64::MIN_POSITIVE, f64::max);
    matrix.iter_mut().for_each(|entry| *entry /= scale);
    let (mut diagonal, mut beside) = tridiagonalize(&mut matrix, size);
    let rotations = diagonalize(&mut diagonal, &mut beside);
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by(|&a, &b| diagonal[b].total_cmp(&diagonal[a]));
    order.truncate(wanted);

    // Side by side, so that one rotation turns them all.
    let mut vectors = vec![0.0; size * wanted];
    order.iter().enumerate().for_each(|(rank, at)| vectors[at * wanted + rank] = 1.0);
    for &(at, cosine, sine) in rotations.iter().rev() {
        let (first, second) = vectors[at * wanted..][..2 * wanted].split_at_mut(wanted);
        for (a, b) in first.iter_mut().zip(second) {
            (*a, *b) = (cosine * *a - sine * *b, sine * *a + cosine * *b);
        }
    }
    let pair = |(rank, &at): (usize, &usize)| {
        let mut vector: Vec<f64> = vectors[rank..].iter().step_by(wanted).copied().collect();
        for row in (0..size).rev() {
            let (mirror, tail) = (&matrix[row * size..][row + 1..size], &mut vector[row + 1..]);
            add_times(tail, mirror, -2.0 * dot(mirror, tail));
        }
        (diagonal[at] * scale, vector)
    };
    order.iter().enumerate().map(pair).collect()
}

/// Gives the diagonal and the entries beside it. Each row's mirror, a unit vector or zeros, is left after its diagonal.
fn tridiagonalize(matrix: &mut [f64], size: usize) -> (Vec<f64>, Vec<f64>) {
    let (mut diagonal, mut beside) = (vec![0.0; size], vec![0.0; size]);
    for row in 0..size {
        let (above, below) = matrix.split_at_mut((row + 1) * size);
        diagonal[row] = above[row * size + row];
        let mirror = &mut above[row * size + row + 1..];
        let length = dot(mirror, mirror).sqrt();
        if length < 1e-100 {
            mirror.fill(0.0);
            continue;
        }
        beside[row] = -length.copysign(mirror[0]);
        mirror[0] -= beside[row];
        let length = dot(mirror, mirror).sqrt();
        mirror.iter_mut().for_each(|entry| *entry /= length);

        let mut pull = vec![0.0; mirror.len()];
        for (at, line) in below.chunks_exact(size).enumerate() {
            let line = &line[row + 1 + at..];
            pull[at] += dot(line, &mirror[at..]);
            add_times(&mut pull[at + 1..], &line[1..], mirror[at]);
        }
        let along = dot(&pull, mirror);
        add_times(&mut pull, mirror, -along);
        for (at, line) in below.chunks_exact_mut(size).enumerate() {
            let (own_mirror, own_pull) = (2.0 * mirror[at], 2.0 * pull[at]);
            for ((entry, mirror), pull) in line[row + 1 + at..].iter_mut().zip(&mirror[at..]).zip(&pull[at..]) {
                *entry -= own_mirror * pull + own_pull * mirror;
            }
        }
    }
    (diagonal, beside)
}

/// Leaves the eigenvalues on the diagonal. Gives each rotation as the first of its two rows, its cosine and its sine.
fn diagonalize(diagonal: &mut [f64], beside: &mut [f64]) -> Vec<(usize, f64, f64)> {
    let (mut rotations, mut last) = (Vec::new(), diagonal.len() - 1);
    for _ in 0..MAX_STEPS_EACH * diagonal.len() {
        let is_joined = |at: &usize| {
            beside[*at].abs() > f64::EPSILON * (diagonal[*at].abs() + diagonal[at + 1].abs()).max(f64::EPSILON)
        };
        let Some(joint) = (0..last).rfind(is_joined) else { break };
        last = joint + 1;
        let first = (0..last).rev().take_while(is_joined).last().unwrap_or(joint);

        let half_gap = (diagonal[joint] - diagonal[last]) / 2.0;
        let square = beside[joint] * beside[joint];
        let shift = diagonal[last] - square / (half_gap + (half_gap * half_gap + square).sqrt().copysign(half_gap));
        let (mut kept, mut bulge) = (diagonal[first] - shift, beside[first]);
        for at in first..last {
            let length = (kept * kept + bulge * bulge).sqrt();
            let (cosine, sine) = if length > 1e-150 { (kept / length, bulge / length) } else { (1.0, 0.0) };
            if at > first {
                beside[at - 1] = cosine * kept + sine * bulge;
            }
            let (a, b, between) = (diagonal[at], diagonal[at + 1], beside[at]);
            let moved = sine * (sine * (b - a) + 2.0 * cosine * between);
            (diagonal[at], diagonal[at + 1]) = (a + moved, b - moved);
            beside[at] = cosine * sine * (b - a) + (cosine * cosine - sine * sine) * between;
            if at + 1 < last {
                (kept, bulge) = (beside[at], sine * beside[at + 1]);
                beside[at + 1] *= cosine;
            }
            rotations.push((at, cosine, sine));
        }
    }
    rotations
}

//! Filling the steps that have no value.

use kindling_recipe::tasks::forecast::Fill;

/// Replaces each NaN. Before the first value and after the last, lines and curves stay level.
pub fn fill(values: &[f64], how: Fill) -> Vec<f64> {
    let known: Vec<usize> = (0..values.len()).filter(|&at| !values[at].is_nan()).collect();
    let (Some(&first), Some(&last), false) = (known.first(), known.last(), how == Fill::Zero) else {
        return values.iter().map(|&value| if value.is_nan() { 0.0 } else { value }).collect();
    };
    let mut filled = values.to_vec();
    filled[..first].fill(values[first]);
    filled[last..].fill(values[last]);
    let curvatures = if how == Fill::Spline { curvatures(values, &known) } else { vec![0.0; known.len()] };
    for (ends, curvatures) in known.windows(2).zip(curvatures.windows(2)) {
        let (from, to, width) = (values[ends[0]], values[ends[1]], (ends[1] - ends[0]) as f64);
        for (steps, value) in filled[ends[0]..ends[1]].iter_mut().enumerate().skip(1) {
            let done = steps as f64 / width;
            let curve = |share: f64, bend: f64| (share * share - 1.0) * share * bend * width * width / 6.0;
            *value = match how {
                Fill::Previous => from,
                _ => from + (to - from) * done + curve(1.0 - done, curvatures[0]) + curve(done, curvatures[1]),
            };
        }
    }
    filled
}

/// The second derivatives of the natural cubic spline through the known values.
fn curvatures(values: &[f64], known: &[usize]) -> Vec<f64> {
    let width = |at: usize| (known[at + 1] - known[at]) as f64;
    let slope = |at: usize| (values[known[at + 1]] - values[known[at]]) / width(at);
    let (mut ratios, mut curvatures) = (vec![0.0; known.len()], vec![0.0; known.len()]);
    for at in 1..known.len() - 1 {
        let pivot = 2.0 * (width(at - 1) + width(at)) - width(at - 1) * ratios[at - 1];
        ratios[at] = width(at) / pivot;
        curvatures[at] = (6.0 * (slope(at) - slope(at - 1)) - width(at - 1) * curvatures[at - 1]) / pivot;
    }
    for at in (1..known.len() - 1).rev() {
        curvatures[at] -= ratios[at] * curvatures[at + 1];
    }
    curvatures
}

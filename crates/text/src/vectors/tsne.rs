//! t-SNE (van der Maaten and Hinton, 2008): a flat map on which neighbours stay neighbours.
//!
//! Attraction runs over each point's nearest neighbours. Repulsion is exact, which is quick for a few thousand points.

use kindling_numeric::kernels::dot;
use kindling_numeric::random::seeded;
use rand::Rng;
use wide::f32x4;

use super::matrix::{highest, normalise};

/// About how many neighbours a point heeds.
const PERPLEXITY: usize = 15;
/// In the first steps attraction is this much stronger, so that groups form before they spread.
const EXAGGERATION: f32 = 6.0;
const EARLY_STEPS: usize = 100;
const STEPS: usize = 400;
/// Where the points that only fill the last lanes lie. They repel nothing from there.
const FAR: f32 = 1e7;

/// A place for each vector, by the cosines between them.
pub fn tsne(vectors: &[&[f32]], seed: u64) -> Vec<[f32; 2]> {
    let (count, links, mut random) = (vectors.len(), links(vectors), seeded(seed));
    let mut start = |point| if point < count { random.next_u32() as i32 as f32 / i32::MAX as f32 * 1e-2 } else { FAR };
    let mut axes: [Vec<f32>; 2] = [(); 2].map(|()| (0..count.next_multiple_of(4)).map(&mut start).collect());
    let (mut speeds, mut gains) = (vec![[0.0f32; 2]; count], vec![[1.0f32; 2]; count]);
    let rate = count as f32 / EXAGGERATION;
    for step in 0..STEPS {
        let (exaggeration, momentum) = if step < EARLY_STEPS { (EXAGGERATION, 0.5) } else { (1.0, 0.8) };
        let mut forces = repulsion(&axes, count);
        for &(from, to, weight) in &links {
            let gap = [0, 1].map(|axis| axes[axis][to] - axes[axis][from]);
            let pull = exaggeration * weight / (1.0 + gap[0] * gap[0] + gap[1] * gap[1]);
            for (axis, gap) in gap.into_iter().enumerate() {
                forces[from][axis] += pull * gap;
                forces[to][axis] -= pull * gap;
            }
        }
        for (point, force) in forces.into_iter().enumerate() {
            for (axis, force) in force.into_iter().enumerate() {
                let (speed, gain) = (&mut speeds[point][axis], &mut gains[point][axis]);
                *gain = if force * *speed > 0.0 { *gain + 0.2 } else { (*gain * 0.8).max(0.01) };
                *speed = momentum * *speed + rate * *gain * force;
                axes[axis][point] += *speed;
            }
        }
    }
    (0..count).map(|point| [axes[0][point], axes[1][point]]).collect()
}

/// From each point to its neighbours. The weights add up to a half, as each link pulls both ways.
fn links(vectors: &[&[f32]]) -> Vec<(usize, usize, f32)> {
    let mut units: Vec<Vec<f32>> = vectors.iter().map(|vector| vector.to_vec()).collect();
    units.iter_mut().for_each(|unit| normalise(unit));
    let perplexity = PERPLEXITY.min(units.len() / 4).max(1);
    let mut links = Vec::new();
    for (from, unit) in units.iter().enumerate() {
        let others = (0..).zip(&units).filter(|&(to, _)| to as usize != from);
        let nearest = highest(others.map(|(to, other)| (to, dot(unit, other))), 3 * perplexity);
        let gaps: Vec<f32> = nearest.iter().map(|(_, cosine)| nearest[0].1 - cosine).collect();
        let weights = nearest.iter().zip(affinities(&gaps, perplexity as f32));
        links.extend(weights.map(|(&(to, _), weight)| (from, to as usize, weight / (2 * units.len()) as f32)));
    }
    links
}

/// Shares that fall with the gaps, just so steeply that they have this perplexity.
fn affinities(gaps: &[f32], perplexity: f32) -> Vec<f32> {
    let (mut low, mut high, mut shares) = (1e-2f32, 1e5f32, Vec::new());
    for _ in 0..16 {
        let steepness = (low * high).sqrt();
        shares = gaps.iter().map(|gap| libm::expf(-steepness * gap)).collect();
        let total: f32 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
        let entropy = libm::logf(total) + steepness * dot(&shares, gaps);
        if entropy > libm::logf(perplexity) { low = steepness } else { high = steepness }
    }
    shares
}

fn repulsion([xs, ys]: &[Vec<f32>; 2], count: usize) -> Vec<[f32; 2]> {
    let sum = |lanes: f32x4| lanes.to_array().iter().sum::<f32>();
    let (mut forces, mut total) = (Vec::with_capacity(count), 0.0);
    for (&x, &y) in xs.iter().zip(ys).take(count) {
        let [mut along, mut across, mut closeness] = [f32x4::ZERO; 3];
        for (&xs, &ys) in xs.as_chunks().0.iter().zip(ys.as_chunks().0) {
            let (dx, dy) = (f32x4::splat(x) - f32x4::from_array(xs), f32x4::splat(y) - f32x4::from_array(ys));
            let close = f32x4::ONE / (f32x4::ONE + dx * dx + dy * dy);
            (along, across, closeness) = (along + close * close * dx, across + close * close * dy, closeness + close);
        }
        forces.push([sum(along), sum(across)]);
        // Less the point itself.
        total += f64::from(sum(closeness)) - 1.0;
    }
    forces.iter().map(|force| force.map(|push| push / total.max(1e-6) as f32)).collect()
}

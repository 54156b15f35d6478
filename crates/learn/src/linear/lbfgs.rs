//! L-BFGS (Liu and Nocedal, 1989), which becomes OWL-QN (Andrew and Gao, 2007) where there is an L1 penalty.

use std::collections::VecDeque;

/// How many past steps shape the next.
pub(super) const MEMORY: usize = 10;
/// Convergence is judged over this many rounds, because one round may gain little by chance.
const WINDOW: usize = 3;
const MAX_BACKTRACKS: usize = 20;
/// The share of the promised fall that a step must deliver (Armijo's condition).
const SUFFICIENT_DECREASE: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub(super) struct StoppingRule {
    pub rounds: u32,
    /// The fall in a round, as a share of the objective, that is not worth another.
    pub tolerance: f64,
}

impl StoppingRule {
    /// The share of the rounds that is likely done, given the objective after each so far.
    pub(super) fn done(self, values: &[f64]) -> f64 {
        // The logarithm of the fall sinks about as the square root of the rounds.
        let settled = recent_decrease(values).filter(|&fall| fall > 0.0 && fall < 1.0);
        let settled = settled.map_or(0.0, |fall| libm::log(fall) / libm::log(self.tolerance));
        (settled * settled).max(values.len() as f64 / f64::from(self.rounds)).min(1.0)
    }
}

/// The mean fall in the last few rounds, as a share of the objective.
fn recent_decrease(values: &[f64]) -> Option<f64> {
    let &[earlier, .., last] = values.last_chunk::<{ WINDOW + 1 }>()?;
    Some((earlier - last) / (WINDOW as f64 * last))
}

pub(super) struct Minimizer<'a> {
    /// For each variable, what its absolute value costs.
    pub l1: &'a [f64],
    /// For each variable, a guess above 0 at the second derivative. Only their ratios matter much.
    pub curvature: &'a [f64],
    pub stopping: StoppingRule,
}

struct Step {
    moved: Vec<f64>,
    gradient_change: Vec<f64>,
    /// Their dot product.
    bend: f64,
}

impl Minimizer<'_> {
    /// Moves `point` downhill. `smooth` returns the objective without its L1 part, and writes its gradient.
    pub(super) fn minimize(
        &self,
        point: &mut Vec<f64>,
        mut smooth: impl FnMut(&[f64], &mut [f64]) -> f64,
        mut after_round: impl FnMut(f64),
    ) {
        let mut objective = |point: &[f64], gradient: &mut [f64]| smooth(point, gradient) + l1_cost(self.l1, point);
        let (mut gradient, mut next_gradient) = (point.clone(), point.clone());
        let mut values = vec![objective(point, &mut gradient)];
        let mut steps = VecDeque::new();
        for round in 0..self.stopping.rounds as usize {
            let value = values[round];
            let slopes = self.pseudo_gradient(point, &gradient);
            let direction = self.direction(&slopes, &steps);
            let found = self.line_search(point, value, &slopes, &direction, |next| objective(next, &mut next_gradient));
            let Some((next, next_value)) = found else { break };

            let (moved, gradient_change) = (difference(&next, point), difference(&next_gradient, &gradient));
            let bend = dot(&moved, &gradient_change);
            if bend > f64::MIN_POSITIVE {
                steps.truncate(MEMORY - 1);
                steps.push_front(Step { moved, gradient_change, bend });
            }
            *point = next;
            std::mem::swap(&mut gradient, &mut next_gradient);
            values.push(next_value);
            after_round(next_value);
            if recent_decrease(&values).is_some_and(|fall| fall <= self.stopping.tolerance) {
                break;
            }
        }
        if values.len() == 1 {
            after_round(values[0]);
        }
    }

    /// The gradient with the L1 part. At its kink, the slope on the side that falls, or 0 if neither does.
    fn pseudo_gradient(&self, point: &[f64], gradient: &[f64]) -> Vec<f64> {
        let slope = |((&at, &slope), &l1): ((&f64, &f64), &f64)| {
            if at == 0.0 { soft_threshold(slope, l1) } else { slope + l1.copysign(at) }
        };
        point.iter().zip(gradient).zip(self.l1).map(slope).collect()
    }

    /// The two-loop recursion, over the steps from the newest.
    fn direction(&self, slopes: &[f64], steps: &VecDeque<Step>) -> Vec<f64> {
        let mut direction: Vec<f64> = slopes.iter().map(|slope| -slope).collect();
        let mut shares = Vec::with_capacity(steps.len());
        for step in steps {
            let share = dot(&step.moved, &direction) / step.bend;
            add_scaled(&mut direction, &step.gradient_change, -share);
            shares.push(share);
        }
        let scale = steps.front().map_or(1.0, |step| {
            let squares = step.gradient_change.iter().zip(self.curvature).map(|(change, bend)| change * change / bend);
            step.bend / squares.sum::<f64>()
        });
        direction.iter_mut().zip(self.curvature).for_each(|(way, curvature)| *way *= scale / curvature);
        for (step, share) in steps.iter().zip(shares).rev() {
            let correction = share - dot(&step.gradient_change, &direction) / step.bend;
            add_scaled(&mut direction, &step.moved, correction);
        }
        direction
    }

    /// The first point along the direction that is low enough, with its objective. It is the last that was evaluated.
    fn line_search(
        &self,
        point: &[f64],
        value: f64,
        slopes: &[f64],
        direction: &[f64],
        mut objective: impl FnMut(&[f64]) -> f64,
    ) -> Option<(Vec<f64>, f64)> {
        let mut length = 1.0;
        for _ in 0..MAX_BACKTRACKS {
            // A variable with an L1 cost stops at 0 rather than cross it, and leaves 0 only downhill.
            let advance = |at: usize| {
                let next = point[at] + length * direction[at];
                let side = if point[at] == 0.0 { -slopes[at] } else { point[at] };
                if self.l1[at] > 0.0 && next * side <= 0.0 { 0.0 } else { next }
            };
            let next: Vec<f64> = (0..point.len()).map(advance).collect();
            let promised = dot(slopes, &difference(point, &next));
            if promised.abs() <= 1e-12 * value {
                break;
            }
            let mut shortening = 0.5;
            if promised > 0.0 {
                let next_value = objective(&next);
                if value - next_value >= SUFFICIENT_DECREASE * promised {
                    return Some((next, next_value));
                }
                // The bottom of the parabola through what is known.
                shortening = (promised / (2.0 * (next_value - value + promised))).max(0.1);
            }
            length *= shortening.min(0.5);
        }
        None
    }
}

/// Moves a value towards 0, but not past it.
pub(super) fn soft_threshold(value: f64, by: f64) -> f64 {
    value - value.clamp(-by, by)
}

pub(super) fn l1_cost(l1: &[f64], point: &[f64]) -> f64 {
    l1.iter().zip(point).map(|(cost, at)| cost * at.abs()).sum()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| std::array::from_fn(|at| sums[at] + a[at] * b[at]);
    let sums = a_blocks.iter().zip(b_blocks).fold([0.0; 4], add);
    a_rest.iter().zip(b_rest).map(|(a, b)| a * b).chain(sums).sum()
}

fn add_scaled(sums: &mut [f64], values: &[f64], factor: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_l1_cost_shrinks_and_gives_exact_zeros() {
        let centre = [3.0, -0.5, -2.0];
        let bowl = |point: &[f64], gradient: &mut [f64]| {
            gradient.copy_from_slice(&difference(point, &centre));
            dot(gradient, gradient) / 2.0
        };
        let stopping = StoppingRule { rounds: 100, tolerance: 0.0 };
        let mut point = vec![-1.0, 4.0, 0.0];
        Minimizer { l1: &[1.0, 1.0, 0.0], curvature: &[1.0, 5.0, 0.1], stopping }.minimize(&mut point, bowl, |_| {});
        assert!((point[0] - 2.0).abs() < 1e-5 && point[1] == 0.0 && (point[2] + 2.0).abs() < 1e-5, "{point:?}");
    }
}

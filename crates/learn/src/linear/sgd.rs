//! Stochastic gradient descent on small batches, with the penalty as a proximal step (Duchi and Singer, 2009).

use kindling_numeric::random::seeded;
use kindling_recipe::words::number;
use kindling_recipe::{Result, ensure};
use rand::seq::SliceRandom;

use super::lbfgs::{StoppingRule, l1_cost, soft_threshold};
use super::problem::{Problem, l2_cost};

const MIN_BATCH: usize = 16;
/// An objective this many times that of predicting the mean is running away.
const DIVERGED: f64 = 10.0;
/// The step is halved after this many passes without a gain. One may gain nothing by chance.
const PATIENCE: u32 = 4;
/// The descent ends after this many.
const HALVINGS: u32 = 8;

/// Minimises a squared loss. Reports the objective after each pass through the rows.
pub(super) fn descend(
    problem: &Problem,
    penalty: f64,
    learning_rate: Option<f64>,
    stopping: StoppingRule,
    seed: u64,
    mut after_pass: impl FnMut(f64),
) -> Result<Vec<f64>> {
    let matrix = &problem.examples.matrix;
    // A step visits every weight, so a batch of sparse rows holds about as many values.
    let batch = MIN_BATCH.max(matrix.width() / matrix.values_per_row()).min(matrix.rows());
    let safe = safe_rate(problem, batch);
    let mut rate = learning_rate.unwrap_or(safe);
    let (l1, l2) = problem.costs(penalty);
    let mut rows: Vec<u32> = (0..matrix.rows() as u32).collect();
    let objective = |point: &[f64], rows: &[u32]| {
        let mut scores = Vec::new();
        problem.score(point, rows, &mut scores);
        problem.examples.mean_loss(rows, scores) + l1_cost(&l1, point) + l2_cost(&l2, point)
    };
    let (mut point, mut gradient, mut random) = (problem.start(), problem.start(), seeded(seed));
    let first = objective(&point, &rows);
    let (mut least, mut idle, mut halvings) = (first, 0, 0);
    for _ in 0..stopping.rounds {
        rows.shuffle(&mut random);
        for rows in rows.chunks(batch) {
            problem.loss_and_gradient(&point, rows, &mut gradient);
            let step = rate * problem.examples.weight_of(rows) / batch as f64;
            for (at, weight) in point.iter_mut().enumerate() {
                *weight = soft_threshold(*weight - step * gradient[at], step * l1[at]) / (1.0 + step * l2[at]);
            }
        }
        let value = objective(&point, &rows);
        ensure!(
            value <= DIVERGED * first,
            "Gradient descent diverged: its errors grew instead of shrinking. Lower Learning rate (“learning_rate”) \
             to about {}, or leave it out.",
            number(safe.min(rate / 10.0))
        );
        after_pass(value);
        idle = if least - value > stopping.tolerance * value { 0 } else { idle + 1 };
        least = least.min(value);
        if idle == PATIENCE {
            (rate, idle, halvings) = (rate / 2.0, 0, halvings + 1);
        }
        if halvings == HALVINGS {
            break;
        }
    }
    Ok(point)
}

/// One over the curvature of an ordinary batch that holds the most extreme row.
fn safe_rate(problem: &Problem, batch: usize) -> f64 {
    let extremity = |(row, weight): (usize, &f64)| weight * (problem.examples.matrix.row(row).squared_length() + 1.0);
    let most_extreme = problem.examples.weights.iter().enumerate().map(extremity).fold(0.0, f64::max);
    1.0 / (1.0 + problem.variances.iter().sum::<f64>() + most_extreme / batch as f64)
}

//! The first centroids.

use kindling_numeric::random::Random;
use kindling_recipe::tasks::cluster::Start;
use rand::RngExt;

use super::{Centroids, Run};
use crate::Rows;

/// Of k-means||. Its authors found that more bring little.
const PARALLEL_ROUNDS: usize = 5;
/// Its candidates are weighed by repeating them, about this many times in all.
const WEIGHTED_CANDIDATES: usize = 2000;

impl Run<'_> {
    pub(super) fn init(&mut self, rows: Rows, k: usize) -> Centroids {
        match self.settings.start {
            Start::PlusPlus => k_means_plus_plus(rows, k, &mut self.random),
            Start::Parallel => self.parallel(rows, k),
            Start::Random => {
                let drawn = rand::seq::index::sample(&mut self.random, rows.len(), k.min(rows.len()));
                Centroids::of_rows(rows, &drawn.into_vec())
            }
        }
    }

    /// k-means|| (Bahmani and others, 2012): draws many candidates in a few passes, and then clusters those.
    fn parallel(&mut self, rows: Rows, k: usize) -> Centroids {
        let mut candidates = vec![random_position(rows, &mut self.random)];
        let (mut squares, mut owners) = (vec![f32::MAX; rows.len()], vec![0; rows.len()]);
        let mut measured = 0;
        for round in 0.. {
            if measured < candidates.len() {
                let mut calculator = Centroids::of_rows(rows, &candidates[measured..]).distance_calculator();
                for ((row, square), owner) in rows.iter().zip(&mut squares).zip(&mut owners) {
                    let (nearest, found) = calculator.nearest(row);
                    if found < *square {
                        (*square, *owner) = (found, measured + nearest as usize);
                    }
                }
                measured = candidates.len();
            }
            let total: f64 = squares.iter().copied().map(f64::from).sum();
            if round == PARALLEL_ROUNDS {
                break;
            }
            let is_drawn = |&at: &usize| self.random.random::<f64>() * total < 2.0 * k as f64 * f64::from(squares[at]);
            candidates.extend((0..rows.len()).filter(is_drawn));
        }
        let mut weights = vec![0_u64; candidates.len()];
        owners.iter().for_each(|&owner| weights[owner] += 1);
        if weights.iter().filter(|&&weight| weight > 0).count() < k {
            return k_means_plus_plus(rows, k, &mut self.random);
        }
        let copies = |weight: u64| (weight * WEIGHTED_CANDIDATES as u64).div_ceil(rows.len() as u64) as usize;
        let repeated = |(&at, weight)| std::iter::repeat_n(rows.index(at), copies(weight));
        let stand_ins: Vec<u32> = candidates.iter().zip(weights).flat_map(repeated).collect();
        let stand_ins = rows.features().select(&stand_ins);
        let start = k_means_plus_plus(stand_ins, k, &mut self.random);
        self.improve(stand_ins, start, &mut |_, _| {}).0.clustering.centroids
    }
}

/// k-means++ (Arthur and Vassilvitskii, 2007) in its greedy form: each centroid is the best of a few rows, drawn by
/// their squared distance from the centroids so far. It stops short of `k` if every row is a centroid. It needs a row.
pub fn k_means_plus_plus(rows: Rows, k: usize, random: &mut Random) -> Centroids {
    let trials = 2 + libm::log(k as f64) as usize;
    let (mut chosen, mut candidates) = (Vec::new(), vec![random_position(rows, random)]);
    let (mut squares, mut tried) = (vec![f32::MAX; rows.len()], Vec::with_capacity(rows.len() * trials));
    loop {
        let mut calculator = Centroids::of_rows(rows, &candidates).distance_calculator();
        let mut totals = vec![0.0; candidates.len()];
        tried.clear();
        for (row, &square) in rows.iter().zip(&squares) {
            for (total, &found) in totals.iter_mut().zip(calculator.squares(row)) {
                *total += f64::from(found.min(square));
                tried.push(found.min(square));
            }
        }
        let best = (0..totals.len()).min_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
        chosen.push(candidates[best]);
        if chosen.len() >= k || totals[best] == 0.0 {
            return Centroids::of_rows(rows, &chosen);
        }
        squares.iter_mut().zip(tried[best..].iter().step_by(totals.len())).for_each(|(square, &new)| *square = new);
        candidates = (0..trials).map(|_| draw(&squares, random.random::<f64>() * totals[best])).collect();
    }
}

fn random_position(rows: Rows, random: &mut Random) -> usize {
    random.random_range(0..rows.len() as u32) as usize
}

/// The position at which the running total of the weights passes the mark.
fn draw(weights: &[f32], mark: f64) -> usize {
    let mut total = 0.0;
    let passes = |&weight: &f32| {
        total += f64::from(weight);
        total > mark
    };
    weights.iter().position(passes).unwrap_or(weights.len() - 1)
}

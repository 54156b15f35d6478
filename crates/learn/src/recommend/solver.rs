//! One user's or item's vector, given those of the other side.
//!
//! Both kinds of feedback minimise Σ (weight (x·y)² − 2 target (x·y)) + xᵀ(G + penalties)x over the vectors y of a
//! row's entries. G is zero for ratings. For implicit feedback it is YᵀY, which stands for all the absent pairs.

use kindling_numeric::kernels::{add_scaled, dot, without_dust};
use wide::f32x4;

use super::als::{AlsSettings, Side};
use super::factors::{Factors, add_four, dot_four};

/// A bias counts as if there were this many more ratings at the mean.
const BIAS_PENALTY: f32 = 4.0;
/// A sweep of coordinate descent gains less than a step of conjugate gradients, but costs little once it is set up.
const SWEEPS_PER_STEP: usize = 2;

type Entries<'a> = (&'a [u32], &'a [f32]);

pub(super) struct Solver<'a> {
    settings: &'a AlsSettings,
    others: &'a Factors,
    gram: Option<Factors>,
    penalties: Vec<f32>,
    /// The place that holds 1, to meet the other side's bias.
    constant: Option<usize>,
    scratch: [Vec<f32>; 3],
}

impl<'a> Solver<'a> {
    pub(super) fn new(settings: &'a AlsSettings, side: Side, others: &'a Factors) -> Self {
        let mut penalties = vec![BIAS_PENALTY; others.width()];
        penalties[..settings.rank as usize].fill(settings.regularization);
        let (gram, scratch) = (settings.alpha.map(|_| others.gram()), [(); 3].map(|()| vec![0.0; others.width()]));
        Self { settings, others, gram, penalties, constant: settings.constant(side), scratch }
    }

    /// Moves the vector towards the best one.
    pub(super) fn improve(&mut self, vector: &mut [f32], entries: Entries, steps: usize) {
        match self.settings.non_negative {
            true => self.descend(vector, entries, steps * SWEEPS_PER_STEP),
            false => self.conjugate_gradients(vector, entries, steps),
        }
        vector.iter_mut().for_each(|value| *value = without_dust(*value));
    }

    /// The weights and targets of four entries.
    #[inline(always)]
    fn terms(&self, values: f32x4, mask: f32x4) -> (f32x4, f32x4) {
        let Some(alpha) = self.settings.alpha else { return (mask, values) };
        let weights = f32x4::splat(alpha) * values.abs();
        (weights, values.simd_gt(f32x4::ZERO) & (weights + f32x4::ONE))
    }

    /// The system's matrix times a vector, less `share` of its right-hand side.
    fn apply(&self, vector: &[f32], (rows, values): Entries, share: f32, result: &mut [f32]) {
        result.iter_mut().zip(vector).zip(&self.penalties).for_each(|((sum, value), penalty)| *sum = value * penalty);
        if let Some(gram) = &self.gram {
            gram.add_product(vector, result);
        }
        self.others.by_fours(rows, values, |rows, values, mask| {
            let (weights, targets) = self.terms(values, mask);
            add_four(result, rows, weights * dot_four(vector, rows) - targets * f32x4::splat(share));
        });
        if let Some(constant) = self.constant {
            result[constant] = 0.0;
        }
    }

    /// From the last round's vector a few steps are enough, and the matrix is never formed (Takács, Pilászy and Tikk,
    /// 2011).
    fn conjugate_gradients(&mut self, vector: &mut [f32], entries: Entries, steps: usize) {
        let [mut gradient, mut direction, mut bent] = std::mem::take(&mut self.scratch);
        self.apply(vector, entries, 1.0, &mut gradient);
        direction.copy_from_slice(&gradient);
        let mut slope = dot(&gradient, &gradient);
        for _ in 0..steps {
            if slope < 1e-12 {
                break;
            }
            self.apply(&direction, entries, 0.0, &mut bent);
            let length = slope / dot(&direction, &bent);
            if !(length > 0.0 && length.is_finite()) {
                break;
            }
            add_scaled(vector, &direction, -length);
            add_scaled(&mut gradient, &bent, -length);
            let before = std::mem::replace(&mut slope, dot(&gradient, &gradient));
            let kept = slope / before;
            direction.iter_mut().zip(&gradient).for_each(|(old, new)| *old = new + kept * *old);
        }
        self.scratch = [gradient, direction, bent];
    }

    /// Coordinate descent that stops each factor at zero (Franc, Hlaváč and Navara, 2005). A bias may be negative.
    fn descend(&self, vector: &mut [f32], entries: Entries, sweeps: usize) {
        let mut gradient = vec![0.0; vector.len()];
        let mut matrix = self.gram.clone().unwrap_or_else(|| Factors::repeat(&gradient, vector.len()));
        self.others.by_fours(entries.0, entries.1, |rows, values, mask| {
            matrix.add_squares(rows, self.terms(values, mask).0);
        });
        self.penalties.iter().enumerate().for_each(|(at, penalty)| matrix.row_mut(at as u32)[at] += penalty);
        self.apply(vector, entries, 1.0, &mut gradient);
        for _ in 0..sweeps {
            for at in (0..vector.len()).filter(|&at| Some(at) != self.constant) {
                let column = matrix.row(at as u32);
                let floor = if at < self.settings.rank as usize { 0.0 } else { f32::MIN };
                let moved = (vector[at] - gradient[at] / column[at]).max(floor);
                if moved != vector[at] {
                    add_scaled(&mut gradient, column, moved - vector[at]);
                    vector[at] = moved;
                }
            }
        }
    }
}

//! Finds a leaf's best split in its histogram, by the second-order gain of XGBoost (Chen and Guestrin, 2016).

use super::gradients::GradStats;
use super::histogram::{Histogram, Span};
use crate::trees::rule::{Prefix, SplitRule};

/// A leaf whose rows are all but certain has too little curvature to step by.
const MIN_HESSIAN: f64 = 1e-3;
/// Smaller gains are rounding.
const MIN_GAIN: f64 = 1e-12;
/// There are so many ways to part a longer list of levels that one would look good by chance. So its rare levels stay
/// together, and its gains are shrunk by a further L2 penalty.
const FEW_LEVELS: usize = 4;
const RARE_LEVEL_ROWS: i32 = 10;
const LEVELS_PENALTY: f64 = 10.0;

pub(super) struct Split {
    pub gain: f64,
    pub column: u32,
    pub rule: SplitRule,
    pub left: GradStats,
}

/// Scores splits from the sums of their gradients and hessians.
#[derive(Clone, Copy)]
pub(super) struct SplitFinder {
    pub l1: f64,
    pub l2: f64,
    pub min_leaf_rows: i32,
    /// What 1 stands for in a gradient and in a hessian.
    pub units: [f64; 2],
}

impl SplitFinder {
    /// The change in score that lowers these rows' penalised loss most.
    pub fn step(self, sums: GradStats) -> f64 {
        -self.shrunk_gradient(sums).copysign(sums.gradient().into()) / (self.hessian(sums).max(MIN_HESSIAN) + self.l2)
    }

    /// The size of the gradient that the L1 penalty leaves.
    #[inline]
    fn shrunk_gradient(self, sums: GradStats) -> f64 {
        let shrunk_gradient = f64::from(sums.gradient()).abs() * self.units[0] - self.l1;
        if shrunk_gradient > 0.0 { shrunk_gradient } else { 0.0 }
    }

    #[inline]
    fn hessian(self, sums: GradStats) -> f64 {
        f64::from(sums.hessian()) * self.units[1]
    }

    pub fn best_split<'a>(
        self,
        histogram: &Histogram,
        total: GradStats,
        spans: impl Iterator<Item = &'a Span<'a>>,
    ) -> Option<Split> {
        let unsplit = self.shrunk_gradient(total) * self.step(total).abs();
        let mut score = unsplit + MIN_GAIN * (1.0 + unsplit);
        let (mut best, mut occupied) = (None, [0; 256]);
        for span in spans {
            let bins = &histogram[span.slots.clone()];
            if total.rows() - bins[usize::from(span.column.zero)].rows() < self.min_leaf_rows {
                continue;
            }
            let mut found = 0;
            for (bin, sums) in bins.iter().enumerate() {
                occupied[found % 256] = bin as u8;
                found += usize::from(sums.rows() > 0);
            }
            let rule = match &occupied[..found] {
                [_] => None,
                occupied if span.column.is_category => self.split_levels(bins, occupied, total, &mut score),
                occupied => SplitRule::for_numbers(occupied, |order| self.improve(bins, order, total, &mut score)),
            };
            if let Some(rule) = rule {
                best = Some((span, rule));
            }
        }
        best.map(|(span, rule)| {
            let bins = (0..=u8::MAX).zip(&histogram[span.slots.clone()]);
            let left = bins.filter(|&(bin, _)| rule.sends_left(bin)).map(|(_, &sums)| sums).sum();
            Split { gain: score - unsplit, column: span.index, rule, left }
        })
    }

    /// In the order of their steps, the best set of levels is at one end (Fisher, 1958).
    fn split_levels(self, bins: &[GradStats], occupied: &[u8], total: GradStats, score: &mut f64) -> Option<SplitRule> {
        let (finder, min_rows) = match occupied.len() {
            ..=FEW_LEVELS => (self, 1),
            _ => (Self { l2: self.l2 + LEVELS_PENALTY, ..self }, RARE_LEVEL_ROWS.min(self.min_leaf_rows)),
        };
        let common = occupied.iter().filter(|&&bin| bins[usize::from(bin)].rows() >= min_rows);
        let mut steps: Vec<_> = common.map(|&bin| (finder.step(bins[usize::from(bin)]), bin)).collect();
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut order: Vec<u8> = steps.iter().map(|&(_, bin)| bin).collect();
        let mut best = None;
        // The rare levels stay behind, so with any of them the two ends differ.
        for _ in 0..=usize::from(order.len() < occupied.len()) {
            if let Some(prefix) = finder.improve(bins, &order, total, score) {
                best = Some(SplitRule::for_levels(occupied, &order, &prefix));
            }
            order.reverse();
        }
        best
    }

    /// The best prefix of `order` to send left, if it beats `score`, which it then raises.
    #[inline]
    fn improve(self, bins: &[GradStats], order: &[u8], total: GradStats, score: &mut f64) -> Option<Prefix> {
        let (mut left, mut best, mut highest) = (GradStats::default(), None, *score);
        for (at, &bin) in order.iter().enumerate() {
            left = left + bins[usize::from(bin)];
            let right = total - left;
            if right.rows() < self.min_leaf_rows {
                break;
            }
            let (left_shrunk_gradient, right_shrunk_gradient) =
                (self.shrunk_gradient(left), self.shrunk_gradient(right));
            let (left_hessian, right_hessian) = (self.hessian(left) + self.l2, self.hessian(right) + self.l2);
            // The sum of gradient² / hessian over both sides, as one fraction: most bins then need no division.
            let above = left_shrunk_gradient * left_shrunk_gradient * right_hessian
                + right_shrunk_gradient * right_shrunk_gradient * left_hessian;
            let below = left_hessian * right_hessian;
            if above > highest * below
                && left.rows() >= self.min_leaf_rows
                && self.hessian(left) >= MIN_HESSIAN
                && self.hessian(right) >= MIN_HESSIAN
            {
                highest = above / below;
                best = Some(Prefix { len: at + 1, is_larger: left.rows() > right.rows() });
            }
        }
        *score = highest;
        best
    }
}

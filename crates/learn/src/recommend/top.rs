//! The few best of many.

use std::ops::Range;

use kindling_numeric::kernels::dot;
use kindling_recipe::progress::{Progress, Watcher};
use wide::f32x4;

use super::csr::CsrMatrix;
use super::factors::{Factors, Four, LANES};

/// Four queries against this many candidates fill the registers.
const PANEL: usize = 2 * LANES;

/// The highest scores so far, the best first. Between equals, the lower number wins.
struct TopK {
    limit: usize,
    entries: Vec<(u32, f32)>,
    /// Nothing below it can enter.
    floor: f32,
}

impl TopK {
    fn new(limit: usize) -> Self {
        Self { limit, entries: Vec::with_capacity(limit + 1), floor: f32::MIN }
    }

    #[inline]
    fn push(&mut self, candidate: u32, score: f32, allowed: impl FnOnce() -> bool) {
        if score >= self.floor && allowed() {
            let place =
                self.entries.partition_point(|&(other, its)| its > score || (its == score && other < candidate));
            self.entries.insert(place, (candidate, score));
            self.entries.truncate(self.limit);
            if self.entries.len() == self.limit {
                self.floor = self.entries.last().map_or(f32::MAX, |last| last.1);
            }
        }
    }
}

/// The candidates with the highest scores among those that are allowed, the best first.
pub fn top_k(
    limit: usize,
    scores: impl IntoIterator<Item = (u32, f32)>,
    allowed: impl Fn(u32) -> bool,
) -> Vec<(u32, f32)> {
    let mut top = TopK::new(limit);
    scores.into_iter().for_each(|(candidate, score)| top.push(candidate, score, || allowed(candidate)));
    top.entries
}

/// For each query in turn, the candidates that give the highest products with it and are allowed for it.
///
/// Candidates go by from the longest vector down, so a search ends once the rest are too short to matter (Teflioudi,
/// Gemulla and Mykytiuk, 2015). The result is exact.
pub fn top_k_products(
    limit: usize,
    (query_factors, queries): (&Factors, &[u32]),
    (candidate_factors, candidates): (&Factors, Range<u32>),
    allowed: &dyn Fn(u32, u32) -> bool,
    watch: Watcher,
) -> CsrMatrix {
    let length = |vector: &[f32]| dot(vector, vector).sqrt();
    let mut order: Vec<(u32, f32)> =
        candidates.map(|candidate| (candidate, length(candidate_factors.row(candidate)))).collect();
    order.sort_by(|a, b| b.1.total_cmp(&a.1));
    let panels = panels(candidate_factors, &order);
    let mut lists = CsrMatrix::new(candidate_factors.rows(), queries.len() * limit.min(order.len()));
    for four in queries.chunks(LANES) {
        let vectors: Four = std::array::from_fn(|at| query_factors.row(four[at % four.len()]));
        // A little more, for the rounding of the products.
        let lengths = vectors.map(|vector| length(vector) * 1.001);
        let mut top: Vec<TopK> = four.iter().map(|_| TopK::new(limit)).collect();
        for (members, panel) in order.chunks(PANEL).zip(panels.chunks_exact(candidate_factors.width())) {
            if top.iter().zip(lengths).all(|(top, length)| length * members[0].1 <= top.floor) {
                break;
            }
            for ((top, &query), [low, high]) in top.iter_mut().zip(four).zip(multiply(vectors, panel)) {
                if low.fast_max(high).simd_ge(f32x4::splat(top.floor)).any() {
                    for (&(candidate, _), score) in
                        members.iter().zip(low.to_array().into_iter().chain(high.to_array()))
                    {
                        top.push(candidate, score, || allowed(query, candidate));
                    }
                }
            }
        }
        top.into_iter().for_each(|top| lists.push(top.entries));
        if lists.rows().is_multiple_of(256) {
            watch(Progress::Share(lists.rows() as f64 / queries.len() as f64));
        }
    }
    lists
}

/// For each `PANEL` of candidates, their first numbers side by side, then their second, and so on.
fn panels(candidate_factors: &Factors, order: &[(u32, f32)]) -> Vec<[f32x4; 2]> {
    let mut panels = Vec::with_capacity(order.len().div_ceil(PANEL) * candidate_factors.width());
    for members in order.chunks(PANEL) {
        let number =
            |member: usize, at: usize| members.get(member).map_or(0.0, |member| candidate_factors.row(member.0)[at]);
        let four = |from: usize, at| f32x4::from_array(std::array::from_fn(|lane| number(from + lane, at)));
        panels.extend((0..candidate_factors.width()).map(|at| [four(0, at), four(LANES, at)]));
    }
    panels
}

#[inline(always)]
fn multiply([a, b, c, d]: Four, panel: &[[f32x4; 2]]) -> [[f32x4; 2]; LANES] {
    let mut sums = [[f32x4::ZERO; 2]; LANES];
    for ((((&[low, high], &a), &b), &c), &d) in panel.iter().zip(a).zip(b).zip(c).zip(d) {
        for (sum, value) in sums.iter_mut().zip([a, b, c, d]) {
            *sum = [sum[0] + f32x4::splat(value) * low, sum[1] + f32x4::splat(value) * high];
        }
    }
    sums
}

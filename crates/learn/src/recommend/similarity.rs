//! Items that the same users have, by the cosine of their columns, sampled as in DIMSUM (Zadeh and Carlsson, 2013).

use kindling_numeric::random::seeded;
use kindling_recipe::progress::{Progress, Watcher};
use rand::RngExt;

use super::csr::CsrMatrix;
use super::top::top_k;

/// Pairs of items within users. It takes some seconds to count this many.
const MAX_PAIRS: u64 = 4_000_000_000;

/// For each item, the others whose cosine with it is highest and at least `threshold`, by positive entries alone.
///
/// A common item keeps only so many of its users that a cosine at the threshold is still measured well, so a higher
/// threshold is less work, and 0 is exact. If too many pairs remain, the users with the most items are left out, and
/// their number is returned too.
pub fn item_similarities(
    feedback: &CsrMatrix,
    threshold: f64,
    limit: usize,
    seed: u64,
    watch: Watcher,
) -> (CsrMatrix, usize) {
    let items = feedback.width();
    let counts = feedback.column_counts(|value| value > 0.0);
    let enough = 10.0 * libm::log(items.max(2) as f64) / threshold;
    let mut random = seeded(seed);
    let sample = feedback.filter_map(|_, item, value| {
        // A pair is kept by both its items' chances, so each chance is the root of the share that is needed.
        let chance = (enough / f64::from(counts[item as usize])).sqrt();
        (value > 0.0 && (chance >= 1.0 || random.random::<f64>() < chance)).then_some(1.0)
    });
    let scales: Vec<f32> = counts.iter().map(|&count| f64::from(count).min(enough).sqrt() as f32).collect();
    let (longest, left_out) = longest_affordable(&sample, MAX_PAIRS);

    let (by_item, mut lists) = (sample.transposed(), CsrMatrix::new(items, 0));
    let (mut shared, mut met) = (vec![0_u32; items], Vec::new());
    for item in 0..items {
        let rows = by_item.row(item).0.iter().map(|&user| sample.row(user as usize).0);
        for &other in rows.filter(|row| row.len() <= longest).flatten() {
            if shared[other as usize] == 0 {
                met.push(other);
            }
            shared[other as usize] += 1;
        }
        let cosines = met.drain(..).map(|other| {
            let users = std::mem::take(&mut shared[other as usize]) as f32;
            (other, (users / (scales[item] * scales[other as usize])).min(1.0))
        });
        // A cosine that is exactly on the threshold may have been rounded down.
        let close = cosines.filter(|&(_, cosine)| f64::from(cosine) >= threshold - 1e-6);
        lists.push(top_k(limit, close, |other| other as usize != item));
        if item % 256 == 0 {
            watch(Progress::Share(item as f64 / items as f64));
        }
    }
    (lists, left_out)
}

/// The length up to which all rows together have at most this many pairs, and how many rows are longer.
pub(super) fn longest_affordable(lists: &CsrMatrix, max_pairs: u64) -> (usize, usize) {
    let mut lengths: Vec<usize> = (0..lists.rows()).map(|row| lists.entries(row).len()).collect();
    lengths.sort_unstable();
    let mut pairs = 0;
    let too_long = lengths.iter().find(|&&length| {
        pairs += (length as u64).pow(2);
        pairs > max_pairs
    });
    let longest = too_long.map_or(usize::MAX, |length| length - 1);
    (longest, lengths.iter().filter(|&&length| length > longest).count())
}

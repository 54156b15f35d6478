//! Keeps a search within bounds: past a cap, it finds the most frequent patterns instead of all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kindling_recipe::progress::{Progress, Watcher};
use serde::{Deserialize, Serialize};

use super::trie::{Extension, Nodes, Patterns};

/// The fewest of `total` that make up at least this share. 7 of 100 is 0.07, though `0.07 * 100.0` is above 7.
pub fn support_count(share: f64, total: usize) -> u32 {
    (share * total as f64 * (1.0 - 1e-12)).ceil().max(1.0) as u32
}

#[derive(Clone, Copy, Debug)]
pub struct MiningLimits {
    /// Inclusive.
    pub min_count: u32,
    /// In items.
    pub max_length: u32,
    /// The most patterns to keep.
    pub limit: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MiningResult {
    pub patterns: Patterns,
    /// If there were too many: the count and length of the best that were left out. All are kept that are more
    /// frequent, or as frequent and shorter, so every part of a kept pattern is kept too.
    pub cut: Option<(u32, u32)>,
}

/// Higher for a more frequent pattern, and among equals for a shorter one. A pattern outranks its extensions.
fn priority(count: u32, length: u32) -> u64 {
    u64::from(count) << 32 | u64::from(!length)
}

pub(super) struct Collector<'a> {
    /// Only patterns of higher priority are wanted.
    threshold: u64,
    max_length: u32,
    limit: u32,
    collected: Collected,
    longest: u32,
    watch: &'a mut dyn FnMut(f64),
}

enum Collected {
    Patterns(Nodes),
    /// The best so far, to learn how high the threshold must be.
    Priorities(BinaryHeap<Reverse<u64>>),
}

impl Collector<'_> {
    /// If this is false, it is so for every longer or rarer pattern, and from now on.
    #[inline]
    pub(super) fn wants(&self, count: u32, length: u32) -> bool {
        length <= self.max_length && priority(count, length) > self.threshold
    }

    /// Gives the number by which its children name it.
    #[inline]
    pub(super) fn take(&mut self, parent: u32, extension: Extension, count: u32, length: u32) -> u32 {
        self.longest = self.longest.max(length);
        match &mut self.collected {
            Collected::Patterns(nodes) if nodes.len() <= self.limit => return nodes.push(parent, extension, count),
            Collected::Patterns(_) => self.threshold = u64::MAX,
            Collected::Priorities(best) => {
                best.push(Reverse(priority(count, length)));
                if best.len() > self.limit as usize {
                    self.threshold = best.peek().map_or(self.threshold, |worst| worst.0);
                    while best.peek().is_some_and(|worst| worst.0 == self.threshold) {
                        best.pop();
                    }
                }
            }
        }
        Patterns::EMPTY
    }

    pub(super) fn report(&mut self, done: usize, of: usize) {
        (self.watch)(done as f64 / of as f64);
    }
}

/// Runs `search` once if its patterns fit. Otherwise runs it to find the threshold, and again to collect them.
pub(super) fn mine_bounded(
    total: usize,
    limits: MiningLimits,
    watch: Watcher,
    mut search: impl FnMut(&mut Collector),
) -> MiningResult {
    let max_length = limits.max_length.min(Patterns::LONGEST);
    let mut shown = 0.0;
    let mut pass = |threshold: u64, max_length: u32, collected: Collected, part: f64| {
        let from = shown;
        let watch = &mut |done: f64| {
            shown = from + (1.0 - from) * part * done;
            watch(Progress::Share(shown));
        };
        let mut collector = Collector { threshold, max_length, limit: limits.limit, collected, longest: 0, watch };
        search(&mut collector);
        (collector.threshold, collector.longest, collector.collected)
    };
    let (mut threshold, mut cut) = (u64::from(limits.min_count.max(1)) << 32, None);
    loop {
        if let (reached, _, Collected::Patterns(nodes)) =
            pass(threshold, max_length, Collected::Patterns(Nodes::new(total as u32)), 0.9)
            && reached == threshold
        {
            return MiningResult { patterns: nodes.arranged(), cut };
        }
        // Short patterns first, or a depth-first search would raise the threshold by tiny steps among the longest.
        let (mut length, mut longest) = (1, 1);
        while longest == length && (length < max_length || cut.is_none()) {
            length = (length * 3).min(max_length);
            (threshold, longest, _) = pass(threshold, length, Collected::Priorities(BinaryHeap::new()), 0.3);
            cut = Some(((threshold >> 32) as u32, !(threshold as u32)));
        }
    }
}

//! PrefixSpan (Pei et al., 2001) with pseudo-projection. As in LAPIN (Yang, Wang and Kitsuregawa, 2007), what can
//! follow a prefix is read from each item's last place, so a long sequence costs little more than a short one.

use std::cmp::Reverse;

use kindling_recipe::progress::Watcher;
use wide::u32x8;

use super::collector::{Collector, mine_bounded};
use super::{Extension, Lists, MiningLimits, MiningResult, Patterns, SequenceDatabase};

/// The patterns that enough sequences hold in order, with or without other steps between.
pub fn frequent_sequences(sequences: &SequenceDatabase, limits: MiningLimits, watch: Watcher) -> MiningResult {
    let (distinct, copies) = sequences.distinct();
    let index = Index::new(&distinct, &copies, limits.min_count);
    let whole = |(sequence, &copies)| Suffix { sequence, from: distinct.span(sequence as usize).start as u32, copies };
    let everything: Vec<Suffix> = (0..).zip(&copies).map(whole).collect();
    let mut marks = vec![0; 2 * sequences.steps.kinds()];
    mine_bounded(sequences.len(), limits, watch, |collector| {
        index.grow(
            &Prefix { pattern: Patterns::EMPTY, length: 0, last: Vec::new() },
            &everything,
            &mut marks,
            collector,
        );
    })
}

struct Prefix {
    pattern: u32,
    length: u32,
    /// The items of its last step.
    last: Vec<u32>,
}

/// What is left of a sequence after the earliest match of a prefix.
#[derive(Clone, Copy)]
struct Suffix {
    sequence: u32,
    from: u32,
    /// How many sequences are the same as this one. Most visits are short, and so much alike.
    copies: u32,
}

struct Index<'a> {
    sequences: &'a SequenceDatabase,
    /// For each sequence, its frequent items in turn with the last step that holds each, the latest first.
    lasts: Lists,
    has_sets: bool,
}

impl<'a> Index<'a> {
    fn new(sequences: &'a SequenceDatabase, copies: &[u32], min_count: u32) -> Self {
        let holders = sequences.weighted_support_counts(copies.iter().copied());
        let (mut lasts, mut seen_in) = (Lists::default(), vec![usize::MAX; holders.len()]);
        for sequence in 0..sequences.len() {
            for step in sequences.span(sequence).rev() {
                for &item in sequences.steps.get(step) {
                    let is_new = std::mem::replace(&mut seen_in[item as usize], sequence) != sequence;
                    if is_new && holders[item as usize] >= min_count {
                        lasts.add(item);
                        lasts.add(step as u32);
                    }
                }
            }
            lasts.close();
        }
        Self { sequences, lasts, has_sets: sequences.steps.codes().len() > sequences.steps.len() }
    }

    /// Visits each extension of the prefix that this sequence holds, once.
    #[inline]
    fn extensions(&self, prefix: &Prefix, suffix: Suffix, joined: &mut Vec<u32>, mut visit: impl FnMut(Extension)) {
        let (lasts, _) = self.lasts.get(suffix.sequence as usize).as_chunks();
        lasts.iter().take_while(|&&[_, step]| step >= suffix.from).for_each(|&[item, _]| visit(Extension::then(item)));
        if let Some(highest) = prefix.last.last().filter(|_| self.has_sets) {
            for step in suffix.from as usize - 1..self.sequences.span(suffix.sequence as usize).end {
                let items = self.sequences.steps.get(step);
                if items.len() > prefix.last.len() && holds(items, &prefix.last) {
                    joined.extend(&items[items.partition_point(|item| item <= highest)..]);
                }
            }
            joined.sort_unstable();
            joined.dedup();
            joined.drain(..).for_each(|item| visit(Extension::with(item)));
        }
    }

    /// Moves each suffix past its first step that holds these items. If the last of them `joins` the others, that may
    /// be the step before it. Those with nothing left are dropped.
    fn advance(&self, suffixes: &mut Vec<Suffix>, items: &[u32], joins: bool) {
        let (steps, codes) = (&self.sequences.steps, self.sequences.steps.codes());
        let mut kept = 0;
        for place in 0..suffixes.len() {
            let suffix = suffixes[place];
            let start = suffix.from as usize - usize::from(joins);
            let passed = match self.has_sets {
                true => (start..steps.len()).position(|step| holds(steps.get(step), items)),
                false => position(&codes[start..], items[0]),
            };
            let from = start + passed.expect("a suffix holds the extension that it was handed to") + 1;
            suffixes[kept] = Suffix { from: from as u32, ..suffix };
            kept += usize::from(self.has_sets | (from < self.sequences.span(suffix.sequence as usize).end));
        }
        suffixes.truncate(kept);
    }

    /// `marks` has a zero for each extension, before and after.
    fn grow(&self, prefix: &Prefix, suffixes: &[Suffix], marks: &mut [u32], collector: &mut Collector) {
        let (length, mut seen, mut joined) = (prefix.length + 1, Vec::new(), Vec::new());
        for &suffix in suffixes {
            self.extensions(prefix, suffix, &mut joined, |extension| {
                let count = &mut marks[extension.0 as usize];
                if *count == 0 {
                    seen.push(extension);
                }
                *count += suffix.copies;
            });
        }
        let counted = seen.into_iter().map(|extension| (std::mem::take(&mut marks[extension.0 as usize]), extension));
        let mut found: Vec<_> = counted.filter(|&(count, _)| collector.wants(count, length)).collect();
        // The most frequent first: where there are too many, they raise the threshold soonest.
        found.sort_unstable_by_key(|&(count, extension)| (Reverse(count), extension));
        let mut growing = Vec::new();
        for (count, extension) in found {
            if collector.wants(count, length) {
                growing.push((collector.take(prefix.pattern, extension, count, length), extension, count));
            }
        }
        growing.retain(|&(.., count)| collector.wants(count, length + 1));
        if growing.is_empty() {
            return;
        }

        // One more pass hands each sequence to the extensions that it holds.
        let mut holders: Vec<Vec<Suffix>> =
            growing.iter().map(|&(.., count)| Vec::with_capacity(suffixes.len().min(count as usize))).collect();
        growing.iter().zip(1..).for_each(|(&(_, extension, _), mark)| marks[extension.0 as usize] = mark);
        for &suffix in suffixes {
            self.extensions(prefix, suffix, &mut joined, |extension| {
                if let Some(place) = marks[extension.0 as usize].checked_sub(1) {
                    holders[place as usize].push(suffix);
                }
            });
        }
        growing.iter().for_each(|&(_, extension, _)| marks[extension.0 as usize] = 0);

        for (done, (&(pattern, extension, count), mut suffixes)) in growing.iter().zip(holders).enumerate() {
            if prefix.length == 0 {
                collector.report(done, growing.len());
            }
            if !collector.wants(count, length + 1) {
                break;
            }
            let mut last = if extension.joins() { prefix.last.clone() } else { Vec::new() };
            last.push(extension.item());
            self.advance(&mut suffixes, &last, extension.joins());
            self.grow(&Prefix { pattern, length, last }, &suffixes, marks, collector);
        }
    }
}

/// Eight at a time, since the processor cannot guess where a search ends.
#[inline]
fn position(codes: &[u32], wanted: u32) -> Option<usize> {
    let (eights, rest) = codes.as_chunks::<8>();
    let within = |(at, &eight): (usize, &[u32; 8])| {
        let found = u32x8::from(eight).simd_eq(u32x8::splat(wanted)).to_bitmask();
        (found != 0).then(|| 8 * at + found.trailing_zeros() as usize)
    };
    let in_rest = || rest.iter().position(|&code| code == wanted).map(|at| 8 * eights.len() + at);
    eights.iter().enumerate().find_map(within).or_else(in_rest)
}

#[inline]
fn holds(step: &[u32], items: &[u32]) -> bool {
    match (step, items) {
        ([only], [item]) => only == item,
        _ => items.iter().all(|item| step.binary_search(item).is_ok()),
    }
}

//! FP-growth (Han, Pei and Yin, 2000). A conditional tree of few items is kept as its paths, each a word of bits.

use kindling_recipe::progress::Watcher;

use super::collector::{Collector, mine_bounded};
use super::{Extension, FpTree, Lists, MiningLimits, MiningResult, Patterns};

/// The sets of items that enough baskets hold. An item that repeats in a basket counts once.
pub fn frequent_itemsets(baskets: &Lists, limits: MiningLimits, watch: Watcher) -> MiningResult {
    let tree = FpTree::new(baskets, limits.min_count);
    mine_bounded(baskets.len(), limits, watch, |collector| {
        grow(&tree, Suffix { pattern: Patterns::EMPTY, length: 0 }, collector)
    })
}

/// The itemset that a tree is conditional on.
#[derive(Clone, Copy)]
struct Suffix {
    pattern: u32,
    length: u32,
}

impl Suffix {
    /// Takes this itemset with one more item, if that is wanted. Gives it if its own extensions may be too.
    #[inline]
    fn extend(self, item: u32, count: u32, collector: &mut Collector) -> Option<Self> {
        let length = self.length + 1;
        let pattern = collector
            .wants(count, length)
            .then(|| collector.take(self.pattern, Extension::then(item), count, length))?;
        collector.wants(count, length + 1).then_some(Self { pattern, length })
    }
}

/// An itemset is reached after all its subsets, so the cap on patterns also keeps this recursion shallow.
fn grow(tree: &FpTree, suffix: Suffix, collector: &mut Collector) {
    let by_rank = Lists::grouped(tree.ranked.len(), tree.nodes.iter().map(|node| node.rank).zip(0..).skip(1));
    let weight = |node: u32| tree.nodes[node as usize].count;
    // For each rank: first its count beside the item at hand, then 1 more than its rank in the conditional tree.
    let mut marks = vec![0u32; tree.ranked.len()];
    let (mut seen, mut words) = (Vec::new(), Vec::new());
    for (rank, (&(item, count), nodes)) in tree.ranked.iter().zip(by_rank.iter()).enumerate() {
        if suffix.length == 0 {
            collector.report(rank, tree.ranked.len());
        }
        let Some(longer) = suffix.extend(item, count, collector) else { continue };
        for &node in nodes {
            let weight = weight(node);
            for rank in tree.above(node) {
                if marks[rank] == 0 {
                    seen.push(rank);
                }
                marks[rank] += weight;
            }
        }
        seen.retain(|&rank| {
            marks[rank] *= u32::from(collector.wants(marks[rank], longer.length + 1));
            marks[rank] > 0
        });
        seen.sort_unstable();
        let ranked: Vec<_> = seen.iter().map(|&rank| (tree.ranked[rank].0, marks[rank])).collect();
        seen.iter().zip(1..).for_each(|(&rank, mark)| marks[rank] = mark);
        let path = |node: u32| tree.above(node).filter_map(|rank| marks[rank].checked_sub(1));

        let highest = ranked.iter().map(|&(_, count)| count).max().unwrap_or(0);
        if ranked.len() < 2 || !collector.wants(highest, longer.length + 2) {
            ranked.iter().for_each(|&(item, count)| _ = longer.extend(item, count, collector));
        } else if ranked.len() <= 64 {
            words.clear();
            words.extend(nodes.iter().map(|&node| (path(node).fold(0, |word, rank| word | bit(rank)), weight(node))));
            merge(&mut words, 0);
            grow_words(&mut words, 0, &ranked, longer, collector);
        } else {
            let mut paths = Lists::default();
            for &node in nodes {
                path(node).for_each(|rank| paths.add(rank));
                paths.close_as_set();
            }
            grow(&FpTree::of_paths(&paths, |path| weight(nodes[path]), ranked), longer, collector);
        }
        seen.drain(..).for_each(|rank| marks[rank] = 0);
    }
}

/// The first rank is the highest bit, so paths that begin alike are neighbours once sorted.
fn bit(rank: u32) -> u64 {
    1 << (63 - rank)
}

/// Sorts the paths from `start` on, and adds up the weights of equal ones.
fn merge(words: &mut Vec<(u64, u32)>, start: usize) {
    words[start..].sort_unstable_by_key(|&(word, _)| word);
    let mut end = start;
    for place in start..words.len() {
        let (word, weight) = words[place];
        if end > start && words[end - 1].0 == word {
            words[end - 1].1 += weight;
        } else if word != 0 {
            words[end] = (word, weight);
            end += 1;
        }
    }
    words.truncate(end);
}

/// The tree is `words[start..]`. Its conditional trees come and go after it.
fn grow_words(
    words: &mut Vec<(u64, u32)>,
    start: usize,
    ranked: &[(u32, u32)],
    suffix: Suffix,
    collector: &mut Collector,
) {
    let (mut counts, mut present) = ([0u32; 64], 0);
    for &(word, weight) in &words[start..] {
        present |= word;
        ranks(word).for_each(|rank| counts[rank as usize] += weight);
    }
    let wanted = ranks(present).filter(|&rank| collector.wants(counts[rank as usize], suffix.length + 1));
    let frequent = wanted.fold(0, |word, rank| word | bit(rank));
    if frequent != present && frequent.count_ones() > 3 {
        words[start..].iter_mut().for_each(|(word, _)| *word &= frequent);
        merge(words, start);
    }
    let (end, mut earlier) = (words.len(), 0);
    for rank in ranks(frequent) {
        if let Some(longer) = suffix.extend(ranked[rank as usize].0, counts[rank as usize], collector)
            && earlier != 0
        {
            for place in start..end {
                let (word, weight) = words[place];
                let (above, last) = (word & earlier, words.len() - 1);
                if word & bit(rank) == 0 || above == 0 {
                    continue;
                }
                match last >= end && words[last].0 == above {
                    true => words[last].1 += weight,
                    false => words.push((above, weight)),
                }
            }
            grow_words(words, end, ranked, longer, collector);
            words.truncate(end);
        }
        earlier |= bit(rank);
    }
}

/// In rising order.
#[inline]
fn ranks(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let rank = (word != 0).then(|| word.leading_zeros())?;
        word ^= bit(rank);
        Some(rank)
    })
}

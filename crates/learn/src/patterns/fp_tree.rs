//! Baskets merged by their common beginnings, with each basket's items in order of falling frequency.

use std::cmp::Reverse;

use super::Lists;

pub struct FpTree {
    /// The root, and then the others depth first, so that a walk to the root stays in nearby memory.
    pub nodes: Vec<FpNode>,
    /// For each rank, its item and how many baskets hold that.
    pub ranked: Vec<(u32, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FpNode {
    pub rank: u32,
    pub parent: u32,
    pub count: u32,
}

impl FpTree {
    /// Of the items that are in at least `min_count` baskets. An item that repeats in a basket counts once.
    pub fn new(baskets: &Lists, min_count: u32) -> Self {
        let holders = baskets.holders();
        let mut ranked: Vec<_> = (0..).zip(holders.iter().copied()).filter(|item| item.1 >= min_count.max(1)).collect();
        ranked.sort_by_key(|&(_, count)| Reverse(count));
        let mut ranks = vec![None; holders.len()];
        ranked.iter().zip(0..).for_each(|(&(item, _), rank)| ranks[item as usize] = Some(rank));
        let mut paths = Lists::default();
        for basket in baskets.iter() {
            basket.iter().filter_map(|&item| ranks[item as usize]).for_each(|rank| paths.add(rank));
            paths.close_as_set();
        }
        Self::of_paths(&paths, |_| 1, ranked)
    }

    /// Each path is in rising order of rank.
    pub(super) fn of_paths(paths: &Lists, weight: impl Fn(usize) -> u32, ranked: Vec<(u32, u32)>) -> Self {
        // The first ranks of a path, packed into a word, settle most comparisons.
        let bits = (usize::BITS - ranked.len().leading_zeros()).max(1);
        let opening = |path: &[u32]| {
            let ranks = (0..64 / bits as usize).map(|place| path.get(place).map_or(0, |&rank| u64::from(rank) + 1));
            ranks.fold(0, |word, rank| word << bits | rank)
        };
        let filled = paths.iter().zip(0..).filter(|(path, _)| !path.is_empty());
        let mut order: Vec<(u64, u32)> = filled.map(|(path, number)| (opening(path), number)).collect();
        order.sort_unstable_by_key(|&(opening, _)| opening);
        for alike in order.chunk_by_mut(|a, b| a.0 == b.0) {
            alike.sort_unstable_by_key(|&(_, number)| paths.get(number as usize));
        }

        let mut nodes = vec![FpNode { rank: 0, parent: 0, count: 0 }];
        let (mut previous, mut branch): (&[u32], Vec<u32>) = (&[], vec![0]);
        for (_, number) in order {
            let (path, count) = (paths.get(number as usize), weight(number as usize));
            let shared = path.iter().zip(previous).take_while(|(a, b)| a == b).count();
            branch.truncate(shared + 1);
            branch.iter().for_each(|&node| nodes[node as usize].count += count);
            for &rank in &path[shared..] {
                nodes.push(FpNode { rank, parent: branch[branch.len() - 1], count });
                branch.push(nodes.len() as u32 - 1);
            }
            previous = path;
        }
        Self { nodes, ranked }
    }

    /// The ranks above a node, the nearest first.
    #[inline]
    pub(super) fn above(&self, node: u32) -> impl Iterator<Item = usize> {
        let mut next = self.nodes[node as usize].parent;
        std::iter::from_fn(move || {
            let node = (next != 0).then(|| self.nodes[next as usize])?;
            next = node.parent;
            Some(node.rank as usize)
        })
    }
}

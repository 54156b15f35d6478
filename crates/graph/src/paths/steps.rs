//! Paths that count steps. Up to 64 sources are searched at once, a bit each (Then and others, 2014), so an arc that is
//! on none of their shortest paths costs one test for all of them.

use std::mem::take;

use kindling_recipe::progress::{Progress, Watcher};

use super::PathSums;
use crate::Graph;

/// Nodes times sources in a batch. It bounds the memory.
const MAX_CELLS: usize = 4_000_000;

struct MultiSourceBfs<'a> {
    graph: &'a Graph,
    lanes: usize,
    /// For each node and source, its number of shortest paths. On the way back, 1 plus its dependency, over that number.
    values: Vec<f64>,
    /// For each node, the sources that have reached it, and those that reach it at the next level.
    seen: Vec<u64>,
    next: Vec<u64>,
    /// Level after level, the nodes with the sources that are that far from them.
    visits: Vec<(u32, u64)>,
    level_starts: Vec<usize>,
}

pub(super) fn add_paths(graph: &Graph, sources: &[u32], sums: &mut PathSums, watch: Watcher) {
    let nodes = graph.nodes();
    let lanes = (MAX_CELLS / nodes.max(1)).clamp(1, 64);
    let (values, seen, next) = (vec![0.0; nodes * lanes], vec![0; nodes], vec![0; nodes]);
    let mut batch = MultiSourceBfs { graph, lanes, values, seen, next, visits: Vec::new(), level_starts: Vec::new() };
    for (done, own) in sources.chunks(lanes).enumerate() {
        watch(Progress::Share((done * lanes) as f64 / sources.len() as f64));
        batch.start(own);
        while batch.advance(sums) {}
        batch.accumulate_dependencies(sums);
    }
    sums.longest = sums.by_steps.len() as f64;
}

#[inline(always)]
fn each_bit(mut bits: u64, mut visit: impl FnMut(usize)) {
    while bits != 0 {
        visit(bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

impl MultiSourceBfs<'_> {
    fn start(&mut self, sources: &[u32]) {
        self.values.fill(0.0);
        self.seen.fill(0);
        self.visits.clear();
        for (lane, &source) in sources.iter().enumerate() {
            self.values[source as usize * self.lanes + lane] = 1.0;
            self.seen[source as usize] = 1 << lane;
            self.visits.push((source, 1 << lane));
        }
        self.level_starts = vec![0];
    }

    /// Finds the next level, and says whether it has any node.
    fn advance(&mut self, sums: &mut PathSums) -> bool {
        let Self { graph, lanes, values, seen, next, visits, level_starts } = self;
        let (lanes, steps, end) = (*lanes, level_starts.len(), visits.len());
        let (values, seen, next) = (&mut values[..], &mut seen[..], &mut next[..]);
        for at in level_starts[steps - 1]..end {
            let (node, sources) = visits[at];
            for &other in graph.neighbours(node) {
                let new = sources & !seen[other as usize];
                if new != 0 {
                    if next[other as usize] == 0 {
                        visits.push((other, 0));
                    }
                    next[other as usize] |= new;
                    let (from, to) = (node as usize * lanes, other as usize * lanes);
                    each_bit(new, |lane| values[to + lane] += values[from + lane]);
                }
            }
        }
        level_starts.push(end);
        if visits.len() == end {
            return false;
        }
        sums.by_steps.resize(sums.by_steps.len().max(steps), 0.0);
        for (node, sources) in &mut visits[end..] {
            let node = *node as usize;
            *sources = take(&mut next[node]);
            seen[node] |= *sources;
            let arrived = sources.count_ones();
            sums.reached[node] += arrived;
            sums.distance[node] += f64::from(arrived) * steps as f64;
            sums.by_steps[steps - 1] += f64::from(arrived);
        }
        true
    }

    fn accumulate_dependencies(&mut self, sums: &mut PathSums) {
        let (values, next, lanes) = (&mut self.values[..], &mut self.next[..], self.lanes);
        let (mut deeper, mut beyond): (&[(u32, u64)], _) = (&[], [0.0; 64]);
        for bounds in self.level_starts[1..].windows(2).rev() {
            let level = &self.visits[bounds[0]..bounds[1]];
            deeper.iter().for_each(|&(node, sources)| next[node as usize] = sources);
            for &(node, sources) in level {
                for &other in self.graph.neighbours(node) {
                    let row = other as usize * lanes;
                    each_bit(sources & next[other as usize], |lane| beyond[lane] += values[row + lane]);
                }
                each_bit(sources, |lane| {
                    let (paths, beyond) = (&mut values[node as usize * lanes + lane], take(&mut beyond[lane]));
                    sums.through[node as usize] += *paths * beyond;
                    *paths = 1.0 / *paths + beyond;
                });
            }
            deeper.iter().for_each(|&(node, _)| next[node as usize] = 0);
            deeper = level;
        }
    }
}

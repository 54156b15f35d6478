//! Shortest paths. One search from each source gives both betweenness (Brandes, 2001) and closeness.

mod lengths;
mod steps;

use kindling_numeric::packed;
use kindling_numeric::random::seeded;
use kindling_recipe::progress::Watcher;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use crate::{Graph, NONE};

/// Every node is a source while that takes about this many visits to an arc; past it, a sample takes `SAMPLED_WORK`.
const EXACT_WORK: f64 = 4e9;
const SAMPLED_WORK: f64 = 8e8;
const MIN_SOURCES: usize = 32;

/// The nodes to search from: all of them, or a random sample if that is `wanted` or the graph is large.
pub fn sources(graph: &Graph, wanted: Option<usize>, seed: u64) -> Vec<u32> {
    let (nodes, arcs) = (graph.nodes() as f64, graph.arcs() as f64);
    let each = (arcs + 8.0 * nodes) * if graph.has_lengths() { 4.0 } else { 1.0 };
    let affordable = if nodes * each <= EXACT_WORK { nodes } else { SAMPLED_WORK / each };
    let mut sources: Vec<u32> = graph.each().collect();
    sources.shuffle(&mut seeded(seed));
    sources.truncate(wanted.unwrap_or((affordable as usize).max(MIN_SOURCES)));
    sources.sort_unstable();
    sources
}

/// What the paths from some sources add up to.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PathSums {
    /// For each node: the shares of shortest paths that pass it, how many sources reach it, and from how far in all.
    #[serde(with = "packed")]
    through: Vec<f64>,
    #[serde(with = "packed")]
    reached: Vec<u32>,
    #[serde(with = "packed")]
    distance: Vec<f64>,
    /// How many paths have one step, two steps, and so on. Empty where edges have lengths.
    #[serde(with = "packed")]
    pub by_steps: Vec<f64>,
    pub longest: f64,
}

impl PathSums {
    pub fn new(graph: &Graph, sources: &[u32], watch: Watcher) -> Self {
        let zeros = || vec![0.0; graph.nodes()];
        let mut sums = Self { through: zeros(), reached: vec![0; graph.nodes()], distance: zeros(), ..Self::default() };
        match graph.has_lengths() {
            true => lengths::add_paths(graph, sources, &mut sums, watch),
            false => steps::add_paths(graph, sources, &mut sums, watch),
        }
        sums
    }

    /// Together with those of other sources.
    pub fn plus(mut self, other: Self) -> Self {
        if self.through.is_empty() {
            return other;
        }
        self.by_steps.resize(self.by_steps.len().max(other.by_steps.len()), 0.0);
        let add = |own: &mut [f64], more: &[f64]| own.iter_mut().zip(more).for_each(|(own, more)| *own += more);
        add(&mut self.through, &other.through);
        add(&mut self.distance, &other.distance);
        add(&mut self.by_steps, &other.by_steps);
        self.reached.iter_mut().zip(other.reached).for_each(|(own, more)| *own += more);
        Self { longest: self.longest.max(other.longest), ..self }
    }

    /// Over the pairs that have a path.
    pub fn mean(&self) -> f64 {
        self.distance.iter().sum::<f64>() / self.reached.iter().copied().map(f64::from).sum::<f64>().max(1.0)
    }

    /// `None` if two nodes have more shortest paths between them than a float can count, as in a huge lattice.
    pub fn betweenness(&self, sources: &[u32]) -> Option<Vec<f64>> {
        let targets = self.through.len().saturating_sub(2).max(1) as f64;
        let share = |(through, node): (&f64, u32)| through / (others(sources, node) * targets);
        self.through.iter().all(|sum| sum.is_finite()).then(|| self.through.iter().zip(0..).map(share).collect())
    }

    /// One over the mean distance from the nodes that reach it, times their share of all (Wasserman and Faust, 1994).
    pub fn closeness(&self, sources: &[u32]) -> Vec<f64> {
        let closeness = |node: usize| match f64::from(self.reached[node]) {
            0.0 => 0.0,
            reached => reached / self.distance[node] * reached / others(sources, node as u32),
        };
        (0..self.reached.len()).map(closeness).collect()
    }
}

/// How many of the rising sources are not this node.
fn others(sources: &[u32], node: u32) -> f64 {
    (sources.len() - usize::from(sources.binary_search(&node).is_ok())).max(1) as f64
}

/// The nodes along a shortest path, with both ends.
pub fn shortest(graph: &Graph, from: u32, to: u32) -> Option<Vec<u32>> {
    let before = if graph.has_lengths() { lengths::tree(graph, from) } else { graph.reach(vec![from]).1 };
    let back = std::iter::successors(Some(to), |&node| (node != from).then(|| before[node as usize]));
    let mut path: Vec<u32> = (before[to as usize] != NONE).then(|| back.collect())?;
    path.reverse();
    Some(path)
}

//! A network as compressed sparse rows.

use std::borrow::Cow;
use std::ops::Range;

use kindling_numeric::arrays::Lists;
use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use crate::SparseAccumulator;

/// No node, group or label.
pub const NONE: u32 = u32::MAX;

/// Edges as they were given: fewer than 2³¹, and none from a node to itself.
#[derive(Clone, Debug, Default)]
pub struct Edges {
    pub ends: Vec<[u32; 2]>,
    /// Above zero. Empty if the edges have none.
    pub weights: Vec<f64>,
    /// Lengths count in paths only, and strengths in all else.
    pub are_lengths: bool,
    pub directed: bool,
}

/// Each node's neighbours rise. An undirected edge is there as two arcs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Graph {
    #[serde(rename = "starts", with = "packed")]
    starts: Vec<u32>,
    #[serde(rename = "ends", with = "packed")]
    ends: Vec<u32>,
    #[serde(rename = "weights", with = "packed")]
    weights: Vec<f64>,
    #[serde(rename = "has_lengths")]
    has_lengths: bool,
    #[serde(rename = "directed")]
    directed: bool,
}

impl Graph {
    /// Repeated edges become one, with the sum of their strengths or the least of their lengths.
    pub fn new(nodes: usize, edges: &Edges) -> Self {
        let arcs = edges.ends.iter().zip(0..).flat_map(|(&[from, to], edge)| {
            let [out, back] = if edges.weights.is_empty() { [to, from] } else { [edge; 2] };
            [(from, out), (to, back)].into_iter().take(if edges.directed { 1 } else { 2 })
        });
        let grouped = Lists::grouped(nodes, arcs);
        let has_lengths = edges.are_lengths && !edges.weights.is_empty();
        let mut graph = Self { has_lengths, directed: edges.directed, ..Self::with_room(grouped.codes().len()) };
        graph.weights.reserve_exact(if edges.weights.is_empty() { 0 } else { grouped.codes().len() });
        let (mut plain, mut weighted) = (Vec::new(), Vec::new());
        for (node, own) in (0..).zip(grouped.iter()) {
            if edges.weights.is_empty() {
                own.clone_into(&mut plain);
                plain.sort_unstable();
                plain.dedup();
                graph.ends.extend(&plain);
            } else {
                weighted.clear();
                weighted.extend(own.iter().map(|&edge| {
                    let [from, to] = edges.ends[edge as usize];
                    (if from == node { to } else { from }, edge)
                }));
                weighted.sort_unstable();
                for repeats in weighted.chunk_by(|a, b| a.0 == b.0) {
                    let weights = repeats.iter().map(|&(_, edge)| edges.weights[edge as usize]);
                    graph.ends.push(repeats[0].0);
                    graph.weights.push(if has_lengths { weights.fold(f64::MAX, f64::min) } else { weights.sum() });
                }
            }
            graph.close_node();
        }
        graph
    }

    fn with_room(arcs: usize) -> Self {
        Self { starts: vec![0], ends: Vec::with_capacity(arcs), ..Self::default() }
    }

    fn close_node(&mut self) {
        self.starts.push(self.ends.len() as u32);
    }

    /// Whether a loaded graph can be walked.
    pub fn is_valid(&self, nodes: usize) -> bool {
        self.starts.len() == nodes + 1
            && self.starts.is_sorted()
            && self.starts[nodes] as usize == self.ends.len()
            && self.ends.iter().all(|&end| (end as usize) < nodes)
            && (self.weights.len() == self.ends.len() || (self.weights.is_empty() && !self.has_lengths))
            && self.weights.iter().all(|weight| (f64::MIN_POSITIVE..1e200).contains(weight))
            && self.each().all(|node| self.neighbours(node).is_sorted_by(|a, b| a < b) && !self.links(node, node))
    }

    pub fn nodes(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn each(&self) -> Range<u32> {
        0..self.nodes() as u32
    }

    pub fn arcs(&self) -> usize {
        self.ends.len()
    }

    pub fn edges(&self) -> usize {
        if self.directed { self.arcs() } else { self.arcs() / 2 }
    }

    pub fn is_directed(&self) -> bool {
        self.directed
    }

    pub fn has_lengths(&self) -> bool {
        self.has_lengths
    }

    pub fn has_strengths(&self) -> bool {
        !self.has_lengths && !self.weights.is_empty()
    }

    #[inline]
    fn span(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    /// Those that it points to.
    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        &self.ends[self.span(node)]
    }

    #[inline]
    pub fn degree(&self, node: u32) -> usize {
        self.span(node).len()
    }

    /// Its neighbours with their weights of either kind, or 1.
    #[inline]
    pub fn weighted(&self, node: u32) -> impl Iterator<Item = (u32, f64)> {
        self.paired(node, &self.weights)
    }

    /// Its neighbours with their strengths, or 1.
    #[inline]
    pub fn ties(&self, node: u32) -> impl Iterator<Item = (u32, f64)> {
        self.paired(node, if self.has_lengths { &[] } else { &self.weights })
    }

    #[inline]
    fn paired(&self, node: u32, weights: &[f64]) -> impl Iterator<Item = (u32, f64)> {
        let weights = weights.get(self.span(node)).unwrap_or_default();
        self.neighbours(node).iter().enumerate().map(|(at, &end)| (end, weights.get(at).copied().unwrap_or(1.0)))
    }

    /// For each node, the sum of its ties.
    pub fn strengths(&self) -> Vec<f64> {
        self.each().map(|node| self.ties(node).map(|(_, strength)| strength).sum()).collect()
    }

    pub fn links(&self, from: u32, to: u32) -> bool {
        self.neighbours(from).binary_search(&to).is_ok()
    }

    pub fn weight(&self, from: u32, to: u32) -> Option<f64> {
        let at = self.span(from).start + self.neighbours(from).binary_search(&to).ok()?;
        Some(self.weights.get(at).copied().unwrap_or(1.0))
    }

    /// Each edge once, with its weight or 1.
    pub fn each_edge(&self) -> impl Iterator<Item = ([u32; 2], f64)> {
        let arcs = self.each().flat_map(|from| self.weighted(from).map(move |(to, weight)| ([from, to], weight)));
        arcs.filter(|([from, to], _)| self.directed || from < to)
    }

    pub fn undirected(&self) -> Cow<'_, Self> {
        if !self.directed {
            return Cow::Borrowed(self);
        }
        let ends = self.each_edge().map(|(ends, _)| ends).collect();
        let edges = Edges { ends, weights: self.weights.clone(), are_lengths: self.has_lengths, directed: false };
        Cow::Owned(Self::new(self.nodes(), &edges))
    }

    /// Without weights, and with only the arcs that are kept.
    pub(crate) fn filtered(&self, keeps: &dyn Fn(u32, u32) -> bool) -> Self {
        let mut kept = Self { directed: self.directed, ..Self::with_room(self.arcs() / 2) };
        for from in self.each() {
            kept.ends.extend(self.neighbours(from).iter().filter(|&&to| keeps(from, to)));
            kept.close_node();
        }
        kept
    }

    /// A node for each group, tied to another by the sum of the ties between their members. A node may be in [`NONE`].
    pub fn merged(&self, groups: &[u32], count: usize) -> Self {
        let members = Lists::grouped(count, groups.iter().copied().zip(0..).filter(|&(group, _)| group != NONE));
        // Room that is reserved at once is never held twice while it grows.
        let room = self.arcs().min(count.saturating_mul(count));
        let mut merged = Self { directed: self.directed, weights: Vec::with_capacity(room), ..Self::with_room(room) };
        let (mut accumulator, mut row) = (SparseAccumulator::new(count), Vec::new());
        for (group, members) in (0..).zip(members.iter()) {
            for (other, strength) in members.iter().flat_map(|&member| self.ties(member)) {
                let other = groups[other as usize];
                if other != group && other != NONE {
                    accumulator.add(other, strength);
                }
            }
            accumulator.drain(|other, strength| row.push((other, strength)));
            row.sort_unstable_by_key(|&(other, _)| other);
            merged.weights.extend(row.iter().map(|&(_, strength)| strength));
            merged.ends.extend(row.drain(..).map(|(other, _)| other));
            merged.close_node();
        }
        merged.ends.shrink_to_fit();
        merged.weights.shrink_to_fit();
        merged
    }

    /// The nodes that can be reached from these, the nearest first, and for each node the one before it.
    pub fn reach(&self, starts: Vec<u32>) -> (Vec<u32>, Vec<u32>) {
        let (mut order, mut before, mut done) = (starts, vec![NONE; self.nodes()], 0);
        order.iter().for_each(|&start| before[start as usize] = start);
        while let Some(&node) = order.get(done) {
            for &next in self.neighbours(node) {
                if before[next as usize] == NONE {
                    before[next as usize] = node;
                    order.push(next);
                }
            }
            done += 1;
        }
        (order, before)
    }
}

//! Degrees, connected parts and triangles.

use std::cmp::Reverse;

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use crate::{Graph, NONE};

/// Nodes in groups, which are numbered from the largest down.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Partition {
    #[serde(with = "packed")]
    pub groups: Vec<u32>,
    #[serde(with = "packed")]
    pub sizes: Vec<u32>,
}

impl Partition {
    /// From a number for each node, below the count of nodes.
    pub fn new(mut groups: Vec<u32>) -> Self {
        let count = renumber(&mut groups);
        let mut by_size: Vec<_> = (0..count as u32).map(|group| (Reverse(0), group)).collect();
        groups.iter().for_each(|&group| by_size[group as usize].0.0 += 1);
        by_size.sort_unstable();
        let mut places = vec![0; count];
        by_size.iter().zip(0..).for_each(|(&(_, group), place)| places[group as usize] = place);
        groups.iter_mut().for_each(|group| *group = places[*group as usize]);
        Self { groups, sizes: by_size.iter().map(|&(Reverse(size), _)| size).collect() }
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }
}

/// Numbers the groups from 0 in the order of their first members, and counts them.
pub(crate) fn renumber(groups: &mut [u32]) -> usize {
    let (mut numbers, mut count) = (vec![NONE; groups.iter().max().map_or(0, |&limit| limit as usize + 1)], 0);
    for group in groups {
        let number = &mut numbers[*group as usize];
        if *number == NONE {
            (*number, count) = (count, count + 1);
        }
        *group = *number;
    }
    count as usize
}

pub fn in_degrees(graph: &Graph) -> Vec<u32> {
    let mut degrees = vec![0; graph.nodes()];
    graph.each().flat_map(|node| graph.neighbours(node)).for_each(|&end| degrees[end as usize] += 1);
    degrees
}

/// Parts in which every node can reach every other, by Tarjan's method (1972) without recursion. Those of an undirected
/// graph are the weak components of the directed one that it came from.
pub fn components(graph: &Graph) -> Partition {
    let nodes = graph.nodes();
    let (mut parts, mut found, mut lowest) = (vec![NONE; nodes], vec![NONE; nodes], vec![0; nodes]);
    let (mut open, mut trail, mut count) = (Vec::new(), Vec::new(), 0);
    for root in graph.each() {
        trail.extend((found[root as usize] == NONE).then_some((root, 0)));
        while let Some((node, tried)) = trail.pop() {
            let at = node as usize;
            if found[at] == NONE {
                (found[at], lowest[at], count) = (count, count, count + 1);
                open.push(node);
            }
            let mut ahead = graph.neighbours(node).iter().enumerate().skip(tried);
            let unseen = ahead.find(|&(_, &next)| {
                let is_new = found[next as usize] == NONE;
                if !is_new && parts[next as usize] == NONE {
                    lowest[at] = lowest[at].min(lowest[next as usize]);
                }
                is_new
            });
            if let Some((place, &next)) = unseen {
                trail.extend([(node, place), (next, 0)]);
            } else if lowest[at] == found[at] {
                while let Some(member) = open.pop_if(|member| found[*member as usize] >= found[at]) {
                    parts[member as usize] = node;
                }
            }
        }
    }
    Partition::new(parts)
}

/// For each node of an undirected graph, the triangles that it is in. Each is found once, from its corner of least
/// degree, so that hubs cost little.
pub fn triangles(graph: &Graph) -> Vec<u32> {
    let upward = graph.filtered(&|from, to| (graph.degree(from), from) < (graph.degree(to), to));
    let (mut counts, mut marks) = (vec![0; graph.nodes()], vec![NONE; graph.nodes()]);
    for first in graph.each() {
        upward.neighbours(first).iter().for_each(|&other| marks[other as usize] = first);
        for &second in upward.neighbours(first) {
            let mut closed = 0;
            for &third in upward.neighbours(second) {
                if marks[third as usize] == first {
                    counts[third as usize] += 1;
                    closed += 1;
                }
            }
            counts[first as usize] += closed;
            counts[second as usize] += closed;
        }
    }
    counts
}

/// The share of the pairs of a node's neighbours that are linked.
pub fn clustering(degree: usize, triangles: u32) -> f64 {
    if degree < 2 { 0.0 } else { 2.0 * f64::from(triangles) / (degree as f64 * (degree - 1) as f64) }
}

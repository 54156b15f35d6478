//! Paths that add up lengths, by Dijkstra's method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kindling_recipe::progress::{Progress, Watcher};

use super::PathSums;
use crate::{Graph, NONE};

struct Dijkstra {
    /// The nodes that are reached, the nearest first.
    order: Vec<u32>,
    distances: Vec<f64>,
    paths: Vec<f64>,
    before: Vec<u32>,
}

impl Dijkstra {
    fn new(graph: &Graph, source: u32) -> Self {
        let nodes = graph.nodes();
        let (mut distances, mut paths, mut before) = (vec![f64::INFINITY; nodes], vec![0.0; nodes], vec![NONE; nodes]);
        let (mut order, mut is_settled) = (Vec::new(), vec![false; nodes]);
        (distances[source as usize], paths[source as usize], before[source as usize]) = (0.0, 1.0, source);
        // The bits of positive floats sort as the floats do.
        let mut queue = BinaryHeap::from([Reverse((0_u64, source))]);
        while let Some(Reverse((_, node))) = queue.pop() {
            if std::mem::replace(&mut is_settled[node as usize], true) {
                continue;
            }
            order.push(node);
            let (distance, ways) = (distances[node as usize], paths[node as usize]);
            for (other, length) in graph.weighted(node) {
                let (at, further) = (other as usize, distance + length);
                if further < distances[at] {
                    (distances[at], paths[at], before[at]) = (further, ways, node);
                    queue.push(Reverse((further.to_bits(), other)));
                } else if further == distances[at] && !is_settled[at] {
                    paths[at] += ways;
                }
            }
        }
        Self { order, distances, paths, before }
    }
}

/// For each node, the one before it on a shortest path from the source.
pub(super) fn tree(graph: &Graph, source: u32) -> Vec<u32> {
    Dijkstra::new(graph, source).before
}

pub(super) fn add_paths(graph: &Graph, sources: &[u32], sums: &mut PathSums, watch: Watcher) {
    for (done, &source) in sources.iter().enumerate() {
        watch(Progress::Share(done as f64 / sources.len() as f64));
        let Dijkstra { order, distances, paths, .. } = Dijkstra::new(graph, source);
        // 1 plus a node's dependency, over its number of paths.
        let mut shares = vec![0.0; graph.nodes()];
        for &node in order[1..].iter().rev() {
            let (at, distance) = (node as usize, distances[node as usize]);
            let onward = graph.weighted(node).filter(|&(other, length)| distances[other as usize] == distance + length);
            let beyond: f64 = onward.map(|(other, _)| shares[other as usize]).sum();
            shares[at] = 1.0 / paths[at] + beyond;
            sums.through[at] += paths[at] * beyond;
            sums.reached[at] += 1;
            sums.distance[at] += distance;
            sums.longest = sums.longest.max(distance);
        }
    }
}

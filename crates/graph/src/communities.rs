//! Groups of nodes that are tied more among themselves than to the rest. The graphs here are undirected.

use std::borrow::Cow;
use std::collections::VecDeque;

use kindling_numeric::random::{Random, seeded};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::structure::{Partition, renumber};
use crate::{Graph, SparseAccumulator};

/// Small graphs get more passes, up to the most, for about this many arcs in all.
const PASS_ARCS: usize = 4_000_000;
const MAX_PASSES: usize = 8;
/// How often a node is looked at in one stage, on average. A graph without communities would take long to come to rest.
const MAX_VISITS: usize = 12;

/// The share of the ties that lie within communities, less the share that chance would put there.
pub fn modularity(graph: &Graph, groups: &[u32]) -> f64 {
    let (mut volumes, mut inside) = (vec![0.0; graph.nodes()], 0.0);
    for (node, &group) in graph.each().zip(groups) {
        for (other, strength) in graph.ties(node) {
            volumes[group as usize] += strength;
            inside += if groups[other as usize] == group { strength } else { 0.0 };
        }
    }
    match volumes.iter().sum::<f64>() {
        0.0 => 0.0,
        total => inside / total - volumes.iter().map(|volume| (volume / total) * (volume / total)).sum::<f64>(),
    }
}

/// Leiden (Traag, Waltman and van Eck, 2019), with a greedy refinement. Every community is connected.
pub fn leiden(graph: &Graph, resolution: f64, seed: u64) -> Partition {
    let (mut random, mut groups) = (seeded(seed), graph.each().collect::<Vec<_>>());
    for _ in 0..(PASS_ARCS / graph.arcs().max(1)).clamp(1, MAX_PASSES) {
        groups = leiden_pass(graph, groups, resolution, &mut random);
    }
    Partition::new(groups)
}

fn leiden_pass(graph: &Graph, mut groups: Vec<u32>, resolution: f64, random: &mut Random) -> Vec<u32> {
    let volumes = graph.strengths();
    let null_weight = resolution / volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let (mut level, mut places) =
        (Level { graph: Cow::Borrowed(graph), volumes, null_weight }, Vec::from_iter(graph.each()));
    loop {
        level.move_nodes(&mut groups, random);
        let mut parts = level.refine(&groups, random);
        let count = renumber(&mut parts);
        if count == parts.len() {
            return places;
        }
        let (mut volumes, mut coarse) = (vec![0.0; count], vec![0; count]);
        for (node, &part) in parts.iter().enumerate() {
            volumes[part as usize] += level.volumes[node];
            coarse[part as usize] = groups[node];
        }
        renumber(&mut coarse);
        places.iter_mut().for_each(|place| *place = parts[*place as usize]);
        // From the first graph, so that two coarse ones are never held at once.
        drop(level);
        (level, groups) = (Level { graph: Cow::Owned(graph.merged(&places, count)), volumes, null_weight }, coarse);
    }
}

struct Level<'a> {
    graph: Cow<'a, Graph>,
    /// Of each node: the strength of all its members' ties, those among themselves too.
    volumes: Vec<f64>,
    /// What a tie between two units of volume is expected to be.
    null_weight: f64,
}

impl Level<'_> {
    /// The accumulated group that it pays most to join. `totals` are the groups' volumes, this node's among them.
    fn best_move(&self, node: u32, own: u32, accumulator: &mut SparseAccumulator, totals: &mut [f64]) -> u32 {
        let volume = self.volumes[node as usize];
        totals[own as usize] -= volume;
        let gain = |group: u32, ties: f64| ties - self.null_weight * volume * totals[group as usize];
        // The margin keeps rounding from moving a node back and forth.
        let mut best = (own, gain(own, accumulator.get(own)) + 1e-12 * volume);
        accumulator.drain(|group, ties| {
            if gain(group, ties) > best.1 {
                best = (group, gain(group, ties));
            }
        });
        totals[best.0 as usize] += volume;
        best.0
    }

    fn move_nodes(&self, groups: &mut [u32], random: &mut Random) {
        let mut totals = vec![0.0; groups.len()];
        groups.iter().zip(&self.volumes).for_each(|(&group, volume)| totals[group as usize] += volume);
        move_until_stable(&self.graph, groups, random, &mut |node, own, accumulator, _| {
            self.best_move(node, own, accumulator, &mut totals)
        });
    }

    /// Parts of the groups, each grown from one node along its ties.
    fn refine(&self, groups: &[u32], random: &mut Random) -> Vec<u32> {
        let (mut parts, mut totals) = (Vec::from_iter(self.graph.each()), self.volumes.clone());
        let (mut is_alone, mut accumulator) = (vec![true; groups.len()], SparseAccumulator::new(groups.len()));
        for node in shuffled(&self.graph, random) {
            if is_alone[node as usize] {
                let inside = self.graph.ties(node).filter(|tie| groups[tie.0 as usize] == groups[node as usize]);
                inside.for_each(|(other, strength)| accumulator.add(parts[other as usize], strength));
                let part = self.best_move(node, node, &mut accumulator, &mut totals);
                (parts[node as usize], is_alone[part as usize]) = (part, part == node);
            }
        }
        parts
    }
}

/// Label propagation (Raghavan, Albert and Kumara, 2007): each node joins the group that it has most ties to.
pub fn label_propagation(graph: &Graph, seed: u64) -> Partition {
    let mut groups: Vec<u32> = graph.each().collect();
    move_until_stable(graph, &mut groups, &mut seeded(seed), &mut |_, own, accumulator, random| {
        let (mut best, mut limit, mut equals) = (own, accumulator.get(own), 0_u32);
        accumulator.drain(|group, ties| {
            if ties > limit {
                (best, limit, equals) = (group, ties, 1);
            } else if ties == limit && best != own {
                equals += 1;
                best = if random.random_range(0..equals) == 0 { group } else { best };
            }
        });
        best
    });
    Partition::new(groups)
}

/// From a node, its group and its ties to each group, which it must drain: the node's new group.
type Choose<'a> = &'a mut dyn FnMut(u32, u32, &mut SparseAccumulator, &mut Random) -> u32;

/// Lets each node choose its group, and again whenever a neighbour has gone to another.
fn move_until_stable(graph: &Graph, groups: &mut [u32], random: &mut Random, choose: Choose) {
    let mut queue = VecDeque::from(shuffled(graph, random));
    let (mut is_queued, mut accumulator) = (vec![true; groups.len()], SparseAccumulator::new(groups.len()));
    for _ in 0..MAX_VISITS * groups.len() {
        let Some(node) = queue.pop_front() else { break };
        is_queued[node as usize] = false;
        graph.ties(node).for_each(|(other, strength)| accumulator.add(groups[other as usize], strength));
        let group = choose(node, groups[node as usize], &mut accumulator, random);
        if std::mem::replace(&mut groups[node as usize], group) != group {
            for &other in graph.neighbours(node) {
                if groups[other as usize] != group && !std::mem::replace(&mut is_queued[other as usize], true) {
                    queue.push_back(other);
                }
            }
        }
    }
}

fn shuffled(graph: &Graph, random: &mut Random) -> Vec<u32> {
    let mut nodes: Vec<u32> = graph.each().collect();
    nodes.shuffle(random);
    nodes
}

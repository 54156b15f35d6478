//! A force layout: ties pull like springs, and all nodes push each other away. The communities are placed first, and
//! their members start from there.

mod tree;

use kindling_numeric::random::{Random, seeded};
use kindling_recipe::progress::{Progress, Watcher};
use rand::RngExt;

use self::tree::BarnesHutTree;
use crate::structure::renumber;
use crate::{Edges, Graph};

pub type Position = [f32; 2];

/// Towards the middle, across and up. It holds loose parts near, in an oval as wide as a screen.
const GRAVITY: Position = [0.075, 0.105];
/// Towards the middle of a node's community.
const COHESION: f32 = 0.06;
/// What is left of a tie between two communities.
const BETWEEN_COMMUNITIES: f64 = 0.2;
const MOMENTUM: f32 = 0.6;
/// Nodes times rounds, within `ROUNDS`.
const MAX_WORK: usize = 600_000;
const ROUNDS: (usize, usize) = (100, 400);

/// A place for each node of an undirected graph.
pub fn force_layout(graph: &Graph, communities: &[u32], seed: u64, watch: Watcher) -> Vec<Position> {
    let (mut random, mut groups) = (seeded(seed), communities.to_vec());
    let count = renumber(&mut groups);
    let springs = springs(graph, &groups);
    let masses: Vec<f32> = springs.strengths().iter().map(|&pull| (pull as f32).max(1.0)).collect();
    let mut totals = vec![0.0; count];
    groups.iter().zip(&masses).for_each(|(&group, mass)| totals[group as usize] += mass);

    let spread = (totals.iter().sum::<f32>() / GRAVITY[1]).sqrt();
    let mut centres: Vec<_> = (0..count).map(|_| near([0.0; 2], spread, &mut random)).collect();
    let coarse = springs.merged(&groups, count);
    relax(&coarse, &totals, &Vec::from_iter(coarse.each()), &mut centres, spread / 2.0, &mut |_| {});
    let start = |&group: &u32| near(centres[group as usize], totals[group as usize].sqrt(), &mut random);
    let mut places: Vec<_> = groups.iter().map(start).collect();
    relax(&springs, &masses, &groups, &mut places, spread / 12.0, watch);
    places
}

/// Ties between hubs are slack, so that a dense core does not shrink to a dot.
fn springs(graph: &Graph, groups: &[u32]) -> Graph {
    let average = graph.each_edge().map(|(_, weight)| weight).sum::<f64>() / graph.edges() as f64;
    let spring = |([a, b], weight): ([u32; 2], f64)| {
        let strength = if graph.has_strengths() { (weight / average).sqrt().clamp(0.3, 2.0) } else { 1.0 };
        let slack = if groups[a as usize] == groups[b as usize] { 1.0 } else { BETWEEN_COMMUNITIES };
        ([a, b], strength * slack / graph.degree(a).min(graph.degree(b)) as f64)
    };
    let (ends, weights) = graph.each_edge().map(spring).unzip();
    Graph::new(graph.nodes(), &Edges { ends, weights, ..Edges::default() })
}

fn near(centre: Position, reach: f32, random: &mut Random) -> Position {
    centre.map(|middle| middle + reach * (random.random::<f32>() - random.random::<f32>()))
}

/// No node moves further in a round than `stride`, which shrinks to nothing.
fn relax(springs: &Graph, masses: &[f32], groups: &[u32], places: &mut [Position], stride: f32, watch: Watcher) {
    let rounds = (MAX_WORK / places.len().max(1)).clamp(ROUNDS.0, ROUNDS.1);
    let (mut speeds, mut tree) = (vec![[0.0_f32; 2]; places.len()], BarnesHutTree::default());
    for round in 0..rounds {
        watch(Progress::Share(round as f64 / rounds as f64));
        let left = 1.0 - round as f32 / rounds as f32;
        let centres = centres(groups, places);
        tree.rebuild(places, masses);
        for (node, speed) in speeds.iter_mut().enumerate() {
            let (place, mass, centre) = (places[node], masses[node], centres[groups[node] as usize]);
            let (push, mut stiffness) = (tree.repulsion_at(place), mass * (GRAVITY[1] + COHESION));
            let mut force = [0, 1].map(|axis| {
                mass * (push[axis] - GRAVITY[axis] * place[axis] + COHESION * (centre[axis] - place[axis]))
            });
            for (other, strength) in springs.ties(node as u32) {
                let (other, strength) = (places[other as usize], strength as f32);
                force = [0, 1].map(|axis| force[axis] + strength * (other[axis] - place[axis]));
                stiffness += strength;
            }
            let step = [0, 1].map(|axis| MOMENTUM * speed[axis] + 0.5 * force[axis] / stiffness);
            let scale = (stride * left * left / distance(step, [0.0; 2])).min(1.0);
            *speed = step.map(|along| along * scale);
            places[node] = [0, 1].map(|axis| place[axis] + speed[axis]);
        }
    }
}

/// The mean place of each group, or the origin for one without members.
pub fn centres(groups: &[u32], places: &[Position]) -> Vec<Position> {
    let mut sums = vec![[0.0_f32; 3]; groups.iter().max().map_or(0, |&limit| limit as usize + 1)];
    for (&group, [x, y]) in groups.iter().zip(places) {
        let sum = &mut sums[group as usize];
        *sum = [sum[0] + x, sum[1] + y, sum[2] + 1.0];
    }
    sums.iter().map(|[x, y, count]| [x / count.max(1.0), y / count.max(1.0)]).collect()
}

/// Moves up to some hundred circles apart until they do not overlap.
pub fn separate(places: &mut [Position], radii: &[f32]) {
    for _ in 0..ROUNDS.0 {
        for (a, b) in (0..radii.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (apart, wanted) = (distance(places[a], places[b]), radii[a] + radii[b]);
            if apart < wanted {
                let along = |axis: usize| if apart > 0.0 { (places[a][axis] - places[b][axis]) / apart } else { 0.7 };
                for (axis, along) in [along(0), along(1)].into_iter().enumerate() {
                    places[a][axis] += along * (wanted - apart) * radii[b] / wanted;
                    places[b][axis] -= along * (wanted - apart) * radii[a] / wanted;
                }
            }
        }
    }
}

pub(crate) fn distance(a: Position, b: Position) -> f32 {
    ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt()
}

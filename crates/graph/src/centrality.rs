//! Centralities in which a node counts as much as those that point to it. Each is `None` if it has not converged.

use crate::Graph;

/// Of the length of the change in one round, where the whole has length 1.
const TOLERANCE: f64 = 1e-8;
/// Of the largest eigenvalue. Adding this much of itself keeps a vector from swinging between two sides of a graph.
const SHIFT: f64 = 0.25;

/// Adds to each node what those that point to it give, times the strength of the tie.
fn propagate(graph: &Graph, gives: impl Fn(usize) -> f64, into: &mut [f64]) {
    for node in graph.each() {
        let given = gives(node as usize);
        graph.ties(node).for_each(|(end, strength)| into[end as usize] += given * strength);
    }
}

fn length(values: impl Iterator<Item = f64>) -> f64 {
    values.map(|value| value * value).sum::<f64>().sqrt()
}

/// Repeats `step`, which fills its second argument from its first.
fn power_iterate(start: Vec<f64>, rounds: u32, step: &mut dyn FnMut(&[f64], &mut [f64])) -> Option<Vec<f64>> {
    let (mut next, mut values) = (vec![0.0; start.len()], start);
    for _ in 0..rounds {
        step(&values, &mut next);
        let change = length(values.iter().zip(&next).map(|(old, new)| old - new));
        std::mem::swap(&mut values, &mut next);
        match length(values.iter().copied()) {
            whole if !whole.is_finite() => break,
            whole if change <= TOLERANCE * whole => return Some(values),
            _ => {}
        }
    }
    None
}

/// Brin and Page (1998). A node without a way out shares its rank with all.
pub fn pagerank(graph: &Graph, damping: f64, rounds: u32) -> Option<Vec<f64>> {
    let (nodes, strengths) = (graph.nodes() as f64, graph.strengths());
    power_iterate(vec![1.0 / nodes; graph.nodes()], rounds, &mut |centrality, next| {
        let stuck: f64 = centrality.iter().zip(&strengths).filter(|(_, out)| **out == 0.0).map(|(rank, _)| rank).sum();
        next.fill((1.0 - damping + damping * stuck) / nodes);
        propagate(graph, |node| damping * centrality[node] / strengths[node], next);
    })
}

/// The leading eigenvector with length 1, and the last estimate of its eigenvalue. The graph must have a cycle.
pub fn eigenvector(graph: &Graph, rounds: u32) -> (Option<Vec<f64>>, f64) {
    let mut eigenvalue = 0.0;
    let start = vec![1.0 / (graph.nodes() as f64).sqrt(); graph.nodes()];
    let vector = power_iterate(start, rounds, &mut |values, next| {
        next.fill(0.0);
        propagate(graph, |node| values[node], next);
        eigenvalue = length(next.iter().copied());
        next.iter_mut().zip(values).for_each(|(new, old)| *new += SHIFT * eigenvalue * old);
        normalise(next);
    });
    (vector, eigenvalue)
}

/// Katz (1953), with length 1. It exists only while `alpha` times the largest eigenvalue is below 1.
pub fn katz(graph: &Graph, alpha: f64, rounds: u32) -> Option<Vec<f64>> {
    let mut values = power_iterate(vec![1.0; graph.nodes()], rounds, &mut |values, next| {
        next.fill(1.0);
        propagate(graph, |node| alpha * values[node], next);
    })?;
    normalise(&mut values);
    Some(values)
}

/// The customary 0.1 for a tie of average strength, or less where that would not converge.
pub fn katz_alpha(graph: &Graph, eigenvalue: f64) -> f64 {
    let average = graph.strengths().iter().sum::<f64>() / graph.arcs() as f64;
    (0.1 / average).min(0.8 / eigenvalue)
}

fn normalise(values: &mut [f64]) {
    let whole = length(values.iter().copied());
    values.iter_mut().for_each(|value| *value /= whole);
}

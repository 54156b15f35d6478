//! Spreads known labels over an undirected graph.

use kindling_numeric::packed;
use kindling_numeric::random::seeded;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use crate::{Graph, NONE};

const TOLERANCE: f32 = 1e-4;
/// Arcs times classes times sweeps, within `SWEEPS`.
const MAX_WORK: f64 = 2e9;
const SWEEPS: (usize, usize) = (10, 200);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LabelPrediction {
    /// [`NONE`] for a node that has no path to a known label.
    #[serde(with = "packed")]
    pub labels: Vec<u32>,
    /// The chance that a random walk from the node meets that label first.
    #[serde(with = "packed")]
    pub confidence: Vec<f32>,
}

/// The harmonic function (Zhu, Ghahramani and Lafferty, 2003): each other node has the mean of its neighbours' shares
/// of the classes. `known` is a class below `classes`, or [`NONE`].
pub fn harmonic_function(graph: &Graph, known: &[u32], classes: usize) -> LabelPrediction {
    let labelled = labelled(known);
    let mut shares = vec![0.0_f32; known.len() * classes];
    labelled.iter().for_each(|&node| shares[node as usize * classes + known[node as usize] as usize] = 1.0);
    // Going outward, the first sweep gives a share to every node that can have one.
    let others = graph.reach(labelled.clone()).0.split_off(labelled.len());
    let mut sums = vec![0.0; classes];
    for _ in 0..((MAX_WORK / (graph.arcs() as f64 * classes as f64)) as usize).clamp(SWEEPS.0, SWEEPS.1) {
        let mut change = 0.0_f32;
        for &node in &others {
            sums.fill(0.0);
            for (other, strength) in graph.ties(node) {
                let theirs = &shares[other as usize * classes..][..classes];
                sums.iter_mut().zip(theirs).for_each(|(sum, &share)| *sum += strength * f64::from(share));
            }
            let total: f64 = sums.iter().sum();
            for (share, sum) in shares[node as usize * classes..].iter_mut().zip(&sums) {
                let new = (sum / total) as f32;
                change = change.max((std::mem::replace(share, new) - new).abs());
            }
        }
        if change < TOLERANCE {
            break;
        }
    }
    let likeliest = |shares: &[f32]| {
        (0..).zip(shares).fold((NONE, 0.0), |best, (class, &share)| if share > best.1 { (class, share) } else { best })
    };
    let (labels, confidence) = shares.chunks(classes).map(likeliest).unzip();
    LabelPrediction { labels, confidence }
}

/// Hides a fifth of the known labels, and gives each of them with the label that was spread in its place.
pub fn validate_on_held_out(graph: &Graph, known: &[u32], classes: usize, seed: u64) -> Vec<[u32; 2]> {
    let (mut hidden, mut rest) = (labelled(known), known.to_vec());
    hidden.shuffle(&mut seeded(seed));
    hidden.truncate(hidden.len() / 5);
    hidden.iter().for_each(|&node| rest[node as usize] = NONE);
    let found = harmonic_function(graph, &rest, classes).labels;
    hidden.iter().map(|&node| [known[node as usize], found[node as usize]]).collect()
}

fn labelled(known: &[u32]) -> Vec<u32> {
    (0..).zip(known).filter(|(_, label)| **label != NONE).map(|(node, _)| node).collect()
}

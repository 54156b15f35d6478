//! The averaged structured perceptron, with a margin and with features dropped at random.

use foldhash::HashMap;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::sequence_tagger::{Scores, WIDTH, viterbi};

const EPOCHS: usize = 10;
/// How far the right label must be ahead for a sentence to count as learnt.
const MARGIN: i16 = 25;
/// Of 256. Without some of its features a word looks new, so the weights learn to cope with words that are.
const DROPOUT: u8 = 50;
/// A feature whose average weights are all smaller is not kept.
const MIN_WEIGHT: f64 = 1.0;

pub(super) struct Example {
    /// For each token.
    pub features: Vec<Vec<u32>>,
    pub labels: Vec<u8>,
}

struct Weights {
    now: Vec<Scores>,
    /// Each change times the step at which it was made, from which the average follows.
    timed: Vec<[f64; WIDTH]>,
    step: f64,
}

impl Weights {
    fn add(&mut self, row: usize, label: u8, change: i16) {
        self.now[row][usize::from(label)] += change;
        self.timed[row][usize::from(label)] += f64::from(change) * self.step;
    }

    fn average(&self, row: usize) -> [f64; WIDTH] {
        std::array::from_fn(|label| f64::from(self.now[row][label]) - self.timed[row][label] / self.step)
    }
}

/// The weights, as [`SequenceTagger::parse`](crate::sequence_tagger::SequenceTagger::parse) reads them.
pub(super) fn train(examples: &[&Example], labels: usize) -> Vec<u8> {
    // The first rows are for what follows each label, and the start.
    let (mut hashes, mut rows) = (vec![0; labels + 1], HashMap::default());
    let mut row_of = |&hash: &u32| {
        *rows.entry(hash).or_insert_with(|| {
            hashes.push(hash);
            hashes.len() - 1
        })
    };
    let mut sentences: Vec<(Vec<usize>, &[u8])> = examples
        .iter()
        .map(|own| (own.features.iter().flatten().map(&mut row_of).collect(), &own.labels[..]))
        .collect();

    let mut weights =
        Weights { now: vec![[0; WIDTH]; hashes.len()], timed: vec![[0.0; WIDTH]; hashes.len()], step: 1.0 };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    for _ in 0..EPOCHS {
        sentences.shuffle(&mut random);
        for (rows, truth) in &sentences {
            let kept: Vec<_> = rows.iter().map(|&row| Some(row).filter(|_| random.random::<u8>() >= DROPOUT)).collect();
            learn(&mut weights, &kept, truth, labels);
        }
    }

    let averages: Vec<_> = (0..hashes.len()).map(|row| weights.average(row)).collect();
    let largest = |average: &[f64; WIDTH]| average.iter().fold(0.0, |largest, weight| weight.abs().max(largest));
    let scale = 127.0 / averages.iter().map(largest).fold(1.0, f64::max);
    let mut bytes = Vec::new();
    for (_, (hash, average)) in
        hashes.iter().zip(&averages).enumerate().filter(|(row, own)| *row <= labels || largest(own.1) >= MIN_WEIGHT)
    {
        bytes.extend(hash.to_le_bytes());
        bytes.extend(average[..labels].iter().map(|weight| ((weight * scale).round() as i8).cast_unsigned()));
    }
    bytes
}

/// One sentence: `rows` has the same number for each token.
fn learn(weights: &mut Weights, rows: &[Option<usize>], truth: &[u8], labels: usize) {
    let tokens = || rows.chunks(rows.len() / truth.len()).map(|rows| rows.iter().flatten().copied());
    let mut scores = vec![[0i16; WIDTH]; truth.len()];
    for ((scores, rows), &label) in scores.iter_mut().zip(tokens()).zip(truth) {
        rows.for_each(|row| {
            scores.iter_mut().zip(weights.now[row]).for_each(|(sum, own)| *sum = sum.wrapping_add(own))
        });
        scores[usize::from(label)] -= MARGIN;
    }
    let mut guess = Vec::new();
    viterbi(&mut scores, &weights.now[..=labels], &mut guess);
    for (at, rows) in tokens().enumerate() {
        for (path, change) in [(truth, 1), (&guess[..], -1)] {
            weights.add(at.checked_sub(1).map_or(labels, |before| path[before].into()), path[at], change);
            if truth[at] != guess[at] {
                rows.clone().for_each(|row| weights.add(row, path[at], change));
            }
        }
    }
    weights.step += 1.0;
}

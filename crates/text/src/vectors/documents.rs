//! A text's vector. It depends on that text alone, so it is the same in any file and at any time.

use kindling_numeric::kernels::add_scaled;
use kindling_numeric::random::seeded;

use super::kernel::{Mean, SigmoidTable, add};
use super::matrix::normalise;
use super::sampler::ContextSampler;
use super::{Embedding, EmbeddingHyperparameters, Vectors};
use crate::TokenReader;

/// A word with this share of the text counts half in an average (Arora, Liang and Ma, 2017).
const HALF_WEIGHT_SHARE: f64 = 1e-3;
/// Inference reads a text until it has seen about this many words, within these numbers of passes.
const WORDS_TO_SEE: usize = 2000;
const PASSES: [usize; 2] = [3, 50];

/// Turns texts into vectors of length 1, or of zeros where no word is known.
pub struct Embedder<'a> {
    embedding: &'a Embedding,
    reader: TokenReader<'a>,
    pooling: Pooling<'a>,
    words: Vec<u32>,
    vector: Vectors,
}

enum Pooling<'a> {
    /// With the count at which a word weighs half.
    Average(f64),
    Infer(Box<Inference<'a>>),
}

struct Inference<'a> {
    hyperparameters: &'a EmbeddingHyperparameters,
    outputs: &'a Vectors,
    sampler: ContextSampler,
    sigmoid: SigmoidTable,
}

impl<'a> Embedder<'a> {
    pub(super) fn new(embedding: &'a Embedding) -> Self {
        let counts = super::counts(&embedding.vocabulary);
        let pooling = match (&embedding.hyperparameters, &embedding.outputs) {
            (Some(hyperparameters), Some(outputs)) => {
                let (sampler, sigmoid) = (ContextSampler::new(&counts, hyperparameters), SigmoidTable::new());
                Pooling::Infer(Box::new(Inference { hyperparameters, outputs, sampler, sigmoid }))
            }
            _ => Pooling::Average(HALF_WEIGHT_SHARE * counts.iter().map(|&count| f64::from(count)).sum::<f64>()),
        };
        Self {
            embedding,
            reader: embedding.tokenizer.reader(),
            pooling,
            words: Vec::new(),
            vector: Vectors::zeros(1, embedding.dimensions()),
        }
    }

    pub fn embed(&mut self, text: &str) -> &[f32] {
        let Embedding { vocabulary, words: vectors, .. } = self.embedding;
        self.words.clear();
        self.reader.for_each(text, |word, _| self.words.extend(vocabulary.id(word)));
        self.vector.row_mut(0).fill(0.0);
        match &self.pooling {
            Pooling::Average(half) => {
                for &word in &self.words {
                    let weight = half / (half + f64::from(vocabulary.count(word))).max(f64::MIN_POSITIVE);
                    add_scaled(self.vector.row_mut(0), vectors.row(word as usize), weight as f32);
                }
            }
            Pooling::Infer(inference) => inference.fit(&mut self.vector, &self.words, vectors),
        }
        normalise(self.vector.row_mut(0));
        self.vector.row(0)
    }
}

impl Inference<'_> {
    /// Trains one document's vector while all else stands still. Every text gets the same random numbers.
    fn fit(&self, vector: &mut Vectors, words: &[u32], vectors: &Vectors) {
        let Self { hyperparameters, outputs, sampler, sigmoid } = self;
        let passes = WORDS_TO_SEE.div_ceil(words.len().max(1)).clamp(PASSES[0], PASSES[1]);
        let (mut random, mut kept, mut mean) = (seeded(hyperparameters.seed), Vec::new(), Mean::new(vector.width()));
        let own = vector.lanes_mut(0);
        for pass in 0..passes {
            sampler.subsample(words, &mut random, &mut kept);
            // A text of a few common words would otherwise get no vector.
            let kept = if kept.is_empty() { words } else { &kept };
            for (place, &word) in kept.iter().enumerate() {
                let rate = hyperparameters.rate_after((pass as f64 + place as f64 / kept.len() as f64) / passes as f64);
                if hyperparameters.averages_windows() {
                    let around = sampler.window(place, kept.len(), &mut random).filter(|&other| other != place);
                    mean.set(around.map(|other| vectors.lanes(kept[other] as usize)).chain([&*own]));
                }
                let input = if hyperparameters.averages_windows() { &mut mean.moved[..] } else { &mut *own };
                for group in 0..sampler.groups() {
                    let targets = sampler.targets(word, group, &mut random);
                    sigmoid.follow(input, outputs, &targets, rate);
                }
                if hyperparameters.averages_windows() {
                    add(own, mean.change());
                }
            }
        }
    }
}

//! word2vec (Mikolov et al., 2013) and doc2vec (Le and Mikolov, 2014), with negative sampling.
//!
//! A document's vector is one more word in each of its windows: that makes DBOW of skip-gram, and DM of CBOW. The
//! words of a window share their negative samples (Ji et al., 2016), which so stay in the nearest cache.

use kindling_numeric::random::{Random, seeded};
use kindling_recipe::progress::{Progress, Watcher, stop_requested};
use rand::{Rng, RngExt};

use super::kernel::{GROUP, Mean, SigmoidTable, add};
use super::sampler::ContextSampler;
use super::{EmbeddingHyperparameters, Vectors};
use crate::Corpus;

/// A long document is cut into pieces of this many words, which are shuffled among the others.
const PIECE: usize = 2000;

pub(super) struct Trainer<'a> {
    hyperparameters: &'a EmbeddingHyperparameters,
    sampler: ContextSampler,
    sigmoid: SigmoidTable,
    random: Random,
    pub words: Vectors,
    /// With spare rows of zeros at the end, to fill a group.
    pub outputs: Vectors,
    documents: Vectors,
    mean: Mean,
}

/// Squared errors, and the predictions that made them.
#[derive(Default)]
struct Errors {
    sum: f64,
    predictions: u64,
}

impl<'a> Trainer<'a> {
    pub(super) fn new(
        hyperparameters: &'a EmbeddingHyperparameters,
        counts: &[u32],
        documents: usize,
        dimensions: usize,
    ) -> Self {
        let (mut words, mut random) = (Vectors::zeros(counts.len(), dimensions), seeded(hyperparameters.seed));
        for word in 0..counts.len() {
            words.row_mut(word).fill_with(|| random.next_u32() as i32 as f32 / i32::MAX as f32 / dimensions as f32);
        }
        Self {
            hyperparameters,
            sampler: ContextSampler::new(counts, hyperparameters),
            sigmoid: SigmoidTable::new(),
            random,
            outputs: Vectors::zeros(counts.len() + GROUP, dimensions),
            documents: Vectors::zeros(if hyperparameters.learns_documents() { documents } else { 0 }, dimensions),
            mean: Mean::new(words.width()),
            words,
        }
    }

    pub(super) fn run(&mut self, corpus: &Corpus, watch: Watcher) {
        let pieces_of = |document| corpus.document(document).chunks(PIECE).map(move |piece| (document, piece));
        let mut pieces: Vec<(usize, &[u32])> = (0..corpus.len()).flat_map(pieces_of).collect();
        let total =
            pieces.iter().map(|(_, piece)| piece.len() as f64).sum::<f64>() * f64::from(self.hyperparameters.passes);
        let (mut done, mut told, mut kept) = (0.0, 0.0, Vec::new());
        for pass in 1..=self.hyperparameters.passes {
            // Files are often sorted by subject or by date, and what comes last would count most.
            for last in 1..pieces.len() {
                pieces.swap(last, self.random.random_range(0..=last as u32) as usize);
            }
            let mut errors = Errors::default();
            for &(document, piece) in &pieces {
                self.sampler.subsample(piece, &mut self.random, &mut kept);
                let document = self.hyperparameters.learns_documents().then_some(document);
                let rate = self.hyperparameters.rate_after(done / total);
                if self.hyperparameters.averages_windows() {
                    self.train_cbow(&kept, document, rate, &mut errors);
                } else {
                    self.train_skip_gram(&kept, document, rate, &mut errors);
                }
                done += piece.len() as f64;
                if done - told >= PIECE as f64 {
                    watch(Progress::Share(done / total));
                    told = done;
                }
            }
            let training = errors.sum / errors.predictions.max(1) as f64;
            watch(Progress::Round { round: pass, training, validation: None });
            if stop_requested() {
                break;
            }
        }
    }

    /// Skip-gram and DBOW: each word of a window, and the document, predicts the middle word.
    fn train_skip_gram(&mut self, words: &[u32], document: Option<usize>, rate: f32, errors: &mut Errors) {
        for (place, &word) in words.iter().enumerate() {
            let window = self.sampler.window(place, words.len(), &mut self.random);
            for group in 0..self.sampler.groups() {
                let targets = self.sampler.targets(word, group, &mut self.random);
                let mut outputs = self.outputs.several_mut(targets.rows);
                if let Some(document) = document {
                    let input = self.documents.lanes_mut(document);
                    errors.sum += f64::from(self.sigmoid.learn(input, &mut outputs, &targets, rate));
                }
                for other in window.clone().filter(|&other| other != place) {
                    let input = self.words.lanes_mut(words[other] as usize);
                    errors.sum += f64::from(self.sigmoid.learn(input, &mut outputs, &targets, rate));
                }
            }
            errors.predictions += (window.len() - usize::from(document.is_none())) as u64;
        }
    }

    /// CBOW and DM: the mean of a window's words and the document predicts the middle word.
    fn train_cbow(&mut self, words: &[u32], document: Option<usize>, rate: f32, errors: &mut Errors) {
        for (place, &word) in words.iter().enumerate().filter(|_| words.len() > 1 || document.is_some()) {
            let window = self.sampler.window(place, words.len(), &mut self.random);
            let around = window.filter(|&other| other != place).map(|other| words[other] as usize);
            let own = document.map(|document| self.documents.lanes(document));
            self.mean.set(around.clone().map(|word| self.words.lanes(word)).chain(own));
            for group in 0..self.sampler.groups() {
                let targets = self.sampler.targets(word, group, &mut self.random);
                let mut outputs = self.outputs.several_mut(targets.rows);
                errors.sum += f64::from(self.sigmoid.learn(&mut self.mean.moved, &mut outputs, &targets, rate));
            }
            let change = self.mean.change();
            around.for_each(|word| add(self.words.lanes_mut(word), change));
            if let Some(document) = document {
                add(self.documents.lanes_mut(document), change);
            }
            errors.predictions += 1;
        }
    }
}

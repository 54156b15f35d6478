//! Latent Dirichlet allocation (Blei, Ng and Jordan, 2003): a document is a mix of topics, and a topic a mix of words.

mod coherence;
mod inference;
mod priors;
mod sampler;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use kindling_numeric::packed;
use kindling_recipe::progress::{Progress, Watcher, stop_requested};
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

pub(crate) use self::coherence::npmi;
pub use self::inference::TopicInference;
use self::priors::SweepStatistics;
use self::sampler::GibbsSampler;

const MAX_TOPICS: usize = 1000;
/// A longer document is taken as several passages, so that even a single book has topics.
const LONGEST_PASSAGE: usize = 500;
/// The sweeps from one estimate of the priors and the loss to the next.
const ESTIMATION_INTERVAL: u32 = 10;

#[derive(Clone, Debug)]
pub struct LdaSettings {
    pub topics: usize,
    /// How often each word's topic is drawn again.
    pub sweeps: u32,
    /// The Dirichlet prior of each topic in a document. `None` learns one for each topic.
    pub alpha: Option<f32>,
    /// The Dirichlet prior of each word in a topic.
    pub beta: f32,
    pub seed: u64,
}

impl LdaSettings {
    pub fn new(topics: usize, sweeps: u32, seed: u64) -> Self {
        Self { topics, sweeps, alpha: None, beta: 0.01, seed }
    }
}

/// Fitted topics, the largest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lda {
    #[serde(rename = "alphas")]
    alphas: Vec<f32>,
    #[serde(rename = "beta")]
    beta: f32,
    /// Word `w` has the cells `starts[w]..starts[w + 1]`.
    #[serde(rename = "starts", with = "packed")]
    starts: Vec<u32>,
    /// A topic, and how often the word was given to it.
    #[serde(rename = "cells", with = "packed")]
    cells: Vec<[u32; 2]>,
}

impl Lda {
    /// A document is the ids of its words, which are below `words`. The loss that the watcher gets is the mean
    /// surprise, in nats, of a word given all the others.
    pub fn fit(documents: &[&[u32]], words: usize, settings: &LdaSettings, watch: Watcher) -> Result<Self> {
        ensure!((1..=MAX_TOPICS).contains(&settings.topics), "There must be from 1 to {MAX_TOPICS} topics.");
        ensure!(documents.iter().any(|words| !words.is_empty()), "There are no words to find topics in.");
        let passages = || documents.iter().flat_map(|document| passages(document));
        let mut sampler = GibbsSampler::new(passages(), words, settings);
        for sweep in 1..=settings.sweeps {
            let takes_stock = sweep.is_multiple_of(ESTIMATION_INTERVAL) || sweep == settings.sweeps;
            let mut statistics = takes_stock.then(|| SweepStatistics::new(settings.topics));
            sampler.sweep(passages(), statistics.as_mut());
            if let Some(statistics) = statistics {
                watch(Progress::Round { round: sweep, training: statistics.loss(), validation: None });
                if settings.alpha.is_none() {
                    statistics.improve(sampler.alphas_mut());
                }
            }
            watch(Progress::Share(f64::from(sweep) / f64::from(settings.sweeps)));
            if stop_requested() {
                break;
            }
        }
        Ok(sampler.into_model())
    }

    /// The bytes that fitting takes, beside the documents.
    pub fn memory(tokens: usize, words: usize, topics: usize) -> u64 {
        let cells = words as u64 * topics.next_multiple_of(4) as u64;
        2 * tokens as u64 + 4 * cells + 16 * cells.min(tokens as u64)
    }

    /// Whether a loaded model is whole, and has this many words.
    pub fn is_valid(&self, words: usize) -> bool {
        let is_prior = |prior: &f32| (1e-6..=1e6).contains(prior);
        (1..=MAX_TOPICS).contains(&self.topics())
            && self.alphas.iter().chain([&self.beta]).all(is_prior)
            && words > 0
            && self.starts.len() == words + 1
            && self.starts.is_sorted()
            && self.starts[words] as usize == self.cells.len()
            && self.cells.iter().all(|&[topic, _]| (topic as usize) < self.topics())
    }

    pub fn topics(&self) -> usize {
        self.alphas.len()
    }

    /// Each topic's share of all the words.
    pub fn sizes(&self) -> Vec<f64> {
        let totals = self.totals();
        let all = totals.iter().sum::<f64>().max(1.0);
        totals.iter().map(|total| total / all).collect()
    }

    /// For each topic, its likeliest words with their probabilities. If too few were given to it, others fill up.
    pub fn top_words(&self, limit: usize) -> Vec<Vec<(u32, f64)>> {
        let mut ranked = vec![Vec::new(); self.topics()];
        for word in 0..self.words() as u32 {
            self.cells_of(word).iter().for_each(|&[topic, count]| ranked[topic as usize].push((Reverse(count), word)));
        }
        let top = |(mut words, scale): (Vec<(Reverse<u32>, u32)>, f64)| {
            if words.len() < limit {
                let others = (0..self.words() as u32).filter(|word| words.iter().all(|(_, own)| own != word));
                words.extend(others.take(limit).map(|word| (Reverse(0), word)).collect::<Vec<_>>());
            } else {
                words.select_nth_unstable(limit.saturating_sub(1));
            }
            words.truncate(limit);
            words.sort_unstable();
            let weigh = |&(Reverse(count), word)| (word, (f64::from(count) + f64::from(self.beta)) * scale);
            words.iter().map(weigh).collect()
        };
        ranked.into_iter().zip(self.scales()).map(top).collect()
    }

    /// Finds the topics of any document.
    pub fn inference(&self) -> TopicInference<'_> {
        TopicInference::new(self)
    }

    fn words(&self) -> usize {
        self.starts.len() - 1
    }

    fn cells_of(&self, word: u32) -> &[[u32; 2]] {
        &self.cells[self.starts[word as usize] as usize..self.starts[word as usize + 1] as usize]
    }

    fn totals(&self) -> Vec<f64> {
        let mut totals = vec![0.0; self.topics()];
        self.cells.iter().for_each(|&[topic, count]| totals[topic as usize] += f64::from(count));
        totals
    }

    /// For each topic, what turns a word's count plus beta into its probability.
    fn scales(&self) -> Vec<f64> {
        let smoothing = f64::from(self.beta) * self.words() as f64;
        self.totals().iter().map(|total| 1.0 / (total + smoothing)).collect()
    }
}

/// Of about equal length. An empty document has none.
fn passages(document: &[u32]) -> impl Iterator<Item = &[u32]> + Clone {
    document.chunks(match document.len() {
        0..=LONGEST_PASSAGE => LONGEST_PASSAGE,
        length => length.div_ceil(length.div_ceil(LONGEST_PASSAGE)),
    })
}

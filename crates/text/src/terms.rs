//! From texts to sparse rows of numbers: n-grams, counting, hashing and IDF.

mod counter;
mod grams;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use kindling_numeric::arrays::SparseRows;
use kindling_numeric::packed;
use kindling_recipe::steps::Counting;
use serde::{Deserialize, Serialize};

use self::counter::TermCounter;
use self::grams::TermExtractor;
pub use self::grams::{Analyzer, NgramRange};
use crate::VocabularyLimits;
use crate::corpus::TermCount;
use crate::words::{ByFingerprint, Strings};

/// Gives each text a number for each of the terms that it knows, the commonest term first.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Vectorizer {
    #[serde(rename = "analyzer")]
    analyzer: Analyzer,
    /// Each term's fingerprint, or its bucket.
    #[serde(rename = "keys", with = "packed")]
    keys: Vec<u64>,
    /// A bucket is named after the first term that fell in it, which tends to be its commonest.
    #[serde(rename = "names")]
    names: Strings,
    #[serde(rename = "counting")]
    counting: Counting,
    #[serde(rename = "weights", with = "packed")]
    weights: Vec<f32>,
    /// Each row is divided by its norm of this power, which may be infinite.
    #[serde(rename = "norm")]
    pub norm: Option<f64>,
    /// These two are known only until it is saved.
    #[serde(skip)]
    frequencies: Vec<TermCount>,
    #[serde(skip)]
    documents: u32,
    #[serde(skip)]
    ids: OnceLock<ByFingerprint<u32>>,
}

impl Vectorizer {
    /// The limits may leave it without terms.
    pub fn fit<S: AsRef<str>>(
        analyzer: Analyzer,
        texts: impl IntoIterator<Item = S>,
        limits: VocabularyLimits,
        counting: Counting,
    ) -> Self {
        let (mut counter, mut extractor) = (TermCounter::new(limits), TermExtractor::new(&analyzer, true));
        for text in texts {
            extractor.extract(text.as_ref());
            counter.count(&extractor);
        }
        let documents = counter.documents;
        let (keys, names, frequencies) = counter.finish();
        let weights = vec![1.0; keys.len()];
        Self { analyzer, keys, names, counting, weights, norm: None, frequencies, documents, ids: OnceLock::new() }
    }

    /// Multiplies each term by `base + ln((documents + 1) / (documents with it + 1))`. Spark's base is 0, and
    /// scikit-learn's 1.
    pub fn apply_idf(&mut self, base: f64) {
        for (weight, frequency) in self.weights.iter_mut().zip(&self.frequencies) {
            *weight *= (base + libm::log(f64::from(self.documents + 1) / f64::from(frequency.documents + 1))) as f32;
        }
    }

    /// Forgets the other terms.
    pub fn retain(&mut self, is_kept: impl Fn(u32) -> bool) {
        let kept: Vec<u32> = (0..self.len() as u32).filter(|&id| is_kept(id)).collect();
        fn pick<T: Copy>(all: &[T], ids: &[u32]) -> Vec<T> {
            ids.iter().filter_map(|&id| all.get(id as usize).copied()).collect()
        }
        (self.keys, self.weights) = (pick(&self.keys, &kept), pick(&self.weights, &kept));
        (self.frequencies, self.ids) = (pick(&self.frequencies, &kept), OnceLock::new());
        self.names = kept.iter().map(|&id| self.names.get(id)).collect();
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn term(&self, id: u32) -> &str {
        self.names.get(id)
    }

    /// For each term: how often it occurred in training, and in how many documents. One that was loaded has none.
    pub fn counts(&self) -> impl Iterator<Item = (u32, u32)> {
        self.frequencies.iter().map(|frequency| (frequency.count, frequency.documents))
    }

    /// Checks one that was loaded.
    pub fn is_valid(&self) -> bool {
        let is_whole = self.names.is_valid() && self.names.len() == self.len() && self.weights.len() == self.len();
        let is_finite = self.weights.iter().all(|weight| (0.0..1e9).contains(weight));
        is_whole && is_finite && self.analyzer.is_valid() && self.norm.is_none_or(|power| power >= 1.0)
    }

    pub fn transform<S: AsRef<str>>(&self, texts: impl IntoIterator<Item = S>) -> SparseRows {
        let mut rows = SparseRows { starts: vec![0], columns: Vec::new(), values: Vec::new() };
        let mut writer = self.writer();
        for text in texts {
            writer.append(text.as_ref(), 0, &mut rows);
            rows.starts.push(rows.values.len() as u32);
        }
        rows
    }

    pub fn writer(&self) -> VectorWriter<'_> {
        let ids = self.ids.get_or_init(|| self.keys.iter().copied().zip(0..).collect());
        let groups = self.len().div_ceil(64);
        VectorWriter {
            vectorizer: self,
            ids,
            extractor: TermExtractor::new(&self.analyzer, false),
            counts: vec![0; self.len()],
            amounts: std::array::from_fn(|count| amount(count as u32, self.counting)),
            met: vec![0; groups],
            groups_met: vec![0; groups.div_ceil(64)],
        }
    }
}

/// A [`Vectorizer`] at work.
pub struct VectorWriter<'a> {
    vectorizer: &'a Vectorizer,
    ids: &'a ByFingerprint<u32>,
    extractor: TermExtractor<'a>,
    counts: Vec<u32>,
    /// What the smallest counts amount to.
    amounts: [f32; 64],
    /// A bit for each term of the text, and a bit for each 64 of those: they give the terms in order without a sort.
    met: Vec<u64>,
    groups_met: Vec<u64>,
}

impl VectorWriter<'_> {
    /// Adds a text's cells to the last of the rows, which the caller then ends. The first term has this column.
    pub fn append(&mut self, text: &str, first_column: u32, rows: &mut SparseRows) {
        self.extractor.extract(text);
        for id in self.extractor.keys.iter().filter_map(|key| self.ids.get(key)).map(|&id| id as usize) {
            self.counts[id] += 1;
            self.met[id / 64] |= 1 << (id % 64);
            self.groups_met[id / 4096] |= 1 << (id / 64 % 64);
        }
        let (Vectorizer { counting, weights, norm, .. }, start) = (self.vectorizer, rows.values.len());
        for (place, groups) in self.groups_met.iter_mut().enumerate() {
            for id in take_bits(groups, place).flat_map(|group| take_bits(&mut self.met[group], group)) {
                let count = std::mem::take(&mut self.counts[id]);
                let amount = self.amounts.get(count as usize).copied().unwrap_or_else(|| amount(count, *counting));
                if weights[id] > 0.0 {
                    rows.columns.push(first_column + id as u32);
                    rows.values.push(amount * weights[id]);
                }
            }
        }
        if let Some(power) = *norm {
            normalize(&mut rows.values[start..], power);
        }
    }
}

fn amount(count: u32, counting: Counting) -> f32 {
    match counting {
        Counting::Binary => 1.0,
        Counting::Count => count as f32,
        Counting::Log => 1.0 + libm::logf(count as f32),
    }
}

/// Clears the word at this place of a set of bits, and gives the places of those that were set.
fn take_bits(word: &mut u64, place: usize) -> impl Iterator<Item = usize> + use<> {
    let mut bits = std::mem::take(word);
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place * 64 + lowest)
    })
}

/// The values are above 0.
fn normalize(values: &mut [f32], power: f64) {
    let sizes = values.iter().copied().map(f64::from);
    let norm = if power == 2.0 {
        sizes.map(|size| size * size).sum::<f64>().sqrt()
    } else {
        let largest = sizes.clone().fold(0.0, f64::max);
        largest * libm::pow(sizes.map(|size| libm::pow(size / largest, power)).sum(), power.recip())
    };
    let factor = norm.recip() as f32;
    values.iter_mut().for_each(|value| *value *= factor);
}

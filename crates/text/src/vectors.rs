//! Vectors for words and documents, in which what is used alike lies close together.

mod documents;
mod hyperparameters;
mod kernel;
mod matrix;
mod sampler;
#[cfg(test)]
mod tests;
mod train;
mod tsne;

use std::fmt::Write;

use kindling_numeric::kernels::add_scaled;
use kindling_recipe::progress::Watcher;
use kindling_recipe::tasks::embed::VectorMethod;
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

pub use self::documents::Embedder;
pub use self::hyperparameters::EmbeddingHyperparameters;
pub use self::matrix::{Vectors, cosine, highest};
use self::train::Trainer;
pub use self::tsne::tsne;
use crate::{Corpus, Tokenizer, Vocabulary};

/// The count that the commonest imported word is taken to have.
const IMPORTED_COUNT: u32 = 1 << 28;
/// Of fewer words, the mean is much of what they say.
const MIN_TO_CENTRE: usize = 10;
/// Spellings are compared only up to this length.
const LONGEST_SPELLING: usize = 40;

/// A vector for each word, and a way to give one to any text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Embedding {
    #[serde(rename = "tokenizer")]
    tokenizer: Tokenizer,
    #[serde(rename = "vocabulary")]
    vocabulary: Vocabulary,
    #[serde(rename = "words")]
    words: Vectors,
    /// `None` if the vectors were imported.
    #[serde(rename = "schedule")]
    hyperparameters: Option<EmbeddingHyperparameters>,
    /// What doc2vec needs for new text. Without them, a text gets the average of its words.
    #[serde(rename = "outputs")]
    outputs: Option<Vectors>,
}

impl Embedding {
    /// The corpus and the vocabulary are what [`Corpus::read`] gave with this tokenizer.
    pub fn train(
        (corpus, vocabulary): (Corpus, Vocabulary),
        tokenizer: Tokenizer,
        hyperparameters: EmbeddingHyperparameters,
        dimensions: usize,
        watch: Watcher,
    ) -> Result<Self> {
        let mut trainer = Trainer::new(&hyperparameters, &counts(&vocabulary), corpus.len(), dimensions);
        trainer.run(&corpus, watch);
        let Trainer { mut words, outputs, .. } = trainer;
        // DM reads the words as they are whenever it meets a new text.
        if hyperparameters.method != VectorMethod::Dm && vocabulary.len() >= MIN_TO_CENTRE {
            words.centre();
        }
        let outputs = hyperparameters.learns_documents().then_some(outputs);
        let trained = Self { tokenizer, vocabulary, words, hyperparameters: Some(hyperparameters), outputs };
        ensure!(trained.is_valid(), "The vectors grew without bound. Lower “Learning rate”.");
        Ok(trained)
    }

    /// Takes words that all differ, the commonest first. Their counts are guessed from that order, by Zipf's law.
    pub fn import<S: AsRef<str>>(words: &[S], vectors: Vectors) -> Result<Self> {
        let vocabulary: Vocabulary = words.iter().zip(1..).map(|(word, rank)| (word, IMPORTED_COUNT / rank)).collect();
        let mut tokenizer = Tokenizer::default();
        let capitalised = vocabulary.words().filter(|word| word.contains(char::is_uppercase)).count();
        // A few, such as "UNK", do not show that the words kept their case.
        tokenizer.lower_case = capitalised * 20 <= vocabulary.len();
        let imported = Self { tokenizer, vocabulary, words: vectors, hyperparameters: None, outputs: None };
        ensure!(imported.is_valid(), "These are not word vectors: their numbers are too many or too large.");
        Ok(imported)
    }

    /// Checks one that was loaded.
    pub fn is_valid(&self) -> bool {
        let (words, fits) = (self.vocabulary.len(), |outputs: &Vectors| outputs.dimensions() == self.dimensions());
        self.vocabulary.validate().is_ok()
            && words > 0
            && self.words.is_valid(words)
            && self.hyperparameters.as_ref().is_none_or(EmbeddingHyperparameters::is_valid)
            && self.outputs.as_ref().is_none_or(|outputs| outputs.is_valid(words + kernel::GROUP) && fits(outputs))
    }

    pub fn tokenizer(&self) -> &Tokenizer {
        &self.tokenizer
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// How it was trained, unless it was imported.
    pub fn hyperparameters(&self) -> Option<&EmbeddingHyperparameters> {
        self.hyperparameters.as_ref()
    }

    pub fn dimensions(&self) -> usize {
        self.words.dimensions()
    }

    pub fn vector(&self, word: u32) -> &[f32] {
        self.words.row(word as usize)
    }

    pub fn embedder(&self) -> Embedder<'_> {
        Embedder::new(self)
    }

    /// A word as a person types it: as it is, or else as it would be read in a text.
    pub fn find(&self, typed: &str) -> Option<u32> {
        self.vocabulary.id(typed).or_else(|| match &Tokenizer::default().words(typed)[..] {
            [word] => self.vocabulary.id(word),
            _ => None,
        })
    }

    /// Known words that are a slip or two away from what was typed, or that go on from it. The likeliest come first.
    pub fn near_spellings(&self, typed: &str, limit: usize) -> Vec<u32> {
        let typed: String = typed.to_lowercase().chars().take(LONGEST_SPELLING).collect();
        let length = typed.chars().count();
        let slips = if length > 4 { 2 } else { 1 };
        let likeness = |(word, spelling): (u32, &str)| {
            let is_in_reach = spelling.chars().count().abs_diff(length) <= slips;
            let distance = is_in_reach.then(|| strsim::osa_distance(&typed, spelling)).filter(|&n| n <= slips);
            let distance = distance.map(|n| n as f32).or(spelling.starts_with(&typed).then_some(1.5))?;
            Some((word, -distance))
        };
        highest((0..).zip(self.vocabulary.words()).filter_map(likeness), limit)
            .into_iter()
            .map(|(word, _)| word)
            .collect()
    }

    /// The words nearest to a sum of words, each with a factor, and their cosines. Those of the sum are left out, and
    /// count alike however long their vectors are.
    pub fn nearest(&self, terms: &[(u32, f32)], limit: usize) -> Vec<(u32, f32)> {
        let mut sum = vec![0.0; self.dimensions()];
        for &(word, factor) in terms {
            let mut unit = self.vector(word).to_vec();
            matrix::normalise(&mut unit);
            add_scaled(&mut sum, &unit, factor);
        }
        let others = (0..self.vocabulary.len() as u32).filter(|word| terms.iter().all(|term| term.0 != *word));
        highest(others.map(|word| (word, cosine(&sum, self.vector(word)))), limit)
    }

    /// In word2vec's text format.
    pub fn to_text(&self) -> String {
        let mut text = format!("{} {}\n", self.vocabulary.len(), self.dimensions());
        for (word, spelling) in (0..).zip(self.vocabulary.words()) {
            text.push_str(&spelling.replace(char::is_whitespace, "_"));
            // Writing to a string cannot fail.
            self.vector(word).iter().for_each(|cell| _ = write!(text, " {cell:.6}"));
            text.push('\n');
        }
        text
    }
}

fn counts(vocabulary: &Vocabulary) -> Vec<u32> {
    (0..vocabulary.len() as u32).map(|word| vocabulary.count(word)).collect()
}

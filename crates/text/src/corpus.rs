use std::cmp::Reverse;

use kindling_recipe::words::count;
use kindling_recipe::{Error, Result};

use crate::words::Words;
use crate::{Tokenizer, Vocabulary};

const MAX_TOKENS: usize = if cfg!(target_pointer_width = "32") { 120_000_000 } else { 2_000_000_000 };

/// Which words make up a vocabulary. By default, all.
#[derive(Clone, Copy, Debug)]
pub struct VocabularyLimits {
    /// A word must occur this often.
    pub min_count: u32,
    /// A word must be in this many documents.
    pub min_documents: u32,
    /// A word may be in at most this share of the documents.
    pub max_share: f64,
    /// Of the words that pass, only this many of the commonest stay.
    pub max_words: usize,
}

impl Default for VocabularyLimits {
    fn default() -> Self {
        Self { min_count: 1, min_documents: 1, max_share: 1.0, max_words: usize::MAX }
    }
}

impl VocabularyLimits {
    pub(crate) fn allows(&self, frequency: &TermCount, documents: usize) -> bool {
        let is_too_common = f64::from(frequency.documents) > self.max_share * documents as f64;
        frequency.count >= self.min_count && frequency.documents >= self.min_documents && !is_too_common
    }
}

/// How often a word has been met.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TermCount {
    pub count: u32,
    pub documents: u32,
    /// From 1.
    last_document: u32,
}

impl TermCount {
    #[inline]
    pub(crate) fn add(&mut self, document: u32) {
        self.count = self.count.saturating_add(1);
        self.documents += u32::from(self.last_document != document + 1);
        self.last_document = document + 1;
    }
}

/// Documents as the ids of their words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Corpus {
    tokens: Vec<u32>,
    ends: Vec<u32>,
}

impl Corpus {
    /// A document for each text, without the words that the limits leave out. The vocabulary is by falling count, then
    /// by spelling. It may be empty: the caller knows which of its settings to name.
    pub fn read<S: AsRef<str>>(
        texts: impl IntoIterator<Item = S>,
        tokenizer: &Tokenizer,
        limits: VocabularyLimits,
    ) -> Result<(Self, Vocabulary)> {
        let (mut corpus, mut words, mut frequencies) = (Self::default(), Words::default(), Vec::<TermCount>::new());
        let mut reader = tokenizer.reader();
        for (document, text) in (0..).zip(texts) {
            reader.for_each(text.as_ref(), |word, _| {
                let id = words.add(word);
                frequencies.resize(words.spellings.len(), TermCount::default());
                frequencies[id as usize].add(document);
                corpus.tokens.push(id);
            });
            if corpus.tokens.len() > MAX_TOKENS {
                let limit = count(MAX_TOKENS);
                return Err(Error::too_large(format!("The texts have more than {limit} words. Use fewer rows.")));
            }
            corpus.ends.push(corpus.tokens.len() as u32);
        }

        let counted = |id: u32| (words.spellings.get(id), frequencies[id as usize].count);
        let mut kept: Vec<u32> = (0..frequencies.len() as u32).collect();
        kept.retain(|&id| limits.allows(&frequencies[id as usize], corpus.len()));
        kept.sort_unstable_by_key(|&id| (Reverse(counted(id).1), counted(id).0));
        kept.truncate(limits.max_words);
        let mut new_ids = vec![None; frequencies.len()];
        (0..).zip(&kept).for_each(|(new, &old)| new_ids[old as usize] = Some(new));
        corpus.renumber(&new_ids);
        Ok((corpus, kept.into_iter().map(counted).collect()))
    }

    /// Gives each word its new id, and drops those that have none.
    pub fn renumber(&mut self, new_ids: &[Option<u32>]) {
        let (mut start, mut filled) = (0, 0);
        for end in &mut self.ends {
            for place in start..*end as usize {
                if let Some(id) = new_ids[self.tokens[place] as usize] {
                    self.tokens[filled] = id;
                    filled += 1;
                }
            }
            (start, *end) = (*end as usize, filled as u32);
        }
        self.tokens.truncate(filled);
        self.tokens.shrink_to_fit();
    }

    /// How many documents there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    #[inline]
    pub fn document(&self, place: usize) -> &[u32] {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.tokens[start as usize..self.ends[place] as usize]
    }

    pub fn documents(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|place| self.document(place))
    }

    /// All the documents, end to end.
    pub fn tokens(&self) -> &[u32] {
        &self.tokens
    }
}

impl<D: IntoIterator<Item = u32>> FromIterator<D> for Corpus {
    fn from_iter<I: IntoIterator<Item = D>>(documents: I) -> Self {
        let mut corpus = Self::default();
        for document in documents {
            corpus.tokens.extend(document);
            corpus.ends.push(corpus.tokens.len() as u32);
        }
        corpus
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXTS: [&str; 4] = ["b a b c", "", "a d b", "e e e e"];

    fn words(limits: VocabularyLimits) -> Vec<String> {
        Corpus::read(TEXTS, &Tokenizer::default(), limits).unwrap().1.words().map(String::from).collect()
    }

    #[test]
    fn words_are_numbered_by_count_then_spelling() {
        let limits = VocabularyLimits { max_words: 4, ..VocabularyLimits::default() };
        let (corpus, vocabulary) = Corpus::read(TEXTS, &Tokenizer::default(), limits).unwrap();
        assert_eq!(vocabulary.words().collect::<Vec<_>>(), ["e", "b", "a", "c"]);
        assert_eq!((vocabulary.id("a"), vocabulary.id("d"), vocabulary.count(1)), (Some(2), None, 3));
        assert_eq!(corpus.documents().collect::<Vec<_>>(), [&[1, 2, 1, 3][..], &[], &[2, 1], &[0; 4]]);
    }

    #[test]
    fn limits_leave_out_rare_and_common_words() {
        assert_eq!(words(VocabularyLimits { min_count: 3, ..VocabularyLimits::default() }), ["e", "b"]);
        assert_eq!(words(VocabularyLimits { min_documents: 2, ..VocabularyLimits::default() }), ["b", "a"]);
        assert_eq!(words(VocabularyLimits { max_share: 0.25, ..VocabularyLimits::default() }), ["e", "c", "d"]);
    }
}

//! Words that follow each other far more often than by chance, taken as one term: "prime minister".

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use crate::lda::npmi;

/// On the scale of normalised pointwise mutual information, where 1 is words that never part.
const MIN_NPMI: f64 = 0.5;
const MIN_COUNT: u32 = 5;

/// A term is a word, or else a phrase. The phrases take the ids after the words': first the pairs, then the triples.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Phrases {
    #[serde(rename = "words")]
    words: u32,
    /// Two words each, in order.
    #[serde(rename = "pairs", with = "packed")]
    pairs: Vec<[u32; 2]>,
    /// A word and a pair, or a pair and a word.
    #[serde(rename = "triples", with = "packed")]
    triples: Vec<[u32; 2]>,
}

impl Phrases {
    pub fn none(words: usize) -> Self {
        Self { words: words as u32, pairs: Vec::new(), triples: Vec::new() }
    }

    /// Of up to `longest` words, which is at most three, and seen at least `min_count` times.
    pub fn learn(documents: &[&[u32]], words: usize, longest: u32, min_count: u32) -> Self {
        let mut phrases = Self::none(words);
        if longest >= 2 {
            phrases.pairs = phrases.collocations(documents, min_count, 2);
        }
        if longest >= 3 {
            phrases.triples = phrases.collocations(documents, min_count, 3);
        }
        phrases
    }

    /// The neighbouring terms that make a phrase of this length.
    fn collocations(&self, documents: &[&[u32]], min_count: u32, length: usize) -> Vec<[u32; 2]> {
        let (mut counts, mut neighbours) = (vec![0; self.terms()], Vec::new());
        for document in documents {
            let terms = self.join(document.to_vec());
            terms.iter().for_each(|&term| counts[term as usize] += 1);
            let fits = |&&[a, b]: &&[u32; 2]| a != b && self.length(a) + self.length(b) == length;
            neighbours.extend(terms.array_windows().filter(fits).map(|&[a, b]| u64::from(a) << 32 | u64::from(b)));
        }
        neighbours.sort_unstable();
        let all = counts.iter().copied().map(f64::from).sum();
        let collocations = |alike: &[u64]| {
            let (pair, count) = ([(alike[0] >> 32) as u32, alike[0] as u32], alike.len() as u32);
            let bond = || npmi([counts[pair[0] as usize], counts[pair[1] as usize], count], all);
            (count >= min_count.max(MIN_COUNT) && bond() >= MIN_NPMI).then_some(pair)
        };
        neighbours.chunk_by(u64::eq).filter_map(collocations).collect()
    }

    /// Words and phrases.
    pub fn terms(&self) -> usize {
        self.words as usize + self.pairs.len() + self.triples.len()
    }

    /// Whether loaded phrases are whole, and made of this many words.
    pub fn is_valid(&self, words: usize) -> bool {
        let are_below = |phrases: &[[u32; 2]], end| phrases.as_flattened().iter().all(|&term| (term as usize) < end);
        self.words as usize == words
            && are_below(&self.pairs, words)
            && are_below(&self.triples, words + self.pairs.len())
    }

    /// Turns a document's words into terms, from the left.
    pub fn join(&self, mut document: Vec<u32>) -> Vec<u32> {
        for (phrases, first) in [(&self.pairs, self.words), (&self.triples, self.words + self.pairs.len() as u32)] {
            document.dedup_by(|next, term| {
                phrases.binary_search(&[*term, *next]).map(|place| *term = first + place as u32).is_ok()
            });
        }
        document
    }

    /// How many words a term has.
    pub fn length(&self, term: u32) -> usize {
        self.parts(term).map_or(1, |[a, b]| self.length(a) + self.length(b))
    }

    pub fn words_of(&self, term: u32) -> Vec<u32> {
        self.parts(term).map_or(vec![term], |parts| parts.map(|part| self.words_of(part)).concat())
    }

    fn parts(&self, term: u32) -> Option<[u32; 2]> {
        let place = term.checked_sub(self.words)? as usize;
        Some(self.pairs.get(place).copied().unwrap_or_else(|| self.triples[place - self.pairs.len()]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The words 0, 1 and 2 always come in a row, and so do 3 and 4. The rest go their own ways.
    fn joined(longest: u32, text: &[u32]) -> Vec<Vec<u32>> {
        let documents: Vec<_> = (0..40).map(|n| [5 + n % 20, 0, 1, 2, 5 + n / 2, 3, 4]).collect();
        let phrases = Phrases::learn(&documents.iter().map(|words| &words[..]).collect::<Vec<_>>(), 25, longest, 1);
        assert!(phrases.is_valid(25) && !phrases.is_valid(24));
        phrases.join(text.to_vec()).iter().map(|&term| phrases.words_of(term)).collect()
    }

    #[test]
    fn words_that_keep_together_are_joined_up_to_the_longest_phrase() {
        let text = [9, 0, 1, 2, 3, 4, 4, 3];
        assert_eq!(joined(3, &text), [&[9][..], &[0, 1, 2], &[3, 4], &[4], &[3]]);
        assert_eq!(joined(2, &text), [&[9][..], &[0, 1], &[2], &[3, 4], &[4], &[3]]);
        assert_eq!(joined(1, &text).len(), text.len());
    }
}

//! The totals that the report shows.

use foldhash::HashMap;
use kindling_annotate::{Document, EntityKind, PosTag, Sentiment};
use serde::{Deserialize, Serialize};

use super::summary::{is_word, name_of};

/// The parts of speech whose commonest lemmas are shown.
pub(super) const RANKED_TAGS: [PosTag; 3] = [PosTag::Noun, PosTag::Verb, PosTag::Adjective];
/// Longer words are counted, but not ranked.
const LONGEST_RANKED: usize = 100;
const FOREIGN_EXAMPLES: usize = 50;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct WordCounts(HashMap<String, usize>);

impl WordCounts {
    fn add(&mut self, word: &str, times: usize) {
        match self.0.get_mut(word) {
            Some(count) => *count += times,
            None if word.len() <= LONGEST_RANKED => drop(self.0.insert(word.into(), times)),
            None => {}
        }
    }

    fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|(word, &times)| self.add(word, times));
    }

    /// By falling count, and then by spelling.
    pub(super) fn top(&self, limit: usize) -> Vec<(String, f64)> {
        let mut all: Vec<_> = self.0.iter().map(|(word, &count)| (usize::MAX - count, word)).collect();
        all.sort_unstable();
        all.into_iter().take(limit).map(|(rank, word)| (word.clone(), (usize::MAX - rank) as f64)).collect()
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Counts {
    /// Those that are not empty.
    pub texts: usize,
    pub words: usize,
    pub misspelt: usize,
    pub foreign: usize,
    /// The first few of those.
    pub foreign_rows: Vec<usize>,
    pub tags: [usize; PosTag::ALL.len()],
    pub kinds: [usize; EntityKind::ALL.len()],
    /// Of sentences.
    pub sentiments: [usize; Sentiment::ALL.len()],
    pub entities: [WordCounts; EntityKind::ALL.len()],
    pub lemmas: [WordCounts; RANKED_TAGS.len()],
    /// The words that count against, and for.
    pub sentiment_words: [WordCounts; 2],
    /// "teh → the".
    pub typos: WordCounts,
}

impl Counts {
    pub(super) fn add(&mut self, row: usize, document: &Document) {
        self.texts += usize::from(!document.tokens.is_empty());
        self.foreign += usize::from(document.is_foreign);
        self.foreign_rows.extend(Some(row).filter(|_| document.is_foreign && self.foreign <= FOREIGN_EXAMPLES));
        document.sentences.iter().for_each(|sentence| self.sentiments[Sentiment::of(sentence.score) as usize] += 1);
        for entity in document.entities {
            self.kinds[entity.kind as usize] += 1;
            // "$1 trillion" reads better than its value.
            let is_amount = matches!(entity.kind, EntityKind::Money | EntityKind::Percent);
            let name = if is_amount { document.quote(&entity.tokens) } else { name_of(entity, document) };
            self.entities[entity.kind as usize].add(name, 1);
        }
        for token in document.tokens {
            self.words += usize::from(is_word(token));
            self.tags[token.tag as usize] += 1;
            if let Some(place) = RANKED_TAGS.iter().position(|&tag| tag == token.tag) {
                self.lemmas[place].add(document.lemma(token), 1);
            }
            match token.valence {
                0.0 => {}
                _ if document.is_negated(token) => {
                    self.sentiment_words[usize::from(token.valence > 0.0)]
                        .add(&format!("not {}", document.lemma(token)), 1);
                }
                valence => self.sentiment_words[usize::from(valence > 0.0)].add(document.lemma(token), 1),
            }
            if token.is_misspelt {
                self.misspelt += 1;
                let meant = document.suggestions(token).first().map_or("?", String::as_str);
                self.typos.add(&format!("{} → {meant}", document.spelling(token)), 1);
            }
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        let sum = |own: &mut [usize], more: &[usize]| own.iter_mut().zip(more).for_each(|(own, more)| *own += more);
        let rank = |own: &mut [WordCounts], more: &[WordCounts]| own.iter_mut().zip(more).for_each(|(a, b)| a.merge(b));
        self.texts += other.texts;
        self.words += other.words;
        self.misspelt += other.misspelt;
        self.foreign += other.foreign;
        self.foreign_rows.extend(other.foreign_rows);
        sum(&mut self.tags, &other.tags);
        sum(&mut self.kinds, &other.kinds);
        sum(&mut self.sentiments, &other.sentiments);
        rank(&mut self.entities, &other.entities);
        rank(&mut self.lemmas, &other.lemmas);
        rank(&mut self.sentiment_words, &other.sentiment_words);
        self.typos.merge(&other.typos);
    }
}

//! One text, marked up.

use std::ops::Range;

use rust_stemmers::{Algorithm, Stemmer};

use crate::spelling::Suggestions;
use crate::words::Word;
use crate::{English, EntityKind, PosTag, Sentiment, sentiment};

/// Anything longer is a link or a key, and has no stem.
const LONGEST_STEMMED: usize = 40;

#[derive(Clone, Debug)]
pub struct Token {
    pub bytes: Range<usize>,
    pub tag: PosTag,
    /// Of the entity that it is part of.
    pub entity: Option<EntityKind>,
    pub is_misspelt: bool,
    /// What it adds to its sentence's sentiment, with negation and intensifiers.
    pub valence: f32,
    pub(crate) word: u32,
}

impl Token {
    pub(crate) fn new(bytes: Range<usize>, word: u32) -> Self {
        Self { bytes, word, tag: PosTag::Other, entity: None, is_misspelt: false, valence: 0.0 }
    }
}

#[derive(Clone, Debug)]
pub struct Sentence {
    /// Never empty.
    pub tokens: Range<usize>,
    /// From -1 (most negative) to 1.
    pub score: f32,
}

#[derive(Clone, Debug)]
pub struct Entity {
    /// Never empty, and within one sentence.
    pub tokens: Range<usize>,
    pub kind: EntityKind,
    /// "2024-03-05", "1200 USD". A name has none.
    pub value: String,
}

pub struct Document<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub sentences: &'a [Sentence],
    /// In order; none overlaps another.
    pub entities: &'a [Entity],
    /// Most of its words are not English. Its spelling is then not checked.
    pub is_foreign: bool,
    pub(crate) words: &'a [Word],
    pub(crate) english: &'static English,
}

impl<'a> Document<'a> {
    pub fn spelling(&self, token: &Token) -> &'a str {
        &self.text[token.bytes.clone()]
    }

    /// The text of a sentence's or an entity's tokens.
    pub fn quote(&self, tokens: &Range<usize>) -> &'a str {
        &self.text[self.tokens[tokens.start].bytes.start..self.tokens[tokens.end - 1].bytes.end]
    }

    pub fn lemma(&self, token: &Token) -> &'a str {
        let known = self.word(token).lemmas.iter().find(|(tag, _)| *tag == token.tag);
        known.map_or(self.spelling(token), |(_, lemma)| lemma)
    }

    /// By Snowball's English stemmer.
    pub fn stem(&self, token: &Token) -> &'a str {
        let word = self.word(token);
        match word.is_letters && word.lower.len() <= LONGEST_STEMMED {
            true => word.stem.get_or_init(|| Stemmer::create(Algorithm::English).stem(&word.lower).into()),
            false => &word.lower,
        }
    }

    /// Whether it counts against what the word means alone.
    pub fn is_negated(&self, token: &Token) -> bool {
        token.valence * f32::from(self.word(token).entry.valence) < 0.0
    }

    /// For a misspelt token, the likeliest first. There may be none.
    pub fn suggestions(&self, token: &Token) -> &'a [String] {
        self.suggested(token).map_or(&[], |suggestions| &suggestions.words)
    }

    /// The first suggestion, if it is near enough to be put in without asking.
    pub fn correction(&self, token: &Token) -> Option<&'a str> {
        self.suggested(token).filter(|suggestions| suggestions.is_safe)?.words.first().map(String::as_str)
    }

    pub fn corrected_lemma(&self, token: &Token) -> Option<String> {
        Some(self.english.lemmatiser.lemma(self.correction(token)?, token.tag, &self.english.lexicon))
    }

    /// The whole text's score: that of a sentence with the valence of its average sentence that is not neutral.
    pub fn score(&self) -> f32 {
        let felt = self.sentences.iter().filter(|sentence| sentence.score != 0.0).count().max(1);
        sentiment::score(self.tokens.iter().fold(0.0, |sum, token| sum + token.valence) / felt as f32)
    }

    pub fn sentiment(&self) -> Sentiment {
        Sentiment::of(self.score())
    }

    fn word(&self, token: &Token) -> &'a Word {
        &self.words[token.word as usize]
    }

    fn suggested(&self, token: &Token) -> Option<&'a Suggestions> {
        token.is_misspelt.then(|| self.word(token).suggested(self.english))
    }
}

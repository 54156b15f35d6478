//! From a text to its words.

mod html;
mod pattern;
mod split;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use kindling_recipe::Language;
use serde::{Deserialize, Serialize};

use self::html::Plain;
pub use self::pattern::TokenPattern;
pub(crate) use self::split::is_unspaced;
use crate::languages::{stemmer, stop_words};
use crate::words::{Strings, Words};

/// Anything longer is not a word, but a key or an encoded file.
const LONGEST_WORD_BYTES: usize = 200;

/// Cuts a text into words, then filters and changes them in the order in which it was told to.
///
/// By default it removes HTML and gives every word in lower case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tokenizer {
    #[serde(rename = "remove_html")]
    pub remove_html: bool,
    #[serde(rename = "lower_case")]
    pub lower_case: bool,
    /// Without one, a word is a run of letters and digits, or an emoji. Scripts without spaces give overlapping pairs
    /// of characters.
    #[serde(rename = "pattern")]
    pub pattern: Option<TokenPattern>,
    #[serde(rename = "filters")]
    filters: Vec<Filter>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Filter {
    /// In lower case.
    #[serde(rename = "stop_words")]
    StopWords(Words),
    #[serde(rename = "stem")]
    Stem(Language),
    #[serde(rename = "lengths")]
    Lengths(RangeInclusive<u32>),
    #[serde(rename = "letters")]
    Letters,
}

impl Default for Tokenizer {
    fn default() -> Self {
        Self { remove_html: true, lower_case: true, pattern: None, filters: Vec::new() }
    }
}

impl Tokenizer {
    /// Drops the stop words of these [`languages`](crate::languages), and one's own, whatever their case.
    pub fn without_stop_words(self, languages: &[Language], own: &[String]) -> Self {
        let listed = languages.iter().flat_map(|&language| stop_words(language)).copied();
        let all = listed.chain(own.iter().map(String::as_str));
        let words: Words = all.map(|word| lower(word.trim())).collect();
        if words.spellings.len() == 0 { self } else { self.then(Filter::StopWords(words)) }
    }

    /// Cuts words to their stems, by the rules of the first of these [`languages`](crate::languages).
    pub fn stemmed(self, languages: &[Language]) -> Self {
        match languages.first() {
            Some(&language) => self.then(Filter::Stem(language)),
            None => self,
        }
    }

    /// Keeps the words with this many characters. A word of a script without spaces is never too short.
    pub fn with_lengths(self, lengths: RangeInclusive<u32>) -> Self {
        self.then(Filter::Lengths(lengths))
    }

    /// Keeps the words that have letters and no digits.
    pub fn letters_only(self) -> Self {
        self.then(Filter::Letters)
    }

    fn then(mut self, filter: Filter) -> Self {
        self.filters.push(filter);
        self
    }

    /// Gives each word with its place in the text. The places of pairs of characters overlap: see [`mark`](crate::mark).
    pub fn for_each(&self, text: &str, visit: impl FnMut(&str, Range<usize>)) {
        self.reader().for_each(text, visit);
    }

    pub fn words(&self, text: &str) -> Vec<String> {
        let mut words = Vec::new();
        self.for_each(text, |word, _| words.push(word.to_owned()));
        words
    }

    /// For many texts: it filters and stems each distinct word only once.
    pub fn reader(&self) -> TokenReader<'_> {
        TokenReader { tokenizer: self, plain: Plain::default(), met: Words::default(), refined: Strings::default() }
    }

    /// Empty if the word is dropped.
    fn refine(&self, word: &str) -> String {
        self.filters.iter().try_fold(word.to_owned(), |word, filter| filter.apply(word)).unwrap_or_default()
    }
}

impl Filter {
    fn apply(&self, word: String) -> Option<String> {
        let keeps = match self {
            Self::Stem(language) => return Some(stemmer(*language)?.stem(&word).into_owned()),
            Self::StopWords(words) => words.id(&lower(&word)).is_none(),
            Self::Lengths(lengths) => lengths.contains(&(word.chars().count() as u32)) || word.starts_with(is_unspaced),
            Self::Letters => word.contains(char::is_alphabetic) && !word.contains(char::is_numeric),
        };
        keeps.then_some(word)
    }
}

/// A [`Tokenizer`] at work.
pub struct TokenReader<'a> {
    tokenizer: &'a Tokenizer,
    plain: Plain,
    met: Words,
    /// What the filters make of each word that was met.
    refined: Strings,
}

impl TokenReader<'_> {
    /// See [`Tokenizer::for_each`].
    pub fn for_each(&mut self, text: &str, mut visit: impl FnMut(&str, Range<usize>)) {
        let Self { tokenizer, plain, met, refined } = self;
        plain.read(text, tokenizer.remove_html);
        if tokenizer.lower_case {
            plain.text.make_ascii_lowercase();
        }
        let found = |span: Range<usize>, is_ascii: bool| {
            if span.is_empty() || span.len() > LONGEST_WORD_BYTES {
                return;
            }
            let word = &plain.text[span.clone()];
            let word = if is_ascii || !tokenizer.lower_case { Cow::from(word) } else { lower(word).into() };
            let mut word = &*word;
            if !tokenizer.filters.is_empty() {
                let id = met.add(word);
                if id as usize == refined.len() {
                    refined.push(&tokenizer.refine(word));
                }
                word = refined.get(id);
            }
            if !word.is_empty() {
                visit(word, plain.origin(span.start)..plain.origin(span.end));
            }
        };
        match &tokenizer.pattern {
            Some(pattern) => pattern.split(&plain.text, found),
            None => split::words(&plain.text, found),
        }
    }
}

/// Each tag becomes a space, and each entity its character.
pub fn without_html(text: &str) -> String {
    let mut plain = Plain::default();
    plain.read(text, true);
    plain.text
}

/// Also straightens apostrophes, and keeps the Turkish İ one letter.
fn lower(word: &str) -> String {
    if word.contains(['’', 'İ']) {
        word.replace('’', "'").replace('İ', "i").to_lowercase()
    } else {
        word.to_lowercase()
    }
}

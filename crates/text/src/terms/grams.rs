use kindling_numeric::random::scramble;
use serde::{Deserialize, Serialize};

use crate::tokenizer::is_unspaced;
use crate::words::{Strings, fingerprint};
use crate::{TokenReader, Tokenizer};

const LONGEST_GRAM: u32 = 8;
/// Of a longer text, only this much is read: a book, and far more than is needed to tell what it is like.
const LONGEST_TEXT_BYTES: usize = 1_000_000;

/// Runs of neighbouring words, or of characters.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NgramRange {
    #[serde(rename = "shortest")]
    pub shortest: u32,
    #[serde(rename = "longest")]
    pub longest: u32,
    /// The characters are those of the words, with a space around each word.
    #[serde(rename = "characters")]
    pub characters: bool,
}

impl NgramRange {
    /// Single words, and runs of up to this many.
    pub const fn up_to(longest: u32) -> Self {
        Self { shortest: 1, longest, characters: false }
    }
}

/// What the terms of a text are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Analyzer {
    #[serde(rename = "tokenizer")]
    pub tokenizer: Tokenizer,
    #[serde(rename = "grams")]
    pub grams: NgramRange,
    /// Terms that are hashed to the same one of this many buckets count as one (Weinberger and others, 2009).
    #[serde(rename = "buckets")]
    pub buckets: Option<u32>,
}

impl Analyzer {
    /// The first of a text's terms, by where they start.
    pub fn terms(&self, text: &str, limit: usize) -> Vec<String> {
        let mut extractor = TermExtractor::new(self, true);
        extractor.extract(text);
        let mut places: Vec<usize> = (0..extractor.keys.len()).collect();
        places.sort_by_key(|&place| extractor.locate(place));
        places.into_iter().take(limit).map(|place| extractor.spell(place)).collect()
    }

    pub(super) fn is_valid(&self) -> bool {
        let NgramRange { shortest, longest, .. } = self.grams;
        (1..=longest).contains(&shortest) && longest <= LONGEST_GRAM && self.buckets != Some(0)
    }
}

/// Cuts one text after another into terms. A term is never spelt out unless asked for, only fingerprinted.
pub(super) struct TermExtractor<'a> {
    analyzer: &'a Analyzer,
    reader: TokenReader<'a>,
    /// Of the words or the characters, and of the runs of one length that start at each.
    units: Vec<u64>,
    runs: Vec<u64>,
    spellings: Option<Strings>,
    /// Of the terms of the last text, the shortest first.
    pub keys: Vec<u64>,
}

impl<'a> TermExtractor<'a> {
    pub(super) fn new(analyzer: &'a Analyzer, can_spell: bool) -> Self {
        let (reader, spellings) = (analyzer.tokenizer.reader(), can_spell.then(Strings::default));
        Self { analyzer, reader, units: Vec::new(), runs: Vec::new(), spellings, keys: Vec::new() }
    }

    pub(super) fn extract(&mut self, text: &str) {
        let Self { analyzer: Analyzer { grams, buckets, .. }, reader, units, runs, spellings, keys } = self;
        units.clear();
        spellings.iter_mut().for_each(Strings::clear);
        reader.for_each(&text[..text.floor_char_boundary(LONGEST_TEXT_BYTES)], |word, _| {
            let is_first = units.is_empty();
            let mut add = |unit: &str| {
                units.push(fingerprint(unit));
                spellings.as_mut().map(|spellings| spellings.push(unit));
            };
            if grams.characters {
                let characters = word.split_inclusive(|_| true);
                is_first.then_some(" ").into_iter().chain(characters).chain([" "]).for_each(add);
            } else {
                add(word);
            }
        });
        keys.clear();
        runs.clone_from(units);
        for length in 1..=grams.longest {
            if length > 1 {
                runs.pop();
                let next = units.iter().skip(length as usize - 1);
                runs.iter_mut().zip(next).for_each(|(run, next)| *run = scramble(run.wrapping_mul(31) ^ next));
            }
            if length >= grams.shortest {
                keys.extend_from_slice(runs);
            }
        }
        if let Some(buckets) = *buckets {
            keys.iter_mut().for_each(|key| *key = ((*key >> 32) * u64::from(buckets)) >> 32);
        }
    }

    /// The first unit of the term at this place among the keys, and its length.
    fn locate(&self, mut place: usize) -> (usize, usize) {
        let mut length = self.analyzer.grams.shortest as usize;
        while place + length > self.units.len() {
            place -= self.units.len() + 1 - length;
            length += 1;
        }
        (place, length)
    }

    pub(super) fn spell(&self, place: usize) -> String {
        let ((start, length), mut term) = (self.locate(place), String::new());
        for unit in self.spellings.iter().flat_map(|all| (start..start + length).map(|unit| all.get(unit as u32))) {
            match (self.analyzer.grams.characters, term.chars().next_back()) {
                (true, _) => term.push_str(&unit.replace(' ', "␣")),
                (false, None) => term.push_str(unit),
                // Pairs of characters overlap.
                (false, Some(last)) if is_unspaced(last) && unit.starts_with(last) => {
                    term.push_str(&unit[last.len_utf8()..]);
                }
                (false, Some(_)) => term.extend([" ", unit]),
            }
        }
        term
    }
}

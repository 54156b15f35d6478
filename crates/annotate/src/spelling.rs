//! The dictionary's words that are nearest to a misspelt one.

use std::collections::HashSet;

use crate::lexicon::{Lexicon, LexiconEntry};
use crate::words::{Case, Word, capitalised};

const LONGEST_WORD: usize = 24;
const MAX_SUGGESTIONS: usize = 3;
/// What a wrong, missing or extra letter costs. The usual typos cost less.
const EDIT: u8 = 10;
const VOWEL: u8 = 8;
const SWAP: u8 = 7;
const DOUBLING: u8 = 5;
/// Words of fewer letters are near to too many others to be two edits from what was meant.
pub(crate) const LONG_WORD: usize = 6;

#[derive(Default)]
pub(crate) struct Suggestions {
    /// The likeliest first.
    pub words: Vec<String>,
    /// Whether the first is near enough to be put in without asking.
    pub is_safe: bool,
}

struct Candidate {
    /// A bit for each letter that it has.
    letters: u32,
    length: u8,
    rarity: u8,
    word: &'static str,
}

pub(crate) struct SpellChecker {
    /// By first letter.
    candidates: [Vec<Candidate>; 26],
}

/// Words with digits, accents or hyphens are not judged, nor is slang that the sentiment lexicon has.
pub(crate) fn is_unknown(word: &Word) -> bool {
    let is_judged = word.is_letters && (3..=LONGEST_WORD).contains(&word.lower.len()) && word.lower.is_ascii();
    !word.entry.is_listed() && word.entry.valence == 0 && is_judged && &*word.lower != "gon"
}

/// In the units of [`EDIT`]. `None` for what is never suggested: rare and hostile words, which take in the slurs.
fn rarity(entry: LexiconEntry) -> Option<u8> {
    let level = if entry.level > 0 { entry.level } else { entry.name_level.max(50) + 10 };
    let is_offensive = level >= 40 && entry.valence <= -20;
    (entry.is_listed() && !is_offensive).then(|| level / 9 + 5 - entry.frequency.min(10) / 2)
}

fn letters(word: &str) -> u32 {
    word.bytes().fold(0, |bits, letter| bits | 1 << (letter & 31))
}

impl SpellChecker {
    pub(crate) fn new(lexicon: &Lexicon) -> Self {
        let mut candidates: [Vec<Candidate>; 26] = Default::default();
        for &(word, entry) in &lexicon.words {
            let is_plain = word.bytes().all(|letter| letter.is_ascii_lowercase());
            if let Some(rarity) = rarity(entry).filter(|_| is_plain && (2..=LONGEST_WORD).contains(&word.len())) {
                let candidate = Candidate { letters: letters(word), length: word.len() as u8, rarity, word };
                candidates[usize::from(word.as_bytes()[0] - b'a')].push(candidate);
            }
        }
        Self { candidates }
    }

    /// For a word that [`is_unknown`]: those within two edits, or within one that changes the first letter, and pairs
    /// of words that only lack their space.
    pub(crate) fn suggest(&self, word: &Word, lexicon: &Lexicon) -> Suggestions {
        let typed = &*word.lower;
        let (own, reach) = (letters(typed), if typed.len() < LONG_WORD { EDIT + DOUBLING } else { 2 * EDIT });
        let mut found: Vec<(u8, u8, String)> = Vec::new();
        let mut consider = |other: &str, rarity: u8| {
            if let Some(cost) = distance(typed.as_bytes(), other.as_bytes(), reach) {
                found.push((cost + rarity, cost, other.into()));
            }
        };
        for other in &self.candidates[usize::from(typed.as_bytes()[0] - b'a')] {
            if usize::from(other.length).abs_diff(typed.len()) <= 2
                && (own & !other.letters).count_ones() <= 2
                && (other.letters & !own).count_ones() <= 2
            {
                consider(other.word, other.rarity);
            }
        }
        let mut other = String::new();
        let mut try_start = |parts: [&str; 3]| {
            other.clear();
            other.extend(parts);
            if let Some(rarity) = rarity(lexicon.get(&other)).filter(|_| other[..1] != typed[..1]) {
                consider(&other, rarity + 3);
            }
        };
        try_start(["", "", &typed[1..]]);
        try_start([&typed[1..2], &typed[..1], &typed[2..]]);
        for letter in "abcdefghijklmnopqrstuvwxyz".split_inclusive(|_| true) {
            try_start([letter, "", typed]);
            try_start([letter, "", &typed[1..]]);
        }
        found.extend(pairs(typed, lexicon).chain(as_spoken(typed, lexicon)));
        found.sort();
        let mut seen = HashSet::new();
        found.retain(|(.., other)| seen.insert(other.clone()));

        let is_safe =
            found.first().is_some_and(|best| best.1 <= if typed.len() < LONG_WORD { EDIT } else { 2 * VOWEL });
        let cased = |(_, _, other): (u8, u8, String)| {
            let is_name = lexicon.get(&other).level == 0 && !other.contains(' ');
            if word.case == Case::Capital || is_name { capitalised(&other) } else { other }
        };
        Suggestions { words: found.into_iter().take(MAX_SUGGESTIONS).map(cased).collect(), is_safe }
    }
}

/// "sooo" is "so", and "goin" is "going".
fn as_spoken(typed: &str, lexicon: &Lexicon) -> impl Iterator<Item = (u8, u8, String)> {
    let shortened = |limit: usize| {
        let runs = typed.as_bytes().chunk_by(|a, b| a == b);
        runs.flat_map(|run| if run.len() > 2 { &run[..limit] } else { run }).copied().map(char::from).collect()
    };
    let meant = [Some(shortened(1)), Some(shortened(2)), typed.ends_with("in").then(|| format!("{typed}g"))];
    meant.into_iter().flatten().filter_map(|word| Some((DOUBLING + rarity(lexicon.get(&word))?, DOUBLING, word)))
}

/// "alot" is "a lot". Both words must be common, and a short one very common.
fn pairs(typed: &str, lexicon: &Lexicon) -> impl Iterator<Item = (u8, u8, String)> {
    let common = |part: &str| {
        let entry = lexicon.get(part);
        let is_word = entry.level > 0 && (part.len() > 1 || part == "a");
        rarity(entry).filter(|_| is_word && entry.frequency >= if part.len() < 4 { 7 } else { 4 })
    };
    (1..typed.len() - 1).filter_map(move |cut| {
        let (first, second) = typed.split_at(cut);
        Some((VOWEL + common(first)?.max(common(second)?), VOWEL, format!("{first} {second}")))
    })
}

/// The cost of the cheapest edits from one word to the other, unless it is beyond the reach.
fn distance(typed: &[u8], meant: &[u8], reach: u8) -> Option<u8> {
    let is_vowel = |letter: u8| matches!(letter, b'a' | b'e' | b'i' | b'o' | b'u' | b'y');
    let gap = |word: &[u8], at: usize| match word[at] {
        letter if at > 0 && word[at - 1] == letter => DOUBLING,
        letter if is_vowel(letter) => VOWEL,
        _ => EDIT,
    };
    let add = |cost: u8, more: u8| cost.saturating_add(more);
    let [mut above, mut row] = [[0; LONGEST_WORD + 2]; 2];
    (0..meant.len()).for_each(|j| row[j + 1] = add(row[j], gap(meant, j)));
    for (i, &own) in typed.iter().enumerate() {
        let older = std::mem::replace(&mut above, row);
        row[0] = add(above[0], gap(typed, i));
        for (j, &other) in meant.iter().enumerate() {
            let change = match own == other {
                true => 0,
                false if is_vowel(own) && is_vowel(other) => VOWEL,
                false => EDIT,
            };
            row[j + 1] = add(above[j], change).min(add(above[j + 1], gap(typed, i))).min(add(row[j], gap(meant, j)));
            if i > 0 && j > 0 && own == meant[j - 1] && other == typed[i - 1] {
                row[j + 1] = row[j + 1].min(add(older[j - 1], SWAP));
            }
        }
        if row[..=meant.len()].iter().all(|&cost| cost > reach + EDIT - SWAP) {
            return None;
        }
    }
    Some(row[meant.len()]).filter(|&cost| cost <= reach)
}

//! Many short strings, kept together and found by fingerprint.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use kindling_numeric::packed;
use kindling_numeric::random::scramble;
use serde::{Deserialize, Serialize};

/// Stands for a word: among ten million words, the chance that any two share one is under 1 in 300,000.
/// Saved models hold fingerprints, so this must never change.
#[inline]
pub(crate) fn fingerprint(word: &str) -> u64 {
    let bytes = word.as_bytes();
    let (chunks, rest) = bytes.as_chunks::<8>();
    let start = (bytes.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let body = chunks.iter().fold(start, |state, chunk| scramble(state ^ u64::from_le_bytes(*chunk)));
    // Reads that overlap cover a short tail without a loop, whose length the processor could not guess.
    let tail = match (rest.first_chunk::<4>(), rest.last_chunk::<4>(), rest) {
        (Some(first), Some(last), _) => {
            u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last))
        }
        (_, _, []) => 0,
        _ => u64::from(rest[0]) << 16 | u64::from(rest[rest.len() / 2]) << 8 | u64::from(rest[rest.len() - 1]),
    };
    scramble(body ^ tail)
}

/// Fingerprints are scrambled already, so one multiplication hashes them, and a bucket's small number too.
pub(crate) type ByFingerprint<T> = HashMap<u64, T, BuildHasherDefault<FingerprintHasher>>;

#[derive(Default)]
pub(crate) struct FingerprintHasher(u64);

impl Hasher for FingerprintHasher {
    #[inline]
    fn write_u64(&mut self, key: u64) {
        self.0 = key.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(self.0 ^ u64::from(byte)));
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// A list of strings in one allocation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Strings {
    #[serde(rename = "text")]
    text: String,
    #[serde(rename = "ends", with = "packed")]
    ends: Vec<u32>,
}

impl Strings {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn get(&self, place: u32) -> &str {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start as usize..self.ends[place as usize] as usize]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|place| self.get(place))
    }

    /// Returns its place.
    pub(crate) fn push(&mut self, string: &str) -> u32 {
        self.text.push_str(string);
        self.ends.push(self.text.len() as u32);
        self.ends.len() as u32 - 1
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// Checks a list that was loaded.
    pub(crate) fn is_valid(&self) -> bool {
        self.ends.is_sorted() && self.ends.iter().all(|&end| self.text.is_char_boundary(end as usize))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Strings {
    fn from_iter<I: IntoIterator<Item = S>>(strings: I) -> Self {
        let mut all = Self::default();
        for string in strings {
            all.push(string.as_ref());
        }
        all
    }
}

/// Distinct words, numbered in the order in which they came.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
pub(crate) struct Words {
    pub spellings: Strings,
    ids: ByFingerprint<u32>,
}

impl Words {
    #[inline]
    pub(crate) fn id(&self, word: &str) -> Option<u32> {
        self.ids.get(&fingerprint(word)).copied()
    }

    #[inline]
    pub(crate) fn add(&mut self, word: &str) -> u32 {
        *self.ids.entry(fingerprint(word)).or_insert_with(|| self.spellings.push(word))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Words {
    fn from_iter<I: IntoIterator<Item = S>>(words: I) -> Self {
        let mut all = Self::default();
        for word in words {
            all.add(word.as_ref());
        }
        all
    }
}

impl From<Vec<String>> for Words {
    fn from(words: Vec<String>) -> Self {
        words.into_iter().collect()
    }
}

impl From<Words> for Vec<String> {
    fn from(words: Words) -> Self {
        words.spellings.iter().map(String::from).collect()
    }
}

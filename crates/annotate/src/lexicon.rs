//! What is known of each word, by its spelling in lower case.

use foldhash::HashMap;

#[derive(Clone, Copy, Default)]
pub(crate) struct LexiconEntry {
    /// The size of the smallest SCOWL list that has it in lower case, from 10 (the commonest words) to 60. Or 0.
    pub level: u8,
    /// The same, with a capital.
    pub name_level: u8,
    /// The bits of its count in the treebank.
    pub frequency: u8,
    /// In tenths, from -4 (most negative) to 4.
    pub valence: i8,
    /// A fine and a coarse class of similar words, or 0: in lower case, and with a capital.
    pub classes: [[u8; 2]; 2],
}

impl LexiconEntry {
    pub(crate) fn is_listed(self) -> bool {
        self.level > 0 || self.name_level > 0
    }

    fn from_bytes([level, name_level, frequency, valence, a, b, c, d]: [u8; 8]) -> Self {
        Self { level, name_level, frequency, valence: valence.cast_signed(), classes: [[a, b], [c, d]] }
    }
}

pub(crate) struct Lexicon {
    /// In alphabetical order.
    pub words: Vec<(&'static str, LexiconEntry)>,
    entries: HashMap<&'static str, LexiconEntry>,
}

impl Lexicon {
    /// A word on each line, and eight bytes for each.
    pub(crate) fn parse(words: &'static str, entries: &[u8]) -> Self {
        let entries = entries.as_chunks().0.iter().copied().map(LexiconEntry::from_bytes);
        let words: Vec<_> = words.split('\n').zip(entries).collect();
        let mut entries: HashMap<_, _> = words.iter().copied().collect();
        // English may drop the accents of "café" and "entrée".
        for (word, LexiconEntry { level, .. }) in words.iter().filter(|(word, _)| !word.is_ascii()) {
            let plain = entries.entry(word.chars().map(without_accent).collect::<String>().leak()).or_default();
            if !plain.is_listed() {
                plain.level = *level;
            }
        }
        Self { entries, words }
    }

    pub(crate) fn get(&self, lower: &str) -> LexiconEntry {
        self.entries.get(lower).copied().unwrap_or_default()
    }
}

fn without_accent(letter: char) -> char {
    let mut pairs = "áàâäåçéèêíîïñóôöûü".chars().zip("aaaaaceeeiiinooouu".chars());
    pairs.find(|&(accented, _)| accented == letter).map_or(letter, |(_, plain)| plain)
}

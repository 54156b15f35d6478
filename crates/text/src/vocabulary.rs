use kindling_numeric::packed;
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::words::Words;

/// Words with their counts. A word's id is its place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vocabulary {
    #[serde(rename = "words")]
    words: Words,
    #[serde(rename = "counts", with = "packed")]
    counts: Vec<u32>,
}

/// In the order given. A word that comes again is passed over.
impl<S: AsRef<str>> FromIterator<(S, u32)> for Vocabulary {
    fn from_iter<I: IntoIterator<Item = (S, u32)>>(counted: I) -> Self {
        let mut all = Self::default();
        for (word, count) in counted {
            if all.words.add(word.as_ref()) as usize == all.counts.len() {
                all.counts.push(count);
            }
        }
        all
    }
}

impl Vocabulary {
    pub fn len(&self) -> usize {
        self.counts.len()
    }

    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    pub fn word(&self, id: u32) -> &str {
        self.words.spellings.get(id)
    }

    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.words.spellings.iter()
    }

    #[inline]
    pub fn id(&self, word: &str) -> Option<u32> {
        self.words.id(word)
    }

    /// How often the word occurred.
    pub fn count(&self, id: u32) -> u32 {
        self.counts[id as usize]
    }

    /// Checks one that was loaded.
    pub fn validate(&self) -> Result<()> {
        ensure!(self.words.spellings.len() == self.counts.len(), "The model is damaged: its vocabulary is not whole.");
        Ok(())
    }
}

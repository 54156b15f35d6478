//! A text with what is known of each of its words.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MarkedText {
    pub title: String,
    pub sentences: Vec<MarkedSentence>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MarkedSentence {
    /// From "very negative" to "very positive".
    pub sentiment: String,
    pub words: Vec<MarkedWord>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MarkedWord {
    /// What stands before it: nothing, a space or a line break.
    pub gap: String,
    pub text: String,
    pub lemma: String,
    /// A Universal tag.
    pub tag: String,
    /// What it adds to its sentence's sentiment.
    pub valence: f64,
    /// Of the entity that starts with it: its kind, its value, and how many words it has.
    pub entity: Option<(String, String, usize)>,
    /// `Some` if it is misspelt.
    pub suggestions: Option<Vec<String>>,
}

//! English text, marked up: sentences, tokens, parts of speech, lemmas, entities, spelling and sentiment.

mod annotator;
mod document;
mod english;
mod features;
mod foreign;
mod labels;
mod lemmas;
mod lexicon;
mod quantities;
mod sentences;
mod sentiment;
mod sequence_tagger;
mod spelling;
#[cfg(test)]
mod tests;
mod tokenizer;
#[cfg(not(target_family = "wasm"))]
pub mod training;
mod words;

pub use annotator::Annotator;
pub use document::{Document, Entity, Sentence, Token};
pub use english::English;
pub use labels::{EntityKind, PosTag};
pub use quantities::DateContext;
pub use sentiment::Sentiment;

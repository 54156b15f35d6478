//! From text to words, and the algorithms that learn from words. No files, no column names, no browser.

mod corpus;
mod languages;
mod lda;
mod marks;
mod phrases;
pub mod terms;
mod tokenizer;
pub mod vectors;
mod vocabulary;
mod words;

pub use corpus::{Corpus, VocabularyLimits};
pub use languages::languages;
pub use lda::{Lda, LdaSettings, TopicInference};
pub use marks::mark;
pub use phrases::Phrases;
pub use tokenizer::{TokenPattern, TokenReader, Tokenizer, without_html};
pub use vocabulary::Vocabulary;

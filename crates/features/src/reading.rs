//! How a column of text is to be read, as far as the steps have said.
//!
//! Steps on words change only this description. The words are then found in one pass, and never stored.

use kindling_recipe::steps::Counting;
use kindling_recipe::words::quoted;
use kindling_recipe::{Language, Result, Task, bail, ensure};
use kindling_table::Column;
use kindling_text::terms::{Analyzer, NgramRange, Vectorizer};
use kindling_text::{Tokenizer, VocabularyLimits, languages};

/// The vocabulary of a text that no step has counted: to predict from, and to compare rows by.
pub const MAX_TERMS: usize = 1 << 18;
const MAX_TERMS_TO_COMPARE: usize = 5000;
/// From this many texts, a term that only one of them has is not worth a column.
const MANY_TEXTS: usize = 100;

#[derive(Clone)]
pub(super) enum TextPipeline {
    Words(Tokenizer),
    Grams(Tokenizer, NgramRange),
    Counted(Box<Vectorizer>),
}

/// Some rows of a column, with what the steps have said of it.
#[derive(Clone, Copy)]
pub(super) struct TextRows<'a> {
    pub column: &'a Column,
    pub rows: &'a [u32],
    pub reading: Option<&'a TextPipeline>,
}

impl<'a> TextRows<'a> {
    pub(super) fn iter(self) -> impl Iterator<Item = std::borrow::Cow<'a, str>> {
        self.rows.iter().map(move |&row| self.column.text(row as usize).unwrap_or_default())
    }

    pub(super) fn languages(self, setting: Language) -> Vec<Language> {
        languages(setting, self.iter())
    }

    /// For a step that works on words.
    pub(super) fn tokenizer(self) -> Result<Tokenizer> {
        match self.reading {
            None => Ok(Tokenizer::default()),
            Some(TextPipeline::Words(tokenizer)) => Ok(tokenizer.clone()),
            Some(_) => Err(self.too_late()),
        }
    }

    /// For a step that counts. Without a step for n-grams, the terms are single words.
    pub(super) fn analyzer(self, buckets: Option<u32>) -> Result<Analyzer> {
        Ok(match self.reading {
            Some(TextPipeline::Grams(tokenizer, grams)) => {
                Analyzer { tokenizer: tokenizer.clone(), grams: *grams, buckets }
            }
            _ => Analyzer { tokenizer: self.tokenizer()?, grams: NgramRange::up_to(1), buckets },
        })
    }

    /// Refuses a step that should have come before those that were made.
    pub(super) fn too_late(self) -> kindling_recipe::Error {
        let done = match self.reading {
            None | Some(TextPipeline::Words(_)) => "cut into words",
            Some(TextPipeline::Grams(..)) => "joined into n-grams",
            Some(TextPipeline::Counted(vectorizer)) if vectorizer.norm.is_none() => "counted",
            Some(TextPipeline::Counted(_)) => "normalised",
        };
        let name = quoted(self.column.name());
        kindling_recipe::Error::new(format!("{name} has already been {done}. Move this step up, or remove it."))
    }

    /// Counts the terms, or says what to change if none is left.
    pub(super) fn count(self, analyzer: Analyzer, limits: VocabularyLimits, counting: Counting) -> Result<Vectorizer> {
        let vectorizer = Vectorizer::fit(analyzer.clone(), self.iter(), limits, counting);
        let name = quoted(self.column.name());
        if vectorizer.is_empty() && self.iter().any(|text| !analyzer.terms(&text, 1).is_empty()) {
            bail!(
                "Every term of {name} is too rare or too common. In the step “Text: count terms”, lower “Fewest \
                 texts” or raise “Largest share”."
            );
        }
        let has_words = || self.iter().any(|text| !Tokenizer::default().words(&text).is_empty());
        ensure!(!vectorizer.is_empty() || has_words(), "{name} has no words. Leave it out.");
        ensure!(
            !vectorizer.is_empty(),
            "The steps leave no words of {name}. Loosen “Shortest”, “Longest”, “Letters only”, “Pattern” or the stop \
             words, or lower the n-grams' “Length”."
        );
        Ok(vectorizer)
    }

    /// What the steps made. If they did not count, it is TF-IDF: of words and word pairs to predict from, and of the
    /// words that are not stop words to compare rows by.
    pub(super) fn vectorizer(self, task: Task) -> Result<Vectorizer> {
        let mut analyzer = match self.reading {
            Some(TextPipeline::Counted(vectorizer)) => return Ok((**vectorizer).clone()),
            _ => self.analyzer(None)?,
        };
        match (self.reading, task.predicts()) {
            (None | Some(TextPipeline::Words(_)), true) => analyzer.grams = NgramRange::up_to(2),
            (None, false) => {
                analyzer.tokenizer = analyzer.tokenizer.without_stop_words(&self.languages(Language::Automatic), &[]);
            }
            _ => {}
        }
        let limits = VocabularyLimits {
            min_documents: if self.rows.len() < MANY_TEXTS { 1 } else { 2 },
            max_words: if task.predicts() { MAX_TERMS } else { MAX_TERMS_TO_COMPARE },
            ..VocabularyLimits::default()
        };
        let mut vectorizer = self.count(analyzer, limits, Counting::Log)?;
        vectorizer.apply_idf(1.0);
        vectorizer.norm = Some(2.0);
        Ok(vectorizer)
    }
}

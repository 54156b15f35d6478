//! A text with its spelling corrected, its words as lemmas, or only some parts of speech: for steps and for topics.

use std::ops::Range;

use kindling_annotate::{Annotator, DateContext, Document, English, PosTag};
use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::PartsOfSpeech;
use kindling_recipe::{Error, Result};
use kindling_table::Column;
use serde::{Deserialize, Serialize};

/// As much of one text as the steps that count its terms read.
const READ_BYTES: usize = 1_000_000;

/// In a browser, the first call fetches the models.
pub fn annotator() -> Result<Annotator> {
    let failed = |cause| {
        Error::new(format!(
            "The English models could not be loaded from this site: {cause}. Check the connection, and try again."
        ))
    };
    English::get().map(Annotator::new).map_err(failed)
}

/// It is all done from one reading of the original, as words that have lost their neighbours are hard to tag.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rewrite {
    #[serde(rename = "corrects")]
    pub corrects: bool,
    #[serde(rename = "lemmas")]
    pub lemmas: bool,
    /// A word stays if it is in all of these.
    #[serde(rename = "keeps")]
    pub keeps: Vec<PartsOfSpeech>,
}

impl Rewrite {
    pub fn changes_nothing(&self) -> bool {
        !self.corrects && !self.lemmas && self.keeps.iter().all(|parts| *parts == PartsOfSpeech::All)
    }

    pub fn rewriter(&self) -> Result<Rewriter<'_>> {
        let annotator = (!self.changes_nothing()).then(annotator).transpose()?;
        Ok(Rewriter { rewrite: self, annotator, origins: Vec::new() })
    }

    pub fn apply(&self, column: &Column) -> Result<Column> {
        if self.changes_nothing() {
            return Ok(column.clone());
        }
        let mut rewriter = self.rewriter()?;
        let texts: Vec<_> = (0..column.len()).map(|row| Some(rewriter.read(&column.text(row)?))).collect();
        Ok(Column::from_texts(column.name(), ColumnType::Text, texts.iter().map(Option::as_deref)))
    }

    /// `placed` is told where each word starts in the result, and where it was in the original.
    pub fn of(&self, document: &Document, mut placed: impl FnMut(usize, Range<usize>)) -> String {
        if document.is_foreign {
            return document.text.into();
        }
        let keeps_layout = !self.lemmas && self.keeps.is_empty();
        let (mut result, mut end) = (String::with_capacity(document.text.len()), 0);
        for token in document.tokens.iter().filter(|token| self.keeps.iter().all(|&parts| has(parts, token.tag))) {
            let space = if result.is_empty() { "" } else { " " };
            result.push_str(if keeps_layout { &document.text[end..token.bytes.start] } else { space });
            placed(result.len(), token.bytes.clone());
            match (self.corrects && token.is_misspelt, self.lemmas) {
                (true, true) if let Some(lemma) = document.corrected_lemma(token) => result.push_str(&lemma),
                (true, false) if let Some(word) = document.correction(token) => result.push_str(word),
                (_, true) => result.push_str(document.lemma(token)),
                (_, false) => result.push_str(document.spelling(token)),
            }
            end = token.bytes.end;
        }
        result + if keeps_layout { &document.text[end..] } else { "" }
    }
}

fn has(parts: PartsOfSpeech, tag: PosTag) -> bool {
    use PosTag::{Adjective, Adverb, Name, Noun, Verb};
    match parts {
        PartsOfSpeech::All => true,
        PartsOfSpeech::Content => matches!(tag, Noun | Name | Verb | Adjective | Adverb),
        PartsOfSpeech::NounsAndAdjectives => matches!(tag, Noun | Name | Adjective),
        PartsOfSpeech::Nouns => matches!(tag, Noun | Name),
        PartsOfSpeech::Names => tag == Name,
        PartsOfSpeech::Verbs => tag == Verb,
        PartsOfSpeech::Adjectives => matches!(tag, Adjective | Adverb),
    }
}

/// A [`Rewrite`] at work. One that changes nothing needs no models.
pub struct Rewriter<'a> {
    rewrite: &'a Rewrite,
    annotator: Option<Annotator>,
    origins: Vec<(usize, Range<usize>)>,
}

impl Rewriter<'_> {
    pub fn read(&mut self, text: &str) -> String {
        self.origins.clear();
        let Some(annotator) = &mut self.annotator else { return text.into() };
        let document = annotator.read(&text[..text.floor_char_boundary(READ_BYTES)], DateContext::default());
        self.rewrite.of(&document, |start, origin| self.origins.push((start, origin)))
    }

    /// Where some bytes of the last result came from.
    pub fn origin(&self, bytes: Range<usize>) -> Range<usize> {
        let word_at = |byte| self.origins.get(self.origins.partition_point(|own| own.0 <= byte).checked_sub(1)?);
        match (word_at(bytes.start), word_at(bytes.end.saturating_sub(1))) {
            (Some((_, first)), Some((_, last))) => first.start..last.end,
            _ => bytes,
        }
    }
}

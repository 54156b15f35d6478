//! From a text to its terms: the words and phrases that topics are made of.

use std::ops::Range;

use kindling_features::checks::ensure_valid;
use kindling_features::{Rewrite, Rewriter};
use kindling_recipe::tasks::topics::TopicSettings;
use kindling_recipe::words::quoted;
use kindling_recipe::{Language, Result, bail};
use kindling_text::{Corpus, Phrases, TokenReader, Tokenizer, Vocabulary, VocabularyLimits, languages};
use serde::{Deserialize, Serialize};

use super::TopicSource;

/// They may tell a classifier something, so they are not stop words. But they are about nothing.
const ENGLISH_FILLERS: &str = "across almost along already also although always among another anyone anything around \
    can't cannot could either else even ever every everyone everything get got he's here's however i'd i'll i'm i've \
    least less let let's like made make many may might much must neither never nothing often one onto per perhaps \
    quite rather really said say says several shall since someone something still that's there's therefore they're \
    they've though three thus toward towards two upon via we'll we're we've well what's whether whose within without \
    would yet";

/// With fewer texts than this, or longer ones, a word may be in most of them and still belong to one topic.
const FEW_TEXTS: usize = 100;
const LONG_TEXT_BYTES: usize = 5000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct TermDictionary {
    #[serde(rename = "tokenizer")]
    tokenizer: Tokenizer,
    #[serde(rename = "vocabulary")]
    vocabulary: Vocabulary,
    #[serde(rename = "phrases")]
    phrases: Phrases,
    #[serde(rename = "rewrite", default)]
    pub rewrite: Rewrite,
}

/// What reading many texts reuses.
pub(super) type TermReader<'a> = (Rewriter<'a>, TokenReader<'a>);

impl TermDictionary {
    /// With the terms of each text.
    pub(super) fn learn(source: &TopicSource, settings: &TopicSettings) -> Result<(Self, Corpus)> {
        let (tokenizer, limits) = (tokenizer(source, settings), limits(source, settings));
        let TopicSettings { correct_spelling, lemmas, parts_of_speech, .. } = *settings;
        let rewrite = Rewrite { corrects: correct_spelling, lemmas, keeps: vec![parts_of_speech] };
        let rewritten = rewrite.apply(&source.text)?;
        let texts = || (0..rewritten.len()).map(|row| rewritten.text(row).unwrap_or_default());
        let (mut corpus, vocabulary) = Corpus::read(texts(), &tokenizer, limits)?;
        if vocabulary.len() < 2 {
            let name = quoted(source.text.name());
            match Corpus::read(texts(), &tokenizer, VocabularyLimits::default())?.1.len() {
                0 | 1 => bail!(
                    "{name} has too few words once numbers, short words and stop words are left out. Choose another \
                     column as “Text”, lower “Shortest word”, or set “Language” to None."
                ),
                _ => bail!(
                    "The words of {name} are all too rare or too common to keep. Lower “Least count of a word” (now \
                     {}), or raise “Largest share of texts” (now {}).",
                    limits.min_count,
                    limits.max_share
                ),
            }
        }
        let mut phrases = Phrases::none(vocabulary.len());
        if settings.phrase_words > 1 {
            let documents: Vec<_> = corpus.documents().collect();
            phrases = Phrases::learn(&documents, vocabulary.len(), settings.phrase_words, limits.min_count);
            corpus = documents.iter().map(|words| phrases.join(words.to_vec())).collect();
        }
        Ok((Self { tokenizer, vocabulary, phrases, rewrite }, corpus))
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.vocabulary.validate()?;
        ensure_valid(self.phrases.is_valid(self.vocabulary.len()))
    }

    pub(super) fn terms(&self) -> usize {
        self.phrases.terms()
    }

    pub(super) fn spell(&self, term: u32) -> String {
        let mut spelt = String::new();
        for word in self.phrases.words_of(term).into_iter().map(|word| self.vocabulary.word(word)) {
            // Scripts without spaces come as overlapping pairs of characters.
            let last = spelt.chars().last().filter(|last| last.len_utf8() > 2 && word.chars().count() == 2);
            match last.and_then(|last| word.strip_prefix(last)) {
                Some(rest) => spelt.push_str(rest),
                None => spelt.extend([if spelt.is_empty() { "" } else { " " }, word]),
            }
        }
        spelt
    }

    pub(super) fn reader(&self) -> Result<TermReader<'_>> {
        Ok((self.rewrite.rewriter()?, self.tokenizer.reader()))
    }

    /// A text's known terms, and where each stands.
    pub(super) fn read(&self, (rewriter, reader): &mut TermReader, text: &str) -> (Vec<u32>, Vec<Range<usize>>) {
        let (mut words, mut spans) = (Vec::new(), Vec::new());
        reader.for_each(&rewriter.read(text), |word, span| {
            if let Some(id) = self.vocabulary.id(word) {
                words.push(id);
                spans.push(rewriter.origin(span));
            }
        });
        let (terms, mut taken) = (self.phrases.join(words), 0);
        let span = |&term: &u32| {
            let start = spans[taken].start;
            taken += self.phrases.length(term);
            start..spans[taken - 1].end
        };
        let spans = terms.iter().map(span).collect();
        (terms, spans)
    }
}

fn tokenizer(source: &TopicSource, settings: &TopicSettings) -> Tokenizer {
    let languages = languages(settings.language, source.texts());
    let mut own = settings.stop_words.clone();
    if languages.contains(&Language::English) {
        own.extend(ENGLISH_FILLERS.split(' ').map(String::from));
    }
    Tokenizer::default().letters_only().with_lengths(settings.min_length..=40).without_stop_words(&languages, &own)
}

fn limits(source: &TopicSource, settings: &TopicSettings) -> VocabularyLimits {
    let texts = source.text.len() - source.text.missing();
    let min_count = match source.bytes {
        ..5_000 => 1,
        5_000..300_000 => 2,
        _ => 5,
    };
    let max_share = if texts < FEW_TEXTS || source.bytes / texts > LONG_TEXT_BYTES { 1.0 } else { 0.5 };
    VocabularyLimits {
        min_count: settings.min_count.unwrap_or(min_count),
        max_share: settings.max_share.unwrap_or(max_share),
        max_words: settings.max_words as usize,
        ..VocabularyLimits::default()
    }
}

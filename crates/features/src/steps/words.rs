//! Steps that say what the terms of a text are, and how they are counted.

use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::{
    CountVectorizeSettings, Counting, FilterWordsSettings, HashingSettings, IdfSettings, NgramSettings,
    RegexTokenizeSettings, StemSettings, StopWordSettings, TokenizeSettings,
};
use kindling_recipe::words::quoted;
use kindling_recipe::{Result, ensure};
use kindling_text::terms::NgramRange;
use kindling_text::{TokenPattern, Tokenizer, VocabularyLimits};

use super::StepBuilder;
use crate::reading::{TextPipeline, TextRows};
use crate::stage::Operation;

pub(super) fn remove_html(draft: &mut StepBuilder) -> Result<()> {
    for slot in &draft.chosen {
        draft.before.with_texts(slot, unread)?;
    }
    draft.change_each("without HTML", false, |_| Ok(Some((Operation::RemoveHtml, ColumnType::Text))))
}

pub(super) fn tokenize(draft: &mut StepBuilder, settings: &TokenizeSettings) -> Result<()> {
    find_words(draft, None, settings.lower_case, settings.keep_originals)
}

pub(super) fn regex_tokenize(draft: &mut StepBuilder, settings: &RegexTokenizeSettings) -> Result<()> {
    let pattern = TokenPattern::new(&settings.pattern, settings.gaps)?;
    find_words(draft, Some(pattern), settings.lower_case, settings.keep_originals)
}

fn find_words(
    draft: &mut StepBuilder,
    pattern: Option<TokenPattern>,
    lower_case: bool,
    keep_originals: bool,
) -> Result<()> {
    let mut tokenizer = Tokenizer::default();
    (tokenizer.remove_html, tokenizer.lower_case, tokenizer.pattern) = (false, lower_case, pattern);
    draft.read_each(keep_originals.then_some("words"), |texts| {
        unread(texts).map(|()| TextPipeline::Words(tokenizer.clone()))
    })
}

fn unread(texts: TextRows) -> Result<()> {
    if texts.reading.is_some() { Err(texts.too_late()) } else { Ok(()) }
}

fn change_words(draft: &mut StepBuilder, change: impl Fn(Tokenizer, TextRows) -> Tokenizer) -> Result<()> {
    draft.read_each(None, |texts| Ok(TextPipeline::Words(change(texts.tokenizer()?, texts))))
}

pub(super) fn stop_words(draft: &mut StepBuilder, settings: &StopWordSettings) -> Result<()> {
    change_words(draft, |words, texts| words.without_stop_words(&texts.languages(settings.language), &settings.words))
}

pub(super) fn stem(draft: &mut StepBuilder, settings: &StemSettings) -> Result<()> {
    change_words(draft, |words, texts| words.stemmed(&texts.languages(settings.language)))
}

pub(super) fn filter(draft: &mut StepBuilder, settings: &FilterWordsSettings) -> Result<()> {
    ensure!(settings.shortest <= settings.longest, "“Shortest” must not be more than “Longest”.");
    change_words(draft, |words, _| {
        let words = words.with_lengths(settings.shortest..=settings.longest);
        if settings.letters_only { words.letters_only() } else { words }
    })
}

pub(super) fn ngrams(draft: &mut StepBuilder, settings: &NgramSettings) -> Result<()> {
    let NgramSettings { n, shortest, characters, keep_originals } = *settings;
    let grams = NgramRange { shortest: shortest.unwrap_or(n), longest: n, characters };
    ensure!(grams.shortest <= n, "“Shortest” must not be more than “Length”.");
    draft.read_each(keep_originals.then_some("n-grams"), |texts| Ok(TextPipeline::Grams(texts.tokenizer()?, grams)))
}

pub(super) fn count(draft: &mut StepBuilder, settings: &CountVectorizeSettings) -> Result<()> {
    let CountVectorizeSettings { vocabulary_size, min_documents, max_share, counting } = *settings;
    let limits = VocabularyLimits {
        min_documents,
        max_share,
        max_words: vocabulary_size as usize,
        ..VocabularyLimits::default()
    };
    draft.read_each(None, |texts| {
        Ok(TextPipeline::Counted(texts.count(texts.analyzer(None)?, limits, counting)?.into()))
    })
}

pub(super) fn hash(draft: &mut StepBuilder, settings: &HashingSettings) -> Result<()> {
    draft.read_each(None, |texts| {
        let analyzer = texts.analyzer(Some(settings.buckets))?;
        Ok(TextPipeline::Counted(texts.count(analyzer, VocabularyLimits::default(), settings.counting)?.into()))
    })
}

/// Text that has not been counted yet is counted first, as that step would by default.
pub(super) fn idf(draft: &mut StepBuilder, settings: &IdfSettings) -> Result<()> {
    draft.read_each(None, |texts| {
        let mut vectorizer = match texts.reading {
            Some(TextPipeline::Counted(vectorizer)) if vectorizer.norm.is_none() => (**vectorizer).clone(),
            _ => {
                let max_words = CountVectorizeSettings::default().vocabulary_size as usize;
                texts.count(
                    texts.analyzer(None)?,
                    VocabularyLimits { max_words, ..VocabularyLimits::default() },
                    Counting::Count,
                )?
            }
        };
        let is_kept: Vec<bool> = vectorizer.counts().map(|(_, texts)| texts >= settings.min_documents).collect();
        vectorizer.retain(|id| is_kept[id as usize]);
        ensure!(
            !vectorizer.is_empty(),
            "Every term of {} is too rare. Lower “Fewest texts”.",
            quoted(texts.column.name())
        );
        vectorizer.apply_idf(0.0);
        Ok(TextPipeline::Counted(vectorizer.into()))
    })
}

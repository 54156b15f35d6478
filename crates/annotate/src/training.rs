//! Makes `english.bin` from public data, and scores it. `scripts/train-english` runs this.

mod corpus;
mod lemma_rules;
mod perceptron;
mod scores;
mod word_lists;

use std::error::Error;
use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use self::corpus::GoldSentence;
use self::perceptron::Example;
pub use self::scores::scores;
use crate::labels::{NAME_LABELS, Name};
use crate::lexicon::Lexicon;
use crate::sequence_tagger::SequenceTagger;
use crate::words::{TokenWindow, WordCache};
use crate::{PosTag, Token, features};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The entity tagger learns from tags that were given by a tagger that has not seen the sentence, as in use.
const FOLDS: usize = 4;
/// A sentence that people labelled counts as this many model-labelled ones.
const HUMAN_WEIGHT: usize = 3;

pub struct TrainingData<'a> {
    /// Holds `ud-english-ewt` and `uner-english-ewt`.
    pub data: &'a Path,
    /// SCOWL's word lists, such as `english-words.10`.
    pub scowl: &'a Path,
    pub vader_lexicon: &'a Path,
    /// From `word_classes.py`.
    pub classes: &'a Path,
    /// From `label_entities.py`, for the treebank's training part.
    pub model_labels: &'a Path,
}

/// The content of `english.bin`. No test part is read.
pub fn train(sources: &TrainingData) -> Result<Vec<u8>> {
    let mut train = corpus::treebank(sources.data, "train")?;
    corpus::add_names(&mut train, sources.model_labels)?;
    train.iter_mut().for_each(GoldSentence::drop_doubtful_names);
    let development = corpus::with_names(sources.data, "dev")?;

    let (words, entries) = word_lists::merge(sources, &train)?;
    let words: &'static str = words.leak();
    let lexicon = Lexicon::parse(words, &entries);
    let mut word_cache = WordCache::new(&lexicon);
    let mut tokens_of = |gold: &GoldSentence| -> Vec<Token> {
        gold.words.iter().map(|word| Token::new(0..0, word_cache.id(&word.form, &lexicon))).collect()
    };
    let mut tokens: Vec<_> = train.iter().chain(&development).map(&mut tokens_of).collect();

    let tag_example = |(gold, tokens): (&GoldSentence, &Vec<Token>)| {
        let labels = gold.words.iter().map(|word| word.tag as u8).collect();
        example(TokenWindow { tokens, words: &word_cache.words }, features::of_tag, labels)
    };
    let tagged: Vec<Example> = train.iter().chain(&development).zip(&tokens).map(tag_example).collect();
    let fold_of = |at: usize| (at * FOLDS / train.len()).min(FOLDS);
    let mut tagger = Vec::new();
    // The last "fold" is the development part, so its tagger has all the training part, and is the one that is kept.
    for fold in 0..=FOLDS {
        let seen: Vec<_> = (0..train.len()).filter(|&at| fold_of(at) != fold).map(|at| &tagged[at]).collect();
        tagger = perceptron::train(&seen, PosTag::ALL.len());
        let sequence_tagger = SequenceTagger::parse(&tagger, PosTag::ALL.len()).ok_or("The tagger has no weights.")?;
        for at in (0..tagged.len()).filter(|&at| fold_of(at) == fold) {
            let mut scores: Vec<_> =
                tagged[at].features.iter().map(|features| sequence_tagger.score(features)).collect();
            let mut labels = Vec::new();
            sequence_tagger.label(&mut scores, &mut labels);
            tokens[at].iter_mut().zip(labels).for_each(|(token, label)| token.tag = PosTag::ALL[usize::from(label)]);
        }
    }

    let mut named = Vec::new();
    for (at, (gold, tokens)) in train.iter().chain(&development).zip(&tokens).enumerate() {
        if tokens.iter().any(|token| token.tag == PosTag::Name) {
            let labels = name_labels(&gold.names, tokens.len());
            let example = example(TokenWindow { tokens, words: &word_cache.words }, features::of_name, labels);
            named.push((example, if at < train.len() { 1 } else { HUMAN_WEIGHT }));
        }
    }
    let named: Vec<_> = named.iter().flat_map(|(example, weight)| vec![example; *weight]).collect();
    let (entity_tagger, lemmas) = (perceptron::train(&named, NAME_LABELS), lemma_rules::learn(&train, &lexicon));

    let mut file = GzEncoder::new(Vec::new(), Compression::best());
    for part in [words.as_bytes(), &entries, lemmas.as_bytes(), &tagger, &entity_tagger] {
        file.write_all(&(part.len() as u32).to_le_bytes())?;
        file.write_all(part)?;
    }
    Ok(file.finish()?)
}

fn example<const N: usize>(
    window: TokenWindow,
    of: fn(TokenWindow, u32, usize) -> [u32; N],
    labels: Vec<u8>,
) -> Example {
    let casing = features::casing(window);
    Example { features: (0..window.len()).map(|at| of(window, casing, at).to_vec()).collect(), labels }
}

/// The reverse of [`crate::labels::names`].
fn name_labels(names: &[Name], tokens: usize) -> Vec<u8> {
    let mut labels = vec![0; tokens];
    for (own, kind) in names {
        for at in own.clone() {
            let place = match (at == own.start, at + 1 == own.end) {
                (true, false) => 0,
                (false, false) => 1,
                (false, true) => 2,
                (true, true) => 3,
            };
            labels[at] = 1 + 4 * *kind as u8 + place;
        }
    }
    labels
}

//! Takes a text through every stage, sentence by sentence.

use std::ops::Range;

use crate::foreign::is_foreign;
use crate::labels::{Name, names};
use crate::sentences::SentenceSplitter;
use crate::sequence_tagger::Scores;
use crate::words::{Case, TokenWindow, WordCache};
use crate::{
    DateContext, Document, English, Entity, PosTag, Sentence, Token, features, quantities, sentiment, spelling,
    tokenizer,
};

/// Past this many distinct spellings, they are forgotten before the next text.
const MAX_WORDS: usize = 300_000;

/// Keep one for many texts: it remembers each spelling, and reuses its room.
pub struct Annotator {
    english: &'static English,
    word_cache: WordCache,
    tokens: Vec<Token>,
    sentences: Vec<Sentence>,
    entities: Vec<Entity>,
    scores: Vec<Scores>,
    labels: Vec<u8>,
    valences: Vec<f32>,
}

impl Annotator {
    pub fn new(english: &'static English) -> Self {
        let (tokens, sentences, entities, scores, labels, valences) = Default::default();
        Self {
            english,
            word_cache: WordCache::new(&english.lexicon),
            tokens,
            sentences,
            entities,
            scores,
            labels,
            valences,
        }
    }

    pub fn read<'a>(&'a mut self, text: &'a str, calendar: DateContext) -> Document<'a> {
        self.split(text);
        self.entities.clear();
        let is_foreign = is_foreign(self.window(&(0..self.tokens.len())), self.english);
        for at in 0..self.sentences.len() {
            let tokens = self.sentences[at].tokens.clone();
            let casing = features::casing(self.window(&tokens));
            self.tag(text, &tokens, casing);
            let names = self.tag_entities(&tokens, casing);
            self.add_entities(&tokens, names, calendar);
            self.sentences[at].score = self.score_sentiment(&tokens);
            if !is_foreign {
                self.check_spelling(&tokens);
            }
        }
        let Self { english, word_cache, tokens, sentences, entities, .. } = self;
        Document { text, tokens, sentences, entities, is_foreign, words: &word_cache.words, english }
    }

    fn window(&self, tokens: &Range<usize>) -> TokenWindow<'_> {
        TokenWindow { tokens: &self.tokens[tokens.clone()], words: &self.word_cache.words }
    }

    fn split(&mut self, text: &str) {
        let Self { english, word_cache, tokens, sentences, .. } = self;
        if word_cache.words.len() > MAX_WORDS {
            *word_cache = WordCache::new(&english.lexicon);
        }
        tokens.clear();
        sentences.clear();
        let mut splitter = SentenceSplitter::default();
        tokenizer::split(text, |bytes, is_new_paragraph| {
            let (word, at) = (word_cache.id(&text[bytes.clone()], &english.lexicon), tokens.len());
            let is_glued = tokens.last().is_some_and(|last| last.bytes.end == bytes.start);
            let starts = splitter.starts(&word_cache.words[word as usize], is_glued, is_new_paragraph);
            match sentences.last_mut() {
                Some(sentence) if !starts => sentence.tokens.end += 1,
                _ => sentences.push(Sentence { tokens: at..at + 1, score: 0.0 }),
            }
            tokens.push(Token::new(bytes, word));
        });
    }

    fn tag(&mut self, text: &str, tokens: &Range<usize>, casing: u32) {
        let Self { english, word_cache, scores, labels, .. } = self;
        let window = TokenWindow { tokens: &self.tokens[tokens.clone()], words: &word_cache.words };
        scores.clear();
        scores.extend((0..window.len()).map(|at| english.tagger.score(&features::of_tag(window, casing, at))));
        english.tagger.label(scores, labels);
        for (token, &label) in self.tokens[tokens.clone()].iter_mut().zip(&*labels) {
            let (word, spelling) = (&mut word_cache.words[token.word as usize], &text[token.bytes.clone()]);
            // The treebank is older than emoji.
            let is_face = !word.is_letters && tokenizer::is_face(spelling);
            token.tag = if is_face { PosTag::Symbol } else { PosTag::ALL[usize::from(label)] };
            if word.lemmas.iter().all(|(tag, _)| *tag != token.tag) {
                word.lemmas.push((token.tag, english.lemmatiser.lemma(spelling, token.tag, &english.lexicon).into()));
            }
        }
    }

    fn tag_entities(&mut self, tokens: &Range<usize>, casing: u32) -> Vec<Name> {
        let Self { english, word_cache, scores, labels, .. } = self;
        let window = TokenWindow { tokens: &self.tokens[tokens.clone()], words: &word_cache.words };
        if window.tokens.iter().all(|token| token.tag != PosTag::Name) {
            return Vec::new();
        }
        scores.clear();
        scores.extend((0..window.len()).map(|at| english.entity_tagger.score(&features::of_name(window, casing, at))));
        english.entity_tagger.label(scores, labels);
        names(labels)
    }

    /// The names, and between them what the rules find.
    fn add_entities(&mut self, tokens: &Range<usize>, names: Vec<Name>, calendar: DateContext) {
        let (first_new, mut at) = (self.entities.len(), 0);
        let shifted = |own: Range<usize>| tokens.start + own.start..tokens.start + own.end;
        for name in names.into_iter().map(Some).chain([None]) {
            let until = name.as_ref().map_or(tokens.len(), |(own, _)| own.start);
            let window = TokenWindow { tokens: &self.tokens[shifted(0..until)], words: &self.word_cache.words };
            while at < until {
                let Some((end, kind, value)) = quantities::find(window, at, calendar) else {
                    at += 1;
                    continue;
                };
                self.entities.push(Entity { tokens: shifted(at..end), kind, value });
                at = end;
            }
            if let Some((own, kind)) = name {
                at = own.end;
                self.entities.push(Entity { tokens: shifted(own), kind, value: String::new() });
            }
        }
        for entity in &self.entities[first_new..] {
            self.tokens[entity.tokens.clone()].iter_mut().for_each(|token| token.entity = Some(entity.kind));
        }
    }

    fn score_sentiment(&mut self, tokens: &Range<usize>) -> f32 {
        let tokens = &mut self.tokens[tokens.clone()];
        sentiment::valences(TokenWindow { tokens, words: &self.word_cache.words }, &mut self.valences);
        tokens.iter_mut().zip(&self.valences).for_each(|(token, &valence)| token.valence = valence);
        sentiment::score(self.valences.iter().fold(0.0, |sum, valence| sum + valence))
    }

    /// A capital marks a name, unless it only starts the sentence.
    fn check_spelling(&mut self, tokens: &Range<usize>) {
        for (at, token) in self.tokens[tokens.clone()].iter_mut().enumerate() {
            let word = &self.word_cache.words[token.word as usize];
            let is_plain =
                word.case == Case::Lower || (word.case == Case::Capital && at == 0 && token.tag != PosTag::Name);
            token.is_misspelt = is_plain && token.entity.is_none() && spelling::is_unknown(word);
        }
    }
}

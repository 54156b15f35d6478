//! A text as the marked-up figure shows it.

use kindling_annotate::{Document, Sentence, Sentiment};
use kindling_recipe::report::{MarkedSentence, MarkedText, MarkedWord};

pub(super) fn marked(title: String, document: &Document) -> MarkedText {
    let mut entities = document.entities.iter().peekable();
    let mut word = |at: usize| {
        let token = &document.tokens[at];
        let end_before = at.checked_sub(1).map_or(token.bytes.start, |before| document.tokens[before].bytes.end);
        let gap = match &document.text[end_before..token.bytes.start] {
            "" => "",
            gap if gap.matches('\n').count() > 1 || gap.contains("<br") || gap.contains("<p") => "\n",
            _ => " ",
        };
        let entity = entities.next_if(|entity| entity.tokens.start == at);
        MarkedWord {
            gap: gap.into(),
            text: document.spelling(token).into(),
            lemma: document.lemma(token).into(),
            tag: token.tag.key().into(),
            valence: (f64::from(token.valence) * 10.0).round() / 10.0,
            entity: entity.map(|entity| (entity.kind.key().into(), entity.value.clone(), entity.tokens.len())),
            suggestions: token.is_misspelt.then(|| document.suggestions(token).to_vec()),
        }
    };
    let sentence = |own: &Sentence| MarkedSentence {
        sentiment: Sentiment::of(own.score).label().into(),
        words: own.tokens.clone().map(&mut word).collect(),
    };
    MarkedText { title, sentences: document.sentences.iter().map(sentence).collect() }
}

//! Scores from raw text, so a token or a name that is cut wrongly counts as wrong.

use std::path::Path;

use super::Result;
use super::corpus::{letter_spans, read, with_names};
use crate::{Annotator, DateContext, English, EntityKind};

/// Right answers, and questions.
#[derive(Clone, Copy, Default)]
struct Accuracy(usize, usize);

impl Accuracy {
    fn add(&mut self, is_right: bool) {
        (self.0, self.1) = (self.0 + usize::from(is_right), self.1 + 1);
    }
}

/// What was measured, with its score and the count that it is of. `part` is "dev" or "test"; the labelled sentences
/// have no development part, and so are scored only with the test.
pub fn scores(file: &[u8], data: &Path, part: &str) -> Result<Vec<(&'static str, f64, usize)>> {
    let mut annotator = Annotator::new(Box::leak(Box::new(English::parse(file).ok_or("The file is damaged.")?)));
    let [mut tokens, mut tags, mut lemmas, mut recall, mut precision, mut first, mut any, mut sentiment] =
        [Accuracy::default(); 8];
    for gold in with_names(data, part)? {
        let document = annotator.read(&gold.text, DateContext::default());
        let theirs = letter_spans(gold.words.iter().map(|word| &*word.form));
        let ours = letter_spans(document.tokens.iter().map(|token| document.spelling(token)));
        for (word, span) in gold.words.iter().zip(&theirs) {
            let token = ours.binary_search(span).ok().map(|at| &document.tokens[at]);
            tokens.add(token.is_some());
            tags.add(token.is_some_and(|token| token.tag == word.tag));
            lemmas.add(token.is_some_and(|token| document.lemma(token).to_lowercase() == word.lemma.to_lowercase()));
            if let Some((token, meant)) = token.filter(|token| token.is_misspelt).zip(word.correction.as_ref()) {
                let place = document.suggestions(token).iter().position(|own| own.eq_ignore_ascii_case(meant));
                first.add(place == Some(0));
                any.add(place.is_some());
            }
        }
        let wanted: Vec<_> =
            gold.names.iter().map(|(own, kind)| (theirs[own.start][0], theirs[own.end - 1][1], *kind)).collect();
        let names = document.entities.iter().filter(|entity| EntityKind::ALL[..3].contains(&entity.kind));
        let found: Vec<_> =
            names.map(|own| (ours[own.tokens.start][0], ours[own.tokens.end - 1][1], own.kind)).collect();
        wanted.iter().for_each(|name| recall.add(found.contains(name)));
        found.iter().for_each(|name| precision.add(wanted.contains(name)));
    }
    for set in ["amazon_cells", "imdb", "yelp"].iter().filter(|_| part == "test") {
        let file = read(&data.join(format!("text/sentiment-labelled-sentences/{set}_labelled.txt")))?;
        for (text, label) in file.lines().filter_map(|line| line.rsplit_once('\t')) {
            let is_positive = annotator.read(text, DateContext::default()).sentiment().label().ends_with("positive");
            sentiment.add(is_positive == (label == "1"));
        }
    }
    let tallies = [
        ("Tokens", tokens),
        ("Parts of speech", tags),
        ("Lemmas", lemmas),
        ("Names, recall", recall),
        ("Names, precision", precision),
        ("Names, F1", Accuracy(recall.0 + precision.0, recall.1 + precision.1)),
        ("Spelling, the first suggestion", first),
        ("Spelling, any suggestion", any),
        ("Sentiment", sentiment),
    ];
    let share = |(what, Accuracy(right, all))| (all > 0).then(|| (what, right as f64 / all as f64, all));
    Ok(tallies.into_iter().filter_map(share).collect())
}

//! Each language's stop words (NLTK's lists) and stemmer (Snowball), and telling the language of texts.

use std::cmp::Reverse;

use kindling_recipe::Language;
use rust_stemmers::{Algorithm, Stemmer};

use crate::Tokenizer;
use crate::words::Words;

const SAMPLE_TEXTS: usize = 400;
const SAMPLE_BYTES: usize = 1000;
/// A language must explain at least one word in this many.
const RAREST_STOP_WORD: usize = 40;
/// A further language must have at least one text in this many.
const RAREST_LANGUAGE: usize = 10;

/// The languages that a setting stands for. `Automatic` gives those of the texts, the main one first, or none.
pub fn languages<S: AsRef<str>>(setting: Language, texts: impl IntoIterator<Item = S>) -> Vec<Language> {
    match setting {
        Language::None => Vec::new(),
        Language::Automatic => {
            let texts: Vec<S> = texts.into_iter().filter(|text| !text.as_ref().is_empty()).collect();
            let sample = texts.iter().step_by(texts.len() / SAMPLE_TEXTS + 1).map(AsRef::as_ref);
            detect(sample.map(|text| &text[..text.floor_char_boundary(SAMPLE_BYTES)]))
        }
        language => vec![language],
    }
}

/// Takes the language whose stop words are met most, then does the same for the texts that another suits far better.
fn detect<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<Language> {
    let lists: Vec<Words> = Language::ALL.iter().map(|&language| stop_words(language).iter().collect()).collect();
    let (tokenizer, mut words) = (Tokenizer::default(), 0);
    let hits_in = |text| {
        let mut hits = vec![0; lists.len()];
        tokenizer.for_each(text, |word, _| {
            words += 1;
            hits.iter_mut().zip(&lists).for_each(|(hits, list)| *hits += usize::from(list.id(word).is_some()));
        });
        hits
    };
    let mut texts: Vec<Vec<usize>> = texts.map(hits_in).collect();
    let (min_texts, mut found) = (texts.len().div_ceil(RAREST_LANGUAGE).max(1), Vec::new());
    while texts.len() >= min_texts {
        let total = |place: usize| texts.iter().map(|hits| hits[place]).sum::<usize>();
        let best = (0..lists.len()).min_by_key(|&place| Reverse(total(place))).unwrap_or(0);
        if total(best) <= words / RAREST_STOP_WORD {
            break;
        }
        found.push(Language::ALL[best]);
        texts.retain(|hits| hits.iter().any(|&other| other >= 2 * hits[best] + 2));
    }
    found
}

pub(crate) fn stop_words(language: Language) -> &'static [&'static str] {
    resources(language).map_or(&[], |(code, _)| stop_words::get(code))
}

pub(crate) fn stemmer(language: Language) -> Option<Stemmer> {
    resources(language).map(|(_, algorithm)| Stemmer::create(algorithm))
}

fn resources(language: Language) -> Option<(&'static str, Algorithm)> {
    Some(match language {
        Language::Automatic | Language::None => return None,
        Language::English => ("en", Algorithm::English),
        Language::Arabic => ("ar", Algorithm::Arabic),
        Language::Danish => ("da", Algorithm::Danish),
        Language::Dutch => ("nl", Algorithm::Dutch),
        Language::Finnish => ("fi", Algorithm::Finnish),
        Language::French => ("fr", Algorithm::French),
        Language::German => ("de", Algorithm::German),
        Language::Greek => ("el", Algorithm::Greek),
        Language::Hungarian => ("hu", Algorithm::Hungarian),
        Language::Italian => ("it", Algorithm::Italian),
        Language::Norwegian => ("no", Algorithm::Norwegian),
        Language::Portuguese => ("pt", Algorithm::Portuguese),
        Language::Romanian => ("ro", Algorithm::Romanian),
        Language::Russian => ("ru", Algorithm::Russian),
        Language::Spanish => ("es", Algorithm::Spanish),
        Language::Swedish => ("sv", Algorithm::Swedish),
        Language::Turkish => ("tr", Algorithm::Turkish),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const ENGLISH: &str = "The parcel was late and it had been opened before we got it";
    const GERMAN: &str = "Das Paket kam zu spät und es war nicht mehr ganz, als wir es bekamen";

    #[test]
    fn every_language_has_stop_words() {
        assert!(Language::ALL[2..].iter().all(|&language| stop_words(language).len() > 40));
    }

    #[test]
    fn languages_are_told_by_their_stop_words() {
        let told = |texts: &[&str]| languages(Language::Automatic, texts);
        assert_eq!(told(&[GERMAN]), [Language::German]);
        assert_eq!(told(&[ENGLISH, GERMAN, ENGLISH, ENGLISH]), [Language::English, Language::German]);
        assert_eq!(told(&["这部电影真的好看", ""]), []);
        assert_eq!(told(&[]), []);
    }
}

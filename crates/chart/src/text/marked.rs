//! Texts with one layer of marks at a time.

use kindling_recipe::report::{MarkedSentence, MarkedText, MarkedWord};
use kindling_recipe::words::{group_thousands, number, quoted};

use crate::markup::Escaped;
use crate::put;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MarkLayer {
    Entities,
    PartsOfSpeech,
    Sentiment,
    Spelling,
}

impl MarkLayer {
    pub const ALL: [Self; 4] = [Self::Entities, Self::PartsOfSpeech, Self::Sentiment, Self::Spelling];

    pub fn label(self) -> &'static str {
        ["Entities", "Parts of speech", "Sentiment", "Spelling"][self as usize]
    }

    /// What to say where it marks nothing.
    pub fn nothing_marked(self, texts: &[MarkedText]) -> Option<&'static str> {
        let mut sentences = texts.iter().flat_map(|text| &text.sentences);
        let mut words = sentences.clone().flat_map(|sentence| &sentence.words);
        match self {
            Self::Entities => {
                words.all(|word| word.entity.is_none()).then_some("There are no names, dates or amounts here.")
            }
            Self::PartsOfSpeech => None,
            Self::Sentiment => {
                sentences.all(|own| own.sentiment == "neutral").then_some("Every sentence here is neutral.")
            }
            Self::Spelling => words.all(|word| word.suggestions.is_none()).then_some("Nothing here is misspelt."),
        }
    }

    /// Each word has what is known of it in `data-facts`.
    pub fn html(self, texts: &[MarkedText]) -> String {
        let mut out = String::from("<ul class=\"marked-texts\">");
        for MarkedText { title, sentences } in texts {
            put!(out, "<li><small>{}</small><p dir=\"auto\">", Escaped(title));
            for sentence in sentences {
                let mut words = &sentence.words[..];
                while let Some(first) = words.first() {
                    let mark = self.mark(sentence, first);
                    let marked = words.split_off(..mark.as_ref().map_or(1, |mark| mark.words.clamp(1, words.len())));
                    self.write(&mut out, marked.unwrap_or_default(), mark);
                }
            }
            out += "</p></li>";
        }
        out + "</ul>"
    }

    /// The mark that starts with this word.
    fn mark(self, sentence: &MarkedSentence, word: &MarkedWord) -> Option<WordMark> {
        let mark = |note: String, tint, words| WordMark { tag: "mark", class: "", note, tint, words };
        match self {
            Self::Entities => word.entity.as_ref().map(|(kind, value, words)| {
                let tint = ENTITIES.iter().find(|(known, _)| known == kind).map_or(0, |&(_, tint)| tint);
                let value = grouped(value);
                mark(
                    if value.is_empty() || value == word.text || kind == "percent" { kind.clone() } else { value },
                    tint,
                    *words,
                )
            }),
            Self::PartsOfSpeech => part_of_speech(word).map(|(name, tint)| WordMark {
                tag: "span",
                class: "tagged ",
                ..mark(name.into(), tint, 1)
            }),
            Self::Sentiment => Some(&sentence.sentiment).filter(|&felt| felt != "neutral").map(|felt| WordMark {
                class: if felt.starts_with("very") { "" } else { "shade-0 " },
                ..mark(felt.clone(), if felt.ends_with("positive") { 3 } else { 1 }, sentence.words.len())
            }),
            Self::Spelling => word.suggestions.as_ref().map(|suggestions| {
                mark(if suggestions.is_empty() { "not known".into() } else { suggestions.join(", ") }, 6, 1)
            }),
        }
    }

    fn write(self, out: &mut String, words: &[MarkedWord], mark: Option<WordMark>) {
        for (place, word) in words.iter().enumerate() {
            put!(*out, "{}", Escaped(&word.gap));
            // The style sheet draws the note, so that it is not copied with the text.
            if let Some(WordMark { tag, class, note, tint, .. }) = mark.as_ref().filter(|_| place == 0) {
                put!(*out, "<{tag} class=\"{class}tint-{tint}\" data-note=\"{}\">", Escaped(note));
            }
            let tag = if self == Self::Sentiment && word.valence != 0.0 { "b" } else { "span" };
            let class = if word.suggestions.is_some() { "word misspelt" } else { "word" };
            put!(
                *out,
                "<{tag} class=\"{class}\" data-facts=\"{}\">{}</{tag}>",
                Escaped(&facts(word)),
                Escaped(&word.text)
            );
        }
        out.extend(mark.map(|mark| format!("</{}>", mark.tag)));
    }
}

/// Around some words. Its tint is a place among the series' colours, from 1, or 0 for grey.
struct WordMark {
    tag: &'static str,
    class: &'static str,
    note: String,
    tint: u8,
    words: usize,
}

const ENTITIES: [(&str, u8); 7] =
    [("person", 1), ("organisation", 2), ("place", 3), ("date", 4), ("time", 4), ("money", 5), ("percent", 7)];

/// Its name and its tint. Punctuation has none.
fn part_of_speech(word: &MarkedWord) -> Option<(&'static str, u8)> {
    Some(match word.tag.as_str() {
        "NOUN" => ("noun", 2),
        "PROPN" => ("name", 4),
        "VERB" => ("verb", 1),
        "AUX" => ("helper", 1),
        "ADJ" => ("adjective", 3),
        "ADV" => ("adverb", 5),
        "PRON" => ("pronoun", 7),
        "NUM" => ("number", 6),
        "DET" => ("determiner", 0),
        "ADP" => ("preposition", 0),
        "CCONJ" | "SCONJ" => ("conjunction", 0),
        "PART" => ("particle", 0),
        "INTJ" => ("interjection", 8),
        "SYM" => ("symbol", 8),
        "X" => ("other", 0),
        _ => return None,
    })
}

/// "2500000 USD" as "2,500,000 USD". Four digits may be a year, and stay.
fn grouped(value: &str) -> String {
    let (sign, rest) = value.split_at(value.find(|letter: char| letter.is_ascii_digit()).unwrap_or(0));
    let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    if digits.len() > 4 { format!("{sign}{}{rest}", group_thousands(digits)) } else { value.into() }
}

fn facts(word: &MarkedWord) -> String {
    let MarkedWord { text, lemma, tag, valence, entity, suggestions, .. } = word;
    let facts = [
        Some(format!("{text}: {} ({tag})", part_of_speech(word).map_or("punctuation", |(name, _)| name))),
        (lemma.to_lowercase() != text.to_lowercase()).then(|| format!("a form of {}", quoted(lemma))),
        entity.as_ref().map(|(kind, value, _)| format!("{kind} {value}").trim().into()),
        (*valence != 0.0)
            .then(|| format!("sentiment {}{}", if *valence > 0.0 { '+' } else { '−' }, number(valence.abs()))),
        suggestions.as_ref().map(|known| match known.is_empty() {
            true => "not in the dictionary".into(),
            false => format!("perhaps {}", known.join(", ")),
        }),
    ];
    facts.into_iter().flatten().collect::<Vec<String>>().join(" · ")
}

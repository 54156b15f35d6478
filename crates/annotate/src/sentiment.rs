//! A sentence's sentiment from the valences of its words, after VADER (Hutto and Gilbert, 2014), whose lexicon it uses.

use crate::Tag;
use crate::words::{Case, Phrase};

/// A negated word counts the other way, and less: "not good" is milder than "bad".
const NEGATED: f32 = -0.74;
/// How many words back a negation reaches, within a clause.
const NEGATION_REACH: usize = 4;
/// What comes before "but" counts less, and what comes after it more.
const BEFORE_BUT: f32 = 0.5;
const AFTER_BUT: f32 = 1.5;
const SHOUTED: f32 = 1.3;
const EXCLAIMED: f32 = 1.15;
/// The lexicon has faces made of punctuation, but no emoji.
const EMOJI: [(&str, f32); 4] = [
    ("😍🥰❤💕💖🤩🎉💯", 3.0),
    ("😀😃😄😁😊🙂☺😂🤣😎😋👍👏🙌👌", 2.0),
    ("😞😔😟🙁☹😢😭😕😒🙄😩😫👎💔", -2.0),
    ("😠😡🤬🤮🤢", -3.0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sentiment {
    VeryNegative,
    Negative,
    Neutral,
    Positive,
    VeryPositive,
}

impl Sentiment {
    pub const ALL: [Self; 5] = [Self::VeryNegative, Self::Negative, Self::Neutral, Self::Positive, Self::VeryPositive];

    /// The step of a score from -1 to 1.
    pub fn of(score: f32) -> Self {
        Self::ALL[[-0.6, -0.05, 0.05, 0.6].iter().filter(|&&edge| score > edge).count()]
    }

    pub fn label(self) -> &'static str {
        ["very negative", "negative", "neutral", "positive", "very positive"][self as usize]
    }
}

/// What a word does to the sentiment around it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Force {
    None,
    Negates,
    Scales(f32),
    Contrasts,
    Emoji(f32),
}

impl Force {
    pub(crate) fn of(lower: &str) -> Self {
        match lower {
            "not" | "n't" | "nt" | "no" | "never" | "none" | "nothing" | "nobody" | "nowhere" | "neither" | "nor"
            | "without" | "hardly" | "barely" | "scarcely" | "rarely" | "seldom" => Self::Negates,
            "absolutely" | "amazingly" | "awfully" | "completely" | "exceptionally" | "extremely" | "hugely"
            | "incredibly" | "terribly" | "thoroughly" | "totally" | "unbelievably" | "utterly" => Self::Scales(1.6),
            "deeply" | "especially" | "greatly" | "highly" | "most" | "particularly" | "really" | "remarkably"
            | "so" | "such" | "super" | "too" | "truly" | "very" => Self::Scales(1.35),
            "pretty" | "quite" => Self::Scales(1.1),
            "almost" | "bit" | "fairly" | "kinda" | "less" | "little" | "marginally" | "mildly" | "partly"
            | "slightly" | "somewhat" => Self::Scales(0.65),
            "but" => Self::Contrasts,
            _ => {
                let first = lower.chars().next().filter(|first| *first >= '\u{2600}');
                let listed = first.and_then(|first| EMOJI.iter().find(|(all, _)| all.contains(first)));
                listed.map_or(Self::None, |&(_, valence)| Self::Emoji(valence))
            }
        }
    }
}

/// From a sum of valences to a score between -1 and 1.
pub(crate) fn score(valence: f32) -> f32 {
    valence / (valence * valence + 15.0).sqrt()
}

/// What each token adds to its sentence.
pub(crate) fn valences(phrase: Phrase, valences: &mut Vec<f32>) {
    valences.clear();
    valences.extend((0..phrase.len()).map(|at| in_context(phrase, at)));
    if let Some(but) = (1..phrase.len()).find(|&at| phrase.word(at).force == Force::Contrasts) {
        (0..phrase.len()).for_each(|at| valences[at] *= if at < but { BEFORE_BUT } else { AFTER_BUT });
    }
    if phrase.lower(phrase.len().wrapping_sub(1)).starts_with('!') {
        valences.iter_mut().for_each(|valence| *valence *= EXCLAIMED);
    }
}

/// A name carries no feeling, and some words carry it only as one part of speech.
fn alone(phrase: Phrase, at: usize) -> f32 {
    let (word, tag) = (phrase.word(at), phrase.tag(at));
    let counts = match (word.force, &*word.lower) {
        (Force::Emoji(valence), _) => return valence,
        _ if word.entry.valence == 0 || phrase.tokens[at].entity.is_some() => false,
        (Force::Negates, _) => false,
        (Force::Scales(_), _) => tag == Tag::Adjective || phrase.word(at + 1).entry.valence == 0 && tag != Tag::Adverb,
        (_, "like" | "please") => tag == Tag::Verb,
        (_, "kind" | "fair") => tag == Tag::Adjective,
        (_, "well") => tag != Tag::Interjection && phrase.lower(at.wrapping_sub(1)) != "as",
        _ => true,
    };
    if counts { f32::from(word.entry.valence) / 10.0 } else { 0.0 }
}

fn in_context(phrase: Phrase, at: usize) -> f32 {
    let mut valence = alone(phrase, at);
    if valence == 0.0 || !phrase.word(at).is_letters {
        return valence;
    }
    if phrase.word(at).case == Case::Upper
        && (0..phrase.len())
            .any(|at| phrase.lower(at).len() > 2 && phrase.word(at).is_letters && phrase.word(at).case != Case::Upper)
    {
        valence *= SHOUTED;
    }
    let is_in_clause = |&before: &usize| {
        phrase.word(before).force != Force::Contrasts
            && !phrase.lower(before).starts_with([',', ';', ':', '.', '!', '?', '(', ')'])
    };
    for before in (0..at).rev().take(NEGATION_REACH).take_while(is_in_clause) {
        match phrase.word(before).force {
            Force::Scales(factor) if at - before <= 2 => valence *= factor,
            // "Not only good" and "could not be better" both praise.
            Force::Negates if phrase.lower(before + 1) == "only" => {}
            Force::Negates if phrase.lower(before.wrapping_sub(1)) == "could" && is_comparative(phrase, at) => {}
            Force::Negates => return valence * NEGATED,
            _ => {}
        }
    }
    valence
}

fn is_comparative(phrase: Phrase, at: usize) -> bool {
    let has_ending =
        phrase.tag(at) == Tag::Adjective && (phrase.lower(at).ends_with("er") || phrase.lower(at) == "worse");
    has_ending || phrase.lower(at.wrapping_sub(1)) == "more"
}

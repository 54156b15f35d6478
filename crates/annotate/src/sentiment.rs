//! A sentence's sentiment from the valences of its words, after VADER (Hutto and Gilbert, 2014), whose lexicon it uses.

use crate::PosTag;
use crate::words::{Case, TokenWindow};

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
pub(crate) enum Modifier {
    None,
    Negates,
    Scales(f32),
    Contrasts,
    Emoji(f32),
}

impl Modifier {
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
pub(crate) fn valences(window: TokenWindow, valences: &mut Vec<f32>) {
    valences.clear();
    valences.extend((0..window.len()).map(|at| in_context(window, at)));
    if let Some(but) = (1..window.len()).find(|&at| window.word(at).modifier == Modifier::Contrasts) {
        (0..window.len()).for_each(|at| valences[at] *= if at < but { BEFORE_BUT } else { AFTER_BUT });
    }
    if window.lower(window.len().wrapping_sub(1)).starts_with('!') {
        valences.iter_mut().for_each(|valence| *valence *= EXCLAIMED);
    }
}

/// A name carries no feeling, and some words carry it only as one part of speech.
fn alone(window: TokenWindow, at: usize) -> f32 {
    let (word, tag) = (window.word(at), window.tag(at));
    let counts = match (word.modifier, &*word.lower) {
        (Modifier::Emoji(valence), _) => return valence,
        _ if word.entry.valence == 0 || window.tokens[at].entity.is_some() => false,
        (Modifier::Negates, _) => false,
        (Modifier::Scales(_), _) => {
            tag == PosTag::Adjective || window.word(at + 1).entry.valence == 0 && tag != PosTag::Adverb
        }
        (_, "like" | "please") => tag == PosTag::Verb,
        (_, "kind" | "fair") => tag == PosTag::Adjective,
        (_, "well") => tag != PosTag::Interjection && window.lower(at.wrapping_sub(1)) != "as",
        _ => true,
    };
    if counts { f32::from(word.entry.valence) / 10.0 } else { 0.0 }
}

fn in_context(window: TokenWindow, at: usize) -> f32 {
    let mut valence = alone(window, at);
    if valence == 0.0 || !window.word(at).is_letters {
        return valence;
    }
    if window.word(at).case == Case::Upper
        && (0..window.len())
            .any(|at| window.lower(at).len() > 2 && window.word(at).is_letters && window.word(at).case != Case::Upper)
    {
        valence *= SHOUTED;
    }
    let is_in_clause = |&before: &usize| {
        window.word(before).modifier != Modifier::Contrasts
            && !window.lower(before).starts_with([',', ';', ':', '.', '!', '?', '(', ')'])
    };
    for before in (0..at).rev().take(NEGATION_REACH).take_while(is_in_clause) {
        match window.word(before).modifier {
            Modifier::Scales(factor) if at - before <= 2 => valence *= factor,
            // "Not only good" and "could not be better" both praise.
            Modifier::Negates if window.lower(before + 1) == "only" => {}
            Modifier::Negates if window.lower(before.wrapping_sub(1)) == "could" && is_comparative(window, at) => {}
            Modifier::Negates => return valence * NEGATED,
            _ => {}
        }
    }
    valence
}

fn is_comparative(window: TokenWindow, at: usize) -> bool {
    let has_ending =
        window.tag(at) == PosTag::Adjective && (window.lower(at).ends_with("er") || window.lower(at) == "worse");
    has_ending || window.lower(at.wrapping_sub(1)) == "more"
}

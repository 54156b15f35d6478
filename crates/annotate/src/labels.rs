//! What a token or a run of tokens can be.

use std::ops::Range;

macro_rules! labels {
    ($(#[$meta:meta])* $name:ident { $($variant:ident $key:literal $label:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant,)+ }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// As tables have it.
            pub fn key(self) -> &'static str { match self { $(Self::$variant => $key,)+ } }

            /// In plain words, and in the plural.
            pub fn label(self) -> &'static str { match self { $(Self::$variant => $label,)+ } }
        }
    };
}

labels! {
    /// The parts of speech of Universal Dependencies.
    PosTag {
        Other "X" "Others",
        Adjective "ADJ" "Adjectives",
        Adposition "ADP" "Prepositions",
        Adverb "ADV" "Adverbs",
        Auxiliary "AUX" "Helping verbs",
        Conjunction "CCONJ" "Conjunctions",
        Determiner "DET" "Determiners",
        Interjection "INTJ" "Interjections",
        Noun "NOUN" "Nouns",
        Numeral "NUM" "Numbers",
        Particle "PART" "Particles",
        Pronoun "PRON" "Pronouns",
        Name "PROPN" "Names",
        Punctuation "PUNCT" "Punctuation",
        Subordinator "SCONJ" "Subordinators",
        Symbol "SYM" "Symbols",
        Verb "VERB" "Verbs",
    }
}

labels! {
    /// Of an entity. A model finds the first three, and rules the others.
    EntityKind {
        Person "person" "People",
        Place "place" "Places",
        Organisation "organisation" "Organisations",
        Date "date" "Dates",
        Time "time" "Times",
        Money "money" "Money",
        Percent "percent" "Percentages",
        Number "number" "Numbers",
    }
}

/// 0 is outside any name. Then, for each kind: a name's first, middle and last token, and its only one.
pub(crate) const NAME_LABELS: usize = 13;

pub(crate) type Name = (Range<usize>, EntityKind);

/// The names that a sentence's labels spell.
pub(crate) fn names(labels: &[u8]) -> Vec<Name> {
    let mut names: Vec<Name> = Vec::new();
    for (at, label) in labels.iter().enumerate().filter(|(_, label)| **label > 0) {
        let (kind, goes_on) = (EntityKind::ALL[usize::from(label - 1) / 4], matches!((label - 1) % 4, 1 | 2));
        match names.last_mut() {
            Some((tokens, _)) if goes_on && tokens.end == at => tokens.end += 1,
            _ => names.push((at..at + 1, kind)),
        }
    }
    names
}

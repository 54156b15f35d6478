//! Where sentences start.

use crate::quantities::Cue;
use crate::tokenizer::is_face;
use crate::words::Word;

/// Text without full stops is cut after this many tokens.
const LONGEST_SENTENCE: usize = 200;
/// After an abbreviation, only these start a sentence.
const OPENERS: &[&str] =
    &["and", "but", "he", "however", "i", "if", "in", "it", "she", "that", "the", "there", "they", "this", "we", "you"];

/// How surely the tokens so far have ended their sentence.
#[derive(Clone, Copy, Default, PartialEq)]
enum Ending {
    #[default]
    None,
    Abbreviation,
    /// Dots, or a stop inside quotation marks.
    Weak,
    Full,
}

#[derive(Default)]
pub(crate) struct SentenceSplitter {
    ending: Ending,
    length: usize,
    /// The sentence so far is "1", so a full stop only numbers an item.
    is_number: bool,
}

impl SentenceSplitter {
    /// Whether a sentence starts with this, the next token.
    pub(crate) fn starts(&mut self, word: &Word, is_glued: bool, is_new_paragraph: bool) -> bool {
        let lower = &*word.lower;
        let closes = is_glued && lower.starts_with(['"', '\'', ')', ']', '»']);
        let trails = self.ending != Ending::None && (closes || is_face(lower));
        let follows_end = match self.ending {
            Ending::None => false,
            Ending::Abbreviation => word.is_capital() && OPENERS.contains(&lower),
            Ending::Weak => word.is_capital() || lower == "\"",
            Ending::Full => {
                (!is_glued || word.is_capital() || !lower.is_ascii()) && !lower.starts_with([',', ';', '.'])
            }
        };
        let starts = self.length.is_multiple_of(LONGEST_SENTENCE) || is_new_paragraph || (follows_end && !trails);
        self.ending = match lower {
            "." if self.is_number => Ending::None,
            _ if lower.starts_with("..") || lower.starts_with('…') => Ending::Weak,
            _ if lower.starts_with(['.', '!', '?', '。']) => Ending::Full,
            _ if trails && closes && self.ending == Ending::Full => Ending::Weak,
            _ if trails => self.ending,
            _ if lower.ends_with('.') => Ending::Abbreviation,
            _ => Ending::None,
        };
        self.is_number = starts && lower.len() <= 2 && matches!(word.cue, Cue::Digits(_));
        self.length = if starts { 1 } else { self.length + 1 };
        starts
    }
}

//! Whether a text is in another language, judged by the share of its letters that are in unknown words.

use crate::English;
use crate::spelling::{LONG_WORD, is_unknown};
use crate::words::{Case, TokenWindow, Word};

/// With fewer letters in unknown words, a text may be English with a typo or two.
const MIN_UNKNOWN: usize = 14;
/// With more, typos alone do not explain them.
const MAX_IN_TYPOS: usize = 200;

pub(crate) fn is_foreign(text: TokenWindow, english: &English) -> bool {
    let words = || (0..text.len()).map(|at| text.word(at));
    // Many languages share the shortest words, and one with a capital may be a name.
    let letters = |counts: &dyn Fn(&Word) -> bool| -> usize {
        words()
            .filter(|word| word.is_letters && word.lower.len() > 2 && counts(word))
            .map(|word| word.lower.len())
            .sum()
    };
    let unknown = letters(&|word| word.entry.level == 0 && word.case == Case::Lower);
    let outweighs_english = |unknown: usize| {
        let is_grammar = |word: &Word| matches!(&*word.lower, "the" | "and" | "this" | "with" | "you" | "that" | "it");
        let known = || letters(&|word| word.entry.level > 0) * if words().any(is_grammar) { 4 } else { 1 };
        unknown >= MIN_UNKNOWN && unknown > known()
    };
    let is_slip = |word: &Word| {
        word.case == Case::Lower && word.lower.len() >= LONG_WORD && is_unknown(word) && word.suggested(english).is_safe
    };
    outweighs_english(unknown) && (unknown > MAX_IN_TYPOS || outweighs_english(unknown - letters(&is_slip)))
}

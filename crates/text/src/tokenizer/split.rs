//! Finds the words of any script without a dictionary.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Gap,
    /// A letter or a digit.
    Letter,
    /// An accent, an Indic vowel sign or a joiner: it belongs to the character before it.
    Mark,
    /// Part of a word only between letters, as in “don't”.
    Link,
    /// Japanese spells borrowed words in it, so a run is a word.
    Katakana,
    Unspaced,
    Emoji,
}

static IS_ASCII_LETTER: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_alphanumeric();
        byte += 1;
    }
    table
};

/// Gives each word's place, and whether it is known to be ASCII.
#[inline]
pub(super) fn words(text: &str, mut found: impl FnMut(Range<usize>, bool)) {
    let bytes = text.as_bytes();
    let mut at = 0;
    while let Some(&first) = bytes.get(at) {
        let start = at;
        if first.is_ascii() && !IS_ASCII_LETTER[usize::from(first)] {
            at += 1;
            continue;
        }
        while bytes.get(at).is_some_and(|&byte| IS_ASCII_LETTER[usize::from(byte)]) {
            at += 1;
        }
        if bytes.get(at).is_none_or(|&next| next.is_ascii() && next != b'\'' && next != b'_') {
            found(start..at, true);
        } else {
            at = any_word(text, start, &mut |span| found(span, false));
        }
    }
}

/// Reads whatever starts here, and returns its end.
fn any_word(text: &str, start: usize, found: &mut dyn FnMut(Range<usize>)) -> usize {
    let (first, mut end) = character(text, start);
    match first {
        Class::Gap | Class::Mark | Class::Link => return end,
        Class::Emoji => {}
        Class::Letter | Class::Katakana => loop {
            end = match character(text, end) {
                (class, after) if class == first => after,
                (Class::Link, after) if character(text, after).0 == first => after,
                _ => break,
            };
        },
        // Overlapping pairs, as Lucene's CJK analyser makes: most Chinese words have two characters.
        Class::Unspaced => {
            let mut from = start;
            while let (Class::Unspaced, after) = character(text, end) {
                found(from..after);
                (from, end) = (end, after);
            }
            if from > start {
                return end;
            }
        }
    }
    found(start..end);
    end
}

/// The class of the character here, and where it ends with its marks.
fn character(text: &str, at: usize) -> (Class, usize) {
    let mut characters = text[at..].chars();
    let Some(first) = characters.next() else { return (Class::Gap, at) };
    let marks = characters.take_while(|&next| !next.is_ascii() && class(next) == Class::Mark);
    (class(first), at + first.len_utf8() + marks.map(char::len_utf8).sum::<usize>())
}

fn class(character: char) -> Class {
    match character {
        '\'' | '’' | '_' => Class::Link,
        'a'..='z' | 'A'..='Z' | '0'..='9' | 'à'..='ö' | 'а'..='я' => Class::Letter,
        ..='\u{7f}' => Class::Gap,
        '\u{4e00}'..='\u{9fff}' => Class::Unspaced,
        '\u{2600}'..='\u{27bf}' | '\u{1f300}'..='\u{1f3fa}' | '\u{1f400}'..='\u{1faff}' => Class::Emoji,
        // Thai and Lao vowels that stand above or below, which count as letters.
        '\u{e31}' | '\u{e34}'..='\u{e3a}' | '\u{eb1}' | '\u{eb4}'..='\u{ebc}' => Class::Mark,
        _ if !character.is_alphanumeric() => {
            if regex_syntax::is_word_character(character) {
                Class::Mark
            } else {
                Class::Gap
            }
        }
        '\u{30a1}'..='\u{30ff}' | '\u{ff66}'..='\u{ff9f}' => Class::Katakana,
        _ if is_unspaced(character) => Class::Unspaced,
        _ => Class::Letter,
    }
}

/// Thai, Lao, Burmese, Khmer, Hiragana and Chinese characters.
pub(crate) fn is_unspaced(character: char) -> bool {
    matches!(character, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{3005}'
        | '\u{3040}'..='\u{309f}' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{323af}')
}

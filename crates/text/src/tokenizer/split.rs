//! Finds the words of any script without a dictionary.

use std::ops::Range;

use wide::i8x16;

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

/// The bytes that are classed at once, so that finding a word takes no branch on its length.
const WINDOW: usize = 64;

/// Gives each word's place, and whether it is known to be ASCII.
#[inline]
pub(super) fn words(text: &str, mut found: impl FnMut(Range<usize>, bool)) {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        let (mut letters, others) = classes(&bytes[at..]);
        // The words that end before anything unusual, and within the window, are plain.
        let plain = (others | 1 << (WINDOW - 1)).trailing_zeros();
        let next = loop {
            let start = letters.trailing_zeros();
            let carried = letters.wrapping_add(letters & letters.wrapping_neg());
            let end = carried.trailing_zeros();
            if end >= plain {
                break start.min(plain) as usize;
            }
            found(at + start as usize..at + end as usize, true);
            letters &= carried;
        };
        at = if next > 0 { at + next } else { any_word(text, at, &mut |span| found(span, false)) };
    }
}

/// A bit for each of the first bytes that is an ASCII letter or digit, and one for each that is a link or not ASCII.
#[inline]
fn classes(bytes: &[u8]) -> (u64, u64) {
    let window = bytes.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [b' '; WINDOW];
        padded[..bytes.len()].copy_from_slice(bytes);
        padded
    });
    let (mut letters, mut others) = (0, 0);
    for (&part, shift) in window.as_chunks::<16>().0.iter().zip([0, 16, 32, 48]) {
        // As signed bytes, those that are not ASCII are negative.
        let (part, all) = (i8x16::from(part.map(u8::cast_signed)), |byte: u8| i8x16::splat(byte.cast_signed()));
        let within = |part: i8x16, low: u8, high: u8| part.simd_gt(all(low - 1)) & part.simd_lt(all(high + 1));
        letters |= u64::from((within(part, b'0', b'9') | within(part | all(0x20), b'a', b'z')).to_bitmask()) << shift;
        others |= u64::from((part | part.simd_eq(all(b'\'')) | part.simd_eq(all(b'_'))).to_bitmask()) << shift;
    }
    (letters, others)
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

#[cfg(test)]
mod tests {
    use kindling_numeric::random::seeded;
    use rand::seq::IndexedRandom;

    use super::*;

    #[test]
    fn the_quick_way_finds_the_words_that_the_general_way_does() {
        let (long, mut random) = ("x".repeat(70), seeded(1));
        let pieces =
            ["a", "Zz9", "word", " ", " ", ", ", "'", "_", "é", "\u{301}", "’", "日本語", "😀", "@[`{/:", &long];
        for length in 0..600 {
            let text: String = (0..length % 90).map(|_| *pieces.choose(&mut random).unwrap()).collect();
            let (mut quick, mut general, mut at) = (Vec::new(), Vec::new(), 0);
            words(&text, |span, is_ascii| {
                assert!(!is_ascii || text[span.clone()].is_ascii());
                quick.push(span);
            });
            while at < text.len() {
                at = any_word(&text, at, &mut |span| general.push(span));
            }
            assert_eq!(quick, general, "{text}");
        }
    }
}

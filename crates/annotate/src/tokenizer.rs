//! Cuts text into tokens as the English Web Treebank does: "don't" is "do" and "n't", and a link is one token.

mod gaps;
mod links;

use std::ops::Range;

const APOSTROPHES: [char; 2] = ['\'', '’'];
const CLITICS: &[&str] = &["s", "m", "d", "re", "ve", "ll"];
/// These keep the hyphen that follows them.
const PREFIXES: &[&str] =
    &["anti", "co", "e", "ex", "mid", "multi", "neo", "non", "post", "pre", "pro", "re", "semi", "sub", "un"];
const ABBREVIATIONS: &[&str] = &[
    "approx", "apr", "attn", "aug", "ave", "blvd", "bros", "capt", "cf", "co", "col", "corp", "dec", "dept", "dr",
    "esp", "etc", "feb", "fri", "ft", "gen", "gov", "inc", "jan", "jr", "jul", "jun", "lt", "ltd", "mr", "mrs", "ms",
    "mt", "nov", "oct", "prof", "rep", "rev", "sen", "sep", "sept", "sgt", "sr", "st", "thur", "thurs", "tue", "tues",
    "v", "vs",
];
/// Abbreviations only before a number, as they are words too.
const BEFORE_NUMBERS: &[&str] = &["ext", "fig", "mar", "no", "p", "pp", "vol"];
/// These are split from the number before them.
const UNITS: &[&str] = &[
    "am", "b", "bn", "cm", "days", "ft", "g", "gb", "hr", "hrs", "k", "kg", "km", "lb", "lbs", "m", "mb", "mg", "min",
    "mins", "ml", "mm", "mph", "oz", "p", "pm", "usd", "x", "yr", "yrs",
];
/// Two words written as one, each with the length of the first.
#[rustfmt::skip]
const FUSED: &[(&str, usize)] = &[
    ("aint", 2), ("arent", 3), ("cannot", 3), ("cant", 2), ("couldnt", 5), ("didnt", 3), ("doesnt", 4), ("dont", 2),
    ("gonna", 3), ("gotta", 3), ("hasnt", 3), ("havent", 4), ("isnt", 2), ("ive", 1), ("im", 1), ("shouldnt", 6),
    ("thats", 4), ("theres", 5), ("theyre", 4), ("wanna", 3), ("wasnt", 3), ("werent", 4), ("whats", 4), ("wont", 2),
    ("wouldnt", 5), ("youre", 3),
];
const FACES: &[&str] = &[":-)", ":-(", ";-)", ":-D", ":'(", "^_^", ":)", ":(", ";)", ":D", ":P", ":/", "=)", "<3"];

/// Gives each token's bytes, and whether a new paragraph starts with it.
pub(crate) fn split(text: &str, mut found: impl FnMut(Range<usize>, bool)) {
    let mut gaps = gaps::Gaps::default();
    let mut at = 0;
    loop {
        let (start, is_new_paragraph) = gaps.skip(text, at);
        let rest = &text[start..];
        let Some(first) = rest.chars().next() else { return };
        let is_glued = start == at && at > 0;
        let length = match first {
            '0'..='9' => number(rest),
            _ if first.is_alphanumeric() => word(rest),
            _ => mark(rest, first, is_glued),
        };
        at = start + length;
        match first.is_alphabetic().then(|| second_word(&rest[..length])).flatten() {
            Some(cut) => {
                found(start..start + cut, is_new_paragraph);
                found(start + cut..at, false);
            }
            None => found(start..at, is_new_paragraph),
        }
    }
}

/// An emoji, or a face made of punctuation.
pub(crate) fn is_face(spelling: &str) -> bool {
    spelling.starts_with(|c| matches!(c, '\u{2600}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}'))
        || (spelling.starts_with([':', ';', '^', '=', '<']) && is_among(spelling, FACES))
}

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|listed| listed.eq_ignore_ascii_case(word))
}

/// Where the characters that pass end, from a place on.
fn run(text: &str, from: usize, passes: impl Fn(char) -> bool) -> usize {
    text[from..].find(|c| !passes(c)).map_or(text.len(), |length| from + length)
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{ad}' | '\u{300}'..='\u{36f}' | '\u{93c}' | '\u{94d}')
}

fn word(rest: &str) -> usize {
    let mut end = run(rest, 0, is_in_word);
    if rest[end..].starts_with(' ') {
        return end;
    }
    if let Some(length) = links::link(rest, end) {
        return length;
    }
    loop {
        let (word, mut after) = (&rest[..end], rest[end..].chars());
        let (Some(mark), next) = (after.next(), after.next().unwrap_or(' ')) else { return end };
        let joins = match mark {
            '.' => return with_full_stop(rest, end),
            '\'' | '’' => next.is_alphabetic(),
            '-' => next.is_alphabetic() && is_among(word, PREFIXES),
            '&' => next.is_uppercase() && end <= 2 && word.starts_with(char::is_uppercase),
            _ => false,
        };
        if !joins {
            return end;
        }
        end = run(rest, end + mark.len_utf8(), is_in_word);
    }
}

/// The length of a word that a full stop follows: with the stop, if it is an abbreviation.
fn with_full_stop(rest: &str, end: usize) -> usize {
    let (word, after) = (&rest[..end], &rest[end + 1..]);
    let is_initial = |pair: &&[u8; 2]| pair[0].is_ascii_alphabetic() && pair[1] == b'.';
    let initials = 2 * rest.as_bytes().as_chunks().0.iter().take_while(is_initial).count();
    if initials > 0
        && rest[initials..].starts_with(is_in_word)
        && !rest[initials..].chars().nth(1).is_some_and(is_in_word)
    {
        return run(rest, initials, is_in_word);
    }
    if initials > 2 {
        return initials;
    }
    if rest.starts_with("Ph.D.") {
        return 5;
    }
    let next = after.trim_start_matches(' ').chars().next();
    let keeps_stop = next.is_some_and(|next| match next {
        '.' => false,
        _ if next.is_ascii_digit() && is_among(word, BEFORE_NUMBERS) => true,
        _ if next.is_uppercase() && end == 1 && word != "I" && word.starts_with(char::is_uppercase) => true,
        _ => is_among(word, ABBREVIATIONS),
    });
    end + usize::from(keeps_stop)
}

/// Where the second word of "isn't" or "gonna" starts.
fn second_word(word: &str) -> Option<usize> {
    let Some((before, after)) = word.rsplit_once(APOSTROPHES) else {
        let may_be_fused = word.len() <= 8 && word.ends_with(['t', 'a', 's', 'e', 'm', 'T']);
        return may_be_fused
            .then(|| FUSED.iter().find(|fused| fused.0.eq_ignore_ascii_case(word)))?
            .map(|fused| fused.1);
    };
    match after {
        "t" | "T" => before.strip_suffix(['n', 'N']).map(str::len).filter(|&cut| cut > 0),
        _ => is_among(after, CLITICS).then_some(before.len()),
    }
}

fn number(rest: &str) -> usize {
    let digits = |from: usize| run(rest, from, |c| c.is_ascii_digit());
    let mut end = digits(0);
    if let Some(length) = links::link(rest, run(rest, end, is_in_word)) {
        return length;
    }
    let first_group = end;
    while let Some(&mark @ (b'.' | b',' | b':' | b'/' | b'-')) = rest.as_bytes().get(end) {
        let next = digits(end + 1);
        let has_third = || rest[next..].starts_with('-') && digits(next + 1) > next + 1;
        let joins = match (mark, next - end - 1) {
            (_, 0) => false,
            (b',', length) => length == 3,
            // A date or a telephone number, and not a range.
            (b'-', length) if end == first_group => has_third() || (length == 4 && matches!(end, 3 | 5)),
            (b'-', _) => rest.as_bytes()[first_group] == b'-' || first_group == 3,
            _ => true,
        };
        if !joins {
            break;
        }
        end = next;
    }
    let with_letters = run(rest, end, is_in_word);
    if is_among(&rest[end..with_letters], UNITS) { end } else { with_letters }
}

fn mark(rest: &str, first: char, is_glued: bool) -> usize {
    let next = first.len_utf8();
    let stands_alone = |face: &&&str| rest.strip_prefix(**face).is_some_and(|after| !after.starts_with(is_in_word));
    let face = || FACES.iter().find(stands_alone).map(|face| face.len());
    match first {
        '.' | '!' | '?' | '…' => run(rest, next, |c| matches!(c, '.' | '!' | '?')),
        ':' | ';' => face().unwrap_or(next),
        '\'' | '’' if is_glued && rest[next..].starts_with('s') && !rest[next + 1..].starts_with(is_in_word) => {
            next + 1
        }
        '@' | '#' if !is_glued && rest[next..].starts_with(char::is_alphabetic) => run(rest, next, is_in_word),
        '&' => {
            ["&amp;", "&quot;", "&lt;", "&gt;"].iter().find(|name| rest.starts_with(**name)).map_or(next, |n| n.len())
        }
        '-' | '*' | '=' | '_' | '~' | '<' | '>' | '+' | '#' | '$' | '\'' | '^' => {
            face().unwrap_or_else(|| run(rest, next, |c| c == first))
        }
        _ if first.is_ascii() => next,
        _ => emoji(rest, first),
    }
}

/// With its skin tone, the second letter of its flag, and whatever is joined to it.
fn emoji(rest: &str, first: char) -> usize {
    let is_flag = |c: char| ('\u{1f1e6}'..='\u{1f1ff}').contains(&c);
    let mut before = first;
    for (at, c) in rest.char_indices().skip(1) {
        let modifies =
            matches!(c, '\u{fe0f}' | '\u{200d}' | '\u{20e3}' | '\u{1f3fb}'..='\u{1f3ff}' | '\u{e0020}'..='\u{e007f}');
        let is_joined = before == '\u{200d}' && !c.is_ascii() && !c.is_whitespace();
        if !(modifies || is_joined || (at == 4 && is_flag(first) && is_flag(c))) {
            return at;
        }
        before = c;
    }
    rest.len()
}

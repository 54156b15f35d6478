//! Numbers in digits or in words, alone or as money or a percentage.

use super::{Cue, Found};
use crate::Tag;
use crate::words::Phrase;

/// The token after the number that starts here, and its value.
pub(super) fn number(phrase: Phrase, at: usize) -> Option<(usize, f64)> {
    let next = phrase.word(at + 1).cue;
    match (phrase.word(at).cue, phrase.lower(at)) {
        (Cue::Digits(value), _) => Some(match next {
            Cue::Scale(scale) => (at + 2, value * scale),
            _ if phrase.lower(at + 1) == "k" && phrase.is_glued(at + 1) => (at + 2, value * 1e3),
            _ => (at + 1, value),
        }),
        (Cue::Spelt(_), _) => Some(spelt(phrase, at, 0.0)),
        (_, "a") if matches!(next, Cue::Scale(_)) => Some(spelt(phrase, at + 1, 1.0)),
        (_, "-" | "−") if matches!(next, Cue::Digits(_)) && phrase.is_glued(at + 1) && !phrase.is_glued(at) => {
            number(phrase, at + 1).map(|(end, value)| (end, 0.0 - value))
        }
        _ => None,
    }
}

/// "two hundred and forty-five thousand". `group` is the part since the last thousand or million.
fn spelt(phrase: Phrase, mut at: usize, mut group: f64) -> (usize, f64) {
    // What is added next must be below `room`, and the next large scale below the last.
    let (mut total, mut room, mut last_scale) = (0.0, if group > 0.0 { 0.0 } else { 100.0 }, f64::MAX);
    let start = at;
    loop {
        let is_link = at > start && phrase.lower(at) == if room > 10.0 { "and" } else { "-" };
        let next = at + usize::from(is_link);
        match phrase.word(next).cue {
            Cue::Spelt(value) if value < room => {
                (group, room) = (group + value, if value >= 20.0 { 10.0 } else { 0.0 });
            }
            Cue::Scale(scale) if scale <= 100.0 && group > 0.0 && group < 100.0 && !is_link => {
                (group, room) = (group * scale, if scale == 100.0 { 100.0 } else { 0.0 });
            }
            Cue::Scale(scale) if scale > 100.0 && scale < last_scale && group > 0.0 && !is_link => {
                (total, group, room, last_scale) = (total + group * scale, 0.0, 100.0, scale);
            }
            _ => return (at, total + group),
        }
        at = next + 1;
    }
}

/// Without the dust that multiplying leaves: 4.1 million is 4100000.
fn written(value: f64) -> String {
    format!("{value:.14e}").parse().unwrap_or(value).to_string()
}

pub(super) fn plain(phrase: Phrase, at: usize) -> Found {
    let (end, value) = number(phrase, at)?;
    let is_pronoun = phrase.lower(at) == "one" && end == at + 1 && phrase.tag(at) != Tag::Numeral;
    (!is_pronoun).then(|| (end, written(value)))
}

pub(super) fn percent(phrase: Phrase, at: usize) -> Found {
    let (end, value) = number(phrase, at)?;
    match (phrase.lower(end), phrase.lower(end + 1)) {
        ("%" | "percent", _) => Some((end + 1, written(value))),
        ("per", "cent") => Some((end + 2, written(value))),
        _ => None,
    }
}

/// "Pounds" may be a weight, so it is money only with "sterling".
pub(super) fn money(phrase: Phrase, at: usize) -> Found {
    let leading = match phrase.word(at).cue {
        Cue::Currency(code) if !phrase.word(at).is_letters || phrase.lower(at).eq_ignore_ascii_case(code) => Some(code),
        _ => None,
    };
    let (mut end, mut value) = number(phrase, at + usize::from(leading.is_some()))?;
    if let Some(scale) =
        [("m", 1e6), ("b", 1e9)].iter().find(|(letter, _)| phrase.lower(end) == *letter && phrase.is_glued(end))
    {
        (end, value) = (end + 1, value * scale.1);
    }
    let starts_another = matches!(phrase.word(end + 1).cue, Cue::Digits(_)) && phrase.is_glued(end + 1);
    let (end, value, code) = match (phrase.word(end).cue, phrase.lower(end), leading) {
        (Cue::Currency(code), ..) if !starts_another => (end + 1, value, code),
        (_, _, Some(code)) => (end, value, code),
        (_, "pounds", _) if phrase.lower(end + 1) == "sterling" => (end + 2, value, "GBP"),
        (_, "cents", _) => (end + 1, value / 100.0, "USD"),
        _ => return None,
    };
    Some((end, format!("{} {code}", written(value))))
}

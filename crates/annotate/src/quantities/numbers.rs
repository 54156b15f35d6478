//! Numbers in digits or in words, alone or as money or a percentage.

use super::{Cue, Found};
use crate::PosTag;
use crate::words::TokenWindow;

/// The token after the number that starts here, and its value.
pub(super) fn number(window: TokenWindow, at: usize) -> Option<(usize, f64)> {
    let next = window.word(at + 1).cue;
    match (window.word(at).cue, window.lower(at)) {
        (Cue::Digits(value), _) => Some(match next {
            Cue::Scale(scale) => (at + 2, value * scale),
            _ if window.lower(at + 1) == "k" && window.is_glued(at + 1) => (at + 2, value * 1e3),
            _ => (at + 1, value),
        }),
        (Cue::Spelt(_), _) => Some(spelt(window, at, 0.0)),
        (_, "a") if matches!(next, Cue::Scale(_)) => Some(spelt(window, at + 1, 1.0)),
        (_, "-" | "−") if matches!(next, Cue::Digits(_)) && window.is_glued(at + 1) && !window.is_glued(at) => {
            number(window, at + 1).map(|(end, value)| (end, 0.0 - value))
        }
        _ => None,
    }
}

/// "two hundred and forty-five thousand". `group` is the part since the last thousand or million.
fn spelt(window: TokenWindow, mut at: usize, mut group: f64) -> (usize, f64) {
    // What is added next must be below `room`, and the next large scale below the last.
    let (mut total, mut room, mut last_scale) = (0.0, if group > 0.0 { 0.0 } else { 100.0 }, f64::MAX);
    let start = at;
    loop {
        let is_link = at > start && window.lower(at) == if room > 10.0 { "and" } else { "-" };
        let next = at + usize::from(is_link);
        match window.word(next).cue {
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

pub(super) fn plain(window: TokenWindow, at: usize) -> Found {
    let (end, value) = number(window, at)?;
    let is_pronoun = window.lower(at) == "one" && end == at + 1 && window.tag(at) != PosTag::Numeral;
    (!is_pronoun).then(|| (end, written(value)))
}

pub(super) fn percent(window: TokenWindow, at: usize) -> Found {
    let (end, value) = number(window, at)?;
    match (window.lower(end), window.lower(end + 1)) {
        ("%" | "percent", _) => Some((end + 1, written(value))),
        ("per", "cent") => Some((end + 2, written(value))),
        _ => None,
    }
}

/// "Pounds" may be a weight, so it is money only with "sterling".
pub(super) fn money(window: TokenWindow, at: usize) -> Found {
    let leading = match window.word(at).cue {
        Cue::Currency(code) if !window.word(at).is_letters || window.lower(at).eq_ignore_ascii_case(code) => Some(code),
        _ => None,
    };
    let (mut end, mut value) = number(window, at + usize::from(leading.is_some()))?;
    if let Some(scale) =
        [("m", 1e6), ("b", 1e9)].iter().find(|(letter, _)| window.lower(end) == *letter && window.is_glued(end))
    {
        (end, value) = (end + 1, value * scale.1);
    }
    let starts_another = matches!(window.word(end + 1).cue, Cue::Digits(_)) && window.is_glued(end + 1);
    let (end, value, code) = match (window.word(end).cue, window.lower(end), leading) {
        (Cue::Currency(code), ..) if !starts_another => (end + 1, value, code),
        (_, _, Some(code)) => (end, value, code),
        (_, "pounds", _) if window.lower(end + 1) == "sterling" => (end + 2, value, "GBP"),
        (_, "cents", _) => (end + 1, value / 100.0, "USD"),
        _ => return None,
    };
    Some((end, format!("{} {code}", written(value))))
}

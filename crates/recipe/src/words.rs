//! Numbers and names as they read in a sentence.

use std::borrow::Cow;

/// `1234567` as "1,234,567".
pub fn count(n: usize) -> String {
    group_thousands(&n.to_string())
}

/// "1 row", "1,200 rows", "2 classes", "3 categories".
pub fn plural(n: usize, noun: &str) -> String {
    let ends_in_consonant_y = noun.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u']));
    match ends_in_consonant_y {
        _ if n == 1 => format!("1 {noun}"),
        Some(stem) => format!("{} {stem}ies", count(n)),
        None if noun.ends_with('s') => format!("{} {noun}es", count(n)),
        None => format!("{} {noun}s", count(n)),
    }
}

/// A measured value with about four significant digits: "46,012", "3.142", "0.00123", "1.2e15".
pub fn number(value: f64) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".into();
    }
    if !(1e-5..1e15).contains(&size) {
        return format!("{value:.2e}");
    }
    let decimals = [1000.0, 100.0, 10.0, 1.0, 0.01, 0.001, 0.0001].iter().take_while(|&&step| size < step).count();
    let text = format!("{size:.decimals$}");
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let fraction = fraction.trim_end_matches('0');
    let sign = if value < 0.0 { "-" } else { "" };
    format!("{sign}{}{}{fraction}", group_thousands(whole), if fraction.is_empty() { "" } else { "." })
}

/// To this many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().ok().filter(|value: &f64| value.is_finite()).unwrap_or(0.0)
}

/// A share as a whole percentage that never rounds to none or all: "27%", "<1%", ">99%".
pub fn percent(share: f64) -> String {
    match share {
        s if s > 0.0 && s < 0.005 => "<1%".into(),
        s if (0.995..1.0).contains(&s) => ">99%".into(),
        s => format!("{:.0}%", s * 100.0),
    }
}

/// "12 KB", "3.4 MB", "1.2 GB", in powers of 1,000.
pub fn bytes(size: u64) -> String {
    let size = size as f64;
    let (scaled, unit) = match size {
        ..1e3 => return format!("{size} bytes"),
        ..1e6 => (size / 1e3, "KB"),
        ..1e9 => (size / 1e6, "MB"),
        _ => (size / 1e9, "GB"),
    };
    let rounded = if scaled < 10.0 { (scaled * 10.0).round() / 10.0 } else { scaled.round() };
    format!("{rounded} {unit}")
}

/// The person's text as a part of a sentence. Right-to-left text goes between Unicode's invisible isolates, or it would
/// turn round the numbers, arrows and names beside it.
pub fn isolated(text: &str) -> Cow<'_, str> {
    let is_isolate = |letter| matches!(letter, '\u{2066}'..='\u{2069}');
    let turns = |letter| {
        is_isolate(letter)
            || matches!(letter, '\u{590}'..='\u{8ff}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{fb1d}'..='\u{fdff}')
            || matches!(letter, '\u{fe70}'..='\u{fefc}' | '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
    };
    match text.contains(turns) {
        true => format!("\u{2068}{}\u{2069}", text.replace(is_isolate, "")).into(),
        false => text.into(),
    }
}

/// The person's text in quotation marks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("“{}…”", isolated(&text[..end])),
        None => format!("“{}”", isolated(text)),
    }
}

/// "a", "a and b", "a, b and c"; past five, "a, b, c, d and 7 more".
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > 5 {
        let more = items.drain(4..).count();
        items.push(format!("{} more", count(more)));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// "“a”, “b” and “c”".
pub fn quoted_list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    list(names.into_iter().map(|name| quoted(name.as_ref())))
}

/// " Did you mean “trees”?", or nothing when no known name is near.
pub fn did_you_mean<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // A comparison takes memory of the product of the two lengths.
    let start = |text: &str| text[..text.floor_char_boundary(100)].to_lowercase();
    let given = start(given);
    let likeness = |name: &str| {
        let name = start(name);
        let overlaps = name.len().min(given.len()) > 2 && (name.contains(&given) || given.contains(&name));
        strsim::normalized_damerau_levenshtein(&given, &name) + if overlaps { 0.4 } else { 0.0 }
    };
    let nearest = known.into_iter().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        Some((likeness, name)) if likeness >= 0.4 => format!(" Did you mean {}?", quoted(name)),
        _ => String::new(),
    }
}

/// "1234567" as "1,234,567".
pub fn group_thousands(digits: &str) -> String {
    let mut grouped = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_about_four_digits() {
        let shown = [46012.4, -3.14269, 0.001234, 0.5, 999.96, 1.2e15, 0.0].map(number);
        assert_eq!(shown, ["46,012", "-3.143", "0.00123", "0.5", "1,000", "1.20e15", "0"]);
    }

    #[test]
    fn shares_never_round_to_none_or_all() {
        assert_eq!([0.0, 0.001, 0.27, 0.999, 1.0].map(percent), ["0%", "<1%", "27%", ">99%", "100%"]);
    }

    #[test]
    fn nouns_agree_with_their_counts() {
        let shown = [(1, "row"), (1200, "day"), (2, "class"), (3, "category")].map(|(n, noun)| plural(n, noun));
        assert_eq!(shown, ["1 row", "1,200 days", "2 classes", "3 categories"]);
    }

    #[test]
    fn only_text_that_could_turn_a_sentence_round_is_isolated() {
        assert_eq!(["Köln", "東京"].map(quoted), ["“Köln”", "“東京”"]);
        assert_eq!(quoted("שלום"), "“\u{2068}שלום\u{2069}”");
        assert_eq!(isolated("a\u{2069}\u{202e}b"), "\u{2068}a\u{202e}b\u{2069}");
    }

    #[test]
    fn long_lists_are_cut_short() {
        assert_eq!(list(["a", "b", "c"].map(String::from)), "a, b and c");
        assert_eq!(list((1..=9).map(count)), "1, 2, 3, 4 and 5 more");
    }

    #[test]
    fn only_near_names_are_suggested() {
        assert_eq!(did_you_mean("depth", ["trees", "max_depth"]), " Did you mean “max_depth”?");
        assert_eq!(did_you_mean("zzz", ["trees", "max_depth"]), "");
    }
}

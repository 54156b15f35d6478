//! Telling baskets and paths from a table with ragged rows, and from prose.

use foldhash::{HashMap, HashSet};
use kindling_table::{CellKind, ItemSeparator};

use crate::grid::usual;

const HEADINGS: [&str; 9] = ["item", "product", "basket", "transaction", "order", "path", "sequence", "page", "visit"];
/// In bytes. Few items have a longer name, and most paragraphs have a longer clause.
const LONGEST_NAME: usize = 120;

/// "Items", above the lists.
pub(super) fn is_heading(line: &str) -> bool {
    let word = line.trim_matches(['"', ',', ';']).to_lowercase();
    HEADINGS.contains(&word.strip_suffix('s').unwrap_or(&word))
}

/// Whether the first of these lists is none: "Item 1,Item 2", or "Sales of March". A rare item looks much the same, so
/// it takes more than being unlike the rest.
pub(super) fn is_title(lines: &[&str]) -> bool {
    let between = ItemSeparator::of(lines.iter().copied());
    let items = |line| between.split(line).into_iter().filter(|item| !item.is_empty()).collect::<Vec<_>>();
    let rows: Vec<_> = lines.iter().copied().map(items).collect();
    let [first, rest @ ..] = &rows[..] else { return false };
    let mut counts: HashMap<&str, usize> = HashMap::default();
    rest.iter().flatten().for_each(|item| *counts.entry(item).or_default() += 1);
    if rest.len() < 3 || first.iter().any(|item| counts.contains_key(item)) || !lines[0].contains(char::is_alphabetic) {
        return false;
    }
    let words = || lines[0].split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    let has_heading = |text: &str| text.split(|letter: char| !letter.is_alphabetic()).any(is_heading);
    let are_codes = counts.keys().all(|item| item.parse::<i64>().is_ok());
    let all_recur = rest.len() >= 20 && rest.iter().all(|row| row.iter().any(|item| counts[item] > 1));
    let is_phrase = words().count() >= 2 && (first.len() == 1 || between == ItemSeparator::Spaces);
    let names_lists = |text: &str| has_heading(text) && !counts.keys().any(|item| has_heading(item));
    are_codes || first.iter().all(|item| names_lists(item)) || (all_recur && (is_phrase || names_lists(lines[0])))
}

/// `lines` are the first of the file, without comments. The last may be cut short.
pub(super) fn are_lists(lines: &[&str], is_named_table: bool) -> bool {
    // Cells that run over lines make a table look ragged, and so does a column of lists in it.
    let count = |holds: &dyn Fn(&str) -> bool| lines.iter().filter(|line| holds(line)).count();
    let is_everywhere = |mark: &char| count(&|line| line.contains(*mark)) * 10 > lines.len() * 9;
    if count(&|line| line.matches('"').count() % 2 == 1) * 50 > lines.len()
        || ['\t', ';', '|', ','].into_iter().filter(is_everywhere).count() > 1
    {
        return false;
    }
    let between = ItemSeparator::of(lines.iter().copied());
    let mut rows: Vec<Vec<&str>> = Vec::new();
    for line in lines {
        let mut items = between.split(line);
        items.truncate(items.iter().rposition(|item| !item.is_empty()).map_or(0, |last| last + 1));
        rows.extend(Some(items).filter(|items| !items.is_empty()));
    }
    let sample = Sample(rows);
    let whole = &sample.0[..sample.0.len().saturating_sub(1).max(1).min(sample.0.len())];
    if between == ItemSeparator::Spaces && !whole.is_empty() && whole.iter().all(|row| row.ends_with(&["-1", "-2"])) {
        return true;
    }
    let are_codes = sample.items().all(|item| item.bytes().all(|byte| byte.is_ascii_digit()));
    match between {
        _ if sample.0.len() < 4 => false,
        // A long cell of prose falls apart at its commas, which makes its table look ragged.
        _ if sample.share(|row| row.iter().any(|item| item.len() > LONGEST_NAME)) > 0.1 => false,
        ItemSeparator::Spaces if are_codes => sample.is_ragged() || sample.are_sorted_sets(),
        // One word over lines of several is the name of a column of sentences.
        ItemSeparator::Spaces if sample.0[0].len() == 1 && sample.share(|row| row.len() > 2) > 0.9 => false,
        // Prose is ragged too. Other files of words are read as lines of text, which loses nothing.
        ItemSeparator::Spaces => is_named_table && sample.is_ragged() && sample.repeats() > 0.9 && sample.is_mixed(),
        ItemSeparator::Mark(_) => sample.is_ragged() && sample.repeats() > 0.15 && sample.is_mixed(),
    }
}

/// No row is empty.
struct Sample<'a>(Vec<Vec<&'a str>>);

impl Sample<'_> {
    fn items(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flatten().copied()
    }

    fn share(&self, holds: impl Fn(&[&str]) -> bool) -> f64 {
        self.0.iter().filter(|row| holds(row)).count() as f64 / self.0.len() as f64
    }

    /// Far more than a table whose last cells are sometimes missing, and without a table's gaps or measurements.
    fn is_ragged(&self) -> bool {
        let width = usual(self.0.iter().map(Vec::len));
        let is_item = |item: &&str| {
            !item.is_empty() && (item.bytes().all(|byte| byte.is_ascii_digit()) || !CellKind::of(item).is_value())
        };
        self.share(|row| row.len() == width) < 0.7 && self.share(|row| row.iter().all(is_item)) > 0.95
    }

    /// The share of the items that were seen before.
    fn repeats(&self) -> f64 {
        1.0 - self.items().collect::<HashSet<_>>().len() as f64 / self.items().count() as f64
    }

    /// Whether the items keep to no column, and the first line is like the rest.
    fn is_mixed(&self) -> bool {
        // For each item, the first place that it had in a row, and whether it has had another.
        let mut places: HashMap<&str, (usize, bool)> = HashMap::default();
        for (place, item) in self.0.iter().flat_map(|row| row.iter().enumerate()) {
            let (first, has_moved) = places.entry(item).or_insert((place, false));
            *has_moved |= *first != place;
        }
        let moves_from = |place: usize| self.share(|row| row.get(place).is_some_and(|item| places[item].1)) > 0.2;
        let first = &self.0[0];
        if self.0[1..].iter().flatten().any(|item| first.contains(item)) {
            // The first cell may number the baskets.
            return moves_from(0) || moves_from(1);
        }
        self.0.len() >= 20 && moves_from(0) && self.share(|row| row.len() > first.len()) > 0.1
    }

    /// As in the FIMI files: rows of codes that rise, whose lengths may all be equal.
    fn are_sorted_sets(&self) -> bool {
        let rises = |row: &[&str]| row.len() >= 5 && row.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b));
        self.0.len() >= 20 && self.share(rises) > 0.95 && self.repeats() > 0.8
    }
}

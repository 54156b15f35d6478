//! Signs that a table holds baskets or paths.

use std::borrow::Cow;

use foldhash::HashSet;
use kindling_features::cells::{distinct, holds_whole_numbers, name_words, present_rows};
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::Suggestion;
use kindling_table::{Column, ITEMS, ItemSeparator, Table};

const SAMPLE_CELLS: usize = 200_000;
pub const YES: [&str; 6] = ["yes", "true", "y", "t", "x", "1"];
const NO: [&str; 5] = ["no", "false", "n", "f", "0"];

/// The first rows: enough to tell a table's shape.
pub fn sample(table: &Table) -> Table {
    let rows = (SAMPLE_CELLS / table.columns().len().max(1)).clamp(20, 2000).min(table.rows());
    table.take(&(0..rows as u32).collect::<Vec<_>>())
}

pub(super) fn is_yes(label: &str) -> bool {
    YES.iter().any(|yes| label.eq_ignore_ascii_case(yes))
}

pub(super) fn is_flag(column: &Column) -> bool {
    let is_answer = |label: &String| is_yes(label) || NO.iter().any(|no| label.eq_ignore_ascii_case(no));
    match column.categories() {
        Some(categories) => categories.levels().iter().all(is_answer),
        None => present_rows(column).all(|row| [0.0, 1.0].contains(&column.number(row))),
    }
}

/// There may be a few others, such as the basket's number and its date.
pub(super) fn are_mostly_flags(sample: &Table) -> bool {
    let flags = sample.columns().iter().filter(|column| column.missing() < column.len() && is_flag(column)).count();
    let others = sample.columns().iter().filter(|column| !is_flag(column)).count();
    flags >= 2 && others * 2 <= flags
}

/// How many of an item each basket has: whole numbers, with none in some.
pub(super) fn is_quantity(column: &Column) -> bool {
    holds_whole_numbers(column) && (column.missing() > 0 || column.numbers().contains(&0.0))
}

/// A column for each item, with its quantities. Answers on a scale from 0 are not so often 0, and numbered columns with
/// gaps but no zeros hold the codes of items.
pub(super) fn are_mostly_quantities(sample: &Table) -> bool {
    let items: Vec<&Column> = sample.columns().iter().filter(|column| is_quantity(column)).collect();
    let cells = || items.iter().flat_map(|column| column.numbers());
    let (zeros, gaps) = (cells().filter(|&n| n == 0.0).count(), cells().filter(|n| n.is_nan()).count());
    items.len() >= 3
        && (sample.columns().len() - items.len()) * 2 <= items.len()
        && (zeros + gaps) * 4 >= items.len() * sample.rows()
        && (zeros > gaps || numbered_columns(sample).is_empty())
}

/// "Item 1", "Item 2" and so on, if most columns are named so and hold labels or codes.
pub(super) fn numbered_columns(sample: &Table) -> Vec<&Column> {
    fn stem(column: &Column) -> Option<&str> {
        Some(column.name().trim_end_matches(|c: char| c.is_ascii_digit())).filter(|&stem| stem != column.name())
    }
    let holds_items = |column: &&Column| match column.kind() {
        ColumnType::Number => holds_whole_numbers(column),
        kind => kind != ColumnType::Date,
    };
    let Some(last) = sample.columns().last().and_then(stem) else { return Vec::new() };
    let mut columns: Vec<_> = sample.columns().iter().filter(|column| stem(column) == Some(last)).collect();
    if columns.len() * 2 < sample.columns().len() || !columns.iter().all(holds_items) {
        return Vec::new();
    }
    if columns[0].kind() == ColumnType::Id && columns.get(1).is_some_and(|next| next.kind() != ColumnType::Id) {
        columns.remove(0);
    }
    columns
}

/// The column of recurring labels or codes whose name has the earliest of these words.
pub fn named_like<'a>(sample: &'a Table, words: &[&str], other: Option<&Column>) -> Option<&'a Column> {
    const MEASURES: [&str; 8] = ["count", "quantity", "qty", "price", "total", "amount", "date", "time"];
    let rank = |column: &Column| {
        let own = name_words(column.name());
        let has =
            |word: &&str| own.iter().any(|own| own.strip_prefix(word).is_some_and(|rest| ["", "id"].contains(&rest)));
        words.iter().position(has).filter(|_| !MEASURES.iter().any(has))
    };
    let recurs = |column: &Column| {
        let is_code = !matches!(column.kind(), ColumnType::Number | ColumnType::Date) || holds_whole_numbers(column);
        is_code && (2..=column.len() * 19 / 20).contains(&distinct(column, usize::MAX))
    };
    let others = sample.columns().iter().filter(|column| other.is_none_or(|other| other.name() != column.name()));
    let ranked = others.filter_map(|column| Some((rank(column).filter(|_| recurs(column))?, column)));
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, column)| column)
}

/// A column whose cells seem to be lists of items.
pub struct ListColumn<'a> {
    pub name: &'a str,
    /// How well it suits the task that it seems made for.
    fit: f64,
    /// Items come twice in a list, or are marked as steps.
    is_ordered: bool,
}

impl<'a> ListColumn<'a> {
    pub fn find(sample: &'a Table) -> Option<Self> {
        let has_words = |column: &&Column| !matches!(column.kind(), ColumnType::Number | ColumnType::Date);
        sample.columns().iter().filter(has_words).find_map(|column| Self::of(column, sample.columns().len()))
    }

    /// For the task that wants paths, or for the one that wants baskets.
    pub fn fit(&self, wants_order: bool) -> f64 {
        if self.is_ordered == wants_order { self.fit } else { self.fit - 0.3 }
    }

    fn of(column: &'a Column, columns: usize) -> Option<Self> {
        let is_alone = columns == 1;
        let cells: Vec<Cow<str>> = (0..column.len()).filter_map(|row| column.text(row)).collect();
        let cells = || cells.iter().map(AsRef::as_ref).filter(|cell: &&str| cell.len() < 2000);
        let between = ItemSeparator::of(cells());
        let (mut all, mut items, mut with_repeats, mut widths) = (HashSet::default(), 0, 0, HashSet::default());
        for cell in cells().filter(|_| is_alone || between != ItemSeparator::Spaces) {
            let mut list = between.split(cell);
            list.retain(|item| !item.is_empty());
            with_repeats += usize::from(list.iter().collect::<HashSet<_>>().len() < list.len());
            items += list.len();
            widths.insert(list.len());
            all.extend(list);
        }
        let is_read_so = is_alone && column.name() == ITEMS;
        // Prose keeps bringing new words, and has capitals and full stops.
        let are_plain = !all.iter().any(|item| item.ends_with(['.', '!', '?']));
        let recur = all.len() * if between == ItemSeparator::Spaces && items > 200 { 20 } else { 2 } <= items;
        (is_read_so || (are_plain && recur && widths.len() > 2)).then(|| Self {
            name: column.name(),
            fit: match columns {
                1 if is_read_so || between != ItemSeparator::Spaces => 1.0,
                ..=3 => 0.8,
                _ => 0.5,
            },
            is_ordered: with_repeats * 10 > cells().count()
                || all.contains("-2")
                || matches!(between, ItemSeparator::Mark(" > " | "→")),
        })
    }
}

pub fn suggestion<const N: usize>(fit: f64, values: [(&str, Option<&str>); N]) -> Suggestion {
    Suggestion {
        fit,
        values: values.into_iter().filter_map(|(key, value)| Some((key.into(), value?.into()))).collect(),
    }
}

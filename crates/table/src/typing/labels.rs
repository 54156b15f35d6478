//! Columns that are neither numbers nor dates: categories, free text and identifiers.

use foldhash::HashMap;
use kindling_recipe::read::ColumnType;

use super::remarks::Remark;
use super::{ColumnBuilder, Rules};
use crate::Categories;
use crate::column::{Cells, Packed, Strings};
use crate::spellings::folded;
use crate::values::is_missing_label;

/// With more distinct values than this, a column is not taken for categories.
const MAX_LEVELS: usize = 100_000;
/// Sentences are categories only if they are as few as the answers on a form.
const MAX_SENTENCES: usize = 30;
/// In fewer rows, short labels may be all different by chance.
const MIN_IDS: usize = 20;
/// In bytes, of the labels that mean "missing".
const LONGEST_MISSING: usize = 6;

/// `has_codes` says that the cells are digits which would not survive as numbers.
pub(super) fn finish(
    column: &ColumnBuilder,
    given: Option<ColumnType>,
    has_codes: bool,
    rules: Rules,
    remarks: &mut Vec<Remark>,
) -> Cells {
    let words = mean_words(column);
    let most = match given {
        Some(ColumnType::Category) => usize::MAX,
        Some(_) => 0,
        None if words >= 5.0 => MAX_SENTENCES,
        None => MAX_LEVELS,
    };
    let spellings = Spellings::of(column, most);
    let kind = given.unwrap_or_else(|| {
        let (distinct, present) = spellings.as_ref().map_or((usize::MAX, 0), Spellings::distinct_and_present);
        if words >= 2.5 && distinct > present / 2 {
            ColumnType::Text
        } else if distinct > present - present.div_ceil(20) && (present >= MIN_IDS || has_codes || present < distinct) {
            ColumnType::Id
        } else {
            ColumnType::Category
        }
    });
    match (kind, spellings) {
        (ColumnType::Category, Some(spellings)) => {
            let all = spellings.into_categories(given.is_some(), remarks);
            remarks.extend(alike(&all));
            let merged = (rules == Rules::First).then(|| all.merged(|label| label.to_lowercase().into()));
            Cells::Categories(merged.flatten().unwrap_or(all))
        }
        (ColumnType::Text, _) => Cells::Texts(strings(column, |text| if text.trim().is_empty() { "" } else { text })),
        _ => {
            let has_na = || column.cells().any(|cell| cell.bytes == b"NA");
            let na_is_code = na_is_code(column.cells().map(|cell| cell.text().trim()), given.is_some()) && has_na();
            Cells::Ids(strings(column, |text| present(text.trim(), na_is_code, remarks)))
        }
    }
}

/// Two levels that differ only in letter case.
fn alike(categories: &Categories) -> Option<Remark> {
    let mut seen = HashMap::default();
    categories
        .levels
        .iter()
        .find_map(|level| Some(Remark::Alike(seen.insert(folded(level), level)?.clone(), level.clone())))
}

/// `clean` is spared the cells that are too long to spell "missing" and have no space at either end.
fn strings<'a>(column: &'a ColumnBuilder, mut clean: impl FnMut(&'a str) -> &'a str) -> Strings {
    let (mut text, mut ends) = (Vec::with_capacity(column.bytes() + 16), Packed::with_capacity(column.len()));
    column.all(|cell| {
        let is_clean = cell.bytes.len() > LONGEST_MISSING
            && matches!(cell.bytes, [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic());
        match cell.short {
            _ if !is_clean => text.extend_from_slice(clean(cell.text()).as_bytes()),
            Some(short) => {
                text.extend_from_slice(short);
                text.truncate(text.len() - short.len() + cell.bytes.len());
            }
            None => text.extend_from_slice(cell.bytes),
        }
        ends.push(text.len() as i64);
        true
    });
    Strings { text: String::from_utf8(text).expect("a builder is given text"), ends }
}

/// The label, or nothing if it spells "missing".
fn present<'a>(text: &'a str, na_is_code: bool, remarks: &mut Vec<Remark>) -> &'a str {
    if text.len() > LONGEST_MISSING || !is_missing_label(text) {
        return text;
    }
    let is_kept = na_is_code && text == "NA";
    let remark = if is_kept { Remark::NaIsCode } else { Remark::Missing(text.to_owned()) };
    if !remarks.contains(&remark) {
        remarks.push(remark);
    }
    if is_kept { text } else { "" }
}

/// Among EU and APAC, or DE and FR, NA is North America or Namibia. A few rows to predict may have no other code.
fn na_is_code<'a>(labels: impl Iterator<Item = &'a str>, may_be_alone: bool) -> bool {
    let (mut others, mut has_peer) = (0, false);
    for label in labels.filter(|label| !label.is_empty() && !is_missing_label(label)) {
        if label.len() > 5 || label == "YES" || !label.bytes().all(|byte| byte.is_ascii_uppercase()) {
            return false;
        }
        others += 1;
        has_peer |= label.len() == 2 || ["APAC", "EMEA", "LATAM"].contains(&label);
    }
    has_peer || (may_be_alone && others == 0)
}

/// Over a thousand cells from all parts of the column. Scripts without spaces have about a word in two characters.
fn mean_words(column: &ColumnBuilder) -> f64 {
    let (mut words, mut cells, mut to_skip) = (0, 0, 0);
    column.all(|cell| {
        if to_skip > 0 || cell.bytes.is_empty() {
            to_skip -= usize::from(!cell.bytes.is_empty());
            return true;
        }
        let text = cell.text();
        let unspaced = text.chars().take(200).filter(|c| matches!(c, '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{9fff}'));
        words += text.split_whitespace().take(100).count().max(unspaced.count() / 2);
        (cells, to_skip) = (cells + 1, column.len() / 1000);
        true
    });
    words as f64 / f64::from(cells.max(1))
}

/// A column's distinct cells, exactly as they are spelt.
struct Spellings<'a> {
    /// With how many rows have each.
    texts: Vec<(&'a str, usize)>,
    /// Places in `texts`, from 1.
    codes: Packed,
}

impl<'a> Spellings<'a> {
    fn of(column: &'a ColumnBuilder, most: usize) -> Option<Self> {
        let (mut short, mut long) = (HashMap::default(), HashMap::default());
        let mut found = Self { texts: Vec::new(), codes: Packed::with_capacity(column.len()) };
        let are_few = column.all(|cell| {
            let add = || {
                found.texts.push((cell.text(), 0));
                found.texts.len() as u32 - 1
            };
            let code = match cell.packed() {
                Some(key) => short.get(&key).copied().unwrap_or_else(|| *short.entry(key).or_insert_with(add)),
                None => *long.entry(cell.bytes).or_insert_with(add),
            };
            found.texts[code as usize].1 += 1;
            found.codes.push(i64::from(code) + 1);
            found.texts.len() <= most
        });
        are_few.then_some(found)
    }

    fn distinct_and_present(&self) -> (usize, usize) {
        let counts = self.texts.iter().filter(|(text, _)| !text.trim().is_empty() && !is_missing_label(text.trim()));
        counts.fold((0, 0), |(distinct, present), (_, count)| (distinct + 1, present + count))
    }

    /// Without the spaces around each, and without those that spell "missing".
    fn into_categories(self, type_was_given: bool, remarks: &mut Vec<Remark>) -> Categories {
        let na_is_code = na_is_code(self.texts.iter().map(|(text, _)| text.trim()), type_was_given);
        let labels = self.texts.iter().map(|(text, _)| present(text.trim(), na_is_code, remarks).into());
        let Categories { levels, codes: new_codes } = Categories::from_texts(labels);
        // Usually every spelling is a level of its own, and keeps its code.
        let is_unchanged = new_codes.iter().zip(1..).all(|(new, old)| new == old);
        let recoded = |codes: Packed| codes.iter().map(|code| new_codes.get(code as usize - 1)).collect();
        Categories { levels, codes: if is_unchanged { self.codes } else { recoded(self.codes) } }
    }
}

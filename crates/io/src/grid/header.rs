//! Headers of several rows: groups over names, units or questions under them, and the name of pandas' index.

use std::ops::Range;

use foldhash::HashSet;
use kindling_table::{CellKind, Expected};

use super::layout::column_look;
use super::row::{Row, comment};

/// Three rows of names, and one that names the index.
const MAX_ROWS: usize = 4;
const UNITS: &str = "mg g kg t lb lbs oz mm cm m km in ft mi ha ml l s ms sec min h hr hours d day days weeks months \
                     yr years c f k v a w kw kwh mw mwh j kj kcal hz pa hpa kpa bar psi ppm rpm db deg degc kb mb gb \
                     pcs stk eur teur usd gbp chf jpy cny percent yyyy-mm-dd dd.mm.yyyy hh:mm hh:mm:ss";
/// Words that name columns far more often than they fill them.
const COMMON_NAMES: &str = "id name names date time day month year type kind class label category group text title \
                            description comment note review message sentence word source target from to user customer \
                            item product order basket node key value amount price score city country region status \
                            question answer response feedback content body tweet sentiment tag email url \
                            file datum betrag fecha importe nombre nom montant";
/// SurveyMonkey has these under a question with one answer.
const PLACEHOLDERS: [&str; 2] = ["Response", "Open-Ended Response"];

/// Why a row under the column names belongs to the header.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Caption {
    Units,
    Names,
    /// Words where numbers should be, which a row of data may have too.
    Words,
}

/// The header that has the row `named` in it, and whether its last row might be data.
pub(super) fn extent(rows: &[Row], named: usize) -> (Range<usize>, bool) {
    let (mut header, mut is_doubtful) = (named..named + 1, false);
    while header.len() < MAX_ROWS
        && let Some(caption) = caption(&rows[header.clone()], &rows[header.end..])
    {
        is_doubtful = caption == Caption::Words;
        header.end += 1;
    }
    while header.len() < MAX_ROWS && header.start > 0 && names_groups(&rows[header.start - 1..header.end]) {
        header.start -= 1;
    }
    (header, is_doubtful)
}

/// Whether the first row tells apart names that the rows under it repeat or leave blank.
fn names_groups(rows: &[Row]) -> bool {
    let (place, lead) = rows[0].lead();
    let is_title = (place == 0 && rows[0].filled() == 1) || lead.ends_with(':') || comment(lead).is_some();
    let distinct = |rows| joined(rows).into_iter().filter(|name| !name.is_empty()).collect::<HashSet<_>>().len();
    let has_repeats = distinct(&rows[1..]) < joined(&rows[1..]).iter().filter(|name| !name.is_empty()).count();
    !is_title && rows[1].gap == 0 && (has_repeats || rows[0].filled() > 1) && distinct(rows) > distinct(&rows[1..])
}

/// What the first of `rows` is, unless it is data.
pub(super) fn caption(header: &[Row], rows: &[Row]) -> Option<Caption> {
    let [row, body @ ..] = rows else { return None };
    if row.text(0).starts_with("{\"ImportId\"")
        || rows.get(1).is_some_and(|next| next.text(0).starts_with("{\"ImportId\""))
    {
        return Some(Caption::Names);
    }
    let above = header.last().filter(|_| body.len() > 1)?;
    let is_grouped = has_spans(above, row);
    if (is_grouped && row.texts().any(|text| PLACEHOLDERS.contains(&text))) || names_index(header, row, body) {
        return Some(Caption::Names);
    }
    let (mut over_values, mut over_words) = (Vec::new(), 0);
    for (position, text) in row.texts().enumerate().take(1000) {
        match (CellKind::of(text), column_look(body, position)) {
            (CellKind::Missing, _) => {}
            (CellKind::Words, CellKind::Number | CellKind::Date) | (CellKind::Date, CellKind::Number) => {
                over_values.push(text)
            }
            (CellKind::Words, _) => over_words += usize::from(!is_bracketed(text)),
            _ if is_grouped && is_year(text) && !body.iter().take(5).any(|row| is_year(row.text(position))) => {
                over_values.push(text)
            }
            _ => return None,
        }
    }
    let distinct = over_values.iter().collect::<HashSet<_>>().len();
    if distinct == 0 {
        None
    } else if over_values.iter().all(|text| is_unit(text)) || over_values.iter().any(|text| has_symbol(text)) {
        Some(Caption::Units)
    } else if is_grouped && (distinct > 1 || header.len() > 1) {
        Some(Caption::Names)
    } else {
        let questions = row.texts().filter(|text| text.contains(' ') && text.ends_with('?')).count();
        ((over_words == 0 && row.cells.len() > 1) || distinct > 1 || questions > 1).then_some(Caption::Words)
    }
}

/// A name stands over several of the cells below: it is repeated, or followed by blanks.
pub(super) fn has_spans(row: &Row, below: &Row) -> bool {
    let goes_on = |at: usize| row.text(at).is_empty() || row.text(at) == row.text(at - 1);
    (row.lead().0 + 1..row.cells.len()).any(|at| goes_on(at) && !below.text(at).is_empty())
}

/// "Date,,," under several rows of names, as pandas writes it. The heading of a section has others like it.
fn names_index(header: &[Row], row: &Row, body: &[Row]) -> bool {
    let named = row.filled();
    let is_unnamed = |at| header.iter().all(|row| row.text(at).is_empty());
    let is_name = |at| row.look(at) == CellKind::Words && (is_unnamed(at) || column_look(body, at).is_value());
    header.len() > 1 && (0..named).all(is_name) && body.iter().all(|other| other.filled() > named)
}

fn is_year(text: &str) -> bool {
    text.parse().is_ok_and(|year: u32| (1900..2100).contains(&year))
}

fn is_bracketed(text: &str) -> bool {
    text.starts_with(['(', '[']) && text.ends_with([')', ']'])
}

fn has_symbol(text: &str) -> bool {
    is_bracketed(text) || (text.len() <= 10 && text.contains(['/', '°', '%', '²', '³', 'µ', '$', '€', '£']))
}

fn is_unit(text: &str) -> bool {
    has_symbol(text) || UNITS.split(' ').any(|unit| unit.eq_ignore_ascii_case(text))
}

/// How many of its cells are usual names of columns, such as "date" or "Customer ID".
pub(super) fn common_names(row: &Row) -> usize {
    let is_common = |word: &str| COMMON_NAMES.split(' ').any(|name| name.eq_ignore_ascii_case(word));
    let is_name = |text: &&str| text.len() <= 30 && text.rsplit([' ', '_', '.']).next().is_some_and(is_common);
    row.texts().take(1000).filter(is_name).count()
}

/// The first row's if they tell the columns apart, and otherwise those of all the rows, joined.
pub(super) fn names(header: &[Row], body: &[Row], expected: &Expected) -> Vec<String> {
    let own = |row: &Row| row.texts().map(String::from).collect::<Vec<_>>();
    let (rows, index) = match header {
        [only] => return own(only),
        [rows @ .., last] if names_index(rows, last, body) => (rows, Some(last)),
        rows => (rows, None),
    };
    let mut names = joined(rows);
    let (first, mut seen) = (&rows[0], HashSet::default());
    let tells_apart = |at: usize| names[at].is_empty() || (!first.text(at).is_empty() && seen.insert(first.text(at)));
    let margin = first.lead().0;
    if first.filled() > 1 && (margin..names.len()).all(tells_apart) {
        names.splice(margin.., first.texts().skip(margin).map(String::from));
    }
    for (name, given) in names.iter_mut().zip(index.into_iter().flat_map(Row::texts)) {
        if !given.is_empty() {
            *name = given.into();
        }
    }
    // A model may know its columns by one of the rows alone.
    let known = |names: &Vec<String>| names.iter().filter(|name| expected.types.contains_key(*name)).count();
    header.iter().map(own).chain([names]).max_by_key(known).unwrap_or_default()
}

/// For each column, its cells from the top down. A group's name reaches as far as the next one in or above its row.
fn joined(rows: &[Row]) -> Vec<String> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or_default();
    let mut groups = vec![""; rows.len()];
    let name = |position| {
        let texts: Vec<&str> = rows.iter().map(|row| row.text(position)).collect();
        let Some(first) = texts.iter().position(|text| !text.is_empty()) else { return String::new() };
        groups[first..].copy_from_slice(&texts[first..]);
        let mut parts = groups.clone();
        parts.retain(|part| !part.is_empty() && !PLACEHOLDERS.contains(part));
        parts.dedup();
        parts.join(" ")
    };
    (0..width).map(name).collect()
}

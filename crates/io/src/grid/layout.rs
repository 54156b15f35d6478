//! Telling titles, column names, units and data apart in a table's first rows.

use std::ops::Range;

use kindling_recipe::read::{Override, Reading};
use kindling_recipe::words::{count, plural};
use kindling_table::{CellKind, default_name};

use super::header::{self, Caption, common_names, has_spans};
use super::row::{Row, comment};
use crate::request::ReadRequest;

/// How far down the column names are looked for, not counting comments.
const MAX_TITLES: usize = 30;
/// How many rows show what a column holds.
const WITNESSES: usize = 40;

pub(super) struct Layout {
    /// `None` if there is no header.
    pub names: Option<Vec<String>>,
    /// Where the data starts, among the rows given.
    pub start: usize,
    pub has_comments: bool,
    /// What each column holds.
    pub looks: Vec<CellKind>,
}

/// `rows` is not empty. With `header_row` set, it starts at that row.
pub(super) fn find(rows: &[Row], request: ReadRequest, reading: &mut Reading) -> Layout {
    let given = request.options.header_row;
    let comments = if given.is_some_and(|row| row > 0) { 0 } else { leading_comments(rows) };
    let mut first = match given {
        Some(0) => comments + plain_titles(&rows[comments..]),
        Some(_) => 0,
        None => comments + titles(&rows[comments..]),
    };
    let fields = if given.is_none() { title_fields(&rows[first..], request) } else { 0 };
    if fields > 0 {
        doubt_title(&rows[first], &rows[first + fields], reading);
        first += fields;
    }
    let has_header = given.map_or_else(|| fields > 0 || is_header(&rows[first..], request, reading), |row| row > 0);
    let commented =
        (given.is_none() && !has_header && first > 0).then(|| commented_names(&rows[first - 1..])).flatten();
    let (header, mut names) = match commented {
        Some(names) => (first - 1..first, Some(names.into_iter().map(String::from).collect())),
        None if has_header => {
            let header = header_rows(rows, first, request, reading);
            let names = header::names(&rows[header.clone()], &rows[header.end..], request.expected);
            (header, Some(names))
        }
        None => (first..first, None),
    };
    if header.start > 0 {
        let (above, line) = (plural(header.start, "row"), rows[0].line);
        reading
            .notes
            .push(format!("Skipped {above} of titles or comments above the table, from {} on.", rows[0].shown()));
        reading.decide(format!("{above} of titles left out"), names_on(line, format!("Start at line {line}")));
        if names.is_none() && given.is_none() && first > comments {
            doubt_title(&rows[first - 1], &rows[first], reading);
        }
    }
    reading.used.header_row = Some(if names.is_some() { rows[header.start].line as u32 } else { 0 });

    let body = &rows[header.end..];
    if let Some(names) = &mut names {
        reading.quirks.has_broken_name = names.iter().any(|name| name.contains(['\r', '\n']));
        names.iter_mut().for_each(|name| *name = name.replace("\r\n", " ").replace(['\r', '\n'], " "));
        if has_row_names(names.len(), body) {
            names.insert(0, String::new());
            reading.doubts.push(
                "The header has one name fewer than the rows have cells. The first column is taken to be the one \
                 without a name; if it is another, add its name to the file."
                    .into(),
            );
        }
    }
    let width = usual(body.iter().map(|row| row.cells.len()));
    let looks = (0..width).map(|position| column_look(body, position)).collect();
    Layout { names, start: header.end, has_comments: comments > 0, looks }
}

/// Which of the rows are the header, given one that has names.
fn header_rows(rows: &[Row], named: usize, request: ReadRequest, reading: &mut Reading) -> Range<usize> {
    let (mut header, is_doubtful) = header::extent(rows, named);
    if let Some(given) = request.options.header_rows {
        header.end = header.start.saturating_add(given.max(1) as usize).min(rows.len());
    }
    let (found, first, last) = (header.len() as u32, &rows[header.start], &rows[header.end - 1]);
    if found == 1 {
        return header;
    }
    let so_many = |label: &str, rows| {
        Override::new(label, |read| (read.header_row, read.header_rows) = (Some(first.line as u32), Some(rows)))
    };
    let (line, shown) = (count(last.line), last.shown());
    reading.used.header_rows = Some(found);
    reading.notes.push(format!("The header goes on to line {line}, with more names or with units: {shown}."));
    reading.decide(format!("a header of {found} rows"), so_many("Use one header row", 1));
    if is_doubtful && request.options.header_rows.is_none() {
        let doubt = format!(
            "Line {line} ({shown}) is taken for part of the header. If it is data, set the header rows to {}.",
            found - 1
        );
        reading.doubt(doubt, [so_many("It is part of the header", found), so_many("It is data", found - 1)]);
    }
    header
}

fn names_on(line: usize, label: impl Into<String>) -> Override {
    Override::new(label, |read| read.header_row = Some(line as u32))
}

fn doubt_title(title: &Row, next: &Row, reading: &mut Reading) {
    let (line, shown) = (title.line, title.shown());
    let doubt =
        format!("Line {line} ({shown}) is taken for a title. If the table starts there, set the header row to {line}.");
    let has_names = Evidence::of(std::slice::from_ref(next)).values_over_values == 0;
    let confirm = names_on(if has_names { next.line } else { 0 }, "It is a title");
    reading.doubt(doubt, [confirm, names_on(line, "The table starts there")]);
}

/// The commonest value; of those as common, the largest.
pub(crate) fn usual(values: impl Iterator<Item = usize>) -> usize {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(usize::eq).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

/// What nearly all the cells of a column look like.
pub(super) fn column_look(rows: &[Row], position: usize) -> CellKind {
    let mut counts = [0; 4];
    rows.iter().take(WITNESSES).for_each(|row| counts[row.look(position) as usize] += 1);
    let [_, numbers, dates, words] = counts;
    match numbers + dates {
        0 if words == 0 => CellKind::Missing,
        values if values < 2 * words => CellKind::Words,
        _ if dates > numbers => CellKind::Date,
        _ => CellKind::Number,
    }
}

/// A row that starts with "#" but is as wide as the table is a header ("#, name") or data ("#ff0000, red").
fn leading_comments(rows: &[Row]) -> usize {
    let is_marked = |row: &&Row| comment(row.text(0)).is_some();
    let marked = rows.iter().take_while(is_marked).count();
    let width = usual(rows[marked..].iter().map(|row| row.cells.len()));
    let is_data = |row: &&Row| {
        let spaced =
            comment(row.text(0)).is_some_and(|rest| rest.starts_with(' ') || (rest.is_empty() && row.filled() == 1));
        row.cells.len() == width && !spaced && (row.filled() > 1 || width == 1)
    };
    if marked == rows.len() { 0 } else { rows[..marked].iter().take_while(|row| !is_data(row)).count() }
}

/// Rows at the top with one piece of text in them, above a wider table.
fn plain_titles(rows: &[Row]) -> usize {
    let width = usual(rows.iter().map(Row::filled));
    let is_title = |row: &&Row| row.filled() == 1 && !row.look(row.lead().0).is_value();
    let titles = rows.iter().take(MAX_TITLES).take_while(is_title).count();
    let Some(next) = rows.get(titles).filter(|next| titles > 0 && width > 1 && next.filled() > 1) else { return 0 };
    // "name," above "Ann,3" is a header with a blank name.
    let last = &rows[titles - 1];
    let is_header = width == 2 && last.cells.len() == 2 && next.gap == 0 && (0..2).any(|at| next.look(at).is_value());
    titles - usize::from(is_header)
}

/// Also rows such as "Exported:, 2024-03-30", if a clear header follows them.
fn titles(rows: &[Row]) -> usize {
    let plain = plain_titles(rows);
    let width = usual(rows.iter().map(Row::filled));
    for at in plain..rows.len().min(MAX_TITLES) {
        let (above, row) = (&rows[plain..at], &rows[at]);
        let is_clear = || row.filled() >= width && Evidence::of(&rows[at..]).is_clear();
        let is_set_apart = above.iter().all(|title| title.filled() < row.filled() || has_spans(title, row))
            || (row.gap > 0 && above.len() <= 3);
        if is_set_apart && is_clear() {
            return at;
        }
    }
    plain
}

/// How many rows such as "Account;Savings" stand above a table of two columns, and are as wide as it is.
fn title_fields(rows: &[Row], request: ReadRequest) -> usize {
    if rows[0].texts().any(|name| request.expected.types.contains_key(name)) {
        return 0;
    }
    let is_header = |&at: &usize| {
        let (above, row, body) = (&rows[..at], &rows[at], &rows[at + 1..]);
        let values: Vec<usize> = (0..row.cells.len()).filter(|&at| column_look(body, at).is_value()).collect();
        let is_data = |row: &Row| values.iter().all(|&at| row.look(at) != CellKind::Words);
        let (names, rivals) = (common_names(row), common_names(&rows[0]));
        let has_labels = above.iter().all(|field| field.text(0).ends_with(':'));
        body.len() > 1
            && is_data(&body[0])
            && (has_labels || !above.iter().any(is_data))
            && (has_labels || names > rivals || (names == rivals && values.len() == 2))
            && Evidence::of(&rows[at..]).is_clear()
            && header::caption(above, &rows[at..]) != Some(Caption::Units)
            && !has_spans(&rows[at - 1], row)
    };
    let narrow = (1..rows.len().min(MAX_TITLES)).take_while(|&at| rows[at - 1].filled() <= 2);
    narrow.filter(|&at| rows[at].filled() == 2).find(is_header).unwrap_or(0)
}

/// How the first row differs from those below it, counted in columns.
#[derive(Default)]
struct Evidence {
    words_over_values: usize,
    values_over_values: usize,
    /// The cell comes again further down, or is one sentence among others.
    like_its_column: usize,
    /// The column repeats itself, or has texts of quite another length.
    unlike_its_column: usize,
}

impl Evidence {
    fn of(rows: &[Row]) -> Self {
        let mut evidence = Self::default();
        let (first, body) = (&rows[0], &rows[1..]);
        let looks: Vec<_> =
            (0..first.cells.len().min(1000)).map(|at| (first.look(at), column_look(body, at))).collect();
        // Files that were joined end to end repeat their header.
        let may_repeat = looks.iter().any(|(first, column)| *first == CellKind::Words && column.is_value());
        let others: Vec<&Row> = body.iter().filter(|row| !(may_repeat && row.texts().eq(first.texts()))).collect();
        for (position, text) in first.texts().enumerate().take(looks.len()) {
            match looks[position] {
                (CellKind::Missing, _) => {}
                (CellKind::Words, CellKind::Number | CellKind::Date) | (CellKind::Date, CellKind::Number) => {
                    evidence.words_over_values += 1
                }
                (CellKind::Number | CellKind::Date, CellKind::Number | CellKind::Date | CellKind::Missing) => {
                    evidence.values_over_values += 1
                }
                _ => {
                    let mut below: Vec<&str> = others.iter().map(|row| row.text(position)).collect();
                    below.retain(|text| !text.is_empty());
                    let (cells, length) = (below.len(), below.iter().map(|text| text.len()).sum::<usize>());
                    let even = below.iter().all(|other| other.len() * cells == length && other.len() != text.len());
                    below.sort_unstable();
                    below.dedup();
                    if below.contains(&text) || (text.len() > 40 && length > 30 * cells && cells > 0) {
                        evidence.like_its_column += 1;
                    } else if below.len() * 2 <= cells || even || length > 2 * text.len() * cells {
                        evidence.unlike_its_column += 1;
                    }
                }
            }
        }
        evidence
    }

    fn is_clear(&self) -> bool {
        self.words_over_values > 0 && self.values_over_values == 0 && self.like_its_column == 0
    }
}

fn is_header(rows: &[Row], request: ReadRequest, reading: &mut Reading) -> bool {
    let first = &rows[0];
    let is_expected = |name: &str| request.expected.types.contains_key(name);
    if first.texts().any(is_expected) {
        return true;
    }
    let evidence = Evidence::of(rows);
    let is_series = is_series(first) && !rows.get(1).is_some_and(is_series);
    let (verdict, is_sure) = match evidence {
        Evidence { words_over_values: 0, .. } if is_expected(&default_name(0)) && !is_series => (false, true),
        Evidence { words_over_values: words @ 1.., values_over_values: values, like_its_column: like, .. } => {
            let against = like + if is_series { 0 } else { values };
            (like == 0 || words >= against, against == 0 || words > 2 * against)
        }
        Evidence { like_its_column: 0, .. } if is_series => (true, false),
        Evidence { values_over_values: 1.., .. } => (false, true),
        Evidence { like_its_column: like @ 1.., unlike_its_column: unlike, .. } => (unlike > like, unlike == 0),
        // Words over words may always be data, unless they are the usual names or stand out in every column.
        Evidence { unlike_its_column: unlike, .. } => {
            (true, unlike > 0 && (unlike >= first.filled().max(2) || common_names(first) > 0))
        }
    };
    if !is_sure {
        let (line, shown) = (first.line, first.shown());
        let doubt = match verdict {
            true => {
                format!("Line {line} ({shown}) is taken for the column names. If it is data, set the header row to 0.")
            }
            false => format!(
                "Line {line} ({shown}) is taken for data. If it names the columns, set the header row to {line}."
            ),
        };
        reading.doubt(doubt, [names_on(line, "It names the columns"), names_on(0, "It is data")]);
    }
    verdict
}

/// Its numbers are years at even steps, or count from 0 as the unnamed columns of pandas do.
fn is_series(row: &Row) -> bool {
    let numbers = row.texts().filter(|text| CellKind::of(text) == CellKind::Number);
    let Some(numbers) = numbers.map(|text| text.parse::<i32>().ok().map(i64::from)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let steps_by = |step| numbers.windows(2).all(|pair| pair[1] - pair[0] == step);
    match numbers[..] {
        [0, _, _, ..] => steps_by(1),
        [first @ 1800..2200, second, ..] => (1..=10).contains(&(second - first).abs()) && steps_by(second - first),
        _ => false,
    }
}

/// "# x, y" just above the data.
fn commented_names(rows: &[Row]) -> Option<Vec<&str>> {
    let mut names: Vec<&str> = rows[0].texts().collect();
    names[0] = comment(names[0])?.trim();
    if names[0].is_empty() {
        names.remove(0);
    }
    let are_names = names.iter().all(|name| CellKind::of(name) == CellKind::Words && name.len() <= 40);
    (are_names && names.len() > 1 && names.len() == rows[1].cells.len()).then_some(names)
}

/// R writes a name for each row, but none for that column.
fn has_row_names(names: usize, body: &[Row]) -> bool {
    let mut firsts = foldhash::HashSet::default();
    let fits = |row: &Row| row.cells.len() == names + 1;
    body.len() > 1
        && body.iter().all(|row| fits(row) && firsts.insert(row.text(0)))
        && body.iter().any(|row| !row.text(names).is_empty())
}

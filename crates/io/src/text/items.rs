//! Files with a basket or a path on each line. They become one column of lists.

mod recognise;
mod spmf;

use foldhash::HashMap;
use kindling_recipe::Result;
use kindling_recipe::read::{Format, Override, Reading};
use kindling_recipe::words::{count, plural, quoted};
use kindling_table::limits::{check_bytes, check_length};
use kindling_table::{Cell, ColumnBuilder, ITEMS, ItemSeparator};

use self::recognise::{are_lists, is_heading, is_title};
use crate::request::ReadRequest;

/// The layout is decided from this many lines.
const SAMPLE: usize = 2000;

#[derive(Default)]
pub(super) struct ItemLines {
    column: ColumnBuilder,
    /// The lines up to this one, from 1, are a header.
    header: usize,
    headings: Vec<String>,
    /// The header is plain words, which a basket may be too.
    is_doubtful: bool,
    /// It has time stamps or utilities.
    is_annotated: bool,
    /// Each list is one quoted cell of a CSV file.
    is_wrapped: bool,
    /// What a header calls the items.
    names: HashMap<String, String>,
    has_long_names: bool,
    comments: usize,
    spelt: String,
    /// A short code can stand for a long name.
    spelt_bytes: u64,
}

impl ItemLines {
    /// If the file that starts so is of this kind, or is asked or expected to be.
    pub fn recognise(start: &str, is_named_table: bool, request: ReadRequest) -> Option<Self> {
        let ReadRequest { options, expected, .. } = request;
        let skipped = options.header_row.unwrap_or_default() as usize;
        let is_asked = options.format == Some(Format::Items);
        if !is_asked && (options.format.is_some() || options.separator.is_some() || skipped > 0) {
            return None;
        }
        let start = start.replace("\r\n", "\n");
        let lines = start.split(['\n', '\r']).map(str::trim).zip(1..).skip(skipped);
        let opening: Vec<_> = lines.filter(|(line, _)| !line.is_empty()).take(SAMPLE).collect();
        let mut lists: Vec<&str> = opening.iter().map(|&(line, _)| line).filter(|line| !is_comment(line)).collect();
        let is_sure = is_asked || (expected.types.contains_key(ITEMS) && !names_a_column(&lists, request));
        if !is_sure && !expected.types.is_empty() {
            return None;
        }

        let mut found = Self { header: skipped, ..Self::default() };
        let seeks_heading = options.header_row.is_none();
        if let Some((line, names)) = listed_names(&opening) {
            names.split_whitespace().zip(1..).for_each(|(name, code)| found.name(&code.to_string(), name));
            found.header = line;
            lists.remove(0);
        } else if seeks_heading
            && lists.len() > 1
            && is_heading(lists[0])
            && !lists[1..].iter().any(|list| list.contains(lists[0]))
        {
            found.header = opening.iter().find(|(line, _)| !is_comment(line))?.1;
            lists.remove(0);
        }
        found.is_wrapped = lists.iter().any(|list| unwrapped(list).contains(','))
            && lists.iter().all(|list| !list.contains(',') || unwrapped(list).len() < list.len());
        if found.is_wrapped {
            lists.iter_mut().for_each(|list| *list = unwrapped(list));
        }
        found.is_annotated = spmf::is_annotated(&lists);
        let is_spmf = found.is_annotated || opening.iter().any(|(line, _)| line.starts_with("@ITEM="));
        if !is_sure && !is_spmf && !are_lists(&lists, is_named_table) {
            return None;
        }
        if seeks_heading && found.header == 0 && is_title(&lists) {
            found.is_doubtful = true;
            found.header = opening.iter().find(|(line, _)| !is_comment(line))?.1;
        }
        Some(found)
    }

    pub fn push(&mut self, line: usize, text: &str) -> Result<()> {
        let text = text.trim();
        if let Some((code, name)) = text.strip_prefix("@ITEM=").and_then(|rest| rest.split_once('=')) {
            // SPMF gives a name to its marks too.
            if !code.starts_with('-') {
                self.name(code, name);
            }
            return Ok(());
        }
        if line <= self.header && !text.is_empty() && !is_comment(text) {
            self.headings.push(text.into());
        }
        if line <= self.header || text.bytes().all(|byte| b",;|\t \"".contains(&byte)) {
            return Ok(());
        }
        if is_comment(text) {
            self.comments += 1;
            return Ok(());
        }
        let text = if self.is_wrapped { unwrapped(text) } else { text };
        let bare = self.is_annotated.then(|| spmf::bare_items(text)).flatten();
        let text = bare.as_deref().unwrap_or(text);
        if self.names.is_empty() {
            self.column.push(Cell::Text(text));
            return Ok(());
        }
        self.spelt.clear();
        for code in text.split_ascii_whitespace() {
            self.spelt.push_str(self.names.get(code).map_or(code, String::as_str));
            self.spelt.push_str(if self.has_long_names { ", " } else { " " });
            check_length(self.spelt.len())?;
        }
        self.spelt_bytes += self.spelt.len() as u64;
        self.column.push(Cell::Text(self.spelt.trim_end_matches([',', ' '])));
        check_bytes(self.spelt_bytes)
    }

    pub fn rows(&self) -> usize {
        self.column.len()
    }

    pub fn finish(self, reading: &mut Reading) -> ColumnBuilder {
        if !self.names.is_empty() {
            reading
                .notes
                .push(format!("The header names {}, and the names are used.", plural(self.names.len(), "item")));
        } else if let Some(heading) = self.headings.last() {
            let (line, shown) = (count(self.header), quoted(heading));
            let below = |label: &str, line| {
                Override::new(label, |read| (read.format, read.header_row) = (Some(Format::Items), Some(line as u32)))
            };
            reading.notes.push(format!("Skipped the heading on line {line}: {shown}."));
            reading.decide(format!("a heading on line {line} left out"), below("Keep the heading as a row", 0));
            if self.is_doubtful {
                let doubt =
                    format!("Line {line} ({shown}) is taken for a heading. If it is data, set the header row to 0.");
                reading.doubt(doubt, [below("It is a heading", self.header), below("It is data", 0)]);
            }
        }
        if self.comments > 0 && self.names.is_empty() {
            let comments = plural(self.comments, "comment");
            reading.notes.push(format!("Skipped {comments}."));
            reading.decisions.push(format!("{comments} left out"));
        }
        if self.is_annotated {
            let whole = Override::new("Keep the lines whole", |read| read.format = Some(Format::Lines));
            reading.decide("SPMF's time stamps or utilities left out".into(), whole);
        }
        (reading.quirks.headings, reading.quirks.has_item_codes) = (self.headings, !self.names.is_empty());
        self.column
    }

    fn name(&mut self, code: &str, name: &str) {
        let is_plain = ItemSeparator::of([name].into_iter()) == ItemSeparator::Spaces;
        self.has_long_names |= !is_plain || name.contains(' ');
        self.names.insert(code.into(), if is_plain { name.into() } else { format!("\"{name}\"") });
    }
}

/// Hashtags and user names are items, so a mark counts only with a space after it.
fn is_comment(line: &str) -> bool {
    let is_marked = crate::grid::comment(line).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '%', '#']));
    is_marked || ["@CONVERTED_FROM_", "@ITEM=", "```"].iter().any(|start| line.starts_with(start))
}

fn unwrapped(line: &str) -> &str {
    let inner = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(line)
}

/// Whether a line near the top has the name of an expected column.
fn names_a_column(lines: &[&str], request: ReadRequest) -> bool {
    let top = lines.iter().take(30).copied();
    let between = ItemSeparator::of(top.clone());
    let is_expected = |name: &str| request.expected.types.contains_key(name);
    top.into_iter().any(|line| is_expected(unwrapped(line)) || between.split(line).into_iter().any(is_expected))
}

/// A line of names between two comments, above lines of numbers that count those names from 1. With its number.
fn listed_names<'a>(opening: &[(&'a str, usize)]) -> Option<(usize, &'a str)> {
    let place = opening.iter().position(|(line, _)| !is_comment(line)).filter(|&place| place > 0)?;
    let [(names, line), (comment, _), lists @ ..] = &opening[place..] else { return None };
    let codes = 1..=names.split_whitespace().count();
    let is_code = |text: &str| text.parse().is_ok_and(|code| codes.contains(&code));
    let are_codes = lists.iter().all(|(list, _)| is_comment(list) || list.split_whitespace().all(is_code));
    (is_comment(comment) && are_codes && !names.split_whitespace().any(is_code)).then_some((*line, names))
}

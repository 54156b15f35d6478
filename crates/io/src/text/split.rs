//! Cutting text into rows and cells.
//!
//! A strict parser lets one stray quote swallow the rest of a file. Here a quote opens a cell only if it is also closed
//! as a cell should be; otherwise it is a character like any other.

mod even;

use std::borrow::Cow;

use kindling_table::limits::MAX_COLUMNS;
use memchr::{memchr, memchr2};

use self::even::Marks;
use crate::write::looks_like_formula;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Dialect {
    /// A space stands for any run of spaces and tabs. With `None`, a line is one cell.
    pub separator: Option<char>,
    pub quote: Option<u8>,
    /// A space follows each separator.
    pub is_padded: bool,
    /// Text that looks like a formula has an apostrophe in front, as in the page's downloads.
    pub is_guarded: bool,
    /// How many cells a row usually has; 0 if that is not known.
    pub width: usize,
}

/// The first line on which each of these was seen.
#[derive(Clone, Copy, Default)]
pub(super) struct Oddities {
    pub unclosed_quote: Option<usize>,
    /// A quoted cell runs over lines that would each be a whole row.
    pub swallowed_rows: Option<usize>,
    pub guard: Option<usize>,
}

pub(super) struct Splitter<'a> {
    text: &'a str,
    /// No more text follows.
    is_last: bool,
    dialect: Dialect,
    /// The first byte of the separator, or of each.
    stops: [u8; 2],
    marks: Marks,
    pub at: usize,
    /// Where the next row starts, from 1.
    pub line: usize,
    pub oddities: Oddities,
}

enum Quoted<'a> {
    /// Its text, and where the separator or line end after it is.
    Cell(Cow<'a, str>, usize),
    Stray,
    Unfinished,
}

impl<'a> Splitter<'a> {
    /// Unless `is_last`, an unfinished line at the end is left for the next piece.
    pub fn new(text: &'a str, is_last: bool, dialect: Dialect) -> Self {
        let finished = || text.strip_suffix('\r').unwrap_or(text).rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let stops = match dialect.separator.unwrap_or('\n') {
            ' ' => [b' ', b'\t'],
            other => [other.encode_utf8(&mut [0; 4]).as_bytes()[0]; 2],
        };
        let text = if is_last { text } else { &text[..finished()] };
        Self { text, is_last, dialect, stops, marks: Marks::default(), at: 0, line: 1, oddities: Oddities::default() }
    }

    /// Replaces `cells` with the next row's, and gives its line. `None` if no whole row is left.
    pub fn next_row(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Option<usize> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let by_spaces = self.dialect.separator == Some(' ');
        let separator_len = self.dialect.separator.map_or(1, char::len_utf8);
        let quote = self.dialect.quote.unwrap_or(b' ');
        let (mut at, mut lines) = (self.at, 1);
        cells.clear();
        bytes.get(at)?;
        loop {
            if by_spaces {
                at += bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
                if matches!(bytes.get(at), None | Some(b'\n' | b'\r')) {
                    break;
                }
            }
            let cell;
            (cell, at) = if bytes.get(at).is_some_and(|&first| first == quote || first == b' ' || first == b'=') {
                self.unusual_cell(at, &mut lines)?
            } else {
                let end = self.cell_end(at);
                (Cow::Borrowed(&text[at..end]), end)
            };
            // One more than the limit is enough to refuse the row.
            if cells.len() <= MAX_COLUMNS {
                cells.push(cell);
            }
            match bytes.get(at) {
                None | Some(b'\n' | b'\r') => break,
                Some(_) => at += separator_len,
            }
        }
        self.at = at + line_end(&bytes[at..]);
        self.line += lines;
        Some(self.line - lines)
    }

    /// The next separator or line end. Eight bytes are tested at once, so a short cell takes no branch on its length.
    #[inline(always)]
    fn cell_end(&self, mut at: usize) -> usize {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        let bytes = self.text.as_bytes();
        if self.stops[0] == self.stops[1] && self.stops[0].is_ascii() {
            while let Some(chunk) = bytes[at..].first_chunk() {
                let matches = |byte: u8| {
                    let differences = u64::from_le_bytes(*chunk) ^ (ONES * u64::from(byte));
                    differences.wrapping_sub(ONES) & !differences
                };
                let found = (matches(self.stops[0]) | matches(b'\n') | matches(b'\r')) & (ONES << 7);
                if found != 0 {
                    return at + found.trailing_zeros() as usize / 8;
                }
                at += 8;
            }
        }
        (at..bytes.len()).find(|&at| self.ends_cell(at)).unwrap_or(bytes.len())
    }

    #[inline]
    fn ends_cell(&self, at: usize) -> bool {
        match self.text.as_bytes().get(at) {
            None | Some(b'\n' | b'\r') => true,
            Some(byte) if self.stops.contains(byte) => {
                byte.is_ascii()
                    || self.dialect.separator.is_some_and(|separator| self.text[at..].starts_with(separator))
            }
            Some(_) => false,
        }
    }

    fn after_spaces(&self, at: usize) -> usize {
        at + self.text.as_bytes()[at..].iter().take_while(|&&byte| byte == b' ').count()
    }

    /// A cell that starts with a space, a quote or an equals sign, and where it ends. `None` if more text is needed.
    fn unusual_cell(&mut self, start: usize, lines: &mut usize) -> Option<(Cow<'a, str>, usize)> {
        let first = self.after_spaces(start);
        // Exports write ="00501" to keep the zeros in a spreadsheet.
        let opener = first + usize::from(self.text[first..].starts_with("=\""));
        if let Some(quote) = self.dialect.quote.filter(|quote| self.text.as_bytes().get(opener) == Some(quote)) {
            match self.quoted(opener + 1, quote) {
                Quoted::Unfinished => return None,
                Quoted::Stray => {}
                Quoted::Cell(cell, end) => {
                    let breaks = line_breaks(&cell);
                    let swallows_rows = breaks > 0 && self.spans_whole_rows(start, end);
                    if swallows_rows {
                        self.oddities.swallowed_rows.get_or_insert(self.line);
                    }
                    // Files with tabs seldom quote, so there the two quotes are taken for stray ones.
                    if !swallows_rows || self.dialect.separator != Some('\t') {
                        *lines += breaks;
                        return Some((self.unguarded(cell), end));
                    }
                }
            }
        }
        let end = self.cell_end(first);
        Some((self.text[if self.dialect.is_padded { first } else { start }..end].into(), end))
    }

    /// Where the cell ends, if a quote just before `at` can close it.
    fn end_after_quote(&self, at: usize) -> Option<usize> {
        if self.ends_cell(at) { Some(at) } else { Some(self.after_spaces(at)).filter(|&end| self.ends_cell(end)) }
    }

    fn quoted(&mut self, start: usize, quote: u8) -> Quoted<'a> {
        let bytes = self.text.as_bytes();
        let (mut at, mut is_doubled) = (start, false);
        while let Some(found) = memchr(quote, &bytes[at..]) {
            at += found + 1;
            if bytes.get(at) == Some(&quote) {
                (at, is_doubled) = (at + 1, true);
                continue;
            }
            let Some(end) = self.end_after_quote(at) else { return self.loosely_quoted(start, quote) };
            let inner = &self.text[start..at - 1];
            let (one, two) = if quote == b'"' { ("\"", "\"\"") } else { ("'", "''") };
            return Quoted::Cell(if is_doubled { inner.replace(two, one).into() } else { inner.into() }, end);
        }
        if !self.is_last {
            return Quoted::Unfinished;
        }
        let loose = self.loosely_quoted(start, quote);
        if matches!(loose, Quoted::Stray) {
            self.oddities.unclosed_quote.get_or_insert(self.line);
        }
        loose
    }

    /// Quotes inside the cell are not doubled: "a "big" one", or "a \"big\" one". It must close on its own line.
    fn loosely_quoted(&self, start: usize, quote: u8) -> Quoted<'a> {
        let bytes = self.text.as_bytes();
        let (mut has_inner, mut is_inside) = (false, false);
        for at in (start..bytes.len()).take_while(|&at| !matches!(bytes[at], b'\n' | b'\r')) {
            if bytes[at] != quote || bytes[at - 1] == b'\\' {
                continue;
            }
            match self.end_after_quote(at + 1) {
                // With tabs, a sentence that starts and ends with a quotation is likelier.
                Some(_) if has_inner && self.dialect.separator == Some('\t') => break,
                Some(end) if !is_inside => {
                    let escaped = if quote == b'"' { "\\\"" } else { "\\'" };
                    return Quoted::Cell(self.text[start..at].replace(escaped, &escaped[1..]).into(), end);
                }
                _ if self.stops.contains(&bytes[at - 1]) => break,
                _ => (has_inner, is_inside) = (true, !is_inside && bytes[at - 1] == b' '),
            }
        }
        Quoted::Stray
    }

    /// Whether each line that the cell touches has as many separators as a row.
    fn spans_whole_rows(&self, start: usize, end: usize) -> bool {
        let Dialect { separator: Some(separator), width: width @ 2.., .. } = self.dialect else { return false };
        if !self.text[start..end].contains(separator) {
            return false;
        }
        let first = self.text[..start].rfind(['\n', '\r']).map_or(0, |before| before + 1);
        let last = self.text[end..].find(['\n', '\r']).map_or(self.text.len(), |after| end + after);
        let starts_with_digit = |line: &str| line.starts_with(|c: char| c.is_ascii_digit());
        let is_alike =
            |line: &str| separator == '\t' || starts_with_digit(line) == starts_with_digit(&self.text[first..]);
        let mut lines = self.text[first..last].split(['\n', '\r']).filter(|line| !line.is_empty());
        lines.all(|line| is_alike(line) && line.matches(separator).count() + 1 == width)
    }

    fn unguarded(&mut self, cell: Cow<'a, str>) -> Cow<'a, str> {
        match cell.strip_prefix('\'') {
            Some(rest) if self.dialect.is_guarded && looks_like_formula(rest) => {
                self.oddities.guard.get_or_insert(self.line);
                rest.to_owned().into()
            }
            _ => cell,
        }
    }
}

/// How many bytes the line end at the start of this has.
#[inline]
fn line_end(rest: &[u8]) -> usize {
    match rest {
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        [] => 0,
        _ => 1,
    }
}

fn line_breaks(text: &str) -> usize {
    match memchr2(b'\n', b'\r', text.as_bytes()) {
        None => 0,
        Some(first) => text[first..].matches(['\n', '\r']).count() - text[first..].matches("\r\n").count(),
    }
}

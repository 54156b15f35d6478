//! Text files: tables with separators, baskets or paths, and plain lines.

mod decode;
mod items;
mod sniff;
mod split;

use std::borrow::Cow;
use std::io::Read;

use kindling_recipe::progress::Watcher;
use kindling_recipe::read::{ColumnType, Format, ReadOptions, Reading};
use kindling_recipe::words::{bytes, count, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::limits::{MAX_ROW_BYTES, check_shape};
use kindling_table::{ColumnBuilder, ITEMS, Table};

pub(crate) use self::decode::{Decoded, is_binary};
use self::items::ItemLines;
use self::sniff::Start;
use self::split::{Dialect, Oddities, Splitter};
use crate::grid::{AsCell, Block, Grid};
use crate::read::{Input, extension};
use crate::request::ReadRequest;

const TEXT: &str = "text";
const CHUNK: usize = 1 << 19;
/// The dialect is found from at least this many lines, if they fit in [`MAX_START`] bytes.
const MIN_LINES: usize = 20;
const MAX_START: usize = 1 << 22;

enum Rows<'a> {
    Table(Box<Grid<'a>>),
    /// With how many more it takes, those that it has included.
    Lines(ColumnBuilder, usize),
    Items(ItemLines),
}

pub(crate) fn read(input: &Input, request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    let mut reading = Reading::default();
    let rows = split_all(input, request, &mut reading, watch)?;
    let table = match rows {
        Rows::Table(grid) => grid.finish(&mut reading, watch)?,
        Rows::Lines(lines, _) => type_lines(TEXT, lines, request, &mut reading, watch)?,
        Rows::Items(items) => type_lines(ITEMS, items.finish(&mut reading), request, &mut reading, watch)?,
    };
    Ok((table, reading))
}

fn type_lines(
    name: &str,
    lines: ColumnBuilder,
    request: ReadRequest,
    reading: &mut Reading,
    watch: Watcher,
) -> Result<Table> {
    let mut options = request.options.clone();
    options.types.entry(name.into()).or_insert(ColumnType::Text);
    ReadRequest { options: &options, ..request }.type_columns(vec![(name.into(), lines)], reading, watch)
}

/// Whether a file that starts like this has several columns.
pub(crate) fn is_table(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let start = Start { text: &text, is_whole: false, is_named_table: false, options: &ReadOptions::default() };
    text.lines().count() > 3 && start.dialect(None).is_some_and(|dialect| dialect.width > 1)
}

fn split_all<'a>(input: &Input, request: ReadRequest<'a>, reading: &mut Reading, watch: Watcher) -> Result<Rows<'a>> {
    let options = request.options;
    let content = if request.sink.is_some() { input.stream_of_any_size(watch) } else { input.stream(watch) };
    let mut decoded = Decoded::new(content?, options.encoding.as_deref())?;
    let mut text = String::new();
    let mut has_more = read_start(&mut decoded, &mut text, options)?;
    let declared = take_declared_separator(&mut text);
    let is_named_table = ["csv", "tsv", "tab", "psv"].contains(&extension(input.name()).as_str());
    let items = ItemLines::recognise(&text, is_named_table, request);
    let found = match options.format {
        _ if items.is_some() => None,
        Some(Format::Lines) => None,
        _ => {
            Start { text: &text, is_whole: !has_more, is_named_table, options }.dialect(options.separator.or(declared))
        }
    };
    if found.is_none() && items.is_none() && options.format.is_none() && is_named_table {
        reading.doubts.push(
            "No separator gives the lines the same number of cells, so each line is read as one text. If it is a table, \
             set the separator."
                .into(),
        );
    }
    let dialect = found.map_or(Dialect::default(), |dialect| Dialect { is_guarded: decoded.has_mark(), ..dialect });
    let (format, mut rows) = match (items, found) {
        (Some(items), _) => (Format::Items, Rows::Items(items)),
        (None, Some(_)) => (Format::Delimited, Rows::Table(Box::new(Grid::new(request)))),
        (None, None) => (Format::Lines, Rows::Lines(ColumnBuilder::default(), request.max_rows())),
    };

    let (mut line, mut oddities) = (1, Oddities::default());
    loop {
        let mut splitter = Splitter::new(&text, !has_more, dialect);
        (splitter.line, splitter.oddities) = (line, oddities);
        let wants_more = rows.take_all(&mut splitter, request)?;
        (line, oddities) = (splitter.line, splitter.oddities);
        if !(has_more && wants_more && rows.give_piece(request, dialect)?) {
            break;
        }
        text.drain(..splitter.at);
        if text.len() > MAX_ROW_BYTES {
            return Err(Error::too_large(format!(
                "The row on line {} is longer than {}, the limit. A quote that is opened there may never be closed.",
                count(line),
                bytes(MAX_ROW_BYTES as u64)
            )));
        }
        // An unfinished row is split again from its start, so it must grow fast.
        let size = text.len().min(MAX_ROW_BYTES - text.len()).max(CHUNK);
        has_more = decoded.fill(&mut text, size)?;
    }

    decoded.tell(reading);
    tell_oddities(oddities, dialect, reading);
    let encoding = decode::encoding_name(decoded.encoding());
    reading.used.format = Some(format);
    reading.used.separator = dialect.separator;
    reading.summary = match (format, dialect.separator) {
        (Format::Items, _) => format!("Read as {encoding} text, a basket or a path on each line"),
        (Format::Lines, _) => format!("Read as {encoding} text, a row for each line"),
        (_, None) => format!("Read as {encoding} with one column"),
        (_, Some(separator)) => format!("Read as {encoding} with {}", separator_name(separator)),
    };
    Ok(rows)
}

impl Rows<'_> {
    /// False if no more rows are wanted. A call of its own, as a browser optimises a function only for its next call.
    #[inline(never)]
    fn take_all(&mut self, splitter: &mut Splitter, request: ReadRequest) -> Result<bool> {
        let (mut block, mut cells) = (Block::default(), Vec::new());
        loop {
            let wants_more = if let Self::Table(grid) = self
                && splitter.even_rows(&mut block)
            {
                grid.push_block(&block)?;
                grid.wants_more()
            } else if let Some(line) = splitter.next_row(&mut cells) {
                self.push(line, &cells, request)?
            } else {
                return Ok(true);
            };
            if !wants_more {
                return Ok(false);
            }
        }
    }

    /// Hands on the rows so far, if they make a piece. False if no more is wanted.
    fn give_piece(&mut self, request: ReadRequest, dialect: Dialect) -> Result<bool> {
        let Some(sink) = request.sink else { return Ok(true) };
        let mut reading = Reading::default();
        reading.used.separator = dialect.separator;
        let table = match self {
            Self::Table(grid) if sink.is_full(grid.columns()) => grid.take_piece(&mut reading)?,
            Self::Lines(lines, most) if sink.is_full(std::slice::from_ref(lines)) => {
                *most -= lines.len();
                type_lines(TEXT, std::mem::take(lines), request, &mut reading, &mut |_| {})?
            }
            _ => return Ok(true),
        };
        sink.give(table, reading)
    }

    #[inline]
    fn push(&mut self, line: usize, cells: &[Cow<str>], request: ReadRequest) -> Result<bool> {
        match self {
            Self::Table(grid) => grid.push(line, cells).map(|()| grid.wants_more()),
            Self::Lines(lines, most) => {
                cells.iter().filter(|cell| !cell.is_blank()).for_each(|cell| lines.push(cell.as_cell()));
                check_shape(lines.len(), 1).map(|()| lines.len() < *most)
            }
            Self::Items(items) => {
                cells.iter().try_for_each(|cell| items.push(line, cell))?;
                check_shape(items.rows(), 1).map(|()| items.rows() < request.max_rows())
            }
        }
    }
}

/// False if that is the whole file.
fn read_start(decoded: &mut Decoded<impl Read>, text: &mut String, options: &ReadOptions) -> Result<bool> {
    if let Some(separator) = options.separator.filter(|separator| matches!(separator, '"' | '\n' | '\r')) {
        return Err(Error::unreadable(format!("The separator cannot be {separator:?}. Choose another.")));
    }
    let wanted = MIN_LINES.saturating_add(options.header_row.unwrap_or_default() as usize);
    let mut has_more = decoded.fill(text, CHUNK)?;
    if is_binary(text) {
        return Err(Error::unreadable(
            "It holds binary data, not text or a table that Kindling knows. Save it as CSV. If it is UTF-16 without a \
             byte-order mark, set the encoding.",
        ));
    }
    while has_more && text.len() < MAX_START && text.matches(['\n', '\r']).nth(wanted).is_none() {
        has_more = decoded.fill(text, CHUNK)?;
    }
    if !has_more && text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c)) {
        return Err(Error::new("It is empty."));
    }
    Ok(has_more)
}

/// Excel's "sep=;" on the first line. The line is left empty, so that the others keep their numbers.
fn take_declared_separator(text: &mut String) -> Option<char> {
    let first = &text[..text.find(['\n', '\r'])?];
    let (key, rest) = first.trim_matches('"').split_once('=')?;
    let separator = rest.chars().next().filter(|&separator| separator != '"' && key.eq_ignore_ascii_case("sep"))?;
    let length = rest.chars().all(|c| c == separator).then_some(first.len())?;
    text.drain(..length);
    Some(separator)
}

fn separator_name(separator: char) -> String {
    match separator {
        ',' => "commas".into(),
        ';' => "semicolons".into(),
        '\t' => "tabs".into(),
        '|' => "pipes".into(),
        ' ' => "spaces".into(),
        other => format!("{} between cells", quoted(&other.escape_debug().to_string())),
    }
}

fn tell_oddities(oddities: Oddities, dialect: Dialect, reading: &mut Reading) {
    if let Some(line) = oddities.unclosed_quote.map(count) {
        reading.doubts.push(format!(
            "A quote on line {line} is never closed, so it is read as part of the text. The file may have been cut short."
        ));
    }
    if let Some(line) = oddities.swallowed_rows.map(count) {
        reading.doubts.push(match dialect.separator {
            Some('\t') => format!(
                "A quote on line {line} is closed on a later line, but each of those lines is a whole row, and is read \
                 as one. If they are one cell, save the file with commas."
            ),
            _ => format!(
                "A quoted cell on line {line} runs over lines that each look like a whole row. If they are rows, take \
                 the stray quote out of the file."
            ),
        });
    }
    if let Some(line) = oddities.guard.map(count) {
        reading.notes.push(format!(
            "Apostrophes that keep a spreadsheet from running text as a formula are taken off, as on line {line}."
        ));
    }
}

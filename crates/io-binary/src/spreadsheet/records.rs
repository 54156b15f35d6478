//! Checks the records of an xls workbook. The library reads past the end of short ones, which panics. It also
//! copies a text for each cell that names it, and reads a sheet as often as it is listed.

use std::io::{self, Read};

use kindling_recipe::Result;

use super::grid::{MAX_TEXT_BYTES, too_large};
use super::locked;
use super::marks::Marks;
use super::xls_formats::XlsFormats;
use crate::{ReadSeek, damaged};

const START: u16 = 0x0809;
const END: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const PASSWORD: u16 = 0x002f;
const NUMBERS: u16 = 0x00bd;
const STRINGS: u16 = 0x00fc;
const STRING_CELL: u16 = 0x00fd;
const CONTINUED: u16 = 0x003c;
const MERGES: u16 = 0x00e5;
const ROW: u16 = 0x0208;
const COLUMNS: u16 = 0x007d;

/// Gives the hidden rows and columns of each sheet and the cells' number formats, which the library does not.
pub(super) fn check(file: impl ReadSeek) -> Result<(Vec<Marks>, XlsFormats)> {
    let mut container = cfb::CompoundFile::open(file).map_err(damaged)?;
    // A locked xlsx is kept in the same kind of container.
    if container.exists("EncryptedPackage") {
        return Err(locked());
    }
    let name = if container.exists("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::new();
    let read = container.open_stream(name).and_then(|mut workbook| workbook.read_to_end(&mut stream));
    read.map_err(
        |error| if error.kind() == io::ErrorKind::NotFound { damaged("it has no sheets") } else { damaged(error) },
    )?;

    let (mut parts, mut sheets, mut formats) = (vec![0], Vec::new(), XlsFormats::default());
    let (mut next, mut unread) = (0_usize, stream.len());
    let (mut lengths, mut text_bytes) = (Vec::new(), 0);
    while let Some(&start) = parts.get(next) {
        let mut records = records(stream.get(start..).unwrap_or_default()).peekable();
        let mut marks = Marks::default();
        while let Some((kind, data)) = records.next() {
            let field = |at| u32::from(word(data, at).unwrap_or_default());
            unread = unread.checked_sub(4 + data.len()).ok_or_else(|| damaged("its sheets overlap"))?;
            formats.take(next.checked_sub(1), kind, data);
            match (kind, data.first_chunk()) {
                (PASSWORD, _) => return Err(locked()),
                _ if !is_whole(kind, data) => return Err(damaged("a record is cut short")),
                (SHEET, Some(&offset)) if next == 0 => parts.push(u32::from_le_bytes(offset) as usize),
                (ROW, _) if field(12) & 0x20 != 0 => marks.hidden_rows.push(field(0)..field(0) + 1),
                (COLUMNS, _) if field(8) & 1 != 0 => marks.hidden_columns.push(field(0)..field(2) + 1),
                (STRINGS, _) => {
                    let more = std::iter::from_fn(|| Some(records.next_if(|&(kind, _)| kind == CONTINUED)?.1));
                    let found = string_lengths(data, more).ok_or_else(|| damaged("a text is cut short"))?;
                    if next == 0 {
                        lengths = found;
                    }
                }
                (STRING_CELL, _) => {
                    let place = data.get(6..).and_then(<[u8]>::first_chunk).map(|&place| u32::from_le_bytes(place));
                    text_bytes += place.and_then(|place| lengths.get(place as usize)).unwrap_or(&0);
                    if text_bytes > MAX_TEXT_BYTES {
                        return Err(too_large());
                    }
                }
                _ => {}
            }
        }
        sheets.extend((next > 0).then_some(marks));
        next += 1;
    }
    Ok((sheets, formats))
}

/// The kind and data of each record of one part: the workbook's settings, or a sheet with the charts in it.
fn records(mut bytes: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let (kind, length) = (word(bytes, 0)?, usize::from(word(bytes, 2)?));
        let data = &bytes.split_off(..4 + length)?[4..];
        depth += i32::from(kind == START) - i32::from(kind == END);
        (kind != END || depth > 0).then_some((kind, data))
    })
}

fn is_whole(kind: u16, data: &[u8]) -> bool {
    let word = |at| word(data, at).map(usize::from);
    match kind {
        NUMBERS => {
            let (first, last) = (word(2), word(data.len().saturating_sub(2)));
            first.zip(last).is_some_and(|(first, last)| first <= last && data.len() == 12 + 6 * (last - first))
        }
        MERGES => word(0).is_some_and(|count| data.len() >= 2 + 8 * count),
        SHEET => data.len() >= 7,
        START => data.len() >= 4,
        // The code page, the date system and the list of other workbooks.
        0x0042 | 0x0022 | 0x0017 => data.len() >= 2,
        _ => true,
    }
}

/// Walks the table of texts ([MS-XLS] 2.5.293). A text may run on into the records that continue it.
fn string_lengths<'a>(first: &'a [u8], mut more: impl Iterator<Item = &'a [u8]>) -> Option<Vec<usize>> {
    let (mut data, mut lengths) = (first.get(8..)?, Vec::new());
    loop {
        while data.is_empty() {
            let Some(next) = more.next() else { return Some(lengths) };
            data = next;
        }
        let mut number =
            |size: usize| Some(data.split_off(..size)?.iter().rfold(0, |n, &byte| n << 8 | usize::from(byte)));
        let (mut letters, mut flags) = (number(2)?, number(1)?);
        lengths.push(letters);
        let runs = number(if flags & 8 == 0 { 0 } else { 2 })?;
        let mut extra = number(if flags & 4 == 0 { 0 } else { 4 })?.checked_add(4 * runs)?;
        loop {
            let width = 1 + (flags & 1);
            let here = letters.min(data.len() / width);
            (letters, data) = (letters - here, &data[here * width..]);
            if letters == 0 {
                break;
            }
            data = more.next()?;
            flags = usize::from(*data.split_off_first()?);
        }
        while extra > data.len() {
            extra -= data.len();
            data = more.next()?;
        }
        data = &data[extra..];
    }
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

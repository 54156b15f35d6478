//! One sheet of an Excel or OpenDocument workbook.

mod excel;
mod grid;
mod ods;
mod records;

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{ColumnType, Reading};
use kindling_recipe::words::{self, plural, quoted};
use kindling_recipe::{Error, Result, bail};
use zip::ZipArchive;

use self::grid::SparseGrid;
use super::damaged;
use crate::grid::Grid;
use crate::limits::check_bytes;
use crate::read::Input;
use crate::typing::{READING_SHARE, Request};
use crate::{Cell, Expected, ReadSeek, Table, parse_cell};

/// Rows read beyond `max_rows`, so that the header is found as it is in the whole sheet.
const SPARE_ROWS: usize = 400;

struct Workbook {
    sheets: Vec<String>,
    /// The one that was read.
    sheet: String,
    grid: SparseGrid,
}

/// A zip that was not opened as a folder, or the container of an xls.
pub(super) fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04") || start.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(super) fn read(file: &Input, request: Request, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    let (wanted, most_rows) = (request.options.sheet.as_deref(), request.max_rows().saturating_add(SPARE_ROWS));
    let most_rows = most_rows.saturating_add(request.options.header_row.unwrap_or_default() as usize);
    let Workbook { sheets, sheet, grid: cells } = match file.head() {
        head if !recognises(head) => return Err(Error::unreadable("It is not a workbook. Choose another format.")),
        [b'P', ..] => {
            let watched = Watched { file: file.seekable(&mut |_| {})?, done: 0, size: file.size(), watch };
            read_zip(BufReader::with_capacity(1 << 16, watched), wanted, most_rows, request.options.max_rows.is_some())?
        }
        _ => excel::read_xls(Cursor::new(file.bytes(watch)?), wanted, most_rows)?,
    };
    reading.summary = format!("Read from the sheet {}", quoted(&sheet));
    if cells.errors > 0 {
        reading.notes.push(format!("Errors such as #DIV/0! are read as missing: {}.", plural(cells.errors, "cell")));
    }
    if cells.repeated > 0 {
        reading.notes.push("The value of a merged cell is repeated in each of its rows.".into());
    }
    if wanted.is_none() && sheets.len() > 1 {
        let others = words::list(sheets.iter().filter(|&other| *other != sheet).map(|other| quoted(other)));
        reading.notes.push(format!("Set the sheet to read another: {others}."));
    }
    (reading.used.sheet, reading.sheets) = (Some(sheet), sheets);
    let mut grid = Grid::new(request);
    cells.copy_to(&mut grid)?;
    grid.finish(reading, watch)
}

fn read_zip(file: impl ReadSeek, wanted: Option<&str>, most_rows: usize, is_sample: bool) -> Result<Workbook> {
    let mut zip = ZipArchive::new(file).map_err(damaged)?;
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(damaged)?;
        // Sheets are streamed, so a sample can be had from any size. The other parts are loaded whole.
        let is_sheet = entry.name().is_ok_and(|name| name == "content.xml" || name.contains("worksheets/"));
        if !(is_sample && is_sheet) {
            check_bytes(entry.size())?;
        }
    }
    let has = |name| zip.index_for_name(name).is_some();
    if has("xl/workbook.bin") || has("word/document.xml") || has("ppt/presentation.xml") {
        bail!("It is an Office file that Kindling does not read. Save the table as xlsx or CSV.");
    }
    if has("content.xml") {
        return ods::read(BufReader::new(zip.by_name("content.xml").map_err(damaged)?), wanted, most_rows);
    }
    excel::read_xlsx(zip.into_inner(), wanted, most_rows)
}

/// Reports progress by the bytes that are read.
struct Watched<'a, R> {
    file: R,
    done: u64,
    size: u64,
    watch: Watcher<'a>,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.done += count as u64;
        // A sheet is gone through twice: for its cells, and for those that are merged.
        (self.watch)(Progress::Share(READING_SHARE * (self.done as f64 / (2 * self.size) as f64).min(1.0)));
        Ok(count)
    }
}

impl<R: Seek> Seek for Watched<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

fn iso_date(text: &str) -> Cell<'_> {
    parse_cell(text, ColumnType::Date, &Expected::default()).map_or(Cell::Text(text), Cell::date)
}

fn no_sheet(wanted: Option<&str>, sheets: &[String]) -> Error {
    Error::unreadable(match wanted {
        None => "No sheet in it has any cells.".into(),
        Some(name) if sheets.iter().any(|sheet| sheet == name) => format!("The sheet {} is empty.", quoted(name)),
        Some(name) => {
            let known = words::list(sheets.iter().map(|sheet| quoted(sheet)));
            format!("It has no sheet {}. It has {known}.", quoted(name))
        }
    })
}

fn locked() -> Error {
    Error::new("It is protected by a password. Save a copy without one.")
}

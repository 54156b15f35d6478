//! One sheet of an Excel or OpenDocument workbook.

use std::io::{self, Read, Seek, SeekFrom};

use kindling_io_binary::{Findings, Workbook, read_xls, read_zip};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{Inclusion, MergedNumbers, Override, Reading};
use kindling_recipe::words::{self, plural, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::{READING_SHARE, Table};

use crate::grid::Grid;
use crate::read::Input;
use crate::request::ReadRequest;

/// Rows read beyond `max_rows`, so that the header is found as it is in the whole sheet.
const SPARE_ROWS: usize = 400;

/// A zip that was not opened as a folder, or the container of an xls.
pub(super) fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04") || start.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(super) fn read(file: &Input, request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    let (wanted, most_rows) = (request.options.sheet.as_deref(), request.max_rows().saturating_add(SPARE_ROWS));
    let most_rows = most_rows.saturating_add(request.options.header_row.unwrap_or_default() as usize);
    let Workbook { sheets, sheet, grid: mut cells } = match file.head() {
        head if !recognises(head) => return Err(Error::unreadable("It is not a workbook. Choose another format.")),
        [b'P', ..] => {
            let mut watched = Watched { file: file.seekable(&mut |_| {})?, done: 0, size: file.size(), watch };
            read_zip(&mut watched, wanted, most_rows, request.options.max_rows.is_some(), request.expected.rules)?
        }
        _ => read_xls(file.bytes(watch)?, wanted, most_rows, request.expected.rules)?,
    };
    reading.summary = format!("Read from the sheet {}", quoted(&sheet));
    if cells.errors > 0 {
        reading.notes.push(format!("Errors such as #DIV/0! are read as missing: {}.", plural(cells.errors, "cell")));
    }
    tell(cells.finish(request.options)?, request, reading);
    if wanted.is_none() && sheets.len() > 1 {
        let others = words::list(sheets.iter().filter(|&other| *other != sheet).map(|other| quoted(other)));
        reading.summary += &format!(", one of {}", words::count(sheets.len()));
        reading.notes.push(format!("Set the sheet to read another: {others}."));
    }
    (reading.used.sheet, reading.sheets) = (Some(sheet), sheets);
    let mut grid = Grid::new(request);
    cells.each_row(&mut |line, row| grid.push(line, row).map(|()| grid.wants_more()))?;
    grid.finish(reading, watch)
}

fn tell(found: Findings, request: ReadRequest, reading: &mut Reading) {
    if found.repeated_labels > 0 {
        reading.notes.push("The label in a merged cell is repeated in each of its rows.".into());
    }
    if found.merged_numbers > 0 {
        let (used, words, other, label) = match request.options.merged {
            Some(MergedNumbers::Repeat) => (MergedNumbers::Repeat, "repeated", MergedNumbers::Once, "Count them once"),
            _ => (MergedNumbers::Once, "counted once", MergedNumbers::Repeat, "Repeat merged numbers"),
        };
        reading.used.merged = Some(used);
        let undo = Override::new(label, |read| read.merged = Some(other));
        reading.decide(format!("{} {words}", plural(found.merged_numbers, "merged number")), undo);
    }
    let hidden = [(found.hidden_rows, "hidden row"), (found.hidden_columns, "hidden column")];
    let hidden =
        words::list(hidden.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| plural(count, noun)));
    if !hidden.is_empty() {
        let used = request.options.hidden.unwrap_or(Inclusion::Keep);
        let choose = |label, choice| Override::new(label, |read| read.hidden = Some(choice));
        reading.used.hidden = Some(used);
        reading.decisions.push(format!("{hidden} {}", if used == Inclusion::Keep { "included" } else { "left out" }));
        if request.options.hidden.is_none() {
            let doubt =
                format!("The table includes the sheet's {hidden}. To read only what is shown, set hidden to skip.");
            reading.doubt(doubt, [choose("Keep them", Inclusion::Keep), choose("Leave them out", Inclusion::Skip)]);
        }
    }
    if !found.uncalculated.is_empty() {
        reading.doubts.push(format!(
            "The formulas in {} were never calculated, so their cells are missing. Open the file in a spreadsheet \
             program and save it.",
            words::quoted_list(&found.uncalculated)
        ));
    }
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
        // A sheet is gone through twice: for its cells, and for what is merged or hidden.
        (self.watch)(Progress::Share(READING_SHARE * (self.done as f64 / (2 * self.size) as f64).min(1.0)));
        Ok(count)
    }
}

impl<R: Seek> Seek for Watched<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

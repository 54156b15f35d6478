//! One sheet of an Excel or OpenDocument workbook.

mod excel;
mod grid;
mod marks;
mod number_format;
mod ods;
mod records;
mod xls_formats;

use std::borrow::Cow;
use std::io::{BufReader, Cursor};

use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{self, quoted};
use kindling_recipe::{Error, Result, bail};
use kindling_table::limits::check_bytes;
use kindling_table::{Cell, Expected, Rules, parse_cell};
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;
use zip::ZipArchive;

pub use self::grid::{Findings, SparseGrid};
use crate::{ReadSeek, damaged};

pub struct Workbook {
    pub sheets: Vec<String>,
    /// The one that was read: the one that was wanted, or else the first that has cells. Hidden ones come last.
    pub sheet: String,
    pub grid: SparseGrid,
}

#[inline(never)]
pub fn read_xls(content: Vec<u8>, wanted: Option<&str>, most_rows: usize, rules: Rules) -> Result<Workbook> {
    excel::read_xls(Cursor::new(content), wanted, most_rows, rules)
}

/// An xlsx or an ods.
#[inline(never)]
pub fn read_zip(
    file: &mut dyn ReadSeek,
    wanted: Option<&str>,
    most_rows: usize,
    is_sample: bool,
    rules: Rules,
) -> Result<Workbook> {
    let mut zip = ZipArchive::new(BufReader::with_capacity(1 << 16, file)).map_err(damaged)?;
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
        return ods::read(BufReader::new(zip.by_name("content.xml").map_err(damaged)?), wanted, most_rows, rules);
    }
    excel::read_xlsx(zip.into_inner(), wanted, most_rows, rules)
}

fn iso_date(text: &str) -> Cell<'_> {
    parse_cell(text, ColumnType::Date, &Expected::default()).map_or(Cell::Text(text), Cell::date)
}

fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>> {
    let found = tag.try_get_attribute(name).map_err(damaged)?;
    found.map(|found| found.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)).transpose()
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

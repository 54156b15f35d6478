//! From files to a table: unpacking, choosing among several, and handing over to the format's reader.

mod documents;
mod groups;
mod input;
mod parts;
mod pieces;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{DateOrder, DecimalMark, Format, Override, ReadOptions, Reading};
use kindling_recipe::words::{did_you_mean, list, plural, quoted, quoted_list};
use kindling_recipe::{Error, Result, ensure};
use kindling_table::limits::check_bytes;
use kindling_table::{Expected, Table};

pub use self::groups::group_files;
use self::groups::{are_documents, idx_key, is_description, is_hidden, is_marker, is_part, table_folder};
pub(crate) use self::input::{Input, extension, failure, file_name};
pub(crate) use self::pieces::PieceSink;
pub use self::pieces::Pieces;
use crate::request::ReadRequest;
use crate::{ByteSource, formats, text};

/// Several files are a folder: see [`group_files`].
pub fn read(files: &[&dyn ByteSource], options: &ReadOptions, watch: Watcher) -> Result<(Table, Reading)> {
    read_like(files, options, &Expected::default(), watch)
}

/// Reads as a model's data was read, unless the file proves otherwise.
pub fn read_like(
    files: &[&dyn ByteSource],
    options: &ReadOptions,
    expected: &Expected,
    watch: Watcher,
) -> Result<(Table, Reading)> {
    read_sources(files, ReadRequest { options, expected, sink: None, untyped: None }, watch)
}

/// As [`read_like`], but a long file of delimited text or of lines goes to `pieces`, and may be of any size.
/// The table has the rows that were left over, if any, and the reading is of the whole file.
pub fn read_in_pieces(
    files: &[&dyn ByteSource],
    options: &ReadOptions,
    expected: &Expected,
    pieces: &Pieces,
    watch: Watcher,
) -> Result<(Table, Reading)> {
    read_sources(files, ReadRequest { options, expected, sink: Some(pieces), untyped: None }, watch)
}

fn read_sources(files: &[&dyn ByteSource], request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    let ReadRequest { options, expected, .. } = request;
    let inputs = files.iter().map(|&file| Input::new(file)).collect();
    let (table, mut reading) = read_among(inputs, request, watch)?;
    let unknown: Vec<String> =
        options.types.keys().filter(|name| table.position(name).is_none()).map(|name| quoted(name)).collect();
    if !unknown.is_empty() && expected.types.is_empty() {
        reading.doubts.push(format!("A type is set for {}, but the table has no such column.", list(unknown)));
    }
    reading.used.max_rows = options.max_rows;
    finish_summary(&mut reading, table.rows());
    watch(Progress::Share(1.0));
    Ok((table, reading))
}

/// One file, or the files of a folder or a zip.
fn read_among(mut files: Vec<Input>, request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    if files.len() > 1 {
        files.retain(|file| !is_hidden(file.name()));
        files.sort_by(|a, b| a.name().cmp(b.name()));
    }
    ensure!(!files.is_empty(), "There are no files in it to read.");
    if let Some(table) = folder_of_parts(&files, request.options) {
        return read_parts(&files, table, request, watch);
    }
    if files.len() == 1 {
        return read_file(files, request, watch);
    }
    let (mut tables, descriptions): (Vec<_>, Vec<_>) =
        files.iter().cloned().partition(|file| !is_description(file.name()));
    let is_documents = match request.options.format {
        Some(format) => format == Format::Documents,
        None => {
            let names: Vec<&str> = files.iter().map(Input::name).collect();
            let is_table = |file: &Input| file.clone().unpacked().is_ok_and(|file| text::is_table(file.head()));
            let has_tables = || {
                (tables.len() == 1 && descriptions.len() <= 2)
                    || tables.iter().filter(|file| is_table(file)).count() * 2 > tables.len()
            };
            request.options.sheet.is_none() && are_documents(&names, has_tables)
        }
    };
    if is_documents {
        return documents::read(files, request, watch);
    }

    // The largest table comes first, as it is read unless another is chosen.
    tables.sort_by_key(|file| std::cmp::Reverse(file.size()));
    let has_choice = tables.len() > 1;
    tables.extend(descriptions);
    let top = documents::common_folder(&tables);
    let names: Vec<String> = tables.iter().map(|file| file.name()[top..].to_owned()).collect();
    let (chosen, inner_sheet) =
        request.options.sheet.as_deref().map_or(Ok((0, None)), |sheet| choose(sheet, &names))?;
    let key = idx_key(tables[chosen].name());
    let mut together = vec![tables.remove(chosen)];
    together.extend(tables.extract_if(.., |file| key.is_some() && idx_key(file.name()) == key));

    let options = ReadOptions { sheet: inner_sheet, ..request.options.clone() };
    let (table, mut reading) = read_file(together, ReadRequest { options: &options, ..request }, watch)?;
    if !tables.is_empty() {
        let name = &names[chosen];
        let inside = |sheet: &String| format!("{name}/{sheet}");
        let inner: Vec<String> = reading.sheets.iter().map(inside).collect();
        reading.used.sheet =
            Some(reading.used.sheet.as_ref().filter(|_| !inner.is_empty()).map_or(name.clone(), inside));
        reading.summary += &format!(", from {}", quoted(name));
        if has_choice && request.options.sheet.is_none() {
            let others = list(tables.iter().map(|file| quoted(&file.name()[top..])));
            let doubt =
                format!("{} is read, as the largest file. Set the sheet to read another: {others}.", quoted(name));
            reading.doubt(doubt, [confirm_sheet(name)]);
        }
        reading.sheets = names.clone();
        if !inner.is_empty() {
            reading.sheets.splice(chosen..=chosen, inner);
        }
    }
    Ok((table, reading))
}

/// The folder whose parts are to be read as one table: the one that `sheet` names, or else the largest.
fn folder_of_parts<'a>(files: &'a [Input], options: &ReadOptions) -> Option<&'a str> {
    let parts: Vec<&Input> = files.iter().filter(|file| is_part(file.name())).collect();
    let mut sizes: BTreeMap<&str, u64> = BTreeMap::new();
    for part in &parts {
        let size = sizes.entry(table_folder(part.name())).or_default();
        *size = size.saturating_add(part.size());
    }
    if let Some(sheet) = &options.sheet {
        return sizes.into_keys().find(|folder| folder == sheet);
    }
    let data = files.iter().filter(|file| !is_marker(file.name()) && !is_description(file.name())).count();
    let is_one_file = files.len() == 1 && !groups::folder(files[0].name()).contains('=');
    let is_table = 2 * parts.len() > data && !is_one_file && options.format != Some(Format::Documents);
    sizes.into_iter().max_by_key(|&(_, size)| size).map(|(folder, _)| folder).filter(|_| is_table)
}

fn read_parts(files: &[Input], folder: &str, request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    let own = |is_kind: fn(&str) -> bool| {
        files
            .iter()
            .filter(|file| is_kind(file.name()) && table_folder(file.name()) == folder)
            .cloned()
            .collect::<Vec<_>>()
    };
    let options = ReadOptions { sheet: None, ..request.options.clone() };
    let (table, mut reading) =
        parts::read(own(is_part), &own(is_marker), ReadRequest { options: &options, ..request }, watch)?;
    let top = documents::common_folder(files);
    let tables = files.iter().map(Input::name).filter(|name| !is_marker(name) && !is_description(name));
    let mut others: BTreeSet<&str> =
        tables.map(|name| if is_part(name) { table_folder(name) } else { &name[top..] }).collect();
    others.remove(folder);
    if !others.is_empty() {
        reading.used.sheet = Some(folder.into());
        reading.sheets = [folder].into_iter().chain(others.iter().copied()).map(String::from).collect();
        if request.options.sheet.is_none() {
            let (folder_name, others) = (quoted(folder), quoted_list(others));
            let doubt = format!("The parts in {folder_name} are read. Set the sheet to read another table: {others}.");
            reading.doubt(doubt, [confirm_sheet(folder)]);
        }
    }
    Ok((table, reading))
}

fn confirm_sheet(sheet: &str) -> Override {
    Override::new("That is the one", |read| read.sheet = Some(sheet.into()))
}

/// The file that `sheet` names, and the sheet within it if it goes on: "book.xlsx/Sales".
fn choose(sheet: &str, names: &[String]) -> Result<(usize, Option<String>)> {
    let within = |(index, name): (usize, &String)| match sheet.strip_prefix(name.as_str())? {
        "" => Some((index, None)),
        rest => Some((index, Some(rest.strip_prefix('/')?.to_owned()))),
    };
    names.iter().enumerate().find_map(within).ok_or_else(|| {
        let (all, hint) =
            (list(names.iter().map(|name| quoted(name))), did_you_mean(sheet, names.iter().map(String::as_str)));
        Error::unreadable(format!("There is no {} among {all}.{hint}", quoted(sheet)))
    })
}

/// One file, or images with their labels. An error names the file.
fn read_file(files: Vec<Input>, request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    let name = quoted(file_name(files[0].name()));
    let read = || {
        let files = files.into_iter().map(Input::unpacked).collect::<Result<Vec<_>>>()?;
        if request.options.max_rows.is_none() && request.sink.is_none() {
            check_bytes(files[0].size())?;
        }
        let (table, reading) = read_format(files, request, watch)?;
        if table.rows() == 0 && request.rows_before() == 0 {
            let names = list(table.columns().iter().map(|column| quoted(column.name())));
            return Err(Error::unreadable(match table.columns() {
                [] => "It has no rows.".into(),
                _ => format!("It has a header ({names}) but no rows below it."),
            }));
        }
        Ok((table, reading))
    };
    read().map_err(|error| error.within(name))
}

fn read_format(files: Vec<Input>, request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    let file = &files[0];
    if file.head().starts_with(b"PK\x03\x04") || file.head().starts_with(b"PK\x05\x06") {
        let entries = file.entries()?;
        if !entries.iter().any(|entry| ["[Content_Types].xml", "content.xml"].contains(&entry.name())) {
            return read_among(entries, request, watch);
        }
    }
    refuse_foreign(file.head())?;
    match request.options.format {
        Some(Format::Documents) => documents::read(files, request, watch),
        _ => formats::read(&files, request, watch).unwrap_or_else(|| text::read(file, request, watch)),
    }
}

/// Files that are often mistaken for data get a message of their own.
fn refuse_foreign(head: &[u8]) -> Result<()> {
    const UNPACK: &str = "Unpack it first, or pack it as a zip.";
    const EXPORT: &str = "Export the table as CSV.";
    const ON_THE_PAGE: &str =
        "Kindling's page makes a table of its text: drop it there, unpacked and with its usual ending.";
    let start = head.trim_ascii_start().get(..14).unwrap_or_default().to_ascii_lowercase();
    let (what, advice) = match head {
        _ if head.get(257..263).is_some_and(|mark| mark == b"ustar\0" || mark == b"ustar ") => {
            ("a tar archive", UNPACK)
        }
        [b'7', b'z', 0xbc, 0xaf, ..] | [b'R', b'a', b'r', b'!', 0x1a, ..] => ("a 7z or RAR archive", UNPACK),
        [0xfd, b'7', b'z', b'X', b'Z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => ("packed with xz or Zstandard", UNPACK),
        _ if is_picture(head) => ("a picture, not a table", ON_THE_PAGE),
        _ if head.starts_with(b"%PDF-") => ("a PDF, not a table", ON_THE_PAGE),
        _ if head.starts_with(b"SQLite format 3") => ("a SQLite database", EXPORT),
        _ if start == b"<!doctype html" || start.starts_with(b"<html") => {
            ("a web page, not a table", "If you saved it from a link, download the file that the page shows.")
        }
        _ if start.starts_with(b"<?xml") => ("XML, which Kindling does not read", EXPORT),
        _ => return Ok(()),
    };
    Err(Error::new(format!("It is {what}. {advice}")))
}

fn is_picture(head: &[u8]) -> bool {
    let marks: [&[u8]; 6] = [b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"];
    marks.iter().any(|mark| head.starts_with(mark))
        || (head.starts_with(b"RIFF") && head.get(8..12) == Some(b"WEBP"))
        || (head.starts_with(b"BM") && head.get(6..10) == Some(&[0; 4]))
}

/// Adds to the format's own words what was found later.
fn finish_summary(reading: &mut Reading, rows: usize) {
    let used = &reading.used;
    let header = used.header_row.filter(|&line| line != 1).map(|line| match line {
        0 => "no header".into(),
        _ => format!("column names on line {line}"),
    });
    let details = [
        (used.decimal == Some(DecimalMark::Comma)).then(|| "decimal commas".into()),
        used.date_order
            .map(|order| if order == DateOrder::DayFirst { "day-first dates" } else { "month-first dates" }.into()),
        header,
        used.max_rows.filter(|&most| rows >= most as usize).map(|_| format!("only {}", plural(rows, "row"))),
    ];
    let mut parts = vec![reading.summary.trim_end_matches('.').to_owned()];
    parts.extend(details.into_iter().flatten().chain(reading.decisions.drain(..)));
    reading.summary = parts.join("; ") + ".";
}

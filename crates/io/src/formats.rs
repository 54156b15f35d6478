//! The formats that are not delimited or plain text, and how each is recognised.

mod fields;
mod idx;
mod json;
mod libsvm;
mod parquet;
mod spreadsheet;
mod utf8;
mod vectors;

use kindling_recipe::progress::Watcher;
use kindling_recipe::read::{Format, Reading};
use kindling_recipe::{Result, ensure, words};
use kindling_table::{Column, Table};

use crate::read::{Input, extension};
use crate::request::ReadRequest;

/// `None` if the files are in none of these formats. There are several files only for images with their labels.
pub(crate) fn read(files: &[Input], request: ReadRequest, watch: Watcher) -> Option<Result<(Table, Reading)>> {
    let file = &files[0];
    let mut reading = Reading::default();
    reading.used.format = request.options.format.or_else(|| recognise(file));
    let table = match reading.used.format? {
        Format::Spreadsheet => spreadsheet::read(file, request, &mut reading, watch),
        Format::Json => json::read(file, request, &mut reading, watch),
        Format::Parquet => parquet::read(file, request, &mut reading, watch),
        Format::Libsvm => libsvm::read(file, request, &mut reading, watch),
        Format::Vectors => vectors::read(file, request, &mut reading, watch),
        Format::Idx => idx::read(files, request, &mut reading, watch),
        Format::Delimited | Format::Lines | Format::Items | Format::Documents => return None,
    };
    Some(table.map(|table| (table, reading)))
}

/// By the first bytes, and by the name only where those leave it open: many an ".xls" is really a CSV.
fn recognise(file: &Input) -> Option<Format> {
    let (head, extension) = (file.head(), extension(file.name()));
    let is_named = |extensions: &[&str]| extensions.contains(&extension.as_str());
    let text = String::from_utf8_lossy(head);
    let text = text.trim_start_matches('\u{feff}');
    match head {
        _ if spreadsheet::recognises(head) => Some(Format::Spreadsheet),
        [b'P', b'A', b'R', b'1', ..0x20, ..] => Some(Format::Parquet),
        _ if is_named(&["parquet"]) => Some(Format::Parquet),
        _ if idx::recognises(head) => Some(Format::Idx),
        _ if is_named(&["csv", "tsv"]) => None,
        _ if is_named(&["vec"]) || vectors::recognises(text) => Some(Format::Vectors),
        _ if is_named(&["json", "jsonl", "ndjson", "geojson"]) || json::recognises(text) => Some(Format::Json),
        _ if is_named(&["libsvm", "svmlight"]) || libsvm::recognises(text) => Some(Format::Libsvm),
        _ => None,
    }
}

/// The column with the type that the person chose for it, if they did.
fn as_chosen(column: Column, request: ReadRequest) -> Result<Column> {
    let Some(&kind) = request.options.types.get(column.name()).filter(|&&kind| kind != column.kind()) else {
        return Ok(column);
    };
    let texts: Vec<_> = (0..column.len()).map(|row| column.text(row)).collect();
    let chosen = Column::from_texts(column.name(), kind, texts.iter().map(Option::as_deref));
    let (name, kind) = (words::quoted(column.name()), kind.key());
    ensure!(chosen.missing() == column.missing(), "The values of {name} cannot be read as the type {kind}.");
    Ok(chosen)
}

#[cfg(test)]
mod tests;

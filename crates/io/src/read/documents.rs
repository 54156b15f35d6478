//! A row for each file, labelled by the folder that it is in.

use std::collections::BTreeSet;

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{ColumnType, Format, Reading};
use kindling_recipe::words::{bytes, list, plural, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::limits::{MAX_ROW_BYTES, check_bytes};
use kindling_table::{Cell, ColumnBuilder, READING_SHARE, Table, type_columns};

use super::groups::{folder, is_text};
use super::input::Input;
use crate::request::ReadRequest;
use crate::text::{Decoded, is_binary};

pub(super) fn read(files: Vec<Input>, request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    let top = common_folder(&files);
    let depth = |file: &Input| file.name().matches('/').count();
    let is_asked = request.options.format == Some(Format::Documents);
    let usual_depth = crate::grid::usual(files.iter().filter(|file| is_text(file.name())).map(depth));
    // A README beside the labels' folders is not a document.
    let (mut files, others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| (is_asked || is_text(file.name())) && depth(file) >= usual_depth);
    let mut left_out: Vec<String> = others.iter().map(|file| quoted(&file.name()[top..])).collect();
    let top = common_folder(&files);
    if files.len() > request.max_rows() {
        // From all over, so that a sample has every label.
        let (all, wanted) = (files.len() as u64, request.max_rows() as u64);
        files = (0..wanted).map(|index| files[(index * all / wanted) as usize].clone()).collect();
    }
    check_bytes(files.iter().map(Input::size).fold(0, u64::saturating_add))?;

    let mut reading = Reading::default();
    let [mut names, mut texts, mut labels, mut parts] = std::array::from_fn(|_| ColumnBuilder::default());
    let (mut distinct, mut doubts, mut size) = (BTreeSet::new(), Vec::new(), 0);
    for (done, file) in files.iter().enumerate() {
        watch(Progress::Share(READING_SHARE * done as f64 / files.len() as f64));
        let name = &file.name()[top..];
        let (text, doubt) = text_of(file, request).map_err(|error| error.within(quoted(name)))?;
        if is_binary(&text) {
            left_out.push(quoted(name));
            continue;
        }
        size += text.len() as u64;
        check_bytes(size)?;
        doubts.extend(doubt.map(|doubt| format!("{}: {doubt}", quoted(name))));
        let (part, label) = folder(name).rsplit_once('/').unwrap_or(("", folder(name)));
        distinct.insert(label);
        for (column, text) in [(&mut names, name), (&mut texts, text.trim()), (&mut labels, label), (&mut parts, part)]
        {
            column.push(Cell::Text(text));
        }
    }

    if !left_out.is_empty() {
        reading.notes.push(format!("Left out, as they are not among the documents: {}.", list(left_out)));
    }
    if doubts.len() > 1 {
        doubts[0] = format!("{} The same goes for {}.", doubts[0], plural(doubts.len() - 1, "more file"));
    }
    reading.doubts.extend(doubts.into_iter().next());
    reading.used.format = Some(Format::Documents);
    reading.used.encoding = request.options.encoding.clone();
    reading.summary = "Read as text, a row for each file".into();
    if !labels.is_blank() {
        reading.summary += &format!(", with {} from the folders' names", plural(distinct.len(), "label"));
    }
    let mut options = request.options.clone();
    let mut columns = Vec::new();
    for (name, kind, column) in [
        ("file", ColumnType::Id, names),
        ("folder", ColumnType::Category, parts),
        ("text", ColumnType::Text, texts),
        ("label", ColumnType::Category, labels),
    ] {
        if name == "text" || !column.is_blank() {
            options.types.entry(name.into()).or_insert(kind);
            columns.push((name.into(), column));
        }
    }
    let table = type_columns(columns, ReadRequest { options: &options, ..request }.typing(), &mut reading, watch)?;
    Ok((table, reading))
}

/// With any doubt about its encoding.
fn text_of(file: &Input, request: ReadRequest) -> Result<(String, Option<String>)> {
    let unpacked = file.name().ends_with(".gz").then(|| file.clone().unpacked()).transpose()?;
    let (file, mut quiet) = (unpacked.as_ref().unwrap_or(file), |_| {});
    let mut decoded = Decoded::new(file.stream(&mut quiet)?, request.options.encoding.as_deref())?;
    let mut text = String::new();
    while decoded.fill(&mut text, file.size().clamp(4096, 1 << 20) as usize + 1)? {
        if text.len() > MAX_ROW_BYTES {
            let limit = bytes(MAX_ROW_BYTES as u64);
            return Err(Error::too_large(format!("It is longer than {limit}, the limit for one document. Split it.")));
        }
    }
    Ok((text, decoded.doubt()))
}

/// How many bytes of every name are folders that all the files share.
pub(super) fn common_folder(files: &[Input]) -> usize {
    let first = files.first().map_or("", Input::name);
    let mut ends = first.rmatch_indices('/').map(|(at, _)| at + 1);
    ends.find(|&end| files.iter().all(|file| file.name().starts_with(&first[..end]))).unwrap_or(0)
}

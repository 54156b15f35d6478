//! A row for each file, labelled by the folder that it is in.

use std::collections::BTreeSet;

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{ColumnType, Format, Inclusion, Override, Reading};
use kindling_recipe::words::{bytes, plural, quoted, quoted_list};
use kindling_recipe::{Error, Result};
use kindling_table::limits::{MAX_ROW_BYTES, check_bytes};
use kindling_table::{Cell, ColumnBuilder, READING_SHARE, Table};

use super::groups::{folder, is_text};
use super::input::{Input, extension, file_name};
use crate::request::ReadRequest;
use crate::text::{Decoded, is_binary};

/// Folders that divide a data set, and so are no labels if they have folders in them.
const SPLITS: [&str; 8] = ["train", "training", "test", "testing", "val", "valid", "validation", "dev"];

pub(super) fn read(files: Vec<Input>, request: ReadRequest, watch: Watcher) -> Result<(Table, Reading)> {
    let top = common_folder(&files);
    let is_asked = request.options.format == Some(Format::Documents);
    let (mut files, others): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| is_asked || is_text(file.name()));
    let mut unread: Vec<String> = others.iter().map(|file| file.name()[top..].to_owned()).collect();
    let mut reading = Reading::default();
    if request.options.notes != Some(Inclusion::Keep) {
        leave_out_notes(&mut files, &mut reading);
    }
    let top = common_folder(&files);
    let labelling = Labelling::of(&files);
    if files.len() > request.max_rows() {
        // From all over, so that a sample has every label.
        let (all, wanted) = (files.len() as u64, request.max_rows() as u64);
        files = (0..wanted).map(|index| files[(index * all / wanted) as usize].clone()).collect();
    }
    check_bytes(files.iter().map(Input::size).fold(0, u64::saturating_add))?;

    let [mut names, mut texts, mut labels, mut parts] = std::array::from_fn(|_| ColumnBuilder::default());
    let (mut distinct, mut doubts, mut size) = (BTreeSet::new(), Vec::new(), 0);
    for (done, file) in files.iter().enumerate() {
        watch(Progress::Share(READING_SHARE * done as f64 / files.len() as f64));
        let name = &file.name()[top..];
        let (text, doubt) = text_of(file, request).map_err(|error| error.within(quoted(name)))?;
        if is_binary(&text) || text.starts_with("%PDF-") {
            unread.push(name.into());
            continue;
        }
        size += text.len() as u64;
        check_bytes(size)?;
        doubts.extend(doubt.map(|doubt| format!("{}: {doubt}", quoted(name))));
        let (label, part) = labelling.label(name).unwrap_or(("", folder(name).into()));
        distinct.extend(Some(label).filter(|label| !label.is_empty()));
        for (column, text) in [(&mut names, name), (&mut texts, text.trim()), (&mut labels, label), (&mut parts, &part)]
        {
            column.push(Cell::Text(text));
        }
    }

    if !unread.is_empty() {
        reading.decisions.push(format!("{} without plain text left out", plural(unread.len(), "file")));
        reading.notes.push(format!("Left out, as they are not plain text: {}.", quoted_list(&unread)));
    }
    unread.retain(|name| extension(name) == "pdf");
    if !unread.is_empty() {
        reading.doubts.push(format!(
            "The PDFs among the documents are left out: {}. Kindling's page reads them if the folder is dropped there, \
             unpacked.",
            quoted_list(&unread)
        ));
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
    let table = ReadRequest { options: &options, ..request }.type_columns(columns, &mut reading, watch)?;
    Ok((table, reading))
}

/// A few files beside the labels' folders describe the documents, as a README does.
fn leave_out_notes(files: &mut Vec<Input>, reading: &mut Reading) {
    let (top, labelling) = (common_folder(files), Labelling::of(files));
    let is_note = |file: &Input| labelling.label(&file.name()[top..]).is_none();
    let notes: Vec<&str> = files.iter().filter(|file| is_note(file)).map(|file| &file.name()[top..]).collect();
    if notes.is_empty() || 2 * notes.len() > files.len() {
        return;
    }
    reading.used.notes = Some(Inclusion::Skip);
    reading.notes.push(format!("Left out, as they are in no label's folder: {}.", quoted_list(&notes)));
    let what = match notes[..] {
        [only] => quoted(file_name(only)),
        _ => format!("{} beside the labels' folders", plural(notes.len(), "file")),
    };
    let keep = Override::new("Keep all the files", |read| read.notes = Some(Inclusion::Keep));
    reading.decide(format!("{what} left out"), keep);
    files.retain(|file| !is_note(file));
}

/// Which of a path's folders is its label: the one at the depth that every branch reaches. With "ham", "spam/2023" and
/// "spam/2024", that is the first.
struct Labelling {
    has_splits: bool,
    depth: usize,
}

impl Labelling {
    fn of(files: &[Input]) -> Self {
        let top = common_folder(files);
        let mut folders: BTreeSet<&str> = files.iter().map(|file| folder(&file.name()[top..])).collect();
        let has_splits = folders.iter().any(|path| path.split_once('/').is_some_and(|(first, _)| is_split(first)));
        folders.retain(|path| !(path.is_empty() || (has_splits && is_split(path))));
        let parents: BTreeSet<&str> =
            folders.iter().flat_map(|path| path.match_indices('/').map(|(end, _)| &path[..end])).collect();
        let depth = |path: &&str| {
            path.split('/').count() - usize::from(has_splits && path.split('/').next().is_some_and(is_split))
        };
        Self { has_splits, depth: folders.difference(&parents).map(depth).min().unwrap_or(1) }
    }

    /// With the path's other folders. `None` if the file lies above the labels.
    fn label<'a>(&self, path: &'a str) -> Option<(&'a str, String)> {
        let mut folders: Vec<&str> = folder(path).split_terminator('/').collect();
        let place = self.depth - 1 + usize::from(self.has_splits && is_split(folders.first()?));
        (place < folders.len()).then(|| (folders.remove(place), folders.join("/")))
    }
}

fn is_split(folder: &str) -> bool {
    SPLITS.iter().any(|split| split.eq_ignore_ascii_case(folder))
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

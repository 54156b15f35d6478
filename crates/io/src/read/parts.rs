//! A table in many files, as Spark, Hive, Athena and Databricks write it. It is typed once, as a whole.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Read};

use foldhash::{HashMap, HashSet};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{Format, ReadOptions, Reading};
use kindling_recipe::words::{plural, quoted, quoted_list};
use kindling_recipe::{Error, Result, ensure};
use kindling_table::limits::{MAX_ROW_BYTES, check_bytes, check_shape};
use kindling_table::{Cell, ColumnBuilder, READING_SHARE, Table};
use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::groups::folder;
use super::{Input, file_name, read_format};
use crate::request::{ReadRequest, Untyped};

const NO_KEY: &str = "__HIVE_DEFAULT_PARTITION__";
/// Enough to tell the parts' separator and header.
const SAMPLE_ROWS: u32 = 300;

/// `markers` are what the writer left beside the parts.
pub(super) fn read(
    mut parts: Vec<Input>,
    markers: &[Input],
    request: ReadRequest,
    watch: Watcher,
) -> Result<(Table, Reading)> {
    let mut whole = Reading::default();
    let (written, stale) = (parts.len(), stale_parts(markers, &mut whole)?);
    parts.retain(|part| !stale.contains(file_name(part.name())));
    if parts.len() < written {
        let replaced = plural(written - parts.len(), "part");
        whole.notes.push(format!("Skipped {replaced} that the table's log lists as removed."));
        whole.decisions.push(format!("{replaced} that later writes replaced left out"));
    }
    let count = parts.len();
    parts.retain(|part| part.size() > 0);
    // "part.2" comes before "part.10".
    parts.sort_by_cached_key(|part| (folder(part.name()).to_owned(), part.name().len()));
    if request.options.max_rows.is_none() {
        check_bytes(parts.iter().map(Input::size).fold(0, u64::saturating_add))?;
    }

    // A small part says too little about its own layout.
    let largest = parts.iter().max_by_key(|part| part.size()).ok_or_else(no_rows)?;
    let sample = ReadOptions { max_rows: Some(SAMPLE_ROWS), ..request.options.clone() };
    let (_, found) = read_part(largest, ReadRequest { options: &sample, ..request })?;
    let ReadOptions { format, separator, header_row, .. } = found.used;
    let mut options = ReadOptions { format, separator, header_row, ..request.options.clone() };

    let (mut stack, mut keys) = (Stack::default(), Vec::new());
    for (done, part) in parts.iter().enumerate() {
        watch(Progress::Share(READING_SHARE * done as f64 / parts.len() as f64));
        if stack.rows >= request.max_rows() {
            break;
        }
        options.max_rows = request.options.max_rows.map(|_| (request.max_rows() - stack.rows) as u32);
        let (mut columns, reading) = read_part(part, ReadRequest { options: &options, ..request })?;
        let rows = columns.first().map_or(0, |(_, column)| column.len());
        ensure!(
            rows == 0 || format == Some(Format::Json) || stack.is_like(&columns),
            "{} has none of the columns of the parts before it. Set the sheet to read one part.",
            quoted(part.name())
        );
        for (key, value) in keys_of(part.name()) {
            if !columns.iter().any(|(name, _)| *name == key) {
                let mut column = ColumnBuilder::default();
                (0..rows).for_each(|_| column.push(if value == NO_KEY { Cell::Empty } else { Cell::Text(&value) }));
                keys.extend(Some(key.clone()).filter(|key| !keys.contains(key)));
                columns.push((key, column));
            }
        }
        stack.push(columns, rows)?;
        adopt(&mut whole, reading, part.name());
    }
    if stack.rows == 0 {
        return Err(no_rows());
    }
    if let Some(name) = &stack.partial {
        whole.notes.push(format!("Some parts lack columns that others have, such as {}.", quoted(name)));
    }
    whole.summary = format!("{}, from {}", found.summary, plural(count, "part"));
    if !keys.is_empty() {
        whole.summary += &format!(", with {} from the folders' names", quoted_list(&keys));
    }
    // The parts were told where their header is, so only the sample has any doubt about that.
    for answer in found.overrides.into_iter().filter(|answer| answer.read.header_row.is_some()) {
        if let Some(doubt) = &answer.doubt {
            whole.doubts.extend(Some(doubt.clone()).filter(|doubt| !whole.doubts.contains(doubt)));
            whole.overrides.push(answer);
        }
    }
    (whole.used, whole.quirks) = (found.used, found.quirks);
    let table = request.type_columns(stack.columns, &mut whole, watch)?;
    Ok((table, whole))
}

fn no_rows() -> Error {
    Error::unreadable("None of its parts has any rows.")
}

fn read_part(part: &Input, request: ReadRequest) -> Result<(Untyped, Reading)> {
    let untyped = RefCell::default();
    let read = || {
        let request = ReadRequest { sink: None, untyped: Some(&untyped), ..request };
        let (table, reading) = read_format(vec![part.clone().unpacked()?], request, &mut |_| {})?;
        ensure!(table.columns().is_empty(), "Parts in its format are not joined. Set the sheet to read one of them.");
        Ok(reading)
    };
    let reading = read().map_err(|error| error.within(quoted(part.name())))?;
    Ok((untyped.take(), reading))
}

/// What was said of one part. Of what many have in common, the first few are enough.
fn adopt(whole: &mut Reading, part: Reading, name: &str) {
    const MOST: usize = 5;
    let name = quoted(file_name(name));
    for (all, own) in [(&mut whole.notes, part.notes), (&mut whole.doubts, part.doubts)] {
        let room = MOST.saturating_sub(all.len());
        all.extend(own.iter().take(room).map(|text| format!("{name}: {text}")));
    }
    for decision in part.decisions {
        if !whole.decisions.contains(&decision) && whole.decisions.len() < MOST {
            whole.decisions.push(decision);
        }
    }
    for offer in part.overrides.into_iter().filter(|offer| offer.doubt.is_none()) {
        if !whole.overrides.iter().any(|known| known.label == offer.label) {
            whole.overrides.push(offer);
        }
    }
}

/// From folders such as "country=DE".
fn keys_of(path: &str) -> impl Iterator<Item = (String, String)> {
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    folder(path)
        .split('/')
        .filter_map(|name| name.split_once('='))
        .map(move |(key, value)| (decoded(key), decoded(value)))
}

/// The names of the files that were overwritten or deleted, by Delta Lake's log or Databricks' commit markers.
fn stale_parts(markers: &[Input], reading: &mut Reading) -> Result<HashSet<String>> {
    let name = |path: &Value| Some(percent_decode_str(file_name(path.as_str()?)).decode_utf8_lossy().into_owned());
    let is_log = |file: &&Input| folder(file.name()).ends_with("_delta_log") && file.name().ends_with(".json");
    let is_commit = |file: &&Input| file_name(file.name()).starts_with("_committed_");
    let first_version = markers.iter().find(is_log).map(|log| file_name(log.name()));
    let mut is_unclear = first_version.is_some_and(|name| !name.trim_start_matches('0').starts_with('.'));
    let mut stale = HashSet::default();
    for file in markers.iter().filter(|file| is_log(file) || is_commit(file)) {
        let mut quiet = |_| {};
        for line in
            BufReader::new(file.stream(&mut quiet)?.take(MAX_ROW_BYTES as u64)).lines().map_while(|line| line.ok())
        {
            let action: Value = serde_json::from_str(&line).unwrap_or_default();
            stale.extend(action["removed"].as_array().into_iter().flatten().filter_map(name));
            stale.extend(name(&action["remove"]["path"]));
            name(&action["add"]["path"]).map(|added| stale.remove(&added));
            is_unclear |= action["add"]["deletionVector"].is_object();
        }
    }
    if is_unclear {
        reading.doubts.push(
            "This Delta table has deletion vectors, or a log that starts at a checkpoint, so rows that were deleted or \
             replaced may be read too. Write it out as plain Parquet to be sure."
                .into(),
        );
    }
    Ok(stale)
}

/// The parts' columns end to end, matched by name.
#[derive(Default)]
struct Stack {
    columns: Untyped,
    /// By name, and by how many columns of the same part had that name before.
    positions: HashMap<(String, usize), usize>,
    rows: usize,
    /// The first column that some part lacks.
    partial: Option<String>,
}

impl Stack {
    fn is_like(&self, part: &Untyped) -> bool {
        self.rows == 0 || part.iter().any(|(name, _)| self.positions.contains_key(&(name.clone(), 0)))
    }

    fn push(&mut self, part: Untyped, rows: usize) -> Result<()> {
        let mut copies: HashMap<String, usize> = HashMap::default();
        for (name, cells) in part.into_iter().filter(|_| rows > 0) {
            let copy = *copies.entry(name.clone()).and_modify(|copy| *copy += 1).or_default();
            let position = *self.positions.entry((name.clone(), copy)).or_insert(self.columns.len());
            if position == self.columns.len() {
                check_shape(self.rows + rows, position + 1)?;
                self.columns.push((name, ColumnBuilder::default()));
                self.pad(position);
            }
            self.columns[position].1.append_column(cells);
        }
        self.rows += rows;
        check_shape(self.rows, self.columns.len())?;
        (0..self.columns.len()).for_each(|position| self.pad(position));
        check_bytes(self.columns.iter().map(|(_, column)| column.bytes() as u64).sum())
    }

    fn pad(&mut self, position: usize) {
        let (name, column) = &mut self.columns[position];
        if column.len() < self.rows {
            self.partial.get_or_insert_with(|| name.clone());
            (column.len()..self.rows).for_each(|_| column.push(Cell::Empty));
        }
    }
}

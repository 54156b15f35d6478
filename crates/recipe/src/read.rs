//! How a file is read, and what was found in it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

crate::choices! {
    ColumnType {
        Number = "number" "Number",
        Category = "category" "Category",
        Text = "text" "Text",
        Date = "date" "Date",
        Id = "id" "Identifier",
    }
    Format {
        Delimited = "delimited" "Table with separators (CSV)",
        Lines = "lines" "Text, a row for each line",
        Items = "items" "Baskets or paths, one on each line",
        Documents = "documents" "Text, a row for each file",
        Spreadsheet = "spreadsheet" "Spreadsheet",
        Json = "json" "JSON or JSON Lines",
        Parquet = "parquet" "Parquet",
        Libsvm = "libsvm" "LIBSVM",
        Idx = "idx" "IDX images",
        Vectors = "word2vec" "Word vectors (word2vec, GloVe)",
    }
    DecimalMark {
        Point = "point" "Point (1,234.5)",
        Comma = "comma" "Comma (1.234,5)",
    }
    DateOrder {
        DayFirst = "day_first" "Day first (31/12/2024)",
        MonthFirst = "month_first" "Month first (12/31/2024)",
    }
    /// Whether rows, columns or files of some kind are part of the table.
    Inclusion {
        Keep = "keep" "Keep",
        Skip = "skip" "Leave out",
    }
    /// What becomes of a number in a cell that is merged over several rows.
    MergedNumbers {
        Once = "once" "Count once",
        Repeat = "repeat" "Repeat in each row",
    }
}

/// Overrides of what the reader would detect.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadOptions {
    #[serde(rename = "format", skip_serializing_if = "Option::is_none")]
    pub format: Option<Format>,
    /// A sheet of a workbook, or a file in a zip of tables.
    #[serde(rename = "sheet", skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// A WHATWG name, such as "windows-1252".
    #[serde(rename = "encoding", skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// A space stands for any run of spaces.
    #[serde(rename = "separator", skip_serializing_if = "Option::is_none")]
    pub separator: Option<char>,
    /// The line that holds the column names, from 1; 0 if there is none.
    #[serde(rename = "header_row", skip_serializing_if = "Option::is_none")]
    pub header_row: Option<u32>,
    /// How many rows the header has, with those of groups or units.
    #[serde(rename = "header_rows", skip_serializing_if = "Option::is_none")]
    pub header_rows: Option<u32>,
    /// Rows of totals and subtotals.
    #[serde(rename = "totals", skip_serializing_if = "Option::is_none")]
    pub totals: Option<Inclusion>,
    /// Footnotes, comments and repeated headers among the rows, and files beside labelled folders.
    #[serde(rename = "notes", skip_serializing_if = "Option::is_none")]
    pub notes: Option<Inclusion>,
    /// A sheet's hidden rows and columns.
    #[serde(rename = "hidden", skip_serializing_if = "Option::is_none")]
    pub hidden: Option<Inclusion>,
    #[serde(rename = "merged", skip_serializing_if = "Option::is_none")]
    pub merged: Option<MergedNumbers>,
    /// The row numbers that pandas saves in Parquet.
    #[serde(rename = "index", skip_serializing_if = "Option::is_none")]
    pub index: Option<Inclusion>,
    #[serde(rename = "decimal", skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
    #[serde(rename = "date_order", skip_serializing_if = "Option::is_none")]
    pub date_order: Option<DateOrder>,
    #[serde(rename = "types", skip_serializing_if = "BTreeMap::is_empty")]
    pub types: BTreeMap<String, ColumnType>,
    /// Reads only the first rows: for previews, and for files past the limits.
    #[serde(rename = "max_rows", skip_serializing_if = "Option::is_none")]
    pub max_rows: Option<u32>,
}

impl ReadOptions {
    pub(crate) const KEYS: &[&str] = &[
        "format",
        "sheet",
        "encoding",
        "separator",
        "header_row",
        "header_rows",
        "totals",
        "notes",
        "hidden",
        "merged",
        "index",
        "decimal",
        "date_order",
        "types",
        "max_rows",
    ];

    /// Reads back a table that Kindling wrote as CSV: the form in which it keeps tables for later versions.
    pub fn exact(types: impl IntoIterator<Item = (String, ColumnType)>) -> Self {
        Self {
            format: Some(Format::Delimited),
            encoding: Some("utf-8".into()),
            separator: Some(','),
            header_row: Some(1),
            header_rows: Some(1),
            totals: Some(Inclusion::Keep),
            notes: Some(Inclusion::Keep),
            decimal: Some(DecimalMark::Point),
            types: types.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// Undoes or confirms one of the reader's decisions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Override {
    /// "Keep the totals".
    pub label: String,
    /// Only the options that change.
    pub read: ReadOptions,
    /// The doubt that it settles, if any.
    pub doubt: Option<String>,
}

impl Override {
    pub fn new(label: impl Into<String>, set: impl FnOnce(&mut ReadOptions)) -> Self {
        let mut read = ReadOptions::default();
        set(&mut read);
        Self { label: label.into(), read, doubt: None }
    }

    pub fn applied_to(&self, old: ReadOptions) -> ReadOptions {
        let new = self.read.clone();
        ReadOptions {
            format: new.format.or(old.format),
            sheet: new.sheet.or(old.sheet),
            encoding: new.encoding.or(old.encoding),
            separator: new.separator.or(old.separator),
            header_row: new.header_row.or(old.header_row),
            header_rows: new.header_rows.or(old.header_rows),
            totals: new.totals.or(old.totals),
            notes: new.notes.or(old.notes),
            hidden: new.hidden.or(old.hidden),
            merged: new.merged.or(old.merged),
            index: new.index.or(old.index),
            decimal: new.decimal.or(old.decimal),
            date_order: new.date_order.or(old.date_order),
            types: old.types.into_iter().chain(new.types).collect(),
            max_rows: new.max_rows.or(old.max_rows),
        }
    }
}

/// How a file was read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// What was detected or overridden, without `types`. An option that the format does not have is `None`.
    pub used: ReadOptions,
    /// What `sheet` can be.
    pub sheets: Vec<String>,
    /// One line: "Read as Windows-1252 with semicolons and decimal commas; 2 title rows skipped."
    pub summary: String,
    /// Smaller things that were done, a sentence each.
    pub notes: Vec<String>,
    /// Guesses that the file could not settle, a sentence each. They are shown as warnings.
    pub doubts: Vec<String>,
    #[serde(default)]
    pub overrides: Vec<Override>,
    /// What was left out or put together, a few words each. They end up in the summary.
    #[serde(skip)]
    pub decisions: Vec<String>,
    #[serde(default)]
    pub quirks: Quirks,
    /// What the cells prove, which `used` does not tell from a guess.
    #[serde(skip)]
    pub proven: (Option<DecimalMark>, Option<DateOrder>),
}

impl Reading {
    /// Says in the summary what was done, and offers the other way.
    pub fn decide(&mut self, words: String, undo: Override) {
        self.decisions.push(words);
        self.overrides.push(undo);
    }

    /// Adds a doubt, with the answers that settle it.
    pub fn doubt(&mut self, doubt: String, answers: impl IntoIterator<Item = Override>) {
        self.overrides.extend(answers.into_iter().map(|answer| Override { doubt: Some(doubt.clone()), ..answer }));
        self.doubts.push(doubt);
    }
}

/// What another program must know, beside the options, to read a file in the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Quirks {
    /// A column's name runs over several lines.
    #[serde(rename = "has_broken_name")]
    pub has_broken_name: bool,
    /// The lines above a file's baskets or paths.
    #[serde(rename = "headings")]
    pub headings: Vec<String>,
    /// Its items are codes, which were replaced by names.
    #[serde(rename = "has_item_codes")]
    pub has_item_codes: bool,
    /// Some cells are periods, times of day, bounds or dashes for zero.
    #[serde(rename = "has_unusual_cells", default)]
    pub has_unusual_cells: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TableInfo {
    pub rows: usize,
    pub columns: Vec<ColumnInfo>,
    pub reading: Reading,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnInfo {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "type")]
    pub kind: ColumnType,
    #[serde(rename = "missing")]
    pub missing: usize,
}

/// What a file's table is called in SQL: "data/my sales.csv.gz" is "my sales".
pub fn sql_name(file_name: &str) -> String {
    fn without_ending(name: &str, is_ending: impl Fn(&str) -> bool) -> &str {
        let parts =
            name.rsplit_once('.').filter(|(stem, ending)| !stem.is_empty() && is_ending(&ending.to_lowercase()));
        parts.map_or(name, |(stem, _)| stem)
    }
    let name = file_name.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or("data");
    let unpacked = without_ending(name, |ending| ["gz", "bz2", "zip"].contains(&ending));
    // The end of "sales 1.5" or "St. Ives" is part of the name.
    let is_type = |ending: &str| {
        ending.starts_with(|c: char| c.is_ascii_alphabetic()) && ending.chars().all(|c| c.is_ascii_alphanumeric())
    };
    without_ending(unpacked, is_type).to_owned()
}

#[cfg(test)]
mod tests {
    use super::sql_name;

    #[test]
    fn a_table_is_named_by_its_stem() {
        let files = ["data/my sales.csv.gz", "a.b.CSV", "sales 1.5", "St. Ives", ".env", "reviews/", "reviews.zip"];
        assert_eq!(files.map(sql_name), ["my sales", "a.b", "sales 1.5", "St. Ives", ".env", "reviews", "reviews"]);
    }
}

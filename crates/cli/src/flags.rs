//! The arguments that several calls share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kindling::{ColumnType, DateOrder, DecimalMark, Format, Inclusion, Input, MergedNumbers, ReadOptions};

use crate::files;

#[derive(clap::Args)]
pub struct OneTable {
    /// A file, a folder of parts or with a subfolder for each label, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub read: ReadFlags,
}

/// Overrides of what the reader would detect.
#[derive(Clone, clap::Args)]
#[command(next_help_heading = "How to read")]
pub struct ReadFlags {
    /// What kind of file it is
    #[arg(long, value_parser = choice(Format::ALL, Format::key))]
    format: Option<Format>,
    /// A sheet of a workbook, or a table in a zip or folder
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Such as utf-8, utf-16le, windows-1252, gbk or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// One character, or "tab", or "space" for any run of spaces
    #[arg(long, value_name = "CHARACTER", value_parser = separator)]
    separator: Option<char>,
    /// The line with the column names, from 1; 0 if there is none
    #[arg(long, value_name = "LINE")]
    header_row: Option<u32>,
    /// How many rows the header has, with those of groups or units
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    header_rows: Option<u32>,
    /// Rows of totals and subtotals
    #[arg(long, value_name = "WHAT", value_parser = choice(Inclusion::ALL, Inclusion::key))]
    totals: Option<Inclusion>,
    /// Footnotes, comments and repeated headers, and files beside labelled folders
    #[arg(long, value_name = "WHAT", value_parser = choice(Inclusion::ALL, Inclusion::key))]
    notes: Option<Inclusion>,
    /// A sheet's hidden rows and columns
    #[arg(long, value_name = "WHAT", value_parser = choice(Inclusion::ALL, Inclusion::key))]
    hidden: Option<Inclusion>,
    /// A number in a cell that is merged over several rows
    #[arg(long, value_name = "HOW", value_parser = choice(MergedNumbers::ALL, MergedNumbers::key))]
    merged: Option<MergedNumbers>,
    /// The row numbers that pandas saves in Parquet
    #[arg(long, value_name = "WHAT", value_parser = choice(Inclusion::ALL, Inclusion::key))]
    index: Option<Inclusion>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = choice(DecimalMark::ALL, DecimalMark::key))]
    decimal: Option<DecimalMark>,
    /// How to take 01/02/2024
    #[arg(long, value_name = "ORDER", value_parser = choice(DateOrder::ALL, DateOrder::key))]
    date_order: Option<DateOrder>,
    /// A column's type: number, category, text, date or id. May be repeated
    #[arg(long = "type", value_name = "COLUMN=TYPE", value_parser = column_type)]
    types: Vec<(String, ColumnType)>,
    /// Read only the first rows
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    max_rows: Option<u32>,
}

impl ReadFlags {
    pub fn input(&self, path: &Path) -> kindling::Result<Input> {
        Ok(files::input(path)?.with_options(self.clone().options()))
    }

    fn options(self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            sheet: self.sheet,
            encoding: self.encoding,
            separator: self.separator,
            header_row: self.header_row,
            header_rows: self.header_rows,
            totals: self.totals,
            notes: self.notes,
            hidden: self.hidden,
            merged: self.merged,
            index: self.index,
            decimal: self.decimal,
            date_order: self.date_order,
            types: self.types.into_iter().collect(),
            max_rows: self.max_rows,
        }
    }
}

pub fn choice<T: Copy + Send + Sync>(
    all: &'static [T],
    key: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(key))
        .try_map(move |given| all.iter().copied().find(|&choice| key(choice) == given).ok_or("unknown value"))
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, or \"tab\" or \"space\""),
    }
}

fn column_type(text: &str) -> Result<(String, ColumnType), &'static str> {
    text.rsplit_once('=')
        .and_then(|(name, kind)| Some((name.to_owned(), ColumnType::from_key(kind)?)))
        .ok_or("write it like zip=category; the types are number, category, text, date and id")
}

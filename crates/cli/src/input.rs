//! Opening files and folders as tables.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Format, ReadOptions, Reading};
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, ErrorKind, Result, ensure};
use kindling_table::{Bytes, Expected, Pieces, ReadSeek, Source, Table, read_in_pieces, read_like};

use crate::output::warn;
use crate::progress::Bar;

/// Overrides of what the reader would detect.
#[derive(clap::Args)]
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
    pub fn options(self) -> ReadOptions {
        let Self { format, sheet, encoding, separator, header_row, decimal, date_order, types, max_rows } = self;
        let types = types.into_iter().collect();
        ReadOptions { format, sheet, encoding, separator, header_row, decimal, date_order, types, max_rows }
    }
}

pub fn choice<T: Copy + Send + Sync>(
    all: &'static [T],
    key: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(key))
        .try_map(move |given| all.iter().copied().find(|&choice| key(choice) == given).ok_or("unknown value"))
}

fn separator(text: &str) -> std::result::Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, or \"tab\" or \"space\""),
    }
}

fn column_type(text: &str) -> std::result::Result<(String, ColumnType), &'static str> {
    text.rsplit_once('=')
        .and_then(|(name, kind)| Some((name.to_owned(), ColumnType::from_key(kind)?)))
        .ok_or("write it like zip=category; the types are number, category, text, date and id")
}

/// Reads a file or a folder, with a progress bar. The reader's doubts are shown as warnings.
pub fn read_table(path: &Path, options: &ReadOptions) -> Result<(Table, Reading)> {
    read_table_like(path, options, &Expected::default())
}

/// Reads as a model's data was read.
pub fn read_table_like(path: &Path, options: &ReadOptions, expected: &Expected) -> Result<(Table, Reading)> {
    let (table, reading) = read_without_warnings(path, options, expected)?;
    reading.doubts.iter().for_each(warn);
    Ok((table, reading))
}

pub fn read_without_warnings(path: &Path, options: &ReadOptions, expected: &Expected) -> Result<(Table, Reading)> {
    Input::open(path)?.read(options, expected, None)
}

/// A file, a folder or what came through a pipe. It can be read more than once.
pub struct Input {
    name: String,
    files: Vec<Box<dyn Source>>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        let files = open(path, &name).map_err(|error| cannot_open(path, &error))?;
        ensure!(!files.is_empty(), "The folder {} is empty.", quoted(&name));
        Ok(Self { name, files })
    }

    /// The table has the rows that did not go to `pieces`.
    pub fn read(
        &self,
        options: &ReadOptions,
        expected: &Expected,
        pieces: Option<&Pieces>,
    ) -> Result<(Table, Reading)> {
        let files: Vec<&dyn Source> = self.files.iter().map(Box::as_ref).collect();
        let bar = Bar::new(format!("Reading {}", self.name));
        let watch = &mut |progress| bar.show(progress);
        let outcome = match pieces {
            Some(pieces) => read_in_pieces(&files, options, expected, pieces, watch),
            None => read_like(&files, options, expected, watch),
        };
        outcome.map_err(|error| match error.kind {
            ErrorKind::TooLarge => Error::too_large(format!("{error} (--max-rows reads the first rows.)")),
            _ => error,
        })
    }
}

pub fn cannot_open(path: &Path, error: &io::Error) -> Error {
    let path = path.display();
    Error::new(match error.kind() {
        io::ErrorKind::NotFound => format!("There is no file “{path}”."),
        io::ErrorKind::PermissionDenied => format!("You do not have permission to read “{path}”."),
        _ => format!("“{path}” could not be opened: {error}."),
    })
}

fn open(path: &Path, name: &str) -> io::Result<Vec<Box<dyn Source>>> {
    if path == Path::new("-") {
        return Ok(vec![Box::new(from_pipe("standard input", io::stdin())?)]);
    }
    let metadata = fs::metadata(path)?;
    let mut files: Vec<Box<dyn Source>> = Vec::new();
    if metadata.is_dir() {
        add_folder(path, name, &mut files)?;
    } else if metadata.is_file() {
        files.push(Box::new(File { path: path.into(), name: name.into(), size: metadata.len() }));
    } else {
        files.push(Box::new(from_pipe(name, fs::File::open(path)?)?));
    }
    Ok(files)
}

/// A pipe can be read only once, so it is kept in memory.
fn from_pipe(name: &str, pipe: impl Read) -> io::Result<Bytes> {
    const MOST: u64 = 2_000_000_000;
    let mut content = Vec::new();
    if pipe.take(MOST + 1).read_to_end(&mut content)? as u64 > MOST {
        return Err(io::Error::other("a pipe can bring at most 2 GB, so save it as a file first"));
    }
    Ok(Bytes::new(name, content))
}

/// Links to folders are not followed, as they can form a loop.
fn add_folder(folder: &Path, name: &str, files: &mut Vec<Box<dyn Source>>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), format!("{name}/{}", entry.file_name().to_string_lossy()));
        if entry.file_type()?.is_dir() {
            add_folder(&path, &name, files)?;
        } else if path.is_file() {
            files.push(Box::new(File { size: fs::metadata(&path)?.len(), path, name }));
        }
    }
    Ok(())
}

struct File {
    path: PathBuf,
    name: String,
    size: u64,
}

impl Source for File {
    fn name(&self) -> &str {
        &self.name
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek + '_>> {
        Ok(Box::new(fs::File::open(&self.path)?))
    }
}

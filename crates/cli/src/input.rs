//! Opening files and folders as tables.

use std::path::{Path, PathBuf};
use std::{fs, io};

use kindling_recipe::read::{ReadOptions, Reading};
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, ErrorKind, Result, ensure};
use kindling_table::{Bytes, Expected, Pieces, ReadSeek, Source, Table, read_in_pieces, read_like};

use crate::files::{cannot_open, is_standard_input, read_pipe};
use crate::output::warn;
use crate::progress::Bar;

/// Reads a file or a folder, with a progress bar. The reader's doubts are shown as warnings.
pub fn read_table(path: &Path, options: &ReadOptions) -> Result<(Table, Reading)> {
    read_table_like(path, options, &Expected::default())
}

/// Reads as a model's data was read.
pub fn read_table_like(path: &Path, options: &ReadOptions, expected: &Expected) -> Result<(Table, Reading)> {
    let (table, reading) = Input::open(path)?.read(options, expected, None)?;
    reading.doubts.iter().for_each(warn);
    Ok((table, reading))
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

fn open(path: &Path, name: &str) -> io::Result<Vec<Box<dyn Source>>> {
    // A pipe can be read only once, so it is kept in memory.
    if is_standard_input(path) {
        return Ok(vec![Box::new(Bytes::new("standard input", read_pipe(io::stdin())?))]);
    }
    let metadata = fs::metadata(path)?;
    let mut files: Vec<Box<dyn Source>> = Vec::new();
    if metadata.is_dir() {
        add_folder(path, name, &mut files)?;
    } else if metadata.is_file() {
        files.push(Box::new(File { path: path.into(), name: name.into(), size: metadata.len() }));
    } else {
        files.push(Box::new(Bytes::new(name, read_pipe(fs::File::open(path)?)?)));
    }
    Ok(files)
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

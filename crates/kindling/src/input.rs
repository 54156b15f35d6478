use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::{fmt, fs};

use kindling_io::{ByteSource, Bytes, Pieces, read_in_pieces, read_like};
use kindling_recipe::ensure;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::words::quoted;
use kindling_table::Expected;
use kindling_task_common::patterns::should_be_read_as_lists;

use crate::files::{DiskFile, cannot_open};
use crate::{ErrorKind, Format, Model, ReadOptions, Recipe, Result, Table};

/// Enough to tell a file's layout.
const FIRST_ROWS: u32 = 2000;
const MAX_PIPED_BYTES: u64 = 2_000_000_000;

/// A file, a folder or some bytes, with the way to read them.
///
/// ```
/// # fn main() -> kindling::Result<()> {
/// use kindling::{DecimalMark, Input, ReadOptions};
///
/// let options = ReadOptions { decimal: Some(DecimalMark::Comma), ..ReadOptions::default() };
/// let table = Input::from_bytes("prices.csv", "item;price\ntea;1.250\n").with_options(options).read()?;
/// assert_eq!(table.numbers("price")?, [1250.0]);
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct Input {
    files: Vec<Arc<dyn ByteSource + Send + Sync>>,
    pub(crate) options: ReadOptions,
    pub(crate) expected: Expected,
}

impl Input {
    /// A file, a folder or a named pipe.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let open = || match path.is_file() || path.is_dir() {
            true => DiskFile::all(path, name.to_string()).map(Self::from_sources),
            false => Ok(Self::from_bytes(&name, read_pipe(fs::File::open(path)?)?)),
        };
        let input = open().map_err(|error| cannot_open(path, &error))?;
        ensure!(!input.files.is_empty(), "The folder {} is empty.", quoted(&name));
        Ok(input)
    }

    /// A file in memory. The ending of its name is a hint at its format.
    pub fn from_bytes(name: &str, content: impl Into<Vec<u8>>) -> Self {
        Self::from_sources([Bytes::new(name, content)])
    }

    /// Overrides what the reader would detect.
    pub fn with_options(self, options: ReadOptions) -> Self {
        Self { options, ..self }
    }

    /// To be read by the column types, decimal mark and date order that the model was trained on, unless the file
    /// proves otherwise. It spares [`Model::predict`] a second reading.
    pub fn for_model(self, model: &Model) -> Self {
        Self { options: model.0.read_options(self.options), expected: model.0.expected(), ..self }
    }

    /// To be read as the recipe's `read` says, and as its task needs. It spares a [`Run`](crate::Run) a second reading.
    pub fn for_recipe(mut self, recipe: &Recipe) -> Self {
        if !recipe.read.is_default() {
            self.options = recipe.read.clone();
        }
        let look = || {
            let first_rows = ReadOptions { max_rows: Some(FIRST_ROWS), ..self.options.clone() };
            self.clone().with_options(first_rows).read().ok().map(|table| (table.columns, table.reading))
        };
        if self.files.len() == 1
            && should_be_read_as_lists(&Recipe { read: self.options.clone(), ..recipe.clone() }, look)
        {
            self.options.format = Some(Format::Items);
        }
        self
    }

    /// Reads all of it.
    pub fn read(&self) -> Result<Table> {
        self.read_with_progress(|_| {})
    }

    /// As [`read`](Self::read), while it tells the share that is done, from 0 to 1.
    pub fn read_with_progress(&self, mut tell: impl FnMut(f64)) -> Result<Table> {
        self.read_in_pieces(None, &mut |progress| {
            if let Progress::Share(share) = progress {
                tell(share);
            }
        })
    }
}

#[doc(hidden)]
impl Input {
    pub fn from_sources(files: impl IntoIterator<Item = impl ByteSource + Send + Sync + 'static>) -> Self {
        let files = files.into_iter().map(|file| Arc::new(file) as _).collect();
        Self { files, options: ReadOptions::default(), expected: Expected::default() }
    }

    pub fn how(&mut self) -> (&mut ReadOptions, &mut Expected) {
        (&mut self.options, &mut self.expected)
    }

    /// The table has the rows that did not go to `pieces`.
    pub fn read_in_pieces(&self, pieces: Option<&Pieces>, watch: Watcher) -> Result<Table> {
        let files: Vec<&dyn ByteSource> = self.files.iter().map(|file| &**file as _).collect();
        let (columns, reading) = match pieces {
            Some(pieces) => read_in_pieces(&files, &self.options, &self.expected, pieces, watch),
            None => read_like(&files, &self.options, &self.expected, watch),
        }
        .map_err(|error| error.of_kind(ErrorKind::Unreadable))?;
        Ok(Table { columns, reading, input: pieces.is_none().then(|| self.clone()) })
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.files.iter().map(|file| file.name())).finish()
    }
}

/// A pipe can be read only once, so it is kept in memory.
pub fn read_pipe(pipe: impl Read) -> io::Result<Vec<u8>> {
    let mut content = Vec::new();
    if pipe.take(MAX_PIPED_BYTES + 1).read_to_end(&mut content)? as u64 > MAX_PIPED_BYTES {
        return Err(io::Error::other("a pipe can bring at most 2 GB, so save it as a file first"));
    }
    Ok(content)
}

//! The paths that the command is given, where "-" is standard input.

use std::path::{Path, PathBuf};
use std::{fs, io};

use kindling::bindings::{cannot_open, read_pipe};
use kindling::{Error, ErrorKind, Input, Model, Result, Table};
use kindling_io::Pieces;
use kindling_recipe::progress::Progress;

use crate::output::warn;
use crate::progress::Bar;

pub const MODEL_FILE: &str = "model.kindling";

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// A folder of results stands for its model.
pub fn model_at(path: PathBuf) -> PathBuf {
    if path.is_dir() { path.join(MODEL_FILE) } else { path }
}

pub fn open_model(path: &Path, content: &[u8]) -> Result<Model> {
    Model::from_bytes(content).map_err(|error| error.within(path.display()))
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    if is_standard_input(path) { read_pipe(io::stdin()) } else { fs::read(path) }
        .map_err(|error| cannot_open(path, &error))
}

pub fn input(path: &Path) -> Result<Input> {
    if is_standard_input(path) { Ok(Input::from_bytes("standard input", read(path)?)) } else { Input::open(path) }
}

/// The reader's doubts are shown as warnings.
pub fn read_table(input: &Input) -> Result<Table> {
    read_in_pieces(input, None).inspect(|table| table.doubts().iter().for_each(warn))
}

/// With a progress bar. The table has the rows that did not go to `pieces`.
pub fn read_in_pieces(input: &Input, pieces: Option<&Pieces>) -> Result<Table> {
    let bar = Bar::new("Reading");
    let mut watch = |progress| {
        if let Progress::Share(share) = progress {
            bar.show(share);
        }
    };
    input.read_in_pieces(pieces, &mut watch).map_err(|error| match error.kind {
        ErrorKind::TooLarge => Error::too_large(format!("{error} (--max-rows reads the first rows.)")),
        _ => error,
    })
}

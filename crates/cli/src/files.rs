//! Whole files, with errors that name them.

use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use kindling_recipe::{Error, Result};

pub const MODEL_FILE: &str = "model.kindling";

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// A folder of results stands for its model.
pub fn model_at(path: PathBuf) -> PathBuf {
    if path.is_dir() { path.join(MODEL_FILE) } else { path }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    if is_standard_input(path) { read_pipe(io::stdin()) } else { fs::read(path) }
        .map_err(|error| cannot_open(path, &error))
}

pub fn read_pipe(pipe: impl Read) -> io::Result<Vec<u8>> {
    const MAX_PIPED_BYTES: u64 = 2_000_000_000;
    let mut content = Vec::new();
    if pipe.take(MAX_PIPED_BYTES + 1).read_to_end(&mut content)? as u64 > MAX_PIPED_BYTES {
        return Err(io::Error::other("a pipe can bring at most 2 GB, so save it as a file first"));
    }
    Ok(content)
}

pub fn write(path: &Path, content: &[u8]) -> Result<()> {
    fs::write(path, content).map_err(|error| cannot_write(path, &error))
}

pub fn make_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|error| cannot_write(path, &error))
}

pub fn cannot_open(path: &Path, error: &io::Error) -> Error {
    let path = path.display();
    Error::new(match error.kind() {
        ErrorKind::NotFound => format!("There is no file “{path}”."),
        ErrorKind::IsADirectory => format!("“{path}” is a folder, not a file."),
        ErrorKind::PermissionDenied => format!("You do not have permission to read “{path}”."),
        _ => format!("“{path}” could not be opened: {error}."),
    })
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        ErrorKind::NotFound => "its folder does not exist".into(),
        ErrorKind::AlreadyExists => "it is a file, not a folder".into(),
        ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        _ => error.to_string(),
    };
    Error::new(format!("“{}” could not be written: {cause}.", path.display()))
}

//! Files and folders on disk, with errors that name them.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use kindling_io::{ByteSource, ReadSeek};
use kindling_recipe::{Error, Result};

pub(crate) struct DiskFile {
    path: PathBuf,
    name: String,
    size: u64,
}

impl DiskFile {
    /// The file itself, or all that are below a folder. Links to folders are not followed, as they can form a loop.
    pub fn all(path: &Path, name: String) -> io::Result<Vec<Self>> {
        if path.is_file() {
            return Ok(vec![Self { path: path.into(), name, size: fs::metadata(path)?.len() }]);
        }
        let mut files = Vec::new();
        for entry in fs::read_dir(path)? {
            let entry = entry?;
            if entry.file_type()?.is_dir() || entry.path().is_file() {
                files.extend(Self::all(&entry.path(), format!("{name}/{}", entry.file_name().to_string_lossy()))?);
            }
        }
        Ok(files)
    }
}

impl ByteSource for DiskFile {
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

/// Creates the file, or replaces it.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    fs::File::create(path).and_then(|mut file| write(&mut file)).map_err(|error| cannot_write(path, &error))
}

/// In plain words.
pub fn cannot_open(path: &Path, error: &io::Error) -> Error {
    let path = path.display();
    let message = match error.kind() {
        ErrorKind::NotFound => format!("There is no file “{path}”."),
        ErrorKind::IsADirectory => format!("“{path}” is a folder, not a file."),
        ErrorKind::PermissionDenied => format!("You do not have permission to read “{path}”."),
        _ => format!("“{path}” could not be opened: {error}."),
    };
    Error::new(message).of_kind(crate::ErrorKind::Io)
}

/// In plain words.
pub fn cannot_write(path: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        ErrorKind::NotFound => "its folder does not exist".into(),
        ErrorKind::AlreadyExists => "it is a file, not a folder".into(),
        ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        _ => error.to_string(),
    };
    Error::new(format!("“{}” could not be written: {cause}.", path.display())).of_kind(crate::ErrorKind::Io)
}

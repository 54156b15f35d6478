use kindling_recipe::messages::FileEntry;
use kindling_recipe::read::ReadOptions;
use kindling_recipe::words::plural;
use web_sys::Blob;

use crate::browser::joined;
use crate::workers::Table;

/// A file with its path within what was dropped.
pub type NamedFile = (String, Blob);

/// The files of one table, end to end, and how to read them.
#[derive(Clone, PartialEq)]
pub struct Upload {
    pub name: String,
    pub files: Vec<FileEntry>,
    pub blob: Blob,
    pub read: ReadOptions,
    /// Its address, if it was fetched.
    pub origin: Option<String>,
}

impl Upload {
    pub fn new(files: &[&NamedFile]) -> Self {
        let name = match files {
            [(path, _)] => path.rsplit('/').next().unwrap_or(path).into(),
            [(path, _), ..] if path.contains('/') => path.split('/').next().unwrap_or(path).into(),
            [(first, _), _] => first.clone(),
            _ => plural(files.len(), "file"),
        };
        let entries = files.iter().map(|(name, blob)| FileEntry { name: name.clone(), size: blob.size() as u64 });
        let blob = joined(files.iter().map(|(_, blob)| blob));
        Self { name, files: entries.collect(), blob, read: ReadOptions::default(), origin: None }
    }

    pub fn table(&self) -> Table {
        Table::from_files(self.files.clone(), self.blob.clone(), self.read.clone())
    }
}

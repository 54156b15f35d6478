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
            [(path, _), ..] if path.contains('/') => shared_folder(path, files).into(),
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

/// The innermost folder that has all the files, not counting those such as "country=DE". Or else the first file's.
fn shared_folder<'a>(path: &'a str, files: &[&NamedFile]) -> &'a str {
    let is_shared = |end: usize| files.iter().all(|(other, _)| other.starts_with(&path[..=end]));
    let shared = path.rmatch_indices('/').map(|(end, _)| end).find(|&end| is_shared(end)).unwrap_or(0);
    let named = path[..shared].rsplit('/').find(|folder| !folder.is_empty() && !folder.contains('='));
    named.or(path.split('/').next()).unwrap_or(path)
}

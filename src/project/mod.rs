//! A project as it is stored: tables, recipes, results and models. docs/projects.md describes the format.

pub mod file;
mod format;
pub mod storage;

use kindling_recipe::words::plural;
use web_sys::Blob;

use self::format::damaged;
pub use self::format::{BlobKey, KeptOutput, Project, ProjectTable, Run, RunRecord};
use crate::browser::{from_js, new_id, parse_json, to_json};

impl Project {
    pub fn table(&self, id: u32) -> Option<&ProjectTable> {
        self.tables.iter().find(|table| table.id == id)
    }

    pub fn table_mut(&mut self, id: u32) -> Option<&mut ProjectTable> {
        self.tables.iter_mut().find(|table| table.id == id)
    }

    pub fn run(&self, id: u32) -> Option<&Run> {
        self.runs.iter().find(|run| run.id == id)
    }

    pub fn run_mut(&mut self, id: u32) -> Option<&mut Run> {
        self.runs.iter_mut().find(|run| run.id == id)
    }

    pub fn add_blob(&mut self, blob: Blob) -> BlobKey {
        let key = new_id();
        self.blobs.insert(key.clone(), blob);
        key
    }

    /// Loading checks that every key has its blob.
    pub fn blob(&self, key: &str) -> Option<Blob> {
        self.blobs.get(key).cloned()
    }

    /// Lets go of the blobs that nothing refers to any more.
    pub fn prune(&mut self) {
        let keys = self.blob_keys();
        self.blobs.retain(|key, _| keys.contains(key));
    }

    /// Swaps in the stored copies, which outlive a change to the person's file on disk.
    pub fn adopt(&mut self, stored: Vec<(BlobKey, Blob)>) {
        self.blobs.extend(stored);
        self.prune();
    }

    /// "2 tables, 1 result".
    pub fn contents(&self) -> String {
        format!("{}, {}", plural(self.tables.len(), "table"), plural(self.runs.len(), "result"))
    }

    fn manifest(&self) -> String {
        to_json(self)
    }
}

/// The name, or the first of "name 2", "name 3"... that is free.
pub fn unique_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (stem, ending) = name.find('.').map_or((name, ""), |dot| name.split_at(dot));
    let numbered = (2..).map(|n| format!("{stem} {n}{ending}"));
    std::iter::once(name.to_string()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

//! A project as it is stored: tables, recipes, results and models. docs/projects.md describes the format.

pub mod file;
mod format;
pub mod storage;

use kindling_recipe::Task;
use kindling_recipe::read::sql_name;
use kindling_recipe::words::plural;
use web_sys::Blob;

use self::format::damaged;
pub use self::format::{BlobKey, Project, ProjectTable, Run, RunRecord, SavedOutput};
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

    /// "sales.csv", or else "sales 2.csv". SQL knows tables by their stems, whatever the case.
    pub fn free_table_name(&self, name: &str) -> String {
        let stem = sql_name(name);
        let ending = name.rsplit(['/', '\\']).next().and_then(|file| file.strip_prefix(&stem)).unwrap_or_default();
        let is_taken =
            |name: &str| self.tables.iter().any(|table| sql_name(&table.name).eq_ignore_ascii_case(&sql_name(name)));
        free_name(name, &|n| format!("{stem} {n}{ending}"), &is_taken)
    }

    /// "Predict price", or else "Predict price (2)".
    pub fn free_run_title(&self, task: Task, target: &str) -> String {
        let title = if task.predicts() { format!("Predict {target}") } else { task.about().title.into() };
        free_name(&title, &|n| format!("{title} ({n})"), &|title| self.runs.iter().any(|run| run.title == title))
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

/// The name, or else the first of those numbered from 2 that is free.
fn free_name(name: &str, numbered: &dyn Fn(u32) -> String, is_taken: &dyn Fn(&str) -> bool) -> String {
    std::iter::once(name.into()).chain((2..).map(numbered)).find(|name| !is_taken(name)).unwrap_or_default()
}

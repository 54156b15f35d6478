//! A project as it is stored: tables, recipes, results and models. docs/projects.md describes the format.

pub mod file;
pub mod storage;

use std::collections::BTreeMap;

use kindling_recipe::messages::{FileEntry, RunSummary};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::words::plural;
use kindling_recipe::{Error, Output, Recipe, Result, ensure};
use serde::{Deserialize, Serialize};
use web_sys::Blob;

use crate::browser::{from_js, new_id, parse_json, to_json};

const FORMAT_VERSION: u32 = 2;

/// Names one of a project's blobs. What a key names never changes, so a save writes only new ones.
pub type BlobKey = String;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Project {
    version: u32,
    pub name: String,
    pub tables: Vec<ProjectTable>,
    pub runs: Vec<Run>,
    /// The text in the SQL view.
    pub sql: String,
    last_id: u32,
    #[serde(skip)]
    blobs: BTreeMap<BlobKey, Blob>,
}

/// The files as they were dropped, and how to read them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProjectTable {
    pub id: u32,
    pub name: String,
    pub files: Vec<FileEntry>,
    pub blob: BlobKey,
    pub read: ReadOptions,
    /// The recipe in the form, once the person has changed it.
    pub draft: Option<Recipe>,
    /// Its address, if it came from a sample or a link. Only then can a link lead to it.
    pub origin: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub id: u32,
    pub title: String,
    /// Absent where the task leaves none.
    pub model: Option<BlobKey>,
    /// Absent for a model that was opened from its file.
    pub record: Option<RunRecord>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunRecord {
    pub table: u32,
    pub recipe: Recipe,
    pub summary: RunSummary,
    pub report: BlobKey,
    pub seconds: f64,
    /// The recipe's threshold when the report was made. The model's can be changed afterwards.
    pub scored_threshold: Option<f64>,
    #[serde(default)]
    pub outputs: Vec<KeptOutput>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeptOutput {
    pub output: Output,
    pub blob: BlobKey,
}

impl Project {
    pub fn new(name: &str) -> Self {
        let (tables, runs, sql, blobs) = Default::default();
        Self { version: FORMAT_VERSION, name: name.into(), tables, runs, sql, last_id: 0, blobs }
    }

    /// An id for a table or a run.
    pub fn next_id(&mut self) -> u32 {
        self.last_id = self.last_id.wrapping_add(1);
        self.last_id
    }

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

    fn blob_keys(&self) -> Vec<BlobKey> {
        let records = || self.runs.iter().filter_map(|run| run.record.as_ref());
        let outputs = records().flat_map(|record| &record.outputs).map(|kept| &kept.blob);
        let results = records().map(|record| &record.report).chain(outputs);
        let models = self.runs.iter().flat_map(|run| &run.model);
        self.tables.iter().map(|table| &table.blob).chain(models).chain(results).cloned().collect()
    }

    fn manifest(&self) -> String {
        to_json(self)
    }

    fn assemble(manifest: &str, blobs: BTreeMap<BlobKey, Blob>) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let manifest = parse_json(manifest).map_err(damaged)?;
        let Versioned { version } = from_js(manifest.clone()).map_err(damaged)?;
        ensure!(version <= FORMAT_VERSION, "It was saved by a newer Kindling (format {version}). Reload the page.");
        let project = Self { version: FORMAT_VERSION, blobs, ..from_js(manifest).map_err(damaged)? };
        let whole = project.blob_keys().iter().all(|key| project.blobs.contains_key(key))
            && project.tables.iter().all(|table| {
                table.files.iter().map(|file| file.size as f64).sum::<f64>() == project.blobs[&table.blob].size()
            });
        ensure!(whole, "It is damaged: one of its files is missing or cut short.");
        Ok(project)
    }
}

fn damaged(cause: Error) -> Error {
    Error::new(format!("It is damaged ({cause})."))
}

/// The name, or the first of "name 2", "name 3"... that is free.
pub fn unique_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (stem, ending) = name.find('.').map_or((name, ""), |dot| name.split_at(dot));
    let numbered = (2..).map(|n| format!("{stem} {n}{ending}"));
    std::iter::once(name.to_string()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

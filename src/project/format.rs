//! What a project holds, and the checks on one that comes from outside.
//! `fuzz/` compiles this file too, so it takes nothing from the browser but what `super` hands it.

use std::collections::BTreeMap;

use kindling_recipe::messages::{FileEntry, RunSummary};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::{Error, Output, Recipe, Result, ensure};
use serde::{Deserialize, Serialize};

use super::{Blob, from_js, parse_json};

const FORMAT_VERSION: u32 = 2;
pub const MAGIC: &str = "kindling project\n";
const MAX_MANIFEST_BYTES: u64 = 100_000_000;
/// Of lists and objects within one another. Each takes room on the stack, of which a tab has little.
const MAX_DEPTH: i32 = 64;
/// Far more tables and results than anyone makes, and few enough to search through.
const HIGHEST_ID: u32 = 100_000;
/// Its name in storage, beside the keys of the blobs.
pub const MANIFEST: &str = "manifest";

/// Names one of a project's blobs. What a key names never changes, so a save writes only new ones.
pub type BlobKey = String;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Project {
    #[serde(rename = "version")]
    version: u32,
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "tables")]
    pub tables: Vec<ProjectTable>,
    #[serde(rename = "runs")]
    pub runs: Vec<Run>,
    /// The text in the SQL view.
    #[serde(rename = "sql")]
    pub sql: String,
    #[serde(rename = "last_id")]
    last_id: u32,
    #[serde(skip)]
    pub(super) blobs: BTreeMap<BlobKey, Blob>,
}

/// The files as they were dropped, and how to read them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProjectTable {
    #[serde(rename = "id")]
    pub id: u32,
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "files")]
    pub files: Vec<FileEntry>,
    #[serde(rename = "blob")]
    pub blob: BlobKey,
    #[serde(rename = "read")]
    pub read: ReadOptions,
    /// The recipe in the form, once the person has changed it.
    #[serde(rename = "draft")]
    pub draft: Option<Recipe>,
    /// Its address, if it came from a sample or a link. Only then can a link lead to it.
    #[serde(rename = "origin")]
    pub origin: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    #[serde(rename = "id")]
    pub id: u32,
    #[serde(rename = "title")]
    pub title: String,
    /// Absent where the task leaves none.
    #[serde(rename = "model")]
    pub model: Option<BlobKey>,
    /// Absent for a model that was opened from its file.
    #[serde(rename = "record")]
    pub record: Option<RunRecord>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunRecord {
    #[serde(rename = "table")]
    pub table: u32,
    #[serde(rename = "recipe")]
    pub recipe: Recipe,
    #[serde(rename = "summary")]
    pub summary: RunSummary,
    #[serde(rename = "report")]
    pub report: BlobKey,
    #[serde(rename = "seconds")]
    pub seconds: f64,
    /// The recipe's threshold when the report was made. The model's can be changed afterwards.
    #[serde(rename = "scored_threshold")]
    pub scored_threshold: Option<f64>,
    #[serde(rename = "outputs")]
    pub outputs: Vec<SavedOutput>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedOutput {
    #[serde(rename = "output")]
    pub output: Output,
    #[serde(rename = "blob")]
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

    pub(super) fn blob_keys(&self) -> Vec<BlobKey> {
        let records = || self.runs.iter().filter_map(|run| run.record.as_ref());
        let outputs = records().flat_map(|record| &record.outputs).map(|kept| &kept.blob);
        let results = records().map(|record| &record.report).chain(outputs);
        let models = self.runs.iter().flat_map(|run| &run.model);
        self.tables.iter().map(|table| &table.blob).chain(models).chain(results).cloned().collect()
    }

    pub(super) fn assemble(manifest: &str, blobs: BTreeMap<BlobKey, Blob>) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            #[serde(rename = "version")]
            version: u32,
        }
        ensure!(is_shallow(manifest), "It is damaged: its list of contents is nested too deep.");
        let manifest = parse_json(manifest).map_err(damaged)?;
        let Versioned { version } = from_js(manifest.clone()).map_err(damaged)?;
        ensure!(version <= FORMAT_VERSION, "It was saved by a newer Kindling (format {version}). Reload the page.");
        ensure!(version == FORMAT_VERSION, "Its format ({version}) is not one that Kindling reads.");
        let project = Self { blobs, ..from_js(manifest).map_err(damaged)? };
        let whole = project.blob_keys().iter().all(|key| key != MANIFEST && project.blobs.contains_key(key))
            && project.tables.iter().all(|table| {
                table.files.iter().map(|file| file.size as f64).sum::<f64>() == project.blobs[&table.blob].size()
            });
        ensure!(whole, "It is damaged: one of its files is missing or cut short.");
        ensure!(project.has_sound_ids(), "It is damaged: its tables and results are wrongly numbered.");
        Ok(project)
    }

    /// Whether no two are alike, and no later one will be like them.
    fn has_sound_ids(&self) -> bool {
        let ids: Vec<u32> =
            self.tables.iter().map(|table| table.id).chain(self.runs.iter().map(|run| run.id)).collect();
        self.last_id <= HIGHEST_ID
            && ids.iter().enumerate().all(|(place, id)| *id <= self.last_id && !ids[..place].contains(id))
    }
}

/// The second line of a project's file: sizes in bytes, in the order of the file.
#[derive(Serialize, Deserialize)]
pub struct Index {
    #[serde(rename = "manifest")]
    pub manifest: u64,
    #[serde(rename = "blobs")]
    pub blobs: Vec<(BlobKey, u64)>,
}

impl Index {
    /// From the start of a file of this size. With the place at which the manifest starts.
    pub fn read(head: &str, size: f64) -> Result<(Self, f64)> {
        let line = head.strip_prefix(MAGIC).ok_or_else(|| Error::new("It is not a Kindling project."))?;
        let line = line.split('\n').next().unwrap_or_default();
        let start = (MAGIC.len() + line.len() + 1) as f64;
        let index: Self = parse_json(line).and_then(from_js).map_err(damaged)?;
        let listed = index.blobs.iter().map(|(_, size)| *size as f64).sum::<f64>() + index.manifest as f64;
        let whole = start + listed == size && index.manifest <= MAX_MANIFEST_BYTES;
        ensure!(whole, "It is cut short or damaged. Export the project again.");
        Ok((index, start))
    }
}

fn is_shallow(json: &str) -> bool {
    let (mut bytes, mut depth, mut in_text) = (json.bytes(), 0, false);
    while depth <= MAX_DEPTH
        && let Some(byte) = bytes.next()
    {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => in_text = !in_text,
            b'[' | b'{' if !in_text => depth += 1,
            b']' | b'}' if !in_text => depth -= 1,
            _ => {}
        }
    }
    depth <= MAX_DEPTH
}

pub fn damaged(cause: Error) -> Error {
    Error::new(format!("It is damaged ({cause})."))
}

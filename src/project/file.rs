//! A project as one file: a line that names the format, a line that lists the parts, the manifest, then the blobs.
//! Both ways it is cut and joined as blobs, so size costs no memory.

use std::collections::BTreeMap;

use js_sys::JsString;
use kindling_recipe::{Error, Result, ensure};
use serde::{Deserialize, Serialize};
use web_sys::Blob;

use super::{BlobKey, Project, damaged};
use crate::browser::{from_js, joined, js_error, parse_json, settled, text_blob, to_json};

pub const EXTENSION: &str = ".kindling-project";
const MAGIC: &str = "kindling project\n";
const MOST_INDEX_BYTES: f64 = 1e6;
const MOST_MANIFEST_BYTES: u64 = 100_000_000;

/// Sizes in bytes, in the order of the file.
#[derive(Serialize, Deserialize)]
struct Index {
    manifest: u64,
    blobs: Vec<(BlobKey, u64)>,
}

pub fn pack(project: &Project) -> Blob {
    let manifest = text_blob(&project.manifest());
    let blobs = project.blobs.iter().map(|(key, blob)| (key.clone(), blob.size() as u64)).collect();
    let head = text_blob(&format!("{MAGIC}{}\n", to_json(&Index { manifest: manifest.size() as u64, blobs })));
    joined([&head, &manifest].into_iter().chain(project.blobs.values()))
}

pub async fn unpack(file: &Blob) -> Result<Project> {
    let slice = |start: f64, size: f64| file.slice_with_f64_and_f64(start, start + size).map_err(js_error);
    let head = text(&slice(0.0, MOST_INDEX_BYTES)?).await?;
    let index = head.strip_prefix(MAGIC).ok_or_else(|| Error::new("It is not a Kindling project."))?;
    let index = index.split('\n').next().unwrap_or_default();
    let mut position = (MAGIC.len() + index.len() + 1) as f64;
    let index: Index = parse_json(index).and_then(from_js).map_err(damaged)?;

    let listed = index.blobs.iter().map(|(_, size)| *size as f64).sum::<f64>() + index.manifest as f64;
    let whole = position + listed == file.size() && index.manifest <= MOST_MANIFEST_BYTES;
    ensure!(whole, "It is cut short or damaged. Export the project again.");
    let mut next = |size: u64| {
        position += size as f64;
        slice(position - size as f64, size as f64)
    };
    let manifest = next(index.manifest)?;
    let blobs: Result<BTreeMap<_, _>> = index.blobs.into_iter().map(|(key, size)| Ok((key, next(size)?))).collect();
    Project::assemble(&text(&manifest).await?, blobs?)
}

async fn text(blob: &Blob) -> Result<String> {
    settled::<JsString>(blob.text()).await.map(String::from)
}

//! A project as one file: a line that names the format, a line that lists the parts, the manifest, then the blobs.
//! Both ways it is cut and joined as blobs, so size costs no memory.

use std::collections::BTreeMap;

use js_sys::JsString;
use kindling_recipe::Result;
use web_sys::Blob;

use super::Project;
use super::format::{Index, MAGIC};
use crate::browser::{joined, js_error, settled, text_blob, to_json};

pub const EXTENSION: &str = ".kindling-project";
const MAX_INDEX_BYTES: f64 = 1e6;

pub fn pack(project: &Project) -> Blob {
    let manifest = text_blob(&project.manifest());
    let blobs = project.blobs.iter().map(|(key, blob)| (key.clone(), blob.size() as u64)).collect();
    let head = text_blob(&format!("{MAGIC}{}\n", to_json(&Index { manifest: manifest.size() as u64, blobs })));
    joined([&head, &manifest].into_iter().chain(project.blobs.values()))
}

pub async fn unpack(file: &Blob) -> Result<Project> {
    let slice = |start: f64, size: f64| file.slice_with_f64_and_f64(start, start + size).map_err(js_error);
    let head = text(&slice(0.0, MAX_INDEX_BYTES)?).await?;
    let (index, mut position) = Index::read(&head, file.size())?;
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

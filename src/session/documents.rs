//! PDFs and pictures go to static/documents, which is loaded when one first arrives and makes a table of their text.

use js_sys::{Array, Promise};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::{Error, Result};
use wasm_bindgen::prelude::*;

use super::{NamedFile, Upload};
use crate::browser::{from_js, import, settled};

const ENDINGS: [&str; 9] = [".pdf", ".png", ".jpg", ".jpeg", ".webp", ".gif", ".bmp", ".tif", ".tiff"];

#[wasm_bindgen]
extern "C" {
    type Documents;

    #[wasm_bindgen(method)]
    fn take(this: &Documents, files: Array, endings: Array) -> Promise;
}

/// Takes the documents out of `files`. There is no table if there are none, or if the person gives up.
pub async fn take_documents(files: &mut Vec<NamedFile>) -> Result<Option<Upload>> {
    if !files.iter().any(|(name, _)| ENDINGS.iter().any(|ending| name.to_ascii_lowercase().ends_with(ending))) {
        return Ok(None);
    }
    let missing = "The part of Kindling that reads PDFs and pictures could not be loaded. Check the connection.";
    let documents: Documents = import("documents/index.js").await.or(Err(Error::new(missing)))?;
    let named = files.iter().map(|(name, blob)| Array::of2(&name.into(), blob)).collect();
    let answer: Array = settled(documents.take(named, ENDINGS.into_iter().map(JsValue::from).collect())).await?;
    let file = |pair: JsValue| -> NamedFile {
        let pair: Array = pair.unchecked_into();
        (pair.get(0).as_string().unwrap_or_default(), pair.get(1).unchecked_into())
    };
    *files = answer.get(0).unchecked_into::<Array>().iter().map(file).collect();
    let Some(ReadOptions { types, .. }) = from_js(answer.get(2))? else { return Ok(None) };
    Ok(Some(Upload { read: ReadOptions::exact(types), ..Upload::new(&[&file(answer.get(1))]) }))
}

//! Projects in IndexedDB. A save is one transaction, so it happens whole or not at all.

use std::collections::BTreeMap;

use idb::{Database, DatabaseEvent, Factory, KeyRange, ObjectStore, ObjectStoreParams, Transaction, TransactionMode};
use js_sys::Date;
use kindling_recipe::{Error, Result, bail};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;
use web_sys::Blob;

use super::format::MANIFEST;
use super::{BlobKey, Project, damaged};
use crate::browser::{from_js, to_js};

const DATABASE: &str = "kindling";
/// A [`Listing`] under each project's id.
const LISTINGS: &str = "projects";
/// The manifest and the blobs, under "id/manifest" and "id/key", and the stream's checkpoint under "id".
const PARTS: &str = "parts";

/// What the home screen shows without opening the project.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "contents")]
    pub contents: String,
    /// Milliseconds since 1970.
    #[serde(rename = "saved_at")]
    pub saved_at: f64,
    /// Rises with each save, so that a tab can tell that another has saved meanwhile.
    #[serde(rename = "revision")]
    pub revision: u32,
}

pub enum Saved {
    /// With the stored copies of the blobs that were new.
    As { revision: u32, blobs: Vec<(BlobKey, Blob)> },
    /// Another tab has saved since `revision`; nothing was written.
    Overtaken,
}

/// Ids with their listings, the newest first. A damaged entry is listed, so that it can be deleted.
pub async fn list() -> Result<Vec<(String, Listing)>> {
    let stores = Stores::open(TransactionMode::ReadOnly).await?;
    let unreadable = |_| Listing { name: "Damaged project".into(), ..Listing::default() };
    let entries = entries(&stores.listings, None).await.map_err(refused)?;
    let mut listed: Vec<_> = entries.map(|(id, value)| (id, from_js(value).unwrap_or_else(unreadable))).collect();
    listed.sort_by(|a, b| b.1.saved_at.total_cmp(&a.1.saved_at));
    Ok(listed)
}

/// The project and its revision.
pub async fn load(id: &str) -> Result<(Project, u32)> {
    let stores = Stores::open(TransactionMode::ReadOnly).await?;
    let Some(listing) = stores.listing(id).await.map_err(refused)? else {
        bail!("There is no such project in this browser. It may have been deleted, or made on another device.");
    };
    let mut parts: BTreeMap<_, _> = stores.parts_of(id).await.map_err(refused)?.collect();
    let manifest = parts.remove(MANIFEST).and_then(|text| text.as_string());
    let manifest = manifest.ok_or_else(|| damaged(Error::new("its list of contents is missing")))?;
    Ok((Project::assemble(&manifest, blobs_among(parts).collect())?, listing.revision))
}

/// `revision` is the one that this tab loaded or last saved, 0 for a new project.
pub async fn save(id: &str, project: &Project, revision: u32) -> Result<Saved> {
    let stores = Stores::open(TransactionMode::ReadWrite).await?;
    let written = stores.write(id, project, revision).await;
    let Some(new_keys) = stores.finish(written).await? else { return Ok(Saved::Overtaken) };

    // Read after the commit: within the transaction a browser hands back the very blob that it was given.
    // The save stands even if that fails.
    let stored = async { Stores::open(TransactionMode::ReadOnly).await.ok()?.parts_of(id).await.ok() };
    let blobs = blobs_among(stored.await.into_iter().flatten()).filter(|(key, _)| new_keys.contains(key)).collect();
    Ok(Saved::As { revision: revision + 1, blobs })
}

pub async fn delete(id: &str) -> Result<()> {
    let stores = Stores::open(TransactionMode::ReadWrite).await?;
    let parts = range_of(id).and_then(|parts| stores.parts.delete(parts)).and(stores.parts.delete(JsValue::from(id)));
    let deleted = parts.and(stores.listings.delete(JsValue::from(id)));
    stores.finish(deleted).await.map(drop)
}

/// The checkpoint of the project's stream. A fresh one is stored first, unless the project is not.
pub async fn checkpoint(id: &str, fresh: Option<Blob>) -> Result<Option<Blob>> {
    let stores = Stores::open(TransactionMode::ReadWrite).await?;
    let swap = async {
        if let (Some(fresh), Some(_)) = (&fresh, stores.listing(id).await?) {
            stores.parts.put(fresh, Some(&id.into()))?;
        }
        stores.parts.get(JsValue::from(id))?.await
    };
    let stored = swap.await;
    Ok(stores.finish(stored).await?.and_then(|stored| wasm_bindgen::JsCast::dyn_into(stored).ok()))
}

struct Stores {
    transaction: Transaction,
    listings: ObjectStore,
    parts: ObjectStore,
}

type IdbResult<T> = std::result::Result<T, idb::Error>;

impl Stores {
    async fn open(mode: TransactionMode) -> Result<Self> {
        let open = async {
            let database = database().await?;
            let transaction = database.transaction(&[LISTINGS, PARTS], mode)?;
            // It closes when the transaction ends, so no tab ever blocks another's upgrade.
            database.close();
            let (listings, parts) = (transaction.object_store(LISTINGS)?, transaction.object_store(PARTS)?);
            Ok(Self { transaction, listings, parts })
        };
        open.await.map_err(refused)
    }

    async fn listing(&self, id: &str) -> IdbResult<Option<Listing>> {
        Ok(self.listings.get(JsValue::from(id))?.await?.map(|value| from_js(value).unwrap_or_default()))
    }

    async fn parts_of(&self, id: &str) -> IdbResult<impl Iterator<Item = (String, JsValue)> + use<>> {
        let prefix = id.len() + 1;
        Ok(entries(&self.parts, Some(range_of(id)?)).await?.map(move |(key, value)| (key[prefix..].into(), value)))
    }

    /// The keys of the blobs that were new, or `None` if another tab has saved meanwhile.
    async fn write(&self, id: &str, project: &Project, revision: u32) -> IdbResult<Option<Vec<BlobKey>>> {
        if self.listing(id).await?.is_some_and(|stored| stored.revision != revision) {
            return Ok(None);
        }
        let part = |key: &str| JsValue::from(format!("{id}/{key}"));
        let stored: Vec<String> = self.parts_of(id).await?.map(|(key, _)| key).collect();
        for key in stored.iter().filter(|key| !project.blobs.contains_key(*key)) {
            self.parts.delete(part(key))?;
        }
        let new_keys: Vec<_> = project.blobs.keys().filter(|key| !stored.contains(key)).cloned().collect();
        for key in &new_keys {
            self.parts.put(&project.blobs[key], Some(&part(key)))?;
        }
        self.parts.put(&project.manifest().into(), Some(&part(MANIFEST)))?;
        let (name, contents) = (project.name.clone(), project.contents());
        let listing = Listing { name, contents, saved_at: Date::now(), revision: revision + 1 };
        self.listings.put(&to_js(&listing), Some(&id.into()))?;
        Ok(Some(new_keys))
    }

    /// Waits for the commit, or undoes a change that failed halfway.
    async fn finish<T>(self, outcome: IdbResult<T>) -> Result<T> {
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                drop(self.transaction.abort());
                return Err(refused(error));
            }
        };
        match self.transaction.await {
            Ok(end) if end.is_committed() => Ok(outcome),
            _ => Err(refused(
                self.parts.transaction().error().map_or(idb::Error::DomExceptionNotFound, idb::Error::DomException),
            )),
        }
    }
}

async fn database() -> IdbResult<Database> {
    let mut request = Factory::new()?.open(DATABASE, Some(1))?;
    request.on_upgrade_needed(|event| {
        if let Ok(database) = event.database() {
            // A store that could not be made shows as an error in the first transaction.
            drop([LISTINGS, PARTS].map(|store| database.create_object_store(store, ObjectStoreParams::new())));
        }
    });
    request.await
}

async fn entries(
    store: &ObjectStore,
    range: Option<KeyRange>,
) -> IdbResult<impl Iterator<Item = (String, JsValue)> + use<>> {
    let keys = store.get_all_keys(range.clone().map(Into::into), None)?.await?;
    let values = store.get_all(range.map(Into::into), None)?.await?;
    Ok(keys.into_iter().zip(values).filter_map(|(key, value)| Some((key.as_string()?, value))))
}

fn range_of(id: &str) -> IdbResult<KeyRange> {
    KeyRange::bound(&format!("{id}/").into(), &format!("{id}/\u{ffff}").into(), None, None)
}

fn blobs_among(parts: impl IntoIterator<Item = (String, JsValue)>) -> impl Iterator<Item = (BlobKey, Blob)> {
    parts.into_iter().filter_map(|(key, value)| Some((key, wasm_bindgen::JsCast::dyn_into(value).ok()?)))
}

fn refused(error: idb::Error) -> Error {
    Error::new(if error.to_string().to_lowercase().contains("quota") {
        "The browser's storage is full. Deleting an old project makes room."
    } else {
        "The browser refuses to store it, as some do in a private window or on a full disk."
    })
}

use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use kindling_recipe::Result;
use kindling_recipe::messages::{Content, FileEntry, Handle, Request};
use kindling_recipe::model::ModelCard;
use kindling_recipe::progress::Progress;
use kindling_recipe::read::{ReadOptions, TableInfo};
use leptos::prelude::*;
use web_sys::Blob;

use super::connection::OnProgress;
use super::{every_slot, expect_reply, keeper};

/// All that is needed to put a table, a model or a study into any worker. Dropping it frees them there.
pub(super) struct Held {
    handle: Handle,
    content: Content,
    blob: Mutex<Option<Blob>>,
    loaded: ArcRwSignal<f64>,
}

pub(super) struct Load {
    pub request: Request,
    pub blob: Option<Blob>,
    pub on_progress: Option<OnProgress>,
}

impl Held {
    pub(super) fn new(content: Content, blob: Option<Blob>) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self { handle: NEXT.fetch_add(1, Ordering::Relaxed), content, blob: blob.into(), loaded: ArcRwSignal::new(0.0) }
    }

    pub(super) fn handle(&self) -> Handle {
        self.handle
    }

    pub(super) fn size(&self) -> f64 {
        self.blob().map_or(0.0, |blob| blob.size())
    }

    fn blob(&self) -> Option<Blob> {
        self.blob.lock().ok()?.clone()
    }

    pub(super) fn load(&self) -> Load {
        Load {
            request: Request::Hold(self.handle, self.content.clone()),
            blob: self.blob(),
            on_progress: Some(share_into(self.loaded.clone())),
        }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        every_slot().iter().for_each(|slot| slot.forget(self.handle));
    }
}

pub(super) fn share_into(signal: ArcRwSignal<f64>) -> OnProgress {
    Rc::new(move |steps| {
        if let Some(Progress::Share(share)) = steps.last() {
            signal.set(*share);
        }
    })
}

#[derive(Clone)]
pub struct Table {
    pub(super) held: Arc<Held>,
    copy: Arc<OnceLock<Arc<Held>>>,
}

impl Table {
    pub fn from_files(files: Vec<FileEntry>, blob: Blob, options: ReadOptions) -> Self {
        Self { held: Arc::new(Held::new(Content::Files { files, options }, Some(blob))), copy: Arc::default() }
    }

    pub(super) fn from_snapshot(blob: Blob) -> Self {
        let held = Arc::new(Held::new(Content::Snapshot, Some(blob)));
        Self { copy: Arc::new(held.clone().into()), held }
    }

    pub fn id(&self) -> Handle {
        self.held.handle
    }

    /// Reads the table, unless the keeper has it.
    pub async fn info(&self) -> Result<Arc<TableInfo>> {
        expect_reply!(&*keeper().hold(&self.held).await?, Table).map(|info| Arc::new((**info).clone()))
    }

    /// From now on a fresh worker reads these same bytes from another blob.
    pub fn read_again_from(&self, copy: Blob) {
        if let Ok(mut blob) = self.held.blob.lock() {
            *blob = Some(copy);
        }
    }

    /// How much of it has been read, as a signal.
    pub fn share_read(&self) -> f64 {
        self.held.loaded.get()
    }

    /// The table for workers other than the keeper, which need not parse the files again.
    pub(super) async fn copy(&self) -> Result<Arc<Held>> {
        if let Some(copy) = self.copy.get() {
            return Ok(copy.clone());
        }
        let snapshot = keeper().ask(&[&self.held], Request::Snapshot(self.held.handle)).await?.blob()?;
        Ok(self.copy.get_or_init(|| Arc::new(Held::new(Content::Snapshot, Some(snapshot)))).clone())
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.held.handle == other.held.handle
    }
}

#[derive(Clone)]
pub struct Model {
    pub(super) held: Arc<Held>,
}

impl Model {
    pub fn new(file: Blob) -> Self {
        Self { held: Arc::new(Held::new(Content::Model, Some(file))) }
    }

    /// Opens the model, unless the keeper has it.
    pub async fn card(&self) -> Result<Arc<ModelCard>> {
        expect_reply!(&*keeper().hold(&self.held).await?, Model).map(|card| Arc::new((**card).clone()))
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.held.handle == other.held.handle
    }
}

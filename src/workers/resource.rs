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
use super::{every_worker, expect_reply, main_worker};

/// All that is needed to put a table, a model or a study into any worker. Dropping it frees them there.
pub(super) struct Resource {
    handle: Handle,
    content: Content,
    blob: Mutex<Option<Blob>>,
    loaded: ArcRwSignal<f64>,
}

pub(super) struct LoadRequest {
    pub request: Request,
    pub blob: Option<Blob>,
    pub on_progress: Option<OnProgress>,
}

impl Resource {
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

    pub(super) fn load_request(&self) -> LoadRequest {
        LoadRequest {
            request: Request::Hold(self.handle, self.content.clone()),
            blob: self.blob(),
            on_progress: Some(share_into(self.loaded.clone())),
        }
    }
}

impl Drop for Resource {
    fn drop(&mut self) {
        every_worker().iter().for_each(|worker| worker.forget(self.handle));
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
    pub(super) resource: Arc<Resource>,
    copy: Arc<OnceLock<Arc<Resource>>>,
}

impl Table {
    pub fn from_files(files: Vec<FileEntry>, blob: Blob, options: ReadOptions) -> Self {
        Self { resource: Arc::new(Resource::new(Content::Files { files, options }, Some(blob))), copy: Arc::default() }
    }

    pub(super) fn from_snapshot(blob: Blob) -> Self {
        let resource = Arc::new(Resource::new(Content::Snapshot, Some(blob)));
        Self { copy: Arc::new(resource.clone().into()), resource }
    }

    pub fn id(&self) -> Handle {
        self.resource.handle
    }

    /// Reads the table, unless the main worker has it.
    pub async fn info(&self) -> Result<Arc<TableInfo>> {
        expect_reply!(&*main_worker().load(&self.resource).await?, Table).map(|info| Arc::new((**info).clone()))
    }

    /// From now on a fresh worker reads these same bytes from another blob.
    pub fn read_again_from(&self, copy: Blob) {
        if let Ok(mut blob) = self.resource.blob.lock() {
            *blob = Some(copy);
        }
    }

    /// How much of it has been read, as a signal.
    pub fn share_read(&self) -> f64 {
        self.resource.loaded.get()
    }

    /// The table for workers other than the main worker, which need not parse the files again.
    pub(super) async fn copy(&self) -> Result<Arc<Resource>> {
        if let Some(copy) = self.copy.get() {
            return Ok(copy.clone());
        }
        let snapshot = main_worker().ask(&[&self.resource], Request::Snapshot(self.resource.handle)).await?.blob()?;
        Ok(self.copy.get_or_init(|| Arc::new(Resource::new(Content::Snapshot, Some(snapshot)))).clone())
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.resource.handle == other.resource.handle
    }
}

#[derive(Clone)]
pub struct Model {
    pub(super) resource: Arc<Resource>,
}

impl Model {
    pub fn new(file: Blob) -> Self {
        Self { resource: Arc::new(Resource::new(Content::Model, Some(file))) }
    }

    pub(super) fn id(&self) -> Handle {
        self.resource.handle
    }

    /// Opens the model, unless the main worker has it.
    pub async fn card(&self) -> Result<Arc<ModelCard>> {
        expect_reply!(&*main_worker().load(&self.resource).await?, Model).map(|card| Arc::new((**card).clone()))
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.resource.handle == other.resource.handle
    }
}

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use futures::FutureExt;
use futures::future::{LocalBoxFuture, Shared};
use kindling_recipe::messages::{Handle, Reply, Request};
use kindling_recipe::{Error, Result};
use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

use super::connection::{Connection, OnProgress, WorkerReply};
use super::resource::Resource;
use crate::figures::Drawing;

/// The most that workers keep once their work is done. Wasm memory never shrinks, so larger ones are replaced.
pub(super) const LARGE_MEMORY_BYTES: f64 = 256e6;

type Loading = Shared<LocalBoxFuture<'static, Result<Rc<Reply<Drawing>>>>>;

/// Starts one worker when it is first asked, and again after each loss.
#[derive(Clone, Default)]
pub(super) struct Supervisor(Rc<RefCell<Option<Instance>>>);

#[derive(Clone)]
struct Instance {
    connection: Rc<Connection>,
    loaded: Rc<RefCell<BTreeMap<Handle, Loading>>>,
    is_restarted: Rc<Cell<bool>>,
}

impl Supervisor {
    pub async fn ask(&self, needs: &[&Resource], request: Request) -> Result<WorkerReply> {
        self.ask_with(needs, request, None, None).await
    }

    /// Asks, once the worker holds all that the request needs.
    pub async fn ask_with(
        &self,
        needs: &[&Resource],
        request: Request,
        blob: Option<&Blob>,
        on_progress: Option<OnProgress>,
    ) -> Result<WorkerReply> {
        loop {
            let instance = self.instance()?;
            let answer = async {
                for resource in needs {
                    instance.load(resource).await?;
                }
                instance.connection.ask(&request, blob, on_progress.clone()).await
            };
            match answer.await {
                Err(_) if instance.is_restarted.get() => {}
                answer => return answer,
            }
        }
    }

    /// What the worker said when it loaded this.
    pub async fn load(&self, resource: &Resource) -> Result<Rc<Reply<Drawing>>> {
        loop {
            let instance = self.instance()?;
            match instance.load(resource).await {
                Err(_) if instance.is_restarted.get() => {}
                reply => return reply,
            }
        }
    }

    /// A failure is told to whoever asks next.
    pub fn start(&self) {
        drop(self.instance());
    }

    /// Ends whatever it is doing, at once.
    pub fn stop(&self) {
        if let Some(instance) = self.0.take() {
            instance.connection.end(Error::new("The work was stopped."));
        }
    }

    /// Stops it. Whoever still waits for it asks a fresh worker.
    pub fn restart(&self) {
        if let Some(instance) = self.living() {
            instance.is_restarted.set(true);
        }
        self.stop();
    }

    /// Stops the worker if it is still working or has more memory than this, and gives the memory that stays.
    pub fn release(&self, allowance: f64) -> f64 {
        match self.living() {
            Some(Instance { connection, .. }) if !connection.is_busy() && connection.memory() <= allowance => {
                connection.memory()
            }
            _ => {
                self.stop();
                0.0
            }
        }
    }

    /// Whether another handle to it exists.
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn is_busy(&self) -> bool {
        self.living().is_some_and(|instance| instance.connection.is_busy())
    }

    pub fn is_alive(&self) -> bool {
        self.living().is_some()
    }

    pub fn forget(&self, handle: Handle) {
        let Some(Instance { connection, loaded, .. }) = self.living() else { return };
        let forgotten = loaded.borrow_mut().remove(&handle);
        if forgotten.is_none() {
            return;
        }
        if loaded.borrow().is_empty() && !connection.is_busy() && connection.memory() > LARGE_MEMORY_BYTES {
            return self.stop();
        }
        spawn_local(async move { drop(connection.ask(&Request::Forget(handle), None, None).await) });
    }

    fn living(&self) -> Option<Instance> {
        self.0.borrow().clone().filter(|instance| !instance.connection.is_dead())
    }

    fn instance(&self) -> Result<Instance> {
        if let Some(instance) = self.living() {
            return Ok(instance);
        }
        let instance =
            Instance { connection: Connection::start()?, loaded: Rc::default(), is_restarted: Rc::default() };
        self.0.replace(Some(instance.clone()));
        Ok(instance)
    }
}

impl Instance {
    fn load(&self, resource: &Resource) -> Loading {
        let start = || {
            let (connection, load) = (self.connection.clone(), resource.load_request());
            async move { Ok(Rc::new(connection.ask(&load.request, load.blob.as_ref(), load.on_progress).await?.reply)) }
        };
        self.loaded.borrow_mut().entry(resource.handle()).or_insert_with(|| start().boxed_local().shared()).clone()
    }
}

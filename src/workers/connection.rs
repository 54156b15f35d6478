//! One Web Worker, from its start to its death.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use futures::FutureExt;
use futures::channel::oneshot;
use futures::future::{LocalBoxFuture, Shared};
use gloo::events::EventListener;
use js_sys::{Array, Reflect, WebAssembly};
use kindling_recipe::messages::{Reply, Request};
use kindling_recipe::progress::Progress;
use kindling_recipe::{Error, Result};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, ErrorEvent, MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::browser::{asset_url, fetch_asset, from_js, js_error, object, settled, to_js};
use crate::figures::Drawing;

pub type OnProgress = Rc<dyn Fn(Vec<Progress>)>;
type Compiled = Shared<LocalBoxFuture<'static, Result<JsValue>>>;

pub struct WorkerReply {
    pub reply: Reply<Drawing>,
    pub blobs: Vec<Blob>,
}

impl WorkerReply {
    pub fn blob(mut self) -> Result<Blob> {
        self.blobs.pop().ok_or_else(|| Error::new("The engine's answer came without its file. Reload the page."))
    }
}

struct PendingRequest {
    answer: oneshot::Sender<Result<WorkerReply>>,
    on_progress: Option<OnProgress>,
}

pub struct Connection {
    worker: Worker,
    started: Shared<LocalBoxFuture<'static, Result<()>>>,
    waiting: RefCell<BTreeMap<u32, PendingRequest>>,
    last_id: Cell<u32>,
    death: RefCell<Option<Error>>,
    memory: Cell<f64>,
    _listeners: [EventListener; 2],
}

impl Connection {
    pub fn start() -> Result<Rc<Self>> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&asset_url("worker.js"), &options)
            .map_err(|thrown| js_error(thrown).within("This browser would not start a background worker"))?;
        Ok(Rc::new_cyclic(|this: &Weak<Self>| {
            let listen = |name, handle: fn(&Self, &web_sys::Event)| {
                let this = this.clone();
                EventListener::new(&worker, name, move |event| {
                    this.upgrade().into_iter().for_each(|c| handle(&c, event))
                })
            };
            let receiver = worker.clone();
            let started = async move { post(&receiver, &[("module", engine().await?)]) }.boxed_local().shared();
            spawn_local(started.clone().map(drop));
            Self {
                _listeners: [listen("message", Self::receive), listen("error", Self::receive_error)],
                started,
                waiting: RefCell::default(),
                last_id: Cell::new(0),
                death: RefCell::default(),
                memory: Cell::new(0.0),
                worker: worker.clone(),
            }
        }))
    }

    pub async fn ask(
        &self,
        request: &Request,
        blob: Option<&Blob>,
        on_progress: Option<OnProgress>,
    ) -> Result<WorkerReply> {
        if let Err(error) = self.started.clone().await {
            self.end(error);
        }
        if let Some(death) = self.death.borrow().clone() {
            return Err(death);
        }
        let id = self.last_id.get() + 1;
        self.last_id.set(id);
        post(&self.worker, &[("id", id.into()), ("request", to_js(request)), ("blob", blob.cloned().into())])?;
        let (answer, answered) = oneshot::channel();
        self.waiting.borrow_mut().insert(id, PendingRequest { answer, on_progress });
        answered.await.unwrap_or_else(|_| Err(Error::new("The work was stopped.")))
    }

    pub fn is_dead(&self) -> bool {
        self.death.borrow().is_some() || matches!(self.started.peek(), Some(Err(_)))
    }

    pub fn is_busy(&self) -> bool {
        !self.waiting.borrow().is_empty()
    }

    /// The size of its wasm memory, which never shrinks.
    pub fn memory(&self) -> f64 {
        self.memory.get()
    }

    /// Terminates the worker; whoever waits for it gets the cause.
    pub fn end(&self, cause: Error) {
        self.worker.terminate();
        let cause = self.death.borrow_mut().get_or_insert(cause).clone();
        for waiting in self.waiting.take().into_values() {
            drop(waiting.answer.send(Err(cause.clone())));
        }
    }

    fn receive(&self, event: &web_sys::Event) {
        let data = event.unchecked_ref::<MessageEvent>().data();
        let field = |name: &str| Reflect::get(&data, &name.into()).unwrap_or_default();
        if let Some(cause) = field("crash").as_string() {
            return self.end(crashed(&cause));
        }
        let id = field("id").as_f64().unwrap_or_default() as u32;
        self.memory.set(field("memory").as_f64().unwrap_or_default());
        let answer = match from_js(field("reply")) {
            Ok(Reply::Progress(steps)) => {
                let on_progress = self.waiting.borrow().get(&id).and_then(|waiting| waiting.on_progress.clone());
                return on_progress.map_or((), |report| report(steps));
            }
            Ok(Reply::Failed(error)) | Err(error) => Err(error),
            Ok(reply) => {
                Ok(WorkerReply { reply, blobs: Array::from(&field("blobs")).iter().map(Blob::from).collect() })
            }
        };
        if let Some(waiting) = self.waiting.borrow_mut().remove(&id) {
            drop(waiting.answer.send(answer));
        }
    }

    fn receive_error(&self, event: &web_sys::Event) {
        let cause = event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message);
        self.end(crashed(cause.as_deref().unwrap_or("its script could not be loaded")));
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

fn post(worker: &Worker, fields: &[(&str, JsValue)]) -> Result<()> {
    worker.post_message(&object(fields)).map_err(js_error)
}

fn crashed(cause: &str) -> Error {
    // A panic names itself before it traps, so a bare trap is a failed allocation.
    let signs = ["runtimeerror: unreachable", "out of memory", "allocat", "capacity overflow"];
    if signs.iter().any(|sign| cause.to_ascii_lowercase().contains(sign)) {
        Error::too_large("The tab ran out of memory. Your data is safe: try fewer rows or columns.")
    } else {
        Error::new(format!("A background worker failed and was replaced. Your data is safe. The cause: {cause}"))
    }
}

/// The engine, compiled once for all workers, so that a fresh one starts in milliseconds.
fn engine() -> Compiled {
    thread_local!(static ENGINE: RefCell<Option<Compiled>> = RefCell::default());
    let compile = async {
        let bytes = settled(fetch_asset("kindling-worker_bg.wasm").await?.array_buffer().map_err(js_error)?).await?;
        settled(WebAssembly::compile(&bytes)).await
    };
    ENGINE.with_borrow_mut(|engine| {
        engine.take_if(|compiled| matches!(compiled.peek(), Some(Err(_))));
        engine.get_or_insert_with(|| compile.boxed_local().shared()).clone()
    })
}

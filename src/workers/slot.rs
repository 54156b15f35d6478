use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use futures::FutureExt;
use futures::future::{LocalBoxFuture, Shared};
use kindling_recipe::messages::{Handle, Reply, Request};
use kindling_recipe::{Error, Result};
use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

use super::connection::{Answer, Connection, OnProgress};
use super::held::Held;
use crate::figures::Drawing;

/// The most that workers keep once their work is done. Wasm memory never shrinks, so larger ones are replaced.
pub(super) const LARGE_MEMORY_BYTES: f64 = 256e6;

type Holding = Shared<LocalBoxFuture<'static, Result<Rc<Reply<Drawing>>>>>;

/// A place for one worker, filled when it is first asked and again after each loss.
#[derive(Clone, Default)]
pub(super) struct Slot(Rc<RefCell<Option<Occupant>>>);

#[derive(Clone)]
struct Occupant {
    connection: Rc<Connection>,
    holdings: Rc<RefCell<BTreeMap<Handle, Holding>>>,
    is_restarted: Rc<Cell<bool>>,
}

impl Slot {
    pub async fn ask(&self, needs: &[&Held], request: Request) -> Result<Answer> {
        self.ask_with(needs, request, None, None).await
    }

    /// Asks, once the worker holds all that the request needs.
    pub async fn ask_with(
        &self,
        needs: &[&Held],
        request: Request,
        blob: Option<&Blob>,
        on_progress: Option<OnProgress>,
    ) -> Result<Answer> {
        loop {
            let occupant = self.occupant()?;
            let answer = async {
                for held in needs {
                    occupant.hold(held).await?;
                }
                occupant.connection.ask(&request, blob, on_progress.clone()).await
            };
            match answer.await {
                Err(_) if occupant.is_restarted.get() => {}
                answer => return answer,
            }
        }
    }

    /// What the worker said when it took this on.
    pub async fn hold(&self, held: &Held) -> Result<Rc<Reply<Drawing>>> {
        loop {
            let occupant = self.occupant()?;
            match occupant.hold(held).await {
                Err(_) if occupant.is_restarted.get() => {}
                reply => return reply,
            }
        }
    }

    /// A failure is told to whoever asks next.
    pub fn start(&self) {
        drop(self.occupant());
    }

    /// Ends whatever it is doing, at once.
    pub fn stop(&self) {
        if let Some(occupant) = self.0.take() {
            occupant.connection.end(Error::new("The work was stopped."));
        }
    }

    /// Stops it. Whoever still waits for it asks a fresh worker.
    pub fn restart(&self) {
        if let Some(occupant) = self.living() {
            occupant.is_restarted.set(true);
        }
        self.stop();
    }

    /// Stops the worker if it is still working or has more memory than this, and gives the memory that stays.
    pub fn release(&self, allowance: f64) -> f64 {
        match self.living() {
            Some(Occupant { connection, .. }) if !connection.is_busy() && connection.memory() <= allowance => {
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

    pub fn is_alive(&self) -> bool {
        self.living().is_some()
    }

    pub fn forget(&self, handle: Handle) {
        let Some(Occupant { connection, holdings, .. }) = self.living() else { return };
        let forgotten = holdings.borrow_mut().remove(&handle);
        if forgotten.is_none() {
            return;
        }
        if holdings.borrow().is_empty() && !connection.is_busy() && connection.memory() > LARGE_MEMORY_BYTES {
            return self.stop();
        }
        spawn_local(async move { drop(connection.ask(&Request::Forget(handle), None, None).await) });
    }

    fn living(&self) -> Option<Occupant> {
        self.0.borrow().clone().filter(|occupant| !occupant.connection.is_dead())
    }

    fn occupant(&self) -> Result<Occupant> {
        if let Some(occupant) = self.living() {
            return Ok(occupant);
        }
        let occupant =
            Occupant { connection: Connection::start()?, holdings: Rc::default(), is_restarted: Rc::default() };
        self.0.replace(Some(occupant.clone()));
        Ok(occupant)
    }
}

impl Occupant {
    fn hold(&self, held: &Held) -> Holding {
        let load = || {
            let (connection, load) = (self.connection.clone(), held.load());
            async move { Ok(Rc::new(connection.ask(&load.request, load.blob.as_ref(), load.on_progress).await?.reply)) }
        };
        self.holdings.borrow_mut().entry(held.handle()).or_insert_with(|| load().boxed_local().shared()).clone()
    }
}

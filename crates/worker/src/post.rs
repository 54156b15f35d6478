//! Messages to the page.

use js_sys::{Array, Date, Object, Reflect};
use kindling_recipe::messages::Reply;
use kindling_recipe::progress::Progress;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope};

const MILLISECONDS_BETWEEN_REPORTS: f64 = 200.0;
const WASM_PAGE_BYTES: f64 = 65_536.0;

pub fn reply(id: u32, reply: &Reply, blobs: &[Blob]) {
    match reply.serialize(&Serializer::json_compatible()) {
        Ok(reply) => post(&[
            ("id", id.into()),
            ("reply", reply),
            ("blobs", blobs.iter().collect::<Array>().into()),
            ("memory", (core::arch::wasm32::memory_size::<0>() as f64 * WASM_PAGE_BYTES).into()),
        ]),
        Err(error) => crash(&error.to_string()),
    }
}

pub fn crash(cause: &str) {
    post(&[("crash", cause.into())]);
}

fn post(fields: &[(&str, JsValue)]) {
    let message = Object::new();
    for (key, value) in fields {
        Reflect::set(&message, &(*key).into(), value).unwrap_throw();
    }
    js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>().post_message(&message).unwrap_throw();
}

/// Gathers progress into a few messages a second: drawing more would take a core from the workers.
pub struct Reporter {
    id: u32,
    share: Option<f64>,
    rounds: Vec<Progress>,
    last_sent: f64,
}

impl Reporter {
    pub fn new(id: u32) -> Self {
        Self { id, share: None, rounds: Vec::new(), last_sent: Date::now() }
    }

    pub fn report(&mut self, progress: Progress) {
        match progress {
            Progress::Share(share) => self.share = Some(share),
            round @ Progress::Round { .. } => self.rounds.push(round),
        }
        if Date::now() - self.last_sent >= MILLISECONDS_BETWEEN_REPORTS {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        let steps: Vec<_> = self.rounds.drain(..).chain(self.share.take().map(Progress::Share)).collect();
        if !steps.is_empty() {
            reply(self.id, &Reply::Progress(steps), &[]);
        }
        self.last_sent = Date::now();
    }
}

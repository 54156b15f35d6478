//! The engine behind a Web Worker's messages. static/worker.js passes each one to [`handle`].

mod blobs;
mod post;
mod requests;
mod resources;
mod stream;
mod tables;

use std::cell::RefCell;

use kindling::bindings::English;
use kindling_recipe::Error;
use kindling_recipe::messages::Reply;
use resources::Resources;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

thread_local!(static RESOURCES: RefCell<Resources> = RefCell::default());

#[wasm_bindgen]
extern "C" {
    /// In static/worker.js. It throws the cause of a failure, as text.
    #[wasm_bindgen(catch, js_name = fetchSiteFile)]
    fn fetch_site_file(path: &str) -> Result<Vec<u8>, JsValue>;
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| post::crash(&panic.to_string())));
    English::fetch_with(|path| fetch_site_file(path).map_err(|cause| cause.as_string().unwrap_or_default()));
}

#[wasm_bindgen]
pub fn handle(id: u32, request: JsValue, blob: Option<Blob>) {
    let mut reporter = post::Reporter::new(id);
    let mut watch = |step| {
        keep_spare_memory();
        reporter.report(step);
    };
    let answer = serde_wasm_bindgen::from_value(request)
        .map_err(|error| Error::new(format!("The page and its engine disagree ({error}). Reload the page.")))
        .and_then(|request| RESOURCES.with_borrow_mut(|held| requests::answer(held, request, blob, &mut watch)));
    reporter.flush();
    let (reply, blobs) = answer.unwrap_or_else(|error| (Reply::Failed(error), Vec::new()));
    post::reply(id, &reply, &blobs);
}

/// Each growth of wasm's memory is slow, and the allocator asks only for what it needs.
/// What is freed here stays with it.
fn keep_spare_memory() {
    let mut spare = Vec::<u8>::new();
    let _ = spare.try_reserve_exact(16 << 20);
    std::hint::black_box(spare);
}

//! The Stream screen. static/stream draws it and keeps it ticking, and gets its worker, its storage and the
//! project's tables and models from here.

use std::cell::RefCell;

use js_sys::{Array, Promise};
use kindling_recipe::Result;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::{Blob, HtmlDivElement};

use crate::browser::{import, object, to_js};
use crate::project::{BlobKey, Project, storage};
use crate::session::{OpenProject, Upload, session};
use crate::workers::{Model, ask_stream, render, stop_stream};

#[wasm_bindgen]
extern "C" {
    type Module;
    type Screen;

    #[wasm_bindgen(method)]
    fn mount(this: &Module, element: &HtmlDivElement, host: JsValue, plays: bool) -> Screen;

    #[wasm_bindgen(method)]
    fn offer(this: &Screen, tables: JsValue, models: JsValue);

    #[wasm_bindgen(method)]
    fn close(this: &Screen);
}

#[component]
pub fn StreamPage(project: OpenProject) -> impl IntoView {
    let element = NodeRef::<html::Div>::new();
    let screen = RwSignal::new(None::<JsValue>);
    spawn_local(async move {
        let Ok(module) = import::<JsValue>("stream.js").await else {
            return session()
                .notify("The Stream screen could not be loaded. Check the connection and reload the page.".into());
        };
        // A project with nothing in it was made for its stream.
        let plays = project.peek(|project| project.tables.is_empty() && project.runs.is_empty());
        if let Some(element) = element.try_get_untracked().flatten() {
            screen.set(Some(module.unchecked_ref::<Module>().mount(&element, host(project), plays).into()));
        }
    });
    let catalogue = Memo::new(move |_| project.with(catalogue));
    Effect::new(move |_| {
        let [tables, models] = catalogue.get().map(|named| to_js(&named));
        screen.get().map(|screen| screen.unchecked_ref::<Screen>().offer(tables, models))
    });
    on_cleanup(move || screen.get_untracked().into_iter().for_each(|screen| screen.unchecked_ref::<Screen>().close()));
    view! { <div class="stream stack" node_ref=element></div> }
}

/// The ids and names of its tables, and of its models.
fn catalogue(project: &Project) -> [Vec<(u32, String)>; 2] {
    let runs = project.runs.iter().filter(|run| run.model.is_some());
    [
        project.tables.iter().map(|table| (table.id, table.name.clone())).collect(),
        runs.map(|run| (run.id, run.title.clone())).collect(),
    ]
}

/// The functions of `Host` in static/stream/protocol.d.ts.
fn host(project: OpenProject) -> JsValue {
    let opened = RefCell::new(None::<(BlobKey, Model)>);
    let model_of = move |run| {
        let (key, file) = project.peek(|project| {
            let key = project.run(run)?.model.clone()?;
            project.blob(&key).map(|file| (key, file))
        })?;
        let mut opened = opened.borrow_mut();
        opened.take_if(|(known, _)| *known != key);
        Some(opened.get_or_insert_with(|| (key, Model::new(file))).1.clone())
    };
    let ask = move |command, table: Option<u32>, model: Option<u32>, file| {
        let asked =
            ask_stream(command, table.and_then(|id| untrack(|| project.table(id))), model.and_then(&model_of), file);
        promise(async { asked.await.map(|(frame, file)| Array::of2(&frame.into(), &file.into()).into()) })
    };
    let checkpoint =
        move |fresh| promise(async move { Ok(storage::checkpoint(&project.id.get_untracked(), fresh).await?.into()) });
    let keep = move |csv| session().add_table(project, Upload::new(&[&("events.csv".into(), csv)]));
    let render = |block, as_csv| promise(async move { Ok(render(block, as_csv).await?.into()) });
    object(&[
        ("ask", Closure::<dyn Fn(String, Option<u32>, Option<u32>, Option<Blob>) -> Promise>::new(ask).into_js_value()),
        ("checkpoint", Closure::<dyn Fn(Option<Blob>) -> Promise>::new(checkpoint).into_js_value()),
        ("keep", Closure::<dyn Fn(Blob)>::new(keep).into_js_value()),
        ("render", Closure::<dyn Fn(Blob, bool) -> Promise>::new(render).into_js_value()),
        ("stop", Closure::<dyn Fn()>::new(stop_stream).into_js_value()),
    ])
}

fn promise(work: impl Future<Output = Result<JsValue>> + 'static) -> Promise {
    future_to_promise(async { work.await.map_err(|error| error.message.into()) })
}

//! Hands blocks to crates/figures, which is loaded when first needed. The page never looks inside them.

use futures::FutureExt;
use futures::future::{LocalBoxFuture, Shared};
use js_sys::Promise;
use kindling_recipe::explore::View;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::{Blob, HtmlDivElement};

use crate::browser::{asset_url, download, import, object, settled, text_blob, to_js};
use crate::workers::{Table, render};

const COLUMNS_ON_HOVER: usize = 8;

/// A block as it came.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Drawing(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

impl Drawing {
    /// A wide block of the page's own making. `kind` is the figure's key in a report.
    pub fn new(title: &str, caption: &str, kind: &str, figure: &impl Serialize) -> Self {
        let figure = object(&[(kind, to_js(figure))]);
        Self(object(&[("title", title.into()), ("caption", caption.into()), ("wide", true.into()), ("figure", figure)]))
    }
}

/// What the figures of a run can reach. Its page provides it as context.
#[derive(Clone, Copy)]
pub struct RunLinks {
    /// The table whose rows a map shows on hover.
    pub table: Callback<(), Option<Table>>,
    /// The model's, if it has one.
    pub threshold: Memo<Option<f64>>,
    pub use_threshold: Callback<f64>,
}

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    type FiguresModule;

    #[wasm_bindgen(method, js_name = default)]
    fn start(this: &FiguresModule, options: JsValue) -> Promise;

    #[wasm_bindgen(method)]
    fn mount(this: &FiguresModule, element: &HtmlDivElement, host: &JsValue) -> MountedCards;

    #[derive(Clone)]
    type MountedCards;

    #[wasm_bindgen(method)]
    fn show(this: &MountedCards, blocks: Vec<JsValue>, threshold: Option<f64>);

    #[wasm_bindgen(method)]
    fn free(this: &MountedCards);
}

thread_local! {
    static MODULE: Shared<LocalBoxFuture<'static, Option<FiguresModule>>> = load().boxed_local().shared();
}

async fn load() -> Option<FiguresModule> {
    let module: FiguresModule = import("kindling-figures.js").await.ok()?;
    let options = object(&[("module_or_path", asset_url("kindling-figures_bg.wasm").into())]);
    settled::<JsValue>(module.start(options)).await.ok().map(|_| module)
}

/// So that a result does not wait for them.
pub fn preload_charts() {
    spawn_local(MODULE.with(Shared::clone).map(drop));
}

/// What a figure can ask of the page.
fn host(links: Option<RunLinks>) -> JsValue {
    let describe = Closure::<dyn Fn(usize) -> Promise>::new(move |row| {
        let table = links.and_then(|links| untrack(|| links.table.try_run(())).flatten());
        future_to_promise(async move { Ok(to_js(&describe_row(table, row).await.unwrap_or_default())) })
    });
    let use_threshold = Closure::<dyn Fn(f64)>::new(move |new| _ = links.map(|links| links.use_threshold.try_run(new)));
    let render = Closure::<dyn Fn(String, bool) -> Promise>::new(|block: String, as_csv| {
        let made = render(text_blob(&block), as_csv);
        future_to_promise(async move { Ok(made.await.map_err(|error| error.message)?.into()) })
    });
    let download = Closure::<dyn Fn(String, Blob)>::new(|name: String, file| download(&name, &file));
    object(&[
        ("describeRow", describe.into_js_value()),
        ("useThreshold", use_threshold.into_js_value()),
        ("render", render.into_js_value()),
        ("download", download.into_js_value()),
    ])
}

#[component]
pub fn Blocks(#[prop(into)] blocks: Signal<Vec<Drawing>>) -> impl IntoView {
    let (element, links) = (NodeRef::<html::Div>::new(), use_context::<RunLinks>());
    let (module, cards, failed) = (RwSignal::new(None), RwSignal::new(None), RwSignal::new(false));
    spawn_local(async move {
        let loaded = MODULE.with(Shared::clone).await;
        failed.try_set(loaded.is_none());
        module.try_set(loaded);
    });
    Effect::new(move |_| {
        let (element, module): (_, FiguresModule) = (element.get()?, module.get()?);
        let mounted = module.mount(&element, &host(links));
        cards.set(Some(mounted.clone()));
        on_cleanup(move || mounted.free());
        Some(())
    });
    Effect::new(move |_| {
        let blocks = blocks.get().into_iter().map(|drawing| drawing.0).collect();
        cards.get().map(|cards| cards.show(blocks, links.and_then(|links| links.threshold.get())))
    });
    view! {
        <div class="blocks" node_ref=element></div>
        <p class="soft" hidden=move || !failed.get()>
            "The figures could not be loaded. Check the connection and reload the page."
        </p>
    }
}

/// The names and cells of the columns at both ends of a row.
async fn describe_row(table: Option<Table>, row: usize) -> Option<Vec<(String, Option<String>)>> {
    let info = table.as_ref()?.info().await.ok()?;
    let (width, mut cells) = (info.columns.len(), Vec::new());
    let first = width.min(COLUMNS_ON_HOVER);
    for columns in [0..first, first.max(width.saturating_sub(2))..width] {
        let window = table.clone()?.window(View::default(), row..row + 1, columns.clone()).await.ok()?;
        let names = info.columns[columns].iter().map(|column| column.name.clone());
        cells.extend(names.zip(window.rows.into_iter().flat_map(|row| row.cells)));
    }
    Some(cells)
}

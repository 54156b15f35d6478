//! Hands blocks to static/figures, which is loaded when first needed. The page never looks inside them.

use js_sys::{Array, Promise};
use kindling_recipe::explore::View;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::{Blob, HtmlDivElement};

use crate::browser::{import, object, to_js};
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
    type Figures;

    #[wasm_bindgen(method)]
    fn draw(this: &Figures, element: &HtmlDivElement, blocks: Array, page: JsValue);

    #[wasm_bindgen(method, js_name = loadCharts)]
    fn load_charts(this: &Figures);
}

async fn figures() -> Option<Figures> {
    import("figures.js").await.ok()
}

/// Loading is the charts' one long task, so it is done before training starts.
pub fn preload_charts() {
    spawn_local(async { drop(figures().await.inspect(Figures::load_charts)) });
}

#[component]
pub fn Blocks(#[prop(into)] blocks: Signal<Vec<Drawing>>) -> impl IntoView {
    let (element, links) = (NodeRef::<html::Div>::new(), use_context::<RunLinks>());
    let describe = Closure::<dyn Fn(usize) -> Promise>::new(move |row| {
        let table = links.and_then(|links| untrack(|| links.table.try_run(())).flatten());
        future_to_promise(async move { Ok(to_js(&describe_row(table, row).await.unwrap_or_default())) })
    });
    let use_threshold = Closure::<dyn Fn(f64)>::new(move |new| _ = links.map(|links| links.use_threshold.try_run(new)));
    let (describe, use_threshold) = (describe.into_js_value(), use_threshold.into_js_value());
    let render = Closure::<dyn Fn(Blob, bool) -> Promise>::new(|block, as_csv| {
        future_to_promise(async move { Ok(render(block, as_csv).await.map_err(|error| error.message)?.into()) })
    })
    .into_js_value();

    let (module, failed) = (RwSignal::new(None), RwSignal::new(false));
    spawn_local(async move {
        let loaded = figures().await;
        failed.try_set(loaded.is_none());
        module.try_set(loaded);
    });
    Effect::new(move |_| {
        let (element, threshold) = (element.get()?, links.and_then(|links| links.threshold.get()));
        let page = [
            ("describeRow", describe.clone()),
            ("useThreshold", use_threshold.clone()),
            ("render", render.clone()),
            ("threshold", threshold.into()),
        ];
        let blocks = blocks.get().into_iter().map(|drawing| drawing.0).collect();
        module.read().as_ref().map(|figures: &Figures| figures.draw(&element, blocks, object(&page)))
    });
    Effect::new(move |_| {
        let (element, figures) = (element.get()?, module.read().as_ref().map(JsValue::from)?);
        on_cleanup(move || figures.unchecked_ref::<Figures>().draw(&element, Array::new(), JsValue::NULL));
        Some(())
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

//! Hands figures to static/charts, which is loaded when the first is needed.

use js_sys::Promise;
use kindling_recipe::explore::View;
use kindling_recipe::report::Figure;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::HtmlDivElement;

use crate::browser::{asset_url, settled, to_js};
use crate::workers::Table;

const COLUMNS_ON_HOVER: usize = 8;

#[wasm_bindgen(inline_js = "export const load = (url) => import(url);")]
extern "C" {
    fn load(url: &str) -> Promise;
}

#[wasm_bindgen]
extern "C" {
    type Charts;

    #[wasm_bindgen(method)]
    fn draw(this: &Charts, element: &HtmlDivElement, figure: JsValue, describe_row: &JsValue);

    #[wasm_bindgen(method)]
    fn erase(this: &Charts, element: &HtmlDivElement);
}

async fn charts() -> Option<Charts> {
    settled(load(&asset_url("charts.js"))).await.ok()
}

/// Loading is the charts' one long task, so it is done before training starts.
pub fn preload_charts() {
    spawn_local(async { drop(charts().await) });
}

/// The table whose rows a map shows on hover. A page provides it as context.
#[derive(Clone, Copy)]
pub struct RowSource(pub Callback<(), Option<Table>>);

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

#[component]
pub fn Chart(#[prop(into)] figure: Signal<Figure>, #[prop(into)] title: Signal<String>) -> impl IntoView {
    let element = NodeRef::<html::Div>::new();
    let source = use_context::<RowSource>();
    let describe = Closure::<dyn Fn(usize) -> Promise>::new(move |row| {
        let table = source.and_then(|RowSource(table)| untrack(|| table.try_run(())).flatten());
        future_to_promise(async move { Ok(to_js(&describe_row(table, row).await.unwrap_or_default())) })
    })
    .into_js_value();
    let (module, failed) = (RwSignal::new(None), RwSignal::new(false));
    spawn_local(async move {
        let loaded = charts().await;
        failed.try_set(loaded.is_none());
        module.try_set(loaded);
    });
    Effect::new(move |_| {
        let element = element.get()?;
        module.read().as_ref().map(|charts: &Charts| charts.draw(&element, to_js(&*figure.read()), &describe))
    });
    Effect::new(move |_| {
        let (element, charts) = (element.get()?, module.read().as_ref().map(JsValue::from)?);
        on_cleanup(move || charts.unchecked_ref::<Charts>().erase(&element));
        Some(())
    });
    view! {
        <div class="chart" role="img" aria-label=title node_ref=element hidden=move || failed.get()></div>
        <Show when=move || failed.get()>
            <p class="soft">"The charts could not be loaded. Check the connection and reload the page."</p>
        </Show>
    }
}

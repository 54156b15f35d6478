//! Hands figures to static/charts, which is loaded when the first is needed.

use js_sys::Promise;
use kindling_recipe::report::Figure;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use web_sys::HtmlDivElement;

use crate::browser::{asset_url, settled, to_js};

#[wasm_bindgen(inline_js = "export const load = (url) => import(url);")]
extern "C" {
    fn load(url: &str) -> Promise;
}

#[wasm_bindgen]
extern "C" {
    type Charts;

    #[wasm_bindgen(method)]
    fn draw(this: &Charts, element: &HtmlDivElement, figure: JsValue);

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

#[component]
pub fn Chart(#[prop(into)] figure: Signal<Figure>, #[prop(into)] title: String) -> impl IntoView {
    let element = NodeRef::<html::Div>::new();
    let (module, failed) = (RwSignal::new(None), RwSignal::new(false));
    spawn_local(async move {
        let loaded = charts().await;
        failed.try_set(loaded.is_none());
        module.try_set(loaded);
    });
    Effect::new(move |_| {
        let element = element.get()?;
        module.read().as_ref().map(|charts: &Charts| charts.draw(&element, to_js(&*figure.read())))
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

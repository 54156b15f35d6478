//! Samples, links and Help. static/demos reads, draws and fetches them, and hands their files back.

use js_sys::{Function, Reflect};
use kindling_recipe::{Recipe, Result};
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::stream::open_stream;
use crate::browser::{from_js, import, js_error, object, to_js};
use crate::session::session;

/// One of the views that static/demos/index.js exports. `query` is the link that is to be opened.
#[component]
pub fn Demos(view: &'static str, #[prop(optional)] query: String) -> impl IntoView {
    let element = NodeRef::<html::Div>::new();
    element.on_load(move |element| call(view, element.into(), host(query)));
    view! { <div class="stack" node_ref=element></div> }
}

/// Offers a link that repeats a run on the table at `origin`.
pub fn share(origin: &str, recipe: &Recipe) {
    call("share", origin.into(), to_js(recipe));
}

fn call(name: &'static str, first: JsValue, second: JsValue) {
    session().attempt(async move {
        let module: JsValue = import("demos.js").await?;
        let function: Function = Reflect::get(&module, &name.into()).map_err(js_error)?.unchecked_into();
        function.call2(&module, &first, &second).map(drop).map_err(js_error)
    });
}

/// The `Host` of static/demos/open.js.
fn host(query: String) -> JsValue {
    let second_table = throwing(|recipe| Ok(from_js::<Recipe>(recipe)?.second_table().into()));
    let open = throwing(|linked| {
        session().open_link(from_js(linked)?);
        Ok(JsValue::NULL)
    });
    let stream = Closure::<dyn Fn(String, Option<String>)>::new(|name: String, feed| open_stream(&name, feed));
    let stream = stream.into_js_value();
    object(&[("query", query.into()), ("secondTable", second_table), ("open", open), ("stream", stream)])
}

fn throwing(work: fn(JsValue) -> Result<JsValue>) -> JsValue {
    type Throws = dyn Fn(JsValue) -> std::result::Result<JsValue, JsValue>;
    Closure::<Throws>::new(move |given| work(given).map_err(|error| error.message.into())).into_js_value()
}

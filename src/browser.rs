//! Small conveniences over the browser's own interfaces.

use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use js_sys::{Array, JSON, Object, Promise, Reflect};
use kindling_recipe::{Error, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, HtmlElement, Response, Url};

pub fn js_error(thrown: JsValue) -> Error {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    Error::new(message.or_else(|| thrown.as_string()).unwrap_or_else(|| "the browser gave no reason".into()))
}

pub async fn settled<T: JsCast>(promise: Promise) -> Result<T> {
    JsFuture::from(promise).await.map(JsCast::unchecked_into).map_err(js_error)
}

pub fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).unwrap_throw()
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(value).map_err(|error| js_error(error.into()))
}

pub fn object(fields: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new();
    for (key, value) in fields {
        Reflect::set(&object, &(*key).into(), value).unwrap_throw();
    }
    object.into()
}

/// JSON goes through the browser, which saves the page from carrying a parser.
pub fn to_json(value: &impl Serialize) -> String {
    JSON::stringify(&to_js(value)).unwrap_throw().into()
}

pub fn to_indented_json(value: &impl Serialize) -> String {
    JSON::stringify_with_replacer_and_space(&to_js(value), &JsValue::NULL, &2.into()).unwrap_throw().into()
}

pub fn parse_json(text: &str) -> Result<JsValue> {
    JSON::parse(text).map_err(js_error)
}

pub async fn blob_json<T: DeserializeOwned>(blob: &Blob) -> Result<T> {
    let text: js_sys::JsString = settled(blob.text()).await?;
    from_js(parse_json(&String::from(text))?)
}

pub fn text_blob(text: &str) -> Blob {
    Blob::new_with_str_sequence(&Array::of1(&text.into())).unwrap_throw()
}

/// The blobs end to end, without copying them.
pub fn joined<'a>(blobs: impl IntoIterator<Item = &'a Blob>) -> Blob {
    Blob::new_with_blob_sequence(&blobs.into_iter().collect::<Array>()).unwrap_throw()
}

/// The address of one of the site's files. The build's id keeps a cached old file from meeting a new page.
pub fn asset_url(path: &str) -> String {
    let build = document().document_element().and_then(|root| root.get_attribute("data-build")).unwrap_or_default();
    let base = document().base_uri().ok().flatten().unwrap_or_default();
    Url::new_with_base(&format!("{path}?{build}"), &base).unwrap_throw().href()
}

#[wasm_bindgen(inline_js = "export const load = (url) => import(url);")]
extern "C" {
    fn load(url: &str) -> Promise;
}

/// One of the site's scripts, which is fetched when it is first needed.
pub async fn import<T: JsCast>(path: &str) -> Result<T> {
    settled(load(&asset_url(path))).await
}

pub async fn fetch_asset(path: &str) -> Result<Response> {
    let missing = format!("Part of Kindling ({path}) could not be loaded. Check the connection and try again.");
    let response: Response = settled(window().fetch_with_str(&asset_url(path))).await.or(Err(Error::new(&missing)))?;
    ensure!(response.ok(), "{missing}");
    Ok(response)
}

pub fn download(name: &str, blob: &Blob) {
    let url = Url::create_object_url_with_blob(blob).unwrap_throw();
    let link: HtmlElement = document().create_element("a").unwrap_throw().unchecked_into();
    link.set_attribute("href", &url).and_then(|()| link.set_attribute("download", name)).unwrap_throw();
    link.click();
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&url))).forget();
}

/// Whether the page shows only a link's result. static/start/embed.js decides.
pub fn is_embedded() -> bool {
    document().document_element().is_some_and(|root| root.has_attribute("data-embed"))
}

/// Twelve random hexadecimal digits.
pub fn new_id() -> String {
    format!("{:012x}", getrandom::u64().unwrap_throw() >> 16)
}

/// After a panic the page's code cannot run, so the message goes to a box that index.html keeps for it.
pub fn show_panics() {
    std::panic::set_hook(Box::new(|panic| {
        if let Some(cause) = document().get_element_by_id("fatal-cause") {
            cause.set_text_content(Some(&panic.to_string()));
        }
        if let Some(notice) = document().get_element_by_id("fatal") {
            drop(notice.remove_attribute("hidden"));
        }
    }));
}

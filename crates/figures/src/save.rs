//! The menu that saves a block. A worker makes the SVG and the CSV, as it does the report.

use js_sys::{JSON, JsString, Promise};
use kindling_recipe::report::{Block, Figure};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, HtmlImageElement};

use crate::canvas::Canvas;
use crate::card::Shown;
use crate::{Host, surroundings};

/// Pixels of a PNG for each unit of the SVG: sharp in print and on a slide.
const SHARPNESS: f64 = 3.0;
/// Browsers refuse a canvas with more pixels.
const MAX_PIXELS: f64 = 16e6;

/// static/start/menus.js closes it, as it does every menu.
pub fn menu(block: Shown) -> impl IntoView {
    let formats: &[&str] = match block.read_untracked().figure {
        Figure::Stats(_) | Figure::Table(_) | Figure::Passages(_) | Figure::Marked(_) => &["csv"],
        Figure::Images(_) => &["png", "svg"],
        _ => &["png", "svg", "csv"],
    };
    let (host, fault) = (surroundings().host, RwSignal::new(None));
    let item = |&format: &&'static str| {
        let choose = move |_| {
            let (host, block) = (host.get_value(), block.get_untracked());
            fault.set(None);
            spawn_local(async move {
                let words = |thrown: JsValue| {
                    thrown.as_string().unwrap_or_else(|| js_sys::Error::from(thrown).message().into())
                };
                fault.try_set(save(&host, &block, format).await.err().map(words));
            });
        };
        view! { <button on:click=choose>{format!("Save as {}", format.to_uppercase())}</button> }
    };
    view! {
        <details class="menu dots save">
            <summary class="button" title="Save this figure" aria-label="Save this figure"></summary>
            <div>{formats.iter().map(item).collect_view()}</div>
        </details>
        {move || fault.get().map(|cause| view! { <small class="fault" role="alert">"It could not be saved. "{cause}</small> })}
    }
}

async fn save(host: &Host, block: &Block, format: &str) -> Result<(), JsValue> {
    let json = JSON::stringify(&block.serialize(&Serializer::json_compatible())?)?;
    let made: Blob = JsFuture::from(host.render(json.into(), format == "csv")).await?.into();
    let file = if format == "png" { rasterised(&made).await? } else { made };
    host.download(&format!("{}.{format}", block.title.chars().take(100).collect::<String>()), &file);
    Ok(())
}

async fn rasterised(svg: &Blob) -> Result<Blob, JsValue> {
    let (image, text) = (HtmlImageElement::new()?, JsString::from(JsFuture::from(svg.text()).await?));
    image.set_src(&format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&String::from(text))));
    JsFuture::from(image.decode()).await?;
    let [width, height] = [image.width(), image.height()].map(f64::from);
    let canvas = Canvas::unseen();
    canvas.reset([width, height], SHARPNESS.min((MAX_PIXELS / (width * height)).sqrt()));
    canvas.context.draw_image_with_html_image_element(&image, 0.0, 0.0)?;
    JsFuture::from(Promise::new(&mut |resolve, _| drop(canvas.element.to_blob(&resolve)))).await?.dyn_into()
}

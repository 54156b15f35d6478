//! The theme, sizes and the pointer, as the browser tells them.

use gloo::events::EventListener;
use js_sys::Promise;
use kindling_chart::{Palette, Point};
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{MouseEvent, ResizeObserver};

/// The colours of the theme in use.
pub fn palette() -> Signal<Palette> {
    let read = || {
        let style = window().get_computed_style(&document().document_element()?).ok()??;
        Some(Palette::from_css(|variable| style.get_property_value(variable).unwrap_or_default()))
    };
    let palette = RwSignal::new(read().unwrap_or_default());
    if let Ok(Some(is_dark)) = window().match_media("(prefers-color-scheme: dark)") {
        StoredValue::new_local(EventListener::new(&is_dark, "change", move |_| {
            palette.set(read().unwrap_or_default())
        }));
    }
    palette.into()
}

/// An element's width and height, once it has room.
pub fn size_of(element: NodeRef<Div>) -> Memo<Option<Point>> {
    let resized = Trigger::new();
    Effect::new(move |_| {
        // Not at once: a figure that changed its height in the observer's own call would set it off in a loop.
        let notify = Closure::<dyn Fn()>::new(move || request_animation_frame(move || resized.notify()));
        let (element, observer) = (element.get()?, ResizeObserver::new(notify.as_ref().unchecked_ref()).ok()?);
        observer.observe(&element);
        StoredValue::new_local(notify);
        on_cleanup(move || observer.disconnect());
        resized.notify();
        Some(())
    });
    Memo::new(move |_| {
        resized.track();
        let element = element.get_untracked()?;
        (element.client_width() > 0).then(|| [element.client_width(), element.client_height()].map(f64::from))
    })
}

/// The same, for a figure that sets its own height.
pub fn width_of(element: NodeRef<Div>) -> Memo<Option<f64>> {
    let size = size_of(element);
    Memo::new(move |_| size.get().map(|[width, _]| width))
}

/// Within the event's target.
pub fn position(event: &MouseEvent) -> Point {
    [event.offset_x(), event.offset_y()].map(f64::from)
}

pub fn px(length: f64) -> String {
    format!("{length}px")
}

pub async fn next_frame() {
    let frame = Promise::new(&mut |resolve, _| drop(window().request_animation_frame(&resolve)));
    drop(JsFuture::from(frame).await);
}

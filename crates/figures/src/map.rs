//! A map, which shows the row of the point under the pointer.

use std::sync::Arc;

use kindling_chart::{MapScene, Scene};
use kindling_recipe::report::{Figure, Map};
use leptos::prelude::*;
use leptos::task::spawn_local_scoped_with_cancellation;
use wasm_bindgen_futures::JsFuture;

use crate::card::Shown;
use crate::chart::tooltip;
use crate::stage::Stage;
use crate::surroundings;

pub fn map(block: Shown) -> impl IntoView {
    let decode = move |_: Option<&_>| match &block.read().figure {
        Figure::Map(map) => Arc::new(MapScene::new(map)),
        _ => Arc::new(MapScene::new(&Map::default())),
    };
    let scene = Memo::new_with_compare(decode, |_, _| true);
    let stage = Stage::new(Signal::derive(move || scene.get() as Arc<dyn Scene>));
    let hovered = Memo::new(move |_| stage.selection.read().hovered);
    let (host, tip) = (surroundings().host, RwSignal::new(None));
    Effect::new(move |_| {
        tip.set(None);
        let (point, scene, viewport) = (hovered.get()?, scene.get(), stage.viewport.get()?);
        let asked = scene.row(point).map(|row| JsFuture::from(host.read_value().describe_row(row)));
        spawn_local_scoped_with_cancellation(async move {
            let cells = async { serde_wasm_bindgen::from_value::<Vec<_>>(asked?.await.ok()?).ok() }.await;
            tip.set(scene.tooltip(&viewport, point, &cells.unwrap_or_default()).map(|tip| (tip, viewport.size)));
        });
        Some(())
    });
    let tip = move || tip.get().map(|(tip, size)| tooltip(tip, size));
    view! {
        <div class="chart map" role="group" aria-label=move || block.read().title.clone()>
            {stage.legend()}
            {stage.view("The map", |_| (), tip.into_any())}
        </div>
    }
}

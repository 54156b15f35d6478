//! Shows a report's blocks in the page. It is a wasm module of its own, which the page loads when it first needs it.
//!
//! What a figure looks like is `kindling-chart`'s business. This adds the cards, the pointer and the controls.

mod browser;
mod canvas;
mod card;
mod chart;
mod graph;
mod map;
mod save;
mod stage;
mod text;

use std::any::Any;
use std::sync::Arc;

use js_sys::Promise;
use kindling_chart::Palette;
use kindling_recipe::report::{Block, Figure};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlElement};

#[wasm_bindgen]
extern "C" {
    /// What a figure can ask of the page. The page's `src/figures/blocks.rs` makes it.
    #[derive(Clone)]
    pub type Host;

    /// The names and cells of a row of the table that a map is about.
    #[wasm_bindgen(method, js_name = describeRow)]
    fn describe_row(this: &Host, row: usize) -> Promise;

    #[wasm_bindgen(method, js_name = useThreshold)]
    fn use_threshold(this: &Host, threshold: f64);

    /// From a block as JSON, its CSV or its SVG.
    #[wasm_bindgen(method)]
    fn render(this: &Host, block: String, as_csv: bool) -> Promise;

    #[wasm_bindgen(method)]
    fn download(this: &Host, name: &str, file: &Blob);
}

/// What all figures find as context.
#[derive(Clone, Copy)]
struct Surroundings {
    host: StoredValue<Host>,
    /// The model's, if it has one.
    threshold: Memo<Option<f64>>,
    palette: Signal<Palette>,
}

fn surroundings() -> Surroundings {
    expect_context()
}

/// The cards in one element. Freeing it takes them away.
#[wasm_bindgen]
pub struct Cards {
    blocks: ArcRwSignal<Vec<Arc<Block>>>,
    threshold: ArcRwSignal<Option<f64>>,
    _mounted: Box<dyn Any>,
}

#[wasm_bindgen]
pub fn mount(root: HtmlElement, host: Host) -> Cards {
    let (blocks, threshold) = (ArcRwSignal::new(Vec::new()), ArcRwSignal::new(None));
    let (shown, latest) = (blocks.clone(), threshold.clone());
    let mounted = leptos::mount::mount_to(root, move || {
        let threshold = Memo::new(move |_| latest.get());
        provide_context(Surroundings { host: StoredValue::new(host), threshold, palette: browser::palette() });
        card::cards(shown.into())
    });
    Cards { blocks, threshold, _mounted: Box::new(mounted) }
}

#[wasm_bindgen]
impl Cards {
    /// A card that keeps its place and its kind of figure also keeps its focus, its scrolling and its zoom.
    pub fn show(&self, blocks: Vec<JsValue>, threshold: Option<f64>) {
        let damaged = |_| Block::new("", "This figure is damaged, and cannot be shown.", Figure::Stats(Vec::new()));
        let decode = |block| Arc::new(serde_wasm_bindgen::from_value(block).unwrap_or_else(damaged));
        self.blocks.set(blocks.into_iter().map(decode).collect());
        self.threshold.set(threshold);
    }
}

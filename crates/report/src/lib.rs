//! Results as files to hand on: a whole report as HTML, and one block as SVG or CSV. None of them holds a script.

mod data;
mod document;
mod sheet;
#[cfg(test)]
mod tests;

pub use document::html;
use kindling_chart::{ChartState, Palette, draw};
use kindling_recipe::report::Block;
use kindling_recipe::{Error, Result};
pub use sheet::csv;

const SAVED_WIDTH: f64 = 640.0;

/// A block as an SVG file, under its title and caption.
pub fn svg(block: &Block) -> Result<String> {
    let picture = draw(&block.figure, &ChartState::still(SAVED_WIDTH));
    let picture = picture.ok_or_else(|| Error::new("This figure is text, not a chart."))?;
    Ok(picture.titled(&block.title, &still(&block.caption)).svg(&block.title, &Palette::default(), 1.0))
}

/// A caption without its sentences on what to do with the pointer.
fn still(caption: &str) -> String {
    let orders = ["Click ", "Drag ", "Hover ", "Point at ", "Press ", "Type "];
    caption.split_inclusive(". ").filter(|sentence| !orders.iter().any(|order| sentence.starts_with(order))).collect()
}

//! Results as files to hand on: a whole report as HTML, and one block as SVG or CSV. None of them holds a script.

mod colour;
mod data;
mod document;
mod drawing;
mod markup;
mod sheet;
mod svg;
#[cfg(test)]
mod tests;
mod ticks;

pub use document::html;
pub use drawing::svg;
pub use sheet::csv;

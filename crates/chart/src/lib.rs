//! The one description of each figure, for the page, the printed report and the saved file alike.
//!
//! A chart is a function from a figure and a [`ChartState`] to a [`Picture`]: shapes, which are then written as SVG or
//! painted on a canvas. Maps and networks, which can be zoomed into, are [`Scene`]s. The figures that are [`text`] are
//! HTML.

mod axes;
mod colour;
mod font;
mod kinds;
mod labels;
mod markup;
mod picture;
mod scenes;
mod svg;
#[cfg(test)]
mod tests;
pub mod text;
mod ticks;

use std::sync::Arc;

pub use colour::{Colour, Palette};
pub use font::{FONTS, Font};
use kindling_recipe::report::Figure;
pub use kinds::bars::bar_set;
use kinds::{bars, distributions, flow, forecast, grids, networks, plots, tree};
pub use markup::Escaped;
pub use picture::{LegendKey, Overview, Picture, Point, Shape, Stroke, Tooltip};
pub use scenes::{GraphNodes, GraphScene, MapScene, Scene, Selection, Viewport};
pub use ticks::extent;

/// The room that a chart has, and what its reader has done to it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChartState {
    pub width: f64,
    /// Without one, a chart takes what suits its width.
    pub height: Option<f64>,
    pub pointer: Option<Point>,
    /// The names of the series that are switched off.
    pub hidden: Vec<String>,
    /// The part of a forecast that is in view, in shares of the whole.
    pub window: Option<[f64; 2]>,
}

impl ChartState {
    /// As on paper.
    pub fn still(width: f64) -> Self {
        Self { width, ..Self::default() }
    }

    fn height(&self) -> f64 {
        self.height.unwrap_or(145.0 + self.width / 5.0)
    }
}

/// `None` for the figures that are text. A tree or a matrix may need more than the width.
pub fn draw(figure: &Figure, state: &ChartState) -> Option<Picture> {
    let width = state.width;
    Some(match figure {
        Figure::Plot(plot) => forecast::forecast(plot, state).unwrap_or_else(|| plots::plot(plot, state)),
        Figure::Threshold(curve) => plots::plot(&plots::every_threshold(curve), state),
        Figure::Histogram(histogram) => distributions::histogram(histogram, state),
        Figure::Boxes(boxes) => distributions::boxes(boxes, state),
        Figure::Bars(figure) => bars::bars(figure, width),
        Figure::BarSets(sets) => bars::bar_sets(sets, width),
        Figure::Matrix(matrix) => grids::matrix(matrix, width),
        Figure::Images(images) => grids::images(images, width),
        Figure::Tree(root) => tree::tree(root, &["yes", "no"], width),
        Figure::Hierarchy(root) => tree::tree(root, &[], width),
        Figure::Network(network) => networks::network(network, state),
        Figure::Flow(network) => flow::flow(network, state),
        Figure::Map(map) => scenes::still(&MapScene::new(map), width),
        Figure::Graph(graph) => {
            let nodes = Arc::new(GraphNodes::new(&graph.nodes));
            scenes::still(&GraphScene::new(nodes.clone(), None, nodes.default_size(), 0), width)
        }
        Figure::Stats(_) | Figure::Table(_) | Figure::Marked(_) | Figure::Passages(_) => return None,
    })
}

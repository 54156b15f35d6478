//! Figures as still pictures.

mod bars;
mod charts;
mod frame;
mod graph;
mod grids;
mod map;
mod networks;
mod tree;

use kindling_recipe::report::{Block, Figure, Mark};
use kindling_recipe::{Error, Result};

pub(crate) use self::bars::bar_set;
use crate::colour::WHITE;
use crate::svg::{Font, NOTE, STRONG, Svg};

const SAVED_WIDTH: f64 = 640.0;
const MARGIN: f64 = 20.0;

/// A block as an SVG file, under its title and caption.
pub fn svg(block: &Block) -> Result<String> {
    let drawn = draw(&block.figure, SAVED_WIDTH).ok_or_else(|| Error::new("This figure is text, not a chart."))?;
    let mut heading = Svg::new(0.0, 0.0);
    for (text, font) in
        [(&block.title, Font { size: 15.0, ..STRONG }), (&still(&block.caption), Font { size: 11.5, ..NOTE })]
    {
        for line in font.wrap(text, drawn.width, 4) {
            heading.text([0.0, heading.height + font.size / 2.0], &line, font);
            heading.height += font.size * 1.45;
        }
    }
    let top = MARGIN + heading.height + 10.0;
    let size = [drawn.width + 2.0 * MARGIN, top + drawn.height + MARGIN].map(f64::ceil);
    let mut sheet = Svg::new(size[0], size[1]);
    sheet.rect([0.0; 2], size, 0.0, WHITE);
    sheet.place([MARGIN; 2], &heading);
    sheet.place([MARGIN, top], &drawn);
    Ok(sheet.finish(&block.title))
}

/// A caption without its sentences on what to do with the pointer.
pub(crate) fn still(caption: &str) -> String {
    let orders = ["Click ", "Drag ", "Hover ", "Point at ", "Press ", "Type "];
    caption.split_inclusive(". ").filter(|sentence| !orders.iter().any(|order| sentence.starts_with(order))).collect()
}

/// `None` for the figures that are text. A tree or a matrix may need more than `width`.
pub(crate) fn draw(figure: &Figure, width: f64) -> Option<Svg> {
    Some(match figure {
        Figure::Plot(plot) if plot.series.iter().any(|series| series.mark == Mark::Band) => charts::fan(plot, width),
        Figure::Plot(plot) => charts::plot(plot, width),
        Figure::Histogram(histogram) => charts::histogram(histogram, width),
        Figure::Boxes(boxes) => charts::boxes(boxes, width),
        Figure::Threshold(curve) => charts::plot(&charts::threshold_plot(curve), width),
        Figure::Bars(figure) => bars::bars(figure, width),
        Figure::BarSets(sets) => bars::bar_sets(sets, width),
        Figure::Matrix(matrix) => grids::matrix(matrix, width),
        Figure::Images(images) => grids::images(images, width),
        Figure::Tree(root) => tree::tree(root, &["yes", "no"], width),
        Figure::Hierarchy(root) => tree::tree(root, &[], width),
        Figure::Map(figure) => map::map(figure, width),
        Figure::Graph(figure) => graph::graph(&figure.nodes, width),
        Figure::Network(network) => networks::network(network, width),
        Figure::Flow(network) => networks::flow(network, width),
        _ => return None,
    })
}

//! The figures of very many points, which are moved and zoomed into.

mod graph;
mod map;
mod measure;
mod nodes;

pub use graph::GraphScene;
pub use map::MapScene;
pub use nodes::GraphNodes;

use crate::colour::WASH;
use crate::picture::{Picture, Point};

/// More links are thinned out evenly on paper, which keeps the file small.
const MAX_PRINTED_LINKS: usize = 6000;

/// The part of a scene that is in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// In pixels.
    pub size: Point,
    /// In the data's units.
    centre: Point,
    /// Pixels for each of them, along each axis.
    scale: Point,
}

impl Viewport {
    /// Where a point of the data lies in it.
    pub fn place(&self, [x, y]: Point) -> Point {
        let Self { size, centre, scale } = self;
        [size[0] / 2.0 + (x - centre[0]) * scale[0], size[1] / 2.0 - (y - centre[1]) * scale[1]]
    }

    /// The point of the data that lies at a pixel.
    pub fn point_at(&self, [x, y]: Point) -> Point {
        let Self { size, centre, scale } = self;
        [centre[0] + (x - size[0] / 2.0) / scale[0], centre[1] - (y - size[1] / 2.0) / scale[1]]
    }

    /// Whether a pixel is in it, or no further out than `margin`.
    fn holds(&self, at: Point, margin: f64) -> bool {
        (0..2).all(|axis| (at[axis] - self.size[axis] / 2.0).abs() <= self.size[axis] / 2.0 + margin)
    }

    /// Zoomed about a pixel, within limits around the view of the `whole`, and then shifted by some pixels.
    pub fn moved(&self, by: Point, zoom: f64, about: Point, whole: &Self) -> Self {
        let so_far = self.scale[0] / whole.scale[0];
        let zoom = (so_far * zoom).clamp(0.25, 1000.0) / so_far;
        let middle = [0, 1].map(|axis| about[axis] + (self.size[axis] / 2.0 - by[axis] - about[axis]) / zoom);
        Self { centre: self.point_at(middle), scale: self.scale.map(|scale| scale * zoom), ..*self }
    }

    /// With this point of the data in its middle, unless that is well in view already.
    pub fn revealing(&self, point: Point) -> Self {
        if self.holds(self.place(point), -16.0) { *self } else { Self { centre: point, ..*self } }
    }
}

/// The points that the reader has singled out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    pub hovered: Option<usize>,
    pub picked: Option<usize>,
    /// By a search.
    pub found: Vec<usize>,
}

pub trait Scene: Send + Sync {
    /// The view of all of it.
    fn whole(&self, size: Point) -> Viewport;

    /// The view that it opens with.
    fn start(&self, size: Point) -> Viewport {
        self.whole(size)
    }

    /// Its points and links, which may take long to paint.
    fn marks(&self, viewport: &Viewport, max_links: usize) -> Picture;

    /// The few things that lie over the marks: names, and what is selected.
    fn overlay(&self, viewport: &Viewport, selection: &Selection) -> Picture;

    /// The point under the pointer.
    fn pointed(&self, viewport: &Viewport, pointer: Point, picked: Option<usize>) -> Option<usize>;

    fn legend(&self, width: f64) -> Picture;
}

/// A scene as it opens, under its legend.
pub(crate) fn still(scene: &dyn Scene, width: f64) -> Picture {
    let mut picture = scene.legend(width).with_role("img");
    let (corner, viewport) = ([0.0, picture.height + 4.0], scene.start([width, 120.0 + width * 0.42]));
    picture.rect(corner, viewport.size, 8.0, WASH);
    picture.place(corner, scene.marks(&viewport, MAX_PRINTED_LINKS));
    picture.place(corner, scene.overlay(&viewport, &Selection::default()));
    picture
}

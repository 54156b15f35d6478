//! What a figure looks like, as shapes in pixels.

use crate::colour::{Colour, PAPER};
use crate::font::{Font, NOTE, STRONG};
use crate::svg::through;

pub type Point = [f64; 2];

/// Marks in one shape do not darken each other, and a canvas can pause only between shapes.
const MARKS_IN_A_SHAPE: usize = 100;

pub(crate) fn distance([x0, y0]: Point, [x1, y1]: Point) -> f64 {
    ((x1 - x0).powi(2) + (y1 - y0).powi(2)).sqrt()
}

/// The thing with the least gap, unless that is more than `reach`.
pub(crate) fn nearest<T>(gaps: impl Iterator<Item = (T, f64)>, reach: f64) -> Option<T> {
    gaps.filter(|(_, gap)| *gap <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(thing, _)| thing)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub colour: Colour,
    pub width: f64,
    pub is_dashed: bool,
}

impl Stroke {
    /// The width that a canvas paints as one pixel of the screen.
    pub const HAIRLINE: f64 = 0.5;
    /// The lengths of a dash and of a gap.
    pub const DASHES: [u8; 2] = [5, 4];

    pub(crate) fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, is_dashed: false }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Rect {
        corner: Point,
        size: Point,
        radius: f64,
        fill: Colour,
    },
    Circle {
        centre: Point,
        radius: f64,
        fill: Colour,
        rim: Option<Stroke>,
    },
    /// In SVG's notation.
    Path {
        path: String,
        fill: Option<Colour>,
        stroke: Option<Stroke>,
    },
    Segments {
        ends: Vec<[Point; 2]>,
        stroke: Stroke,
    },
    Dots {
        points: Vec<Point>,
        size: f64,
        fill: Colour,
    },
    /// The point is half way up the letters.
    Text {
        at: Point,
        text: String,
        font: Font,
    },
    /// Its role is for screen readers, and its title shows on hover.
    Group {
        offset: Point,
        role: Option<&'static str>,
        title: Option<String>,
        shapes: Vec<Shape>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tooltip {
    pub at: Point,
    pub lines: Vec<String>,
}

/// Where a series can be switched on and off.
#[derive(Clone, Debug, PartialEq)]
pub struct LegendKey {
    pub name: String,
    pub corner: Point,
    pub size: Point,
}

/// A strip with the whole of a long series, on which the part in view is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Overview {
    pub corner: Point,
    pub size: Point,
    /// In shares of its width.
    pub window: [f64; 2],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    pub width: f64,
    pub height: f64,
    pub shapes: Vec<Shape>,
    /// What it is to a screen reader: an "img", or a "list", a "table" or a "group" whose texts are read.
    pub(crate) role: &'static str,
    /// A screen reader says it after the title.
    pub(crate) remark: String,
    pub keys: Vec<LegendKey>,
    pub overview: Option<Overview>,
    /// About what is under the pointer.
    pub tooltip: Option<Tooltip>,
}

impl Picture {
    pub(crate) fn new(width: f64, height: f64) -> Self {
        Self { width, height, role: "img", ..Self::default() }
    }

    pub(crate) fn with_role(self, role: &'static str) -> Self {
        Self { role, ..self }
    }

    pub(crate) fn rect(&mut self, corner: Point, size: Point, radius: f64, fill: Colour) {
        self.shapes.push(Shape::Rect { corner, size, radius, fill });
    }

    pub(crate) fn circle(&mut self, centre: Point, radius: f64, fill: Colour, rim: Option<Stroke>) {
        self.shapes.push(Shape::Circle { centre, radius, fill, rim });
    }

    pub(crate) fn line(&mut self, points: &[Point], colour: Colour, width: f64) {
        self.stroke(through(points), colour, width);
    }

    pub(crate) fn dashes(&mut self, points: &[Point], colour: Colour) {
        let stroke = Some(Stroke { colour, width: 1.3, is_dashed: true });
        self.shapes.push(Shape::Path { path: through(points), fill: None, stroke });
    }

    pub(crate) fn stroke(&mut self, path: String, colour: Colour, width: f64) {
        self.shapes.push(Shape::Path { path, fill: None, stroke: Some(Stroke::solid(colour, width)) });
    }

    pub(crate) fn fill(&mut self, path: String, colour: Colour) {
        self.shapes.push(Shape::Path { path, fill: Some(colour), stroke: None });
    }

    pub(crate) fn dots(&mut self, points: &[Point], fill: Colour, size: f64) {
        self.shapes.extend(points.chunks(MARKS_IN_A_SHAPE).map(|some| Shape::Dots { points: some.into(), size, fill }));
    }

    pub(crate) fn segments(&mut self, ends: &[[Point; 2]], colour: Colour, width: f64) {
        let stroke = Stroke::solid(colour, width);
        self.shapes.extend(ends.chunks(MARKS_IN_A_SHAPE).map(|some| Shape::Segments { ends: some.into(), stroke }));
    }

    pub(crate) fn text(&mut self, at: Point, text: &str, font: Font) {
        self.shapes.extend((!text.is_empty()).then(|| Shape::Text { at, text: text.into(), font }));
    }

    /// Cut short if it needs more room. Then the whole of it shows on hover.
    pub(crate) fn text_within(&mut self, at: Point, text: &str, font: Font, room: f64) {
        let short = font.fit(text, room);
        if short == text {
            return self.text(at, text, font);
        }
        let shapes = vec![Shape::Text { at, text: short, font }];
        self.shapes.push(Shape::Group { offset: [0.0; 2], role: None, title: Some(text.into()), shapes });
    }

    /// What `draw` adds has this role for screen readers.
    pub(crate) fn part(&mut self, role: &'static str, draw: impl FnOnce(&mut Self)) {
        let first = self.shapes.len();
        draw(self);
        let shapes = self.shapes.split_off(first);
        self.shapes.push(Shape::Group { offset: [0.0; 2], role: Some(role), title: None, shapes });
    }

    /// Lays another picture on this one, which grows to hold it.
    pub(crate) fn place(&mut self, offset: Point, other: Self) {
        self.width = self.width.max(offset[0] + other.width);
        self.height = self.height.max(offset[1] + other.height);
        let role = (other.role != "img").then_some(other.role);
        self.shapes.push(Shape::Group { offset, role, title: None, shapes: other.shapes });
    }

    /// On a sheet of its own, under a title and a caption.
    pub fn titled(self, title: &str, caption: &str) -> Self {
        const MARGIN: f64 = 20.0;
        let (mut heading, mut down) = (Self::new(0.0, 0.0), MARGIN);
        for (text, font) in [(title, Font { size: 16.0, ..STRONG }), (caption, Font { size: 12.5, ..NOTE })] {
            for line in font.wrap(text, self.width, 4) {
                heading.text([MARGIN, down + font.size / 2.0], &line, font);
                down += font.size * 1.45;
            }
        }
        let size = [self.width + 2.0 * MARGIN, down + 10.0 + self.height + MARGIN].map(f64::ceil);
        let mut sheet = Self { remark: self.remark.clone(), ..Self::new(size[0], size[1]) }.with_role(self.role);
        sheet.rect([0.0; 2], size, 0.0, PAPER);
        sheet.shapes.extend(heading.shapes);
        sheet.place([MARGIN, down + 10.0], self.with_role("img"));
        sheet
    }
}

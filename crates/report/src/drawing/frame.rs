//! What stands around a chart's marks: axes, a legend, and names that keep out of each other's way.

use kindling_recipe::report::{Axis, Scale};

use crate::colour::{Colour, RULE};
use crate::svg::{Font, NOTE, Point, Svg};
use crate::ticks::Ruler;

const MAX_KEYS: usize = 24;
const LONGEST_NAME: f64 = 130.0;
const LINE: f64 = 16.0;

/// The room between two axes.
pub(super) struct Frame {
    rulers: [Ruler; 2],
    /// The bottom left corner, and the top right.
    corners: [Point; 2],
}

impl Frame {
    /// Draws the axes below what is on the sheet, which grows by `height`.
    pub fn draw(sheet: &mut Svg, [x, y]: [&Axis; 2], extents: [[f64; 2]; 2], height: f64) -> Self {
        let has_bands = matches!(y.scale, Scale::Labels(_));
        let across = Ruler::new(&x.scale, extents[0], (sheet.width / 95.0).round().max(4.0) as usize);
        let up = Ruler::new(&y.scale, extents[1], 4);
        let width_of = |(_, label): &(f64, String)| NOTE.width(label).min(LONGEST_NAME);
        let left = up.ticks.iter().map(width_of).fold(0.0, f64::max) + if y.label.is_empty() { 8.0 } else { 26.0 };
        let (top, right) = (sheet.height + 8.0, sheet.width - 14.0);
        sheet.height += height;
        let bottom = sheet.height - if x.label.is_empty() { 20.0 } else { 37.0 };
        let frame = Self { rulers: [across, up], corners: [[left, bottom], [right, top]] };

        let mut last = f64::INFINITY;
        for (value, label) in &frame.rulers[1].ticks {
            let down = frame.along(1, *value);
            if last - down >= NOTE.size {
                last = down;
                sheet.text([left - 7.0, down], &NOTE.fit(label, LONGEST_NAME), NOTE.end());
                if !has_bands {
                    sheet.line(&[[left, down], [right, down]], RULE, 1.0);
                }
            }
        }
        let ticks = &frame.rulers[0].ticks;
        let room = ((right - left) / ticks.len() as f64 - 6.0).clamp(70.0, LONGEST_NAME);
        let mut free = f64::NEG_INFINITY;
        for (value, label) in ticks {
            let (label, at) = (NOTE.fit(label, room), frame.along(0, *value));
            let half = NOTE.width(&label) / 2.0;
            let middle = at.min(sheet.width - half);
            if middle - half >= free {
                free = middle + half + 4.0;
                sheet.line(&[[at, if has_bands { top } else { bottom }], [at, bottom + 4.0]], RULE, 1.0);
                sheet.text([middle, bottom + 13.0], &label, NOTE.middle());
            }
        }
        sheet.text([(left + right) / 2.0, bottom + 30.0], &NOTE.fit(&x.label, right - left), NOTE.middle());
        sheet.text([7.0, (top + bottom) / 2.0], &NOTE.fit(&y.label, bottom - top + 16.0), NOTE.middle().turned());
        frame
    }

    /// Where a value of the data lies on the sheet.
    pub fn at(&self, [x, y]: Point) -> Point {
        [self.along(0, x), self.along(1, y)]
    }

    pub fn all(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.at(point)).collect()
    }

    fn along(&self, axis: usize, value: f64) -> f64 {
        let [start, end] = self.corners.map(|corner| corner[axis]);
        start + (end - start) * self.rulers[axis].along(value)
    }
}

/// Adds lines of coloured keys below what is on the sheet.
pub(super) fn legend(sheet: &mut Svg, keys: &[(&str, Colour)]) {
    let more = format!("and {} more", keys.len().saturating_sub(MAX_KEYS));
    let shown = keys.iter().take(MAX_KEYS).map(|&(name, colour)| (name, Some(colour)));
    let mut left = f64::INFINITY;
    for (name, colour) in shown.chain((keys.len() > MAX_KEYS).then_some((more.as_str(), None))) {
        let name = NOTE.fit(name, 220.0);
        let width = 12.0 + NOTE.width(&name);
        if left + width > sheet.width {
            (left, sheet.height) = (0.0, sheet.height + LINE);
        }
        let down = sheet.height - LINE / 2.0;
        if let Some(colour) = colour {
            sheet.circle([left + 4.5, down], 3.5, colour, colour);
        }
        sheet.text([left + 12.0, down], &name, NOTE);
        left += width + 12.0;
    }
}

/// Writes names among marks. One that would cover an earlier one is left out.
#[derive(Default)]
pub(super) struct Names(Vec<[f64; 3]>);

impl Names {
    pub fn write(&mut self, sheet: &mut Svg, [x, y]: Point, name: &str, font: Font) {
        let name = font.fit(name, LONGEST_NAME);
        let half = font.width(&name) / 2.0 + 1.0;
        let (x, y) = (x.min(sheet.width - half).max(half), y.max(font.size / 2.0));
        let covers =
            |&[from, to, line]: &[f64; 3]| x + half > from && x - half < to && (line - y).abs() < font.size + 1.0;
        if !name.is_empty() && !self.0.iter().any(covers) {
            self.0.push([x - half, x + half, y]);
            sheet.text_over([x, y], &name, font.middle());
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

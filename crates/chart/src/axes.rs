//! The two axes of a chart, and the room between them.

use kindling_recipe::report::{Axis, Scale};

use crate::colour::{GUIDE, RULE};
use crate::font::NOTE;
use crate::picture::{Picture, Point};
use crate::ticks::{Ruler, extent};

const LONGEST_NAME: f64 = 130.0;
const MIN_HEIGHT: f64 = 100.0;

pub(crate) struct Axes {
    rulers: [Ruler; 2],
    /// The bottom left corner, and the top right.
    corners: [Point; 2],
}

impl Axes {
    /// Draws axes that hold the points, from below what is in the picture down to `height`.
    pub fn draw(picture: &mut Picture, [x, y]: [&Axis; 2], points: &[Point], height: f64) -> Self {
        let ruler = |axis: usize, scale: &Scale, steps: f64| {
            let [low, high] = extent(&mut points.iter().map(|point| point[axis]));
            // Counts get no ticks between whole numbers.
            let are_counts = *scale == Scale::Linear && high > low && points.iter().all(|at| at[axis].fract() == 0.0);
            Ruler::new(scale, [low, high], if are_counts { steps.min(high - low) } else { steps } as usize)
        };
        let (top, right) = (picture.height + if picture.height > 0.0 { 14.0 } else { 8.0 }, picture.width - 14.0);
        picture.height = height.max(top + MIN_HEIGHT);
        let bottom = picture.height - if x.label.is_empty() { 22.0 } else { 40.0 };
        let across = ruler(0, &x.scale, (picture.width / 110.0).round().max(4.0));
        let up = ruler(1, &y.scale, if bottom - top < 110.0 { 3.0 } else { 4.0 });
        let longest = LONGEST_NAME.min(picture.width / 3.0);
        let width_of = |(_, label): &(f64, String)| NOTE.width(label).min(longest);
        let left = up.ticks.iter().map(width_of).fold(0.0, f64::max) + if y.label.is_empty() { 9.0 } else { 28.0 };
        let axes = Self { rulers: [across, up], corners: [[left, bottom], [right, top]] };

        let (has_bands, mut last) = (matches!(y.scale, Scale::Labels(_)), f64::INFINITY);
        for (value, label) in &axes.rulers[1].ticks {
            let down = axes.along(1, *value);
            if last - down >= NOTE.size {
                last = down;
                picture.text([left - 8.0, down], &NOTE.fit(label, longest), NOTE.end());
                if !has_bands {
                    picture.rect([left, (down - 0.5).round()], [right - left, 1.0], 0.0, RULE);
                }
            }
        }
        let ticks = &axes.rulers[0].ticks;
        let room = ((right - left) / ticks.len() as f64 - 6.0).clamp(80.0, LONGEST_NAME);
        let mut free = f64::NEG_INFINITY;
        for (value, label) in ticks {
            let (label, at) = (NOTE.fit(label, room), axes.along(0, *value));
            let half = NOTE.width(&label) / 2.0;
            let middle = at.min(picture.width - half).max(half);
            if middle - half >= free {
                free = middle + half + 6.0;
                let from = if has_bands { top } else { bottom };
                picture.rect([(at - 0.5).round(), from], [1.0, bottom + 4.0 - from], 0.0, RULE);
                picture.text([middle, bottom + 14.0], &label, NOTE.middle());
            }
        }
        picture.text([left.midpoint(right), bottom + 32.0], &NOTE.fit(&x.label, right - left), NOTE.middle());
        picture.text([7.0, top.midpoint(bottom)], &NOTE.fit(&y.label, bottom - top + 16.0), NOTE.middle().turned());
        axes
    }

    /// Where a value of the data lies in the picture.
    pub fn at(&self, [x, y]: Point) -> Point {
        [self.along(0, x), self.along(1, y)]
    }

    pub fn all(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.at(point)).collect()
    }

    /// The ends of a line from top to bottom, at a value of x.
    pub fn upright(&self, x: f64) -> [Point; 2] {
        [1, 0].map(|corner| [self.along(0, x), self.corners[corner][1]])
    }

    /// Shows which value of x a tooltip is about.
    pub fn crosshair(&self, picture: &mut Picture, x: f64) {
        picture.line(&self.upright(x), GUIDE, 1.0);
    }

    /// The pointer, if it is between the axes or just beside them.
    pub fn pointed(&self, pointer: Option<Point>) -> Option<Point> {
        const SLACK: f64 = 8.0;
        let [[left, bottom], [right, top]] = self.corners;
        pointer.filter(|[x, y]| (left - SLACK..right + SLACK).contains(x) && (top - SLACK..bottom + SLACK).contains(y))
    }

    fn along(&self, axis: usize, value: f64) -> f64 {
        let [start, end] = self.corners.map(|corner| corner[axis]);
        start + (end - start) * self.rulers[axis].along(value)
    }
}

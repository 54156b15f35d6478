//! A map of up to some hundred thousand points.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use kindling_recipe::report::{Landmark, Map};
use kindling_recipe::words::{count, isolated};

use super::measure::{Measure, numbers, points};
use super::{Scene, Selection, Viewport};
use crate::colour::{BLUE, Colour, INK, ORANGE};
use crate::font::{Font, LABEL, NOTE, STRONG};
use crate::labels::{Names, labelled};
use crate::picture::{Picture, Point, Stroke, Tooltip, distance, nearest};
use crate::ticks::{extent, share_of};

const MARGIN: f64 = 0.04;
const MAX_NAMES: usize = 160;
/// In pixels, how near to a point the pointer has to be.
const REACH: f64 = 14.0;

pub struct MapScene {
    axes: [String; 2],
    points: Vec<Point>,
    rows: Vec<f64>,
    names: Vec<String>,
    colours: Option<Measure>,
    landmarks: Vec<Landmark>,
    /// Along each axis, of all points and of the part to show at first.
    whole: [[f64; 2]; 2],
    start: [[f64; 2]; 2],
}

impl MapScene {
    pub fn new(map: &Map) -> Self {
        let points = points(&map.x, &map.y);
        let whole = [0, 1].map(|axis| {
            let [low, high] = extent(&mut points.iter().map(|point| point[axis]));
            let margin = if high > low { (high - low) * MARGIN } else { 1.0 };
            [low - margin, high + margin]
        });
        let view = map.view.map(|view| view.map(f64::from));
        Self {
            axes: map.axes.clone(),
            points,
            rows: numbers(&map.rows),
            names: map.names.clone(),
            colours: map.colours.as_ref().map(Measure::new),
            landmarks: map.landmarks.clone(),
            whole,
            start: view.map_or(whole, |[left, bottom, right, top]| [[left, right], [bottom, top]]),
        }
    }

    /// A point's row of the run's table.
    pub fn row(&self, point: usize) -> Option<usize> {
        self.rows.get(point).map(|&row| row as usize)
    }

    /// `cells` are those of the point's row, each with its column's name.
    pub fn tooltip(&self, viewport: &Viewport, point: usize, cells: &[(String, Option<String>)]) -> Option<Tooltip> {
        let colours = self.colours.as_ref();
        let own = [
            self.names.get(point).map(|name| isolated(name).into()),
            self.row(point).map(|row| format!("Row {}", count(row.saturating_add(1)))),
            colours.and_then(|colours| Some(labelled(&colours.label, &colours.spell(point)?))),
        ];
        let others = cells.iter().filter(|(name, _)| colours.is_none_or(|colours| colours.label != *name));
        let others = others.map(|(name, cell)| labelled(name, &isolated(cell.as_deref().unwrap_or("missing"))));
        let lines: Vec<_> = own.into_iter().flatten().chain(others).collect();
        (!lines.is_empty()).then_some(Tooltip { at: viewport.place(*self.points.get(point)?), lines })
    }

    fn colour(&self, point: usize) -> Colour {
        self.colours.as_ref().map_or(BLUE, |colours| colours.colour(point, |value| share_of(value, colours.range)))
    }

    fn in_view(&self, viewport: &Viewport) -> impl Iterator<Item = (usize, Point)> {
        self.points.iter().map(|&point| viewport.place(point)).enumerate().filter(|&(_, at)| viewport.holds(at, 0.0))
    }
}

fn spanning(ranges: [[f64; 2]; 2], size: Point) -> Viewport {
    let scale = [0, 1].map(|axis| size[axis] / (ranges[axis][1] - ranges[axis][0]));
    Viewport { size, centre: ranges.map(|[low, high]| low.midpoint(high)), scale }
}

impl Scene for MapScene {
    fn whole(&self, size: Point) -> Viewport {
        spanning(self.whole, size)
    }

    fn start(&self, size: Point) -> Viewport {
        spanning(self.start, size)
    }

    fn marks(&self, viewport: &Viewport, _max_links: usize) -> Picture {
        // A dot that would lie under another is left out, which bounds the work for any number of points.
        const CELL: f64 = 1.25;
        let [columns, rows] = viewport.size.map(|side| (side / CELL) as usize + 1);
        let (mut taken, mut dots) = (vec![false; columns * rows], BTreeMap::<Colour, Vec<Point>>::new());
        let mut seen = 0.0_f64;
        for (point, [x, y]) in self.in_view(viewport) {
            seen += 1.0;
            let cell = taken.get_mut((y / CELL) as usize * columns + (x / CELL) as usize);
            if cell.is_some_and(|cell| !std::mem::replace(cell, true)) {
                dots.entry(self.colour(point)).or_default().push([x, y]);
            }
        }
        let room = (viewport.size[0] * viewport.size[1] / seen).sqrt();
        let size = (0.4 * room).clamp(2.2, if self.names.is_empty() { 6.8 } else { 5.2 });
        // The rarest colour is drawn last, so that it is seen.
        let (mut picture, mut dots) = (Picture::new(viewport.size[0], viewport.size[1]), Vec::from_iter(dots));
        dots.sort_by_key(|(_, points)| Reverse(points.len()));
        dots.into_iter().for_each(|(colour, points)| picture.dots(&points, colour.faded(0.72), size));
        picture
    }

    fn overlay(&self, viewport: &Viewport, selection: &Selection) -> Picture {
        let ([width, height], ring) = (viewport.size, Some(Stroke::solid(INK, 1.5)));
        let (mut picture, mut names, axis) = (Picture::new(width, height), Names::default(), NOTE.over_marks().end());
        picture.text([width - 8.0, height - 11.0], &axis.fit(&self.axes[0], width - 16.0), axis);
        picture.text([11.0, 8.0], &axis.fit(&self.axes[1], height - 16.0), axis.turned());
        for landmark in &self.landmarks {
            let trail: Vec<_> = landmark.trail.iter().map(|point| viewport.place(point.map(f64::from))).collect();
            let Some(&[x, y]) = trail.last().filter(|&&end| viewport.holds(end, 0.0)) else { continue };
            picture.line(&trail, INK, 1.5);
            picture.circle([x, y], 7.0, landmark.group.map_or(ORANGE, |group| Colour::of_group(group as usize)), ring);
            names.write(&mut picture, [x, y - 17.0], &landmark.name, STRONG);
        }
        let named = self.in_view(viewport).map_while(|(point, at)| Some((self.names.get(point)?, at)));
        let font = Font { size: 12.0, ..LABEL };
        let written =
            named.take(MAX_NAMES * 8).filter(|&(name, [x, y])| names.write(&mut picture, [x, y - 10.0], name, font));
        written.take(MAX_NAMES).for_each(drop);
        if let Some((point, &at)) = selection.hovered.and_then(|point| Some((point, self.points.get(point)?))) {
            picture.circle(viewport.place(at), 4.5, self.colour(point), ring);
        }
        picture
    }

    fn pointed(&self, viewport: &Viewport, pointer: Point, _picked: Option<usize>) -> Option<usize> {
        nearest(self.in_view(viewport).map(|(point, at)| (point, distance(at, pointer))), REACH)
    }

    fn legend(&self, width: f64) -> Picture {
        self.colours.as_ref().map_or(Picture::new(width, 0.0).with_role("group"), |colours| colours.legend(width))
    }
}

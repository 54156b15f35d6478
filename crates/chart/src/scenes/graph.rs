//! A network that is laid out already.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::measure::Measure;
use super::{GraphNodes, Scene, Selection, Viewport};
use crate::colour::{Colour, GUIDE, INK, PAPER};
use crate::font::{Font, LABEL, NOTE};
use crate::labels::Names;
use crate::picture::{Picture, Point, Stroke, distance, nearest};
use crate::ticks::{extent, share_of};

/// More links are hairlines without arrows, which are painted many times faster.
const FEW_LINKS: usize = 400;
const MAX_NAMES: f64 = 60.0;
const MAX_FOUND: usize = 500;
/// Links with words on them, when no node is picked.
const MAX_WORDED: usize = 40;
/// In pixels, how near to a node the pointer has to be.
const REACH: f64 = 10.0;

/// Some of a network's nodes, each with its size and colour.
pub struct GraphScene {
    nodes: Arc<GraphNodes>,
    /// The largest first.
    shown: Vec<usize>,
    is_shown: Vec<bool>,
    /// From 0 to 1, unless the nodes have radii.
    sizes: Vec<f64>,
    colours: Vec<Colour>,
    coloured_by: usize,
    ranges: [[f64; 2]; 2],
}

impl GraphScene {
    /// Of one community or of all. The measures are places among the nodes'.
    pub fn new(nodes: Arc<GraphNodes>, community: Option<usize>, sized_by: Option<usize>, coloured_by: usize) -> Self {
        let (all, none) = (0..nodes.names.len(), Measure::default());
        let [size, colour] =
            [sized_by, Some(coloured_by)].map(|at| at.and_then(|at| nodes.measures.get(at)).unwrap_or(&none));
        // A circle's area roughly follows its value.
        let by_area = |node| {
            size.value(node)
                .filter(|&value| value > size.range[0])
                .map(|value| libm::pow(share_of(value, size.range), 0.6))
        };
        let sizes: Vec<_> =
            all.clone().map(|node| nodes.radii.get(node).copied().or(by_area(node)).unwrap_or(0.0)).collect();
        // Numbers go by rank, since a few hubs would leave all others one colour.
        let mut distinct: Vec<_> = all.clone().filter_map(|node| colour.value(node)).collect();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        let rank = |value| distinct.partition_point(|&other| other < value) as f64 / (distinct.len() as f64 - 1.0);
        let colours = all.clone().map(|node| colour.colour(node, rank)).collect();

        let is_shown: Vec<_> = all.clone().map(|node| community.is_none_or(|own| nodes.is_in(node, own))).collect();
        let mut shown: Vec<_> = all.filter(|&node| is_shown[node]).collect();
        shown.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
        let ranges = [0, 1].map(|axis| {
            let edges = |&node: &usize| {
                [-1.0, 1.0].map(|side| nodes.places[node][axis] + side * nodes.radii.get(node).unwrap_or(&0.0))
            };
            extent(&mut shown.iter().flat_map(edges))
        });
        Self { nodes, shown, is_shown, sizes, colours, coloured_by, ranges }
    }

    fn project<'a>(&'a self, viewport: &'a Viewport) -> Projection<'a> {
        let growth = libm::pow(viewport.scale[0] / self.whole(viewport.size).scale[0], 0.45).clamp(0.5, 4.0);
        let least = (0.1 * (viewport.size[0] * viewport.size[1] / self.shown.len() as f64).sqrt()).clamp(1.0, 7.0);
        let most = (least * 4.0).clamp(8.0, 20.0);
        let radius = |&size: &f64| match self.nodes.radii.is_empty() {
            true => growth * (least + (most - least) * size),
            false => (size * viewport.scale[0]).max(3.0),
        };
        let places = self.nodes.places.iter().map(|&place| viewport.place(place)).collect();
        Projection { scene: self, viewport, places, radii: self.sizes.iter().map(radius).collect() }
    }

    fn shows_link(&self, link: usize) -> bool {
        self.nodes.links.get(link).is_some_and(|ends| ends.iter().all(|&end| self.is_shown.get(end) == Some(&true)))
    }
}

/// Where the nodes are in a view, in pixels.
struct Projection<'a> {
    scene: &'a GraphScene,
    viewport: &'a Viewport,
    places: Vec<Point>,
    radii: Vec<f64>,
}

impl Projection<'_> {
    fn sees(&self, node: usize) -> bool {
        self.places.get(node).is_some_and(|&at| self.viewport.holds(at, self.radii[node]))
    }

    /// `opacity` is that of a link of the usual width.
    fn links(&self, picture: &mut Picture, links: &[(usize, Colour)], opacity: f64) {
        const WIDTHS: f64 = 8.0;
        let (nodes, are_few) = (&self.scene.nodes, links.len() <= FEW_LINKS);
        let mut alike = BTreeMap::<_, Vec<[Point; 2]>>::new();
        for &(link, colour) in links {
            let [from, to] = nodes.links[link].map(|node| self.places[node]);
            let segments =
                alike.entry((colour, nodes.widths.get(link).map(|width| (width * WIDTHS) as u8))).or_default();
            segments.push([from, to]);
            if are_few && nodes.is_directed {
                let away = |[x, y]: Point, angle: f64, length: f64| {
                    [x + length * libm::cos(angle), y + length * libm::sin(angle)]
                };
                let back = libm::atan2(from[1] - to[1], from[0] - to[0]);
                let tip = away(to, back, self.radii[nodes.links[link][1]] + 2.0);
                segments.extend([-0.45, 0.45].map(|turn| [tip, away(tip, back + turn, 7.0)]));
            }
        }
        for ((colour, width), segments) in alike {
            let width = width.map_or(0.25, |width| (f64::from(width) / WIDTHS).min(1.0));
            let colour = colour.faded((opacity * (0.5 + 2.0 * width)).min(0.7));
            picture.segments(&segments, colour, if are_few { 1.0 + 4.0 * width * width } else { Stroke::HAIRLINE });
        }
    }

    fn node(&self, picture: &mut Picture, node: usize, is_ringed: bool) {
        if self.sees(node) {
            let rim = if is_ringed { Stroke::solid(INK, 2.0) } else { Stroke::solid(PAPER, 1.0) };
            let rim = (is_ringed || self.radii[node] >= 2.5).then_some(rim);
            picture.circle(self.places[node], self.radii[node], self.scene.colours[node], rim);
        }
    }

    /// As many as have room, the earlier first.
    fn names(&self, picture: &mut Picture, names: &mut Names, nodes: &[usize]) {
        let room =
            MAX_NAMES.min(picture.width * picture.height / if nodes.len() > 100 { 22_000.0 } else { 4000.0 }) as usize;
        let (mut tried, font) = (BTreeSet::new(), Font { size: 12.0, ..LABEL });
        let write = |&&node: &&usize| {
            let ([x, y], radius, name) = (self.places[node], self.radii[node], &self.scene.nodes.names[node]);
            let fits = [-1.0, 1.0].iter().any(|side| names.write(picture, [x, y + side * (radius + 9.0)], name, font));
            if fits {
                names.keep_clear([x, y], radius);
            }
            fits
        };
        let seen = nodes.iter().filter(|&&node| self.sees(node) && tried.insert(node));
        seen.take(room * 3).filter(write).take(room).for_each(drop);
    }
}

impl Scene for GraphScene {
    fn whole(&self, size: Point) -> Viewport {
        let margin = size[0].min(size[1]) * if self.shown.len() > 200 { 0.08 } else { 0.2 };
        let [across, up] =
            [0, 1].map(|axis| (size[axis] - margin) / (self.ranges[axis][1] - self.ranges[axis][0]).max(4.0));
        Viewport { size, centre: self.ranges.map(|[low, high]| low.midpoint(high)), scale: [across.min(up); 2] }
    }

    fn marks(&self, viewport: &Viewport, max_links: usize) -> Picture {
        let (projection, all) = (self.project(viewport), &self.nodes.links);
        let is_seen = |link: usize| all.len() < 1000 || all[link].iter().any(|&end| projection.sees(end));
        let coloured = |link: usize| {
            let [from, to] = all[link].map(|end| self.colours[end]);
            (link, if from == to { to } else { GUIDE })
        };
        let thinned = (0..all.len()).step_by(all.len().div_ceil(max_links).max(1));
        let links: Vec<_> = thinned.filter(|&link| self.shows_link(link) && is_seen(link)).map(coloured).collect();
        let mut picture = Picture::new(viewport.size[0], viewport.size[1]);
        projection.links(&mut picture, &links, (8.0 / (links.len() as f64).sqrt()).clamp(0.07, 0.5));
        self.shown.iter().rev().for_each(|&node| projection.node(&mut picture, node, false));
        picture
    }

    fn overlay(&self, viewport: &Viewport, Selection { hovered, picked, found }: &Selection) -> Picture {
        let (projection, picked) = (self.project(viewport), picked.filter(|&node| node < self.colours.len()));
        let (mut picture, mut names) = (Picture::new(viewport.size[0], viewport.size[1]), Names::default());
        let ringed: Vec<_> = hovered.iter().chain(&picked).chain(found.iter().take(MAX_FOUND)).copied().collect();
        let around = picked.map(|node| self.nodes.around(node)).unwrap_or_default();
        let (mut others, mut worded): (Vec<_>, Vec<_>) = around.iter().copied().unzip();
        if picked.is_some() || !found.is_empty() {
            picture.rect([0.0; 2], viewport.size, 0.0, PAPER.faded(0.82));
            let links: Vec<_> = around.iter().map(|&(other, link)| (link, self.colours[other])).collect();
            projection.links(&mut picture, &links, (5.0 / (links.len() as f64).sqrt()).clamp(0.2, 0.7));
            others.iter().rev().for_each(|&node| projection.node(&mut picture, node, false));
        } else {
            others.clone_from(&self.shown);
            let words = self.nodes.words.len();
            worded.extend((0..words).filter(|&link| words <= MAX_WORDED && self.shows_link(link)));
        }
        ringed.iter().for_each(|&node| projection.node(&mut picture, node, true));
        projection.names(&mut picture, &mut names, &[ringed, others].concat());
        for (words, ends) in
            worded.iter().filter_map(|&link| Some((self.nodes.words.get(link)?, self.nodes.links[link])))
        {
            let [from, to] = ends.map(|end| projection.places[end]);
            let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
            if viewport.holds(middle, 0.0) {
                names.write(&mut picture, middle, words, NOTE);
            }
        }
        picture
    }

    fn pointed(&self, viewport: &Viewport, pointer: Point, picked: Option<usize>) -> Option<usize> {
        let Projection { places, radii, .. } = self.project(viewport);
        let around = picked.into_iter().flat_map(|node| self.nodes.around(node)).map(|(other, _)| other);
        let drawn = around.chain(self.shown.iter().copied());
        nearest(drawn.map(|node| (node, distance(places[node], pointer) - radii[node])), REACH)
    }

    fn legend(&self, width: f64) -> Picture {
        let colours = self.nodes.measures.get(self.coloured_by);
        colours.map_or(Picture::new(width, 0.0).with_role("group"), |colours| colours.legend(width))
    }
}

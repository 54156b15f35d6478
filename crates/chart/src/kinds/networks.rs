//! A few things as dots, with arrows between them.

use std::f64::consts::TAU;

use kindling_recipe::report::{Link, Network, Node};
use kindling_recipe::words::isolated;

use crate::ChartState;
use crate::colour::{Colour, GUIDE, PAPER};
use crate::font::{Font, LABEL};
use crate::labels::Names;
use crate::picture::{Picture, Point, Stroke, Tooltip, distance, nearest};
use crate::svg::{Px, through};
use crate::ticks::{extent, share_of};

pub(super) const NAME: Font = Font { size: 12.0, ..LABEL };
/// The layout's time grows with the square of this.
const MAX_NODES: usize = 100;
/// The opacity of all that has nothing to do with what is under the pointer.
pub(super) const FADED: f64 = 0.15;

/// The nodes that are drawn, and the links between two of them.
pub(super) fn drawn(network: &Network) -> (&[Node], Vec<&Link>) {
    let nodes = &network.nodes[..network.nodes.len().min(MAX_NODES)];
    let joins = |link: &&Link| link.from != link.to && (link.from.max(link.to) as usize) < nodes.len();
    (nodes, network.links.iter().filter(joins).collect())
}

pub(super) fn ends(link: &Link) -> [usize; 2] {
    [link.from as usize, link.to as usize]
}

/// What is under the pointer. It and what it touches stand out.
#[derive(Clone, Copy)]
pub(super) enum Pointed<'a> {
    Nothing,
    Node(usize),
    Link(&'a Link),
}

impl Pointed<'_> {
    pub fn has_link(self, link: &Link) -> bool {
        match self {
            Self::Nothing => true,
            Self::Node(node) => ends(link).contains(&node),
            Self::Link(pointed) => pointed == link,
        }
    }

    pub fn has_node(self, node: usize, links: &[&Link]) -> bool {
        matches!(self, Self::Nothing)
            || matches!(self, Self::Node(pointed) if pointed == node)
            || links.iter().any(|link| self.has_link(link) && ends(link).contains(&node))
    }

    pub fn tooltip(self, nodes: &[Node], pointer: Option<Point>) -> Option<Tooltip> {
        let name = |node: usize| isolated(&nodes[node].name).into_owned();
        let lines = match self {
            Self::Nothing => return None,
            Self::Node(node) => vec![name(node)],
            Self::Link(link) => vec![ends(link).map(name).join(" → "), link.detail.clone()],
        };
        Some(Tooltip { at: pointer?, lines })
    }
}

pub fn network(network: &Network, state: &ChartState) -> Picture {
    let (nodes, links) = drawn(network);
    let (width, height) = (state.width, state.height.unwrap_or(130.0 + state.width * 0.42));
    let places = lay_out(nodes.len(), &links);
    let [across, down] = [0, 1].map(|axis| extent(&mut places.iter().map(|place| place[axis])));
    let fitted =
        |&[x, y]: &Point| [50.0 + (width - 100.0) * share_of(x, across), 18.0 + (height - 52.0) * share_of(y, down)];
    let places: Vec<_> = places.iter().map(fitted).collect();
    let by_area = |weight: f64, [_, largest]: [f64; 2]| (weight / largest).max(0.0).sqrt();
    let [weights, strengths] =
        [extent(&mut nodes.iter().map(|node| node.weight)), extent(&mut links.iter().map(|link| link.weight))];
    let radius = |node: usize| 4.0 + 9.0 * by_area(nodes[node].weight, weights);
    // The start, the control point and the end of a link's curve.
    let curve = |link: &Link| {
        let [[x0, y0], [x1, y1]] = ends(link).map(|node| places[node]);
        [[x0, y0], [x0.midpoint(x1) + (y1 - y0) * 0.12, y0.midpoint(y1) - (x1 - x0) * 0.12], [x1, y1]]
    };
    let pointed = state.pointer.and_then(|pointer| {
        let to_node = |node| (Pointed::Node(node), distance(places[node], pointer) - radius(node));
        let to_link = |link| (Pointed::Link(link), gap_to_curve(curve(link), pointer));
        nearest((0..nodes.len()).map(to_node), 4.0).or_else(|| nearest(links.iter().copied().map(to_link), 6.0))
    });
    let pointed = pointed.unwrap_or(Pointed::Nothing);

    let mut picture = Picture { tooltip: pointed.tooltip(nodes, state.pointer), ..Picture::new(width, height) };
    for link in &links {
        let [[x0, y0], bend, [x1, y1]] = curve(link);
        let (length, radius) = (distance(bend, [x1, y1]).max(0.01), radius(link.to as usize));
        let [dx, dy] = [(x1 - bend[0]) / length, (y1 - bend[1]) / length];
        let before =
            |back: f64, aside: f64| [x1 - dx * (radius + back) + dy * aside, y1 - dy * (radius + back) - dx * aside];
        let ([x, y], colour) =
            (before(7.0, 0.0).map(Px), GUIDE.faded(if pointed.has_link(link) { 1.0 } else { FADED }));
        let path = format!("M{} {}Q{} {} {x} {y}", Px(x0), Px(y0), Px(bend[0]), Px(bend[1]));
        picture.stroke(path, colour, 0.7 + 1.9 * by_area(link.weight, strengths));
        picture.fill(through(&[before(0.5, 0.0), before(8.0, 3.5), before(8.0, -3.5)]), colour);
    }
    for (at, node) in nodes.iter().enumerate() {
        let colour =
            Colour::of_group(node.group as usize).faded(if pointed.has_node(at, &links) { 1.0 } else { FADED });
        picture.circle(places[at], radius(at), colour, Some(Stroke::solid(PAPER, 1.0)));
    }
    let mut names = Names::default();
    for (at, node) in nodes.iter().enumerate().filter(|&(at, _)| pointed.has_node(at, &links)) {
        let [x, y] = places[at];
        [1.0, -1.0].iter().any(|side| names.write(&mut picture, [x, y + side * (radius(at) + 9.0)], &node.name, NAME));
    }
    picture
}

/// From a point to a quadratic Bézier curve, to within a few pixels.
fn gap_to_curve([start, bend, end]: [Point; 3], point: Point) -> f64 {
    let at = |t: f64| {
        [0, 1].map(|axis| (1.0 - t).powi(2) * start[axis] + 2.0 * t * (1.0 - t) * bend[axis] + t * t * end[axis])
    };
    (0..=100).map(|step| distance(at(f64::from(step) / 100.0), point)).fold(f64::INFINITY, f64::min)
}

/// Fruchterman and Reingold's (1991) layout from a circle, so that one network always looks the same.
fn lay_out(count: usize, links: &[&Link]) -> Vec<Point> {
    let on_circle = |at: usize| [libm::cos, libm::sin].map(|wave| wave(TAU * at as f64 / count as f64));
    let mut places: Vec<Point> = (0..count).map(on_circle).collect();
    let (ideal, mut heat) = (1.4 / (count as f64).sqrt(), 0.2);
    while heat > 0.002 {
        // A pull to the middle keeps unconnected parts in view.
        let mut forces: Vec<Point> = places.iter().map(|place| place.map(|along| -2.0 * along)).collect();
        let mut push = |a: usize, b: usize, strength: &dyn Fn(f64) -> f64| {
            let apart = [0, 1].map(|axis| places[a][axis] - places[b][axis]);
            let distance = distance(places[a], places[b]).max(1e-6);
            for (axis, along) in apart.into_iter().enumerate() {
                forces[a][axis] += along / distance * strength(distance);
                forces[b][axis] -= along / distance * strength(distance);
            }
        };
        (0..count).for_each(|a| (0..a).for_each(|b| push(a, b, &|distance| ideal * ideal / distance)));
        links.iter().for_each(|link| {
            push(link.from as usize, link.to as usize, &|distance| -distance * distance / ideal / 2.0)
        });
        for (place, [x, y]) in places.iter_mut().zip(forces) {
            let share = (heat / distance([0.0; 2], [x, y])).min(1.0);
            *place = [place[0] + x * share, place[1] + y * share];
        }
        heat *= 0.97;
    }
    places
}

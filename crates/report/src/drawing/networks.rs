//! Things and the links between them: as dots and arrows, or as bands.

use std::f64::consts::TAU;

use kindling_recipe::report::{Link, Network};

use super::frame::Names;
use crate::colour::{Colour, GUIDE, WHITE};
use crate::svg::{Font, LABEL, Point, Px, Svg, extent, share_of, through};

const NAME: Font = Font { size: 10.0, ..LABEL };
/// The layout's time grows with the square of this.
const MAX_NODES: usize = 300;

/// The ends and the weight of each link between two of the first `count` nodes.
fn links_among(network: &Network, count: usize) -> Vec<(usize, usize, f64)> {
    let ends = |link: &Link| (link.from as usize, link.to as usize, link.weight.max(0.0));
    network.links.iter().map(ends).filter(|&(from, to, _)| from != to && from.max(to) < count).collect()
}

pub(super) fn network(network: &Network, width: f64) -> Svg {
    let nodes = &network.nodes[..network.nodes.len().min(MAX_NODES)];
    let links = links_among(network, nodes.len());
    let mut sheet = Svg::new(width, 120.0 + width * 0.42);
    let places = lay_out(nodes.len(), &links);
    let [across, down] = [0, 1].map(|axis| extent(&mut places.iter().map(|place| place[axis])));
    let fitted = |&[x, y]: &Point| {
        [45.0 + (width - 90.0) * share_of(x, across), 14.0 + (sheet.height - 42.0) * share_of(y, down)]
    };
    let places: Vec<_> = places.iter().map(fitted).collect();
    let by_area = |weight: f64, [_, largest]: [f64; 2]| (weight / largest).max(0.0).sqrt();
    let [weights, strengths] =
        [extent(&mut nodes.iter().map(|node| node.weight)), extent(&mut links.iter().map(|link| link.2))];
    let radius = |node: usize| 3.5 + 7.5 * by_area(nodes[node].weight, weights);

    for &(from, to, weight) in &links {
        let ([x0, y0], [x1, y1]) = (places[from], places[to]);
        let bend = [x0.midpoint(x1) + (y1 - y0) * 0.1, y0.midpoint(y1) - (x1 - x0) * 0.1];
        let length = libm::hypot(x1 - bend[0], y1 - bend[1]).max(0.01);
        let [dx, dy] = [(x1 - bend[0]) / length, (y1 - bend[1]) / length];
        let before = |back: f64, aside: f64| {
            [x1 - dx * (radius(to) + back) + dy * aside, y1 - dy * (radius(to) + back) - dx * aside]
        };
        let [x, y] = before(6.0, 0.0).map(Px);
        let curve = format!("M{} {}Q{} {} {x} {y}", Px(x0), Px(y0), Px(bend[0]), Px(bend[1]));
        sheet.stroke(&curve, GUIDE, 0.6 + 1.6 * by_area(weight, strengths), "");
        sheet.fill(&through(&[before(0.5, 0.0), before(7.0, 3.0), before(7.0, -3.0)]), GUIDE, 1.0);
    }
    for (at, node) in nodes.iter().enumerate() {
        sheet.circle(places[at], radius(at), Colour::of_group(node.group as usize), WHITE);
    }
    let mut names = Names::default();
    for (at, node) in nodes.iter().enumerate() {
        names.write(&mut sheet, [places[at][0], places[at][1] + radius(at) + 7.0], &node.name, NAME);
    }
    sheet
}

/// Fruchterman and Reingold's (1991) layout from a circle, with the page's constants so that both look alike.
fn lay_out(count: usize, links: &[(usize, usize, f64)]) -> Vec<Point> {
    let on_circle = |at: usize| [libm::cos, libm::sin].map(|wave| wave(TAU * at as f64 / count as f64));
    let mut places: Vec<Point> = (0..count).map(on_circle).collect();
    let (ideal, mut heat) = (1.4 / (count as f64).sqrt(), 0.2);
    while heat > 0.002 {
        // A pull to the middle keeps unconnected parts in view.
        let mut forces: Vec<Point> = places.iter().map(|place| place.map(|along| -2.0 * along)).collect();
        let mut push = |a: usize, b: usize, strength: &dyn Fn(f64) -> f64| {
            let apart = [0, 1].map(|axis| places[a][axis] - places[b][axis]);
            let distance = libm::hypot(apart[0], apart[1]).max(1e-6);
            for (axis, along) in apart.into_iter().enumerate() {
                forces[a][axis] += along / distance * strength(distance);
                forces[b][axis] -= along / distance * strength(distance);
            }
        };
        (0..count).for_each(|a| (0..a).for_each(|b| push(a, b, &|distance| ideal * ideal / distance)));
        links.iter().for_each(|&(from, to, _)| push(from, to, &|distance| -distance * distance / ideal / 2.0));
        for (place, [x, y]) in places.iter_mut().zip(forces) {
            let share = (heat / libm::hypot(x, y)).min(1.0);
            *place = [place[0] + x * share, place[1] + y * share];
        }
        heat *= 0.97;
    }
    places
}

pub(super) fn flow(network: &Network, width: f64) -> Svg {
    const BAR: f64 = 8.0;
    const GAP: f64 = 9.0;
    const NAME_ROOM: f64 = 84.0;
    let count = network.nodes.len().min(MAX_NODES);
    let mut links = links_among(network, count);
    links.sort_by_key(|&(from, to, _)| (from, to));
    // A node's column is its longest way from a start.
    let mut columns = vec![0; count];
    for _ in 0..count {
        links.iter().for_each(|&(from, to, _)| columns[to] = columns[to].max(columns[from] + 1).min(count));
    }
    let mut totals = vec![[0.0; 2]; count];
    for &(from, to, weight) in &links {
        totals[from][0] += weight;
        totals[to][1] += weight;
    }
    let sizes: Vec<f64> = totals.iter().map(|[out, into]| f64::max(*out, *into)).collect();
    let last = columns.iter().copied().max().unwrap_or(0);
    let members = |column: usize| (0..count).filter(|&node| columns[node] == column).collect::<Vec<_>>();
    let stacks: Vec<_> = (0..=last).map(members).collect();
    let gaps = |stack: &[usize]| GAP * stack.len() as f64;
    let height = stacks.iter().map(|stack| gaps(stack) * 2.0).fold(340.0, f64::max);
    let scale_for = |stack: &Vec<usize>| (height - gaps(stack)) / stack.iter().map(|&node| sizes[node]).sum::<f64>();
    let [scale, _] = extent(&mut stacks.iter().map(scale_for));

    let step = (width - NAME_ROOM - BAR) / last.max(1) as f64;
    let mut corners = vec![[0.0; 2]; count];
    for (column, stack) in stacks.iter().enumerate() {
        let mut top = GAP / 2.0;
        for &node in stack {
            corners[node] = [step * column as f64, top];
            top += sizes[node] * scale + GAP;
        }
    }
    let mut sheet = Svg::new(width, height);
    let colour = |node: usize| Colour::of_group(network.nodes[node].group as usize);
    let (mut exits, mut entries) = (corners.clone(), corners.clone());
    for (from, to, weight) in links {
        let ([x0, y0], [x1, y1], thick) = (exits[from], entries[to], weight * scale);
        (exits[from][1], entries[to][1]) = (y0 + thick, y1 + thick);
        let [x0, bend, x1, y0, y1, y2, y3] =
            [x0 + BAR, (x0 + BAR).midpoint(x1), x1, y0, y1, y1 + thick, y0 + thick].map(Px);
        let band = format!("M{x0} {y0}C{bend} {y0} {bend} {y1} {x1} {y1}V{y2}C{bend} {y2} {bend} {y3} {x0} {y3}");
        sheet.fill(&band, colour(from), 0.25);
    }
    for (node, &[x, y]) in corners.iter().enumerate() {
        let (thick, name) = ((sizes[node] * scale).max(1.0), NAME.fit(&network.nodes[node].name, NAME_ROOM - 4.0));
        sheet.rect([x, y], [BAR, thick], 1.0, colour(node));
        sheet.text_over([x + BAR + 4.0, y + thick / 2.0], &name, NAME);
    }
    sheet
}

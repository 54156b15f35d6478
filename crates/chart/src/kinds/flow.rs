//! A network without cycles, as bands from left to right.

use kindling_recipe::report::{Link, Network};

use super::networks::{FADED, NAME, Pointed, drawn, ends};
use crate::ChartState;
use crate::colour::Colour;
use crate::font::Font;
use crate::picture::{Picture, Point};
use crate::svg::Px;
use crate::ticks::extent;

const BAR: f64 = 10.0;
const GAP: f64 = 11.0;
const NAME_ROOM: f64 = 84.0;

struct Band<'a> {
    link: &'a Link,
    /// Its top edge's ends.
    from: Point,
    to: Point,
    thickness: f64,
}

impl Band<'_> {
    fn path(&self) -> String {
        let ([x0, y0], [x1, y1]) = (self.from, self.to);
        let [x0, bend, x1, y0, y1, y2, y3] =
            [x0, x0.midpoint(x1), x1, y0, y1, y1 + self.thickness, y0 + self.thickness].map(Px);
        format!("M{x0} {y0}C{bend} {y0} {bend} {y1} {x1} {y1}V{y2}C{bend} {y2} {bend} {y3} {x0} {y3}")
    }

    fn holds(&self, [x, y]: Point) -> bool {
        let along = (x - self.from[0]) / (self.to[0] - self.from[0]);
        // Smootherstep is close to the curve's course.
        let top = self.from[1] + (self.to[1] - self.from[1]) * along.powi(3) * (10.0 + along * (6.0 * along - 15.0));
        (0.0..1.0).contains(&along) && (top - 1.5..top + self.thickness + 1.5).contains(&y)
    }
}

pub fn flow(network: &Network, state: &ChartState) -> Picture {
    let (nodes, mut links) = drawn(network);
    links.sort_by_key(|link| ends(link));
    let count = nodes.len();
    // A node's column is its longest way from a start.
    let mut columns = vec![0; count];
    for [from, to] in (0..count).flat_map(|_| &links).map(|link| ends(link)) {
        columns[to] = columns[to].max(columns[from] + 1).min(count);
    }
    let total =
        |node, end: usize| links.iter().filter(|link| ends(link)[end] == node).map(|link| link.weight.max(0.0)).sum();
    let sizes: Vec<_> = (0..count).map(|node| f64::max(total(node, 0), total(node, 1))).collect();
    let last = columns.iter().copied().max().unwrap_or(0);
    let members = |column: usize| (0..count).filter(|&node| columns[node] == column).collect::<Vec<_>>();
    let stacks: Vec<_> = (0..=last).map(members).collect();
    let gaps = |stack: &[usize]| GAP * stack.len() as f64;
    let height = state.height.unwrap_or_else(|| stacks.iter().map(|stack| gaps(stack) * 2.0).fold(360.0, f64::max));
    let size_of = |stack: &[usize]| stack.iter().map(|&node| sizes[node]).sum::<f64>();
    let [scale, _] = extent(&mut stacks.iter().map(|stack| (height - gaps(stack)).max(0.0) / size_of(stack)));

    let step = (state.width - NAME_ROOM.min(state.width / 6.0) - BAR) / last.max(1) as f64;
    let mut corners = vec![[0.0; 2]; count];
    for (column, stack) in stacks.iter().enumerate() {
        // What room is left goes into the gaps.
        let gap = (height - size_of(stack) * scale) / stack.len() as f64;
        let mut top = gap / 2.0;
        for &node in stack {
            corners[node] = [step * column as f64, top];
            top += sizes[node] * scale + gap;
        }
    }
    let (mut exits, mut entries, mut bands) = (corners.clone(), corners.clone(), Vec::new());
    for &link in &links {
        let ([from, to], thickness) = (ends(link), link.weight.max(0.0) * scale);
        bands.push(Band { link, from: [exits[from][0] + BAR, exits[from][1]], to: entries[to], thickness });
        exits[from][1] += thickness;
        entries[to][1] += thickness;
    }
    let thickness = |node: usize| (sizes[node] * scale).max(1.0);
    let pointed = state.pointer.and_then(|[x, y]| {
        let holds = |&node: &usize| {
            let [left, top] = corners[node];
            (left..left + BAR).contains(&x) && (top - 3.0..top + thickness(node) + 3.0).contains(&y)
        };
        let band = || bands.iter().rfind(|band| band.holds([x, y])).map(|band| Pointed::Link(band.link));
        (0..count).find(holds).map(Pointed::Node).or_else(band)
    });
    let (opacity, pointed) = (if pointed.is_some() { 0.5 } else { 0.25 }, pointed.unwrap_or(Pointed::Nothing));

    let mut picture = Picture { tooltip: pointed.tooltip(nodes, state.pointer), ..Picture::new(state.width, height) };
    let colour = |node: usize| Colour::of_group(nodes[node].group as usize);
    for band in &bands {
        let opacity = if pointed.has_link(band.link) { opacity } else { opacity * FADED };
        picture.fill(band.path(), colour(band.link.from as usize).faded(opacity));
    }
    for (node, &[x, y]) in corners.iter().enumerate() {
        let opacity = if pointed.has_node(node, &links) { 1.0 } else { FADED };
        picture.rect([x, y], [BAR, thickness(node)], 1.0, colour(node).faded(opacity));
        let name = NAME.fit(&nodes[node].name, step.min(state.width - x) - BAR - 5.0);
        let font = Font { colour: NAME.colour.faded(2.0 * opacity), ..NAME.over_marks() };
        picture.text([x + BAR + 4.0, y + thickness(node) / 2.0], &name, font);
    }
    picture
}

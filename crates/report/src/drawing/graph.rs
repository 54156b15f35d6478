//! A network that is laid out already, coloured by community.

use kindling_recipe::report::GraphLayer;

use super::frame::{Names, legend};
use crate::colour::{Colour, GUIDE, WHITE};
use crate::svg::{Font, LABEL, Point, Svg, extent, share_of, through};

/// More are thinned out evenly, which keeps the file small.
const MAX_LINKS: usize = 6000;
const MAX_NAMES: usize = 30;
const MARGIN: f64 = 24.0;

pub(super) fn graph(layer: &GraphLayer, width: f64) -> Svg {
    let mut sheet = Svg::new(width, 0.0);
    let (groups, values) = layer.measures.first().map(|own| (&own.groups[..], own.values.to_vec())).unwrap_or_default();
    legend(&mut sheet, &Vec::from_iter(groups.iter().enumerate().map(|(at, name)| (&**name, Colour::of_group(at)))));
    let (top, size) = (sheet.height + MARGIN, [width - 2.0 * MARGIN, width * 0.6]);
    sheet.height = top + size[1] + MARGIN;

    let [xs, ys] = [&layer.x, &layer.y].map(|along| Vec::from_iter(along.to_vec().into_iter().map(f64::from)));
    let [across, up] = [&xs, &ys].map(|along| extent(&mut along.iter().copied()));
    let place = |(&x, &y): (&f64, &f64)| {
        let at = [MARGIN + size[0] * share_of(x, across), top + size[1] * (1.0 - share_of(y, up))];
        (x.is_finite() && y.is_finite()).then_some(at)
    };
    let places: Vec<Option<Point>> = xs.iter().zip(&ys).map(place).collect();

    let (ends, mut degrees, mut lines) = (layer.links.to_vec(), vec![0.0; places.len()], String::new());
    let stride = (ends.len() / 2).div_ceil(MAX_LINKS);
    for (link, pair) in ends.as_chunks::<2>().0.iter().enumerate() {
        let nodes = pair.map(|end| end as usize);
        if let [Some(&Some(from)), Some(&Some(to))] = nodes.map(|node| places.get(node)) {
            nodes.into_iter().for_each(|node| degrees[node] += 1.0);
            lines.extend(link.is_multiple_of(stride).then(|| through(&[from, to])));
        }
    }
    sheet.stroke(&lines, GUIDE, if ends.len() > 1000 { 0.2 } else { 1.0 }, r#" opacity="0.6""#);

    let least = (45.0 / (places.len() as f64).sqrt()).clamp(1.4, 5.0);
    let most = degrees.iter().copied().fold(1.0, f64::max);
    let radius = |node: usize| least + 6.0 * degrees[node] / most;
    let drawn = || places.iter().enumerate().filter_map(|(node, at)| Some((node, (*at)?)));
    for (node, at) in drawn().rev() {
        let group = values.get(node).filter(|group| (0.0..groups.len() as f32).contains(group));
        let colour = group.map_or(GUIDE, |&group| Colour::of_group(group as usize));
        sheet.circle(at, radius(node), colour, if radius(node) > 3.0 { WHITE } else { colour });
    }
    let mut names = Names::default();
    for (node, [x, y]) in drawn().take(MAX_NAMES) {
        if let Some(name) = layer.names.get(node) {
            names.write(&mut sheet, [x, y - radius(node) - 6.0], name, Font { size: 10.0, ..LABEL });
        }
    }
    sheet
}

//! Histograms and box plots.

use kindling_recipe::report::{Axis, Boxes, Histogram, Scale};
use kindling_recipe::words::{isolated, number};

use crate::ChartState;
use crate::axes::Axes;
use crate::colour::{BLUE, INK, ORANGE};
use crate::labels::labelled;
use crate::picture::{Picture, Tooltip, nearest};
use crate::svg::through;
use crate::ticks::{extent, spell_value};

pub fn histogram(histogram: &Histogram, state: &ChartState) -> Picture {
    let Histogram { x, edges, counts, density, threshold } = histogram;
    let [_, highest] = extent(&mut counts.iter().copied().chain(density.iter().map(|point| point[1])));
    let [first, last] = extent(&mut edges.iter().copied());
    let (mut picture, corners) = (Picture::new(state.width, 0.0), [[first, 0.0], [last, highest.ceil().max(1.0)]]);
    let axes = Axes::draw(&mut picture, [x, &Axis::new("Rows", Scale::Linear)], &corners, state.height());
    for (ends, &count) in edges.windows(2).zip(counts) {
        let ([left, top], [right, bottom]) = (axes.at([ends[0], count]), axes.at([ends[1], 0.0]));
        let pointer = axes.pointed(state.pointer).filter(|[x, _]| (left..right).contains(x));
        let stands_out = threshold.is_some_and(|from| ends[0].midpoint(ends[1]) >= from);
        let colour = if stands_out { ORANGE } else { BLUE }.faded(if pointer.is_some() { 1.0 } else { 0.8 });
        let width = ((right - left) * 0.92).min(90.0);
        picture.rect([left.midpoint(right) - width / 2.0, top], [width, bottom - top], 1.5, colour);
        if let Some(at) = pointer {
            let range = [ends[0], ends[1]].map(|end| spell_value(&x.scale, end)).join(" to ");
            picture.tooltip = Some(Tooltip { at, lines: vec![range, labelled("Rows", &number(count))] });
        }
    }
    picture.line(&axes.all(density), ORANGE, 2.0);
    if let Some(from) = *threshold {
        picture.dashes(&axes.upright(from), INK);
    }
    picture
}

pub fn boxes(Boxes { value, groups }: &Boxes, state: &ChartState) -> Picture {
    // The first group is at the top.
    let names = Axis::new("", Scale::Labels(groups.iter().rev().map(|(name, _)| name.clone()).collect()));
    let points: Vec<_> = groups.iter().flat_map(|(_, numbers)| numbers.map(|x| [x, 0.0])).collect();
    let (mut picture, height) = (Picture::new(state.width, 0.0), 60.0 + 26.0 * groups.len() as f64);
    let axes = Axes::draw(&mut picture, [value, &names], &points, state.height.unwrap_or(height));
    let middle = |place: usize| axes.at([0.0, (groups.len() - 1 - place) as f64])[1];
    let half = (0.3 * (picture.height - 48.0) / groups.len() as f64).min(17.0);
    for (place, (_, numbers)) in groups.iter().enumerate() {
        let ([lowest, lower, median, upper, highest], y) = (numbers.map(|x| axes.at([x, 0.0])[0]), middle(place));
        let outline = [[lower, y - half], [lower, y + half], [upper, y + half], [upper, y - half], [lower, y - half]];
        picture.fill(through(&outline), BLUE.faded(0.2));
        picture.line(&outline, BLUE, 1.5);
        let upright = |x: f64, half: f64| [[x, y - half], [x, y + half]];
        let whiskers = [[[lowest, y], [lower, y]], [[upper, y], [highest, y]]];
        let bars = [upright(lowest, half / 2.0), upright(median, half), upright(highest, half / 2.0)];
        picture.segments(&[&whiskers[..], &bars].concat(), BLUE, 1.5);
    }
    picture.tooltip = axes.pointed(state.pointer).and_then(|at| {
        let gaps = groups.iter().enumerate().map(|(place, group)| (group, (middle(place) - at[1]).abs()));
        let (name, numbers) = nearest(gaps, f64::INFINITY)?;
        let parts = Boxes::PARTS.iter().zip(numbers).map(|(part, &x)| labelled(part, &spell_value(&value.scale, x)));
        Some(Tooltip { at, lines: [isolated(name).into()].into_iter().chain(parts).collect() })
    });
    picture
}

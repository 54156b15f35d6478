use std::collections::{BTreeMap, BTreeSet};

use kindling_recipe::report::{Colours, Map};
use kindling_recipe::words::number;

use super::frame::{Names, legend};
use crate::colour::{BLUE, Colour, GUIDE, INK, ORANGE, WASH};
use crate::svg::{Font, LABEL, NOTE, Point, STRONG, Svg, extent, share_of};

const MARGIN: f64 = 0.04;
const MAX_NAMES: usize = 160;
const SHADES: f64 = 24.0;

pub(super) fn map(map: &Map, width: f64) -> Svg {
    let floats = |floats: Vec<f32>| floats.into_iter().map(f64::from).collect::<Vec<_>>();
    let (xs, ys) = (floats(map.x.to_vec()), floats(map.y.to_vec()));
    let values = floats(map.colours.as_ref().map(|colours| colours.values.to_vec()).unwrap_or_default());
    let range = extent(&mut values.iter().copied());
    let mut sheet = Svg::new(width, 0.0);
    if let Some(colours) = &map.colours {
        key(&mut sheet, colours, range);
    }

    let [across, up] = match map.view.map(|view| view.map(f64::from)) {
        Some([left, bottom, right, top]) => [[left, right], [bottom, top]],
        None => [&xs, &ys].map(|values| padded(extent(&mut values.iter().copied()))),
    };
    let [below, left] = map.axes.each_ref().map(|name| if name.is_empty() { 0.0 } else { 18.0 });
    let (top, size) = (sheet.height + 4.0, [width - left, 110.0 + width * 0.36]);
    sheet.height = top + size[1] + below;
    sheet.rect([left, top], size, 6.0, WASH);
    sheet.text([left + size[0] / 2.0, sheet.height - 7.0], &NOTE.fit(&map.axes[0], size[0]), NOTE.middle());
    sheet.text([7.0, top + size[1] / 2.0], &NOTE.fit(&map.axes[1], size[1]), NOTE.middle().turned());
    let place = |[x, y]: Point| {
        let shares = [share_of(x, across), share_of(y, up)];
        let is_in_view = shares.iter().all(|share| (0.0..=1.0).contains(share));
        is_in_view.then_some([left + size[0] * shares[0], top + size[1] * (1.0 - shares[1])])
    };
    let in_view = || xs.iter().zip(&ys).enumerate().filter_map(|(at, (&x, &y))| Some((at, place([x, y])?)));

    // A dot that would lie under another is left out, which keeps the file small for any number of points.
    let dot: f64 = (150.0 / (in_view().count() as f64).sqrt()).clamp(2.2, 6.0);
    let (mut taken, mut dots) = (BTreeSet::new(), BTreeMap::<Colour, Vec<Point>>::new());
    for (at, point) in in_view().filter(|(_, point)| taken.insert(point.map(|along| (along * 0.8) as i32))) {
        dots.entry(colour_of(map.colours.as_ref(), values.get(at), range)).or_default().push(point);
    }
    // The rarest colour is drawn last, so that it is seen.
    let mut dots: Vec<_> = dots.into_iter().collect();
    dots.sort_by_key(|(_, points)| std::cmp::Reverse(points.len()));
    for (colour, points) in dots {
        sheet.dots(&points, colour, dot, 0.75);
    }

    let mut names = Names::default();
    for landmark in &map.landmarks {
        let trail: Vec<_> = landmark.trail.iter().filter_map(|point| place(point.map(f64::from))).collect();
        let Some(&[x, y]) = trail.last() else { continue };
        sheet.line(&trail, INK, 1.2);
        sheet.circle([x, y], 6.0, landmark.group.map_or(ORANGE, |group| Colour::of_group(group as usize)), INK);
        names.write(&mut sheet, [x, y - 14.0], &landmark.name, STRONG);
    }
    for (at, [x, y]) in in_view().take(MAX_NAMES * 8) {
        if let Some(name) = map.names.get(at).filter(|_| names.count() < MAX_NAMES) {
            names.write(&mut sheet, [x, y - 8.0], name, Font { size: 10.0, ..LABEL });
        }
    }
    sheet
}

fn padded([low, high]: [f64; 2]) -> [f64; 2] {
    [low - (high - low) * MARGIN, high + (high - low) * MARGIN]
}

fn colour_of(colours: Option<&Colours>, value: Option<&f64>, range: [f64; 2]) -> Colour {
    let Some(Colours { groups, .. }) = colours else { return BLUE };
    match value {
        Some(&value) if (0.0..groups.len() as f64).contains(&value) => Colour::of_group(value as usize),
        Some(&value) if groups.is_empty() && value.is_finite() => {
            Colour::on_ramp((share_of(value, range) * SHADES).round() / SHADES)
        }
        _ => GUIDE,
    }
}

fn key(sheet: &mut Svg, Colours { label, groups, .. }: &Colours, range: [f64; 2]) {
    const STEP: f64 = 4.0;
    if !groups.is_empty() {
        let keys: Vec<_> = groups.iter().enumerate().map(|(at, name)| (name.as_str(), Colour::of_group(at))).collect();
        return legend(sheet, &keys);
    }
    let start = format!("{}: {}", NOTE.fit(label, sheet.width / 3.0), number(range[0]));
    let left = NOTE.width(&start);
    sheet.text([left, 8.0], &start, NOTE.end());
    for shade in (0..=SHADES as u8).map(f64::from) {
        sheet.rect([left + 6.0 + shade * STEP, 4.0], [STEP + 0.5, 8.0], 0.0, Colour::on_ramp(shade / SHADES));
    }
    sheet.text([left + 16.0 + SHADES * STEP, 8.0], &number(range[1]), NOTE);
    sheet.height = 16.0;
}

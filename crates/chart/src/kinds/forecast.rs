//! The past, and after it a forecast that fans out.

use kindling_recipe::report::{Axis, Mark, Plot, Scale, Series};

use super::plots::highlight;
use crate::ChartState;
use crate::axes::Axes;
use crate::colour::{BLUE, GUIDE, ORANGE, WASH};
use crate::labels::{labelled, legend};
use crate::picture::{Overview, Picture, Point, Tooltip, nearest};
use crate::svg::through;
use crate::ticks::{extent, share_of, spell_value};

/// At first the past is this many times as long as the forecast, and has at least so many points.
const PAST_SHOWN: usize = 2;
const MIN_SHOWN: usize = 48;
/// A lower chart has no legend, axis name or overview.
const MIN_FULL_HEIGHT: f64 = 240.0;
const OVERVIEW_HEIGHT: f64 = 28.0;

/// `None` unless the plot is two lines with bands.
pub fn forecast(plot: &Plot, state: &ChartState) -> Option<Picture> {
    let of = |mark| plot.series.iter().filter(move |series| series.mark == mark);
    let [past, future] = of(Mark::Line).collect::<Vec<_>>()[..] else { return None };
    let bands: Vec<_> = of(Mark::Band).zip([0.26, 0.16]).collect();
    bands.first()?;

    let all = [&past.points[..], &future.points].concat();
    let whole = extent(&mut all.iter().map(|point| point[0]));
    let first = past.points.len().saturating_sub((PAST_SHOWN * future.points.len()).max(MIN_SHOWN));
    let window = state.window.unwrap_or([share_of(all.get(first)?[0], whole), 1.0]);
    let in_view = |points: &[Point]| -> Vec<Point> {
        points.iter().copied().filter(|point| (window[0]..=window[1]).contains(&share_of(point[0], whole))).collect()
    };
    let is_full = state.height.is_none_or(|height| height >= MIN_FULL_HEIGHT);
    let has_overview = is_full && state.height.is_some() && first > 0;

    let mut keys = vec![(past.name.as_str(), BLUE), (future.name.as_str(), ORANGE)];
    keys.extend(bands.iter().map(|&(band, opacity)| (band.name.as_str(), ORANGE.faded(opacity * 1.5))));
    // Its series belong together, so none can be switched off.
    let mut picture = Picture { keys: Vec::new(), ..legend(if is_full { &keys } else { &[] }, state.width) };
    let points: Vec<_> = plot.series.iter().flat_map(|series| in_view(&series.points)).collect();
    let x_label = if plot.x.scale == Scale::Time || !is_full { "" } else { &plot.x.label };
    let x = Axis::new(x_label, plot.x.scale.clone());
    let y = Axis::new(if is_full { &plot.y.label } else { "" }, plot.y.scale.clone());
    let height = state.height() - if has_overview { OVERVIEW_HEIGHT + 10.0 } else { 0.0 };
    let axes = Axes::draw(&mut picture, [&x, &y], &points, height);

    // The forecast and its bands start from the last value.
    let now = in_view(&past.points[past.points.len().saturating_sub(1)..]);
    for &(band, opacity) in &bands {
        let pairs = in_view(&band.points);
        let (ends, _) = pairs.as_chunks::<2>();
        let edges = ends.iter().map(|[low, _]| low).chain(ends.iter().rev().map(|[_, high]| high));
        picture.fill(through(&axes.all(&now.iter().chain(edges).copied().collect::<Vec<_>>())), ORANGE.faded(opacity));
    }
    now.iter().for_each(|&[x, _]| picture.dashes(&axes.upright(x), GUIDE));
    picture.line(&axes.all(&in_view(&past.points)), BLUE, 1.8);
    picture.line(&axes.all(&[now, in_view(&future.points)].concat()), ORANGE, 2.4);
    if has_overview {
        overview(&mut picture, &all, window);
    }

    let Some(pointer) = axes.pointed(state.pointer) else { return Some(picture) };
    let gaps = in_view(&all).into_iter().map(|point| (point, (axes.at(point)[0] - pointer[0]).abs()));
    if let Some(point) = nearest(gaps, f64::INFINITY) {
        let values = |series: &Series| {
            let own = series.points.iter().filter(|other| other[0] == point[0]);
            let ends: Vec<_> = own.map(|&[_, end]| spell_value(&plot.y.scale, end)).collect();
            let name = if series == past { &plot.y.label } else { &series.name };
            (!ends.is_empty()).then(|| labelled(name, &ends.join(" to ")))
        };
        let lines = [spell_value(&plot.x.scale, point[0])].into_iter().chain(plot.series.iter().filter_map(values));
        axes.crosshair(&mut picture, point[0]);
        highlight(&mut picture, axes.at(point), if past.points.contains(&point) { BLUE } else { ORANGE });
        picture.tooltip = Some(Tooltip { at: pointer, lines: lines.collect() });
    }
    Some(picture)
}

fn overview(picture: &mut Picture, points: &[Point], window: [f64; 2]) {
    let ([left, top], [width, height]) = ([8.0, picture.height + 8.0], [picture.width - 22.0, OVERVIEW_HEIGHT]);
    let [across, up] = [0, 1].map(|axis| extent(&mut points.iter().map(|point| point[axis])));
    let small = |&[x, y]: &Point| [left + width * share_of(x, across), top + height * (0.9 - 0.8 * share_of(y, up))];
    picture.rect([left, top], [width, height], 4.0, WASH);
    picture.rect([left + width * window[0], top], [width * (window[1] - window[0]), height], 0.0, BLUE.faded(0.14));
    picture.line(&points.iter().map(small).collect::<Vec<_>>(), BLUE.faded(0.7), 1.0);
    picture.overview = Some(Overview { corner: [left, top], size: [width, height], window });
    picture.height = top + height + 2.0;
}

//! Lines, dots and stems on two axes.

use kindling_recipe::report::{Axis, Mark, Plot, Scale, Series, ThresholdCurve, ThresholdPoint};
use kindling_recipe::words::{isolated, quoted};

use crate::ChartState;
use crate::axes::Axes;
use crate::colour::{BLUE, Colour, GUIDE, PAPER, SOFT};
use crate::font::NOTE;
use crate::labels::{Names, labelled, legend};
use crate::picture::{Picture, Point, Stroke, Tooltip, distance, nearest};
use crate::ticks::{extent, spell_value};

const MANY_DOTS: usize = 400;
/// A line of no more points than this shows each.
const FEW_POINTS: usize = 12;
const MAX_TOOLTIP_LINES: usize = 12;
/// In pixels, how near to a dot the pointer has to be.
const REACH: f64 = 24.0;

fn is_data(series: &Series) -> bool {
    !matches!(series.mark, Mark::Guide | Mark::Event)
}

pub fn plot(plot: &Plot, state: &ChartState) -> Picture {
    let of = |mark| plot.series.iter().filter(move |series| series.mark == mark);
    let mut names: Vec<&str> = Vec::new();
    for series in plot.series.iter().filter(|series| is_data(series)) {
        if !names.contains(&series.name.as_str()) {
            names.push(&series.name);
        }
    }
    let dots: usize = of(Mark::Dots).map(|series| series.points.len()).sum();
    let has_stems = of(Mark::Stems).next().is_some();
    let is_hidden = |name: &str| names.len() > 1 && state.hidden.iter().any(|hidden| hidden == name);
    let colour_of = |name: &str| match names.iter().position(|&known| known == name) {
        Some(_) if names.len() == 1 && (dots > 0 || has_stems) => BLUE,
        Some(place) if !is_hidden(name) => Colour::of_group(place),
        _ => GUIDE.faded(0.5),
    };
    let keys: Vec<_> = names.iter().filter(|_| names.len() > 1).map(|&name| (name, colour_of(name))).collect();
    let mut picture = legend(&keys, state.width);

    let shown = || plot.series.iter().filter(|series| series.mark != Mark::Event && !is_hidden(&series.name));
    let points: Vec<_> =
        shown().flat_map(|series| &series.points).copied().chain(has_stems.then_some([0.0; 2])).collect();
    let axes = Axes::draw(&mut picture, [&plot.x, &plot.y], &points, state.height());
    // Lines go from the last, so that the first lies on top, and dots over them all.
    let (dotted, lines): (Vec<_>, Vec<_>) = shown().partition(|series| series.mark == Mark::Dots);
    for series in lines.into_iter().rev().chain(dotted) {
        let (colour, points) = (colour_of(&series.name), axes.all(&series.points));
        match series.mark {
            Mark::Guide | Mark::Event => picture.dashes(&points, GUIDE),
            Mark::Dots if dots > MANY_DOTS => picture.dots(&points, colour.faded(0.5), 3.8),
            Mark::Dots => picture.dots(&points, colour.faded(0.75), if dots > 3 { 7.0 } else { 12.0 }),
            Mark::Stems => {
                let [_, zero] = axes.at([0.0; 2]);
                let stems: Vec<_> = points.iter().map(|&[x, y]| [[x, zero], [x, y]]).collect();
                picture.segments(&stems, colour, (0.5 * state.width / points.len() as f64).clamp(1.0, 14.0));
            }
            Mark::Line | Mark::Band => {
                picture.line(&points, colour, if points.len() > MANY_DOTS { 1.2 } else { 2.0 });
                if points.len() <= FEW_POINTS {
                    picture.dots(&points, colour, 5.5);
                }
            }
        }
    }
    events(&mut picture, &axes, of(Mark::Event));

    let Some(pointer) = axes.pointed(state.pointer) else { return picture };
    let mut pointed = pointed(&axes, shown().filter(|series| is_data(series)), pointer, dots > 0);
    let Some(&(_, [x, _])) = pointed.first() else { return picture };
    if dots == 0 {
        axes.crosshair(&mut picture, x);
    }
    let mut lines = vec![labelled(&plot.x.label, &spell_value(&plot.x.scale, x))];
    pointed.sort_by_key(|&(name, _)| names.iter().position(|&known| known == name));
    for (name, point) in pointed.into_iter().take(MAX_TOOLTIP_LINES) {
        highlight(&mut picture, axes.at(point), colour_of(name));
        let value = spell_value(&plot.y.scale, point[1]);
        lines.push(match plot.y.label.as_str() {
            "" => labelled(name, &value),
            label if names.len() > 1 => format!("{}, {}", isolated(name), labelled(label, &value)),
            label => labelled(label, &value),
        });
    }
    Picture { tooltip: Some(Tooltip { at: pointer, lines }), ..picture }
}

pub(super) fn highlight(picture: &mut Picture, at: Point, colour: Colour) {
    picture.circle(at, 4.5, colour, Some(Stroke::solid(PAPER, 1.5)));
}

fn events<'a>(picture: &mut Picture, axes: &Axes, events: impl Iterator<Item = &'a Series>) {
    let mut names = Names::default();
    for (name, &[x, _]) in events.flat_map(|event| event.points.iter().map(|point| (&event.name, point))) {
        let [top, bottom] = axes.upright(x);
        picture.dashes(&[top, bottom], SOFT.faded(0.7));
        let middle = top[0] - NOTE.width(name) / 2.0 - 4.0;
        [10.0, 25.0, 40.0].iter().any(|rise| names.write(picture, [middle, bottom[1] - rise], name, NOTE));
        picture.remark.extend([if picture.remark.is_empty() { ". Marked: " } else { ", " }, name]);
    }
}

/// Among dots the nearest point, and among lines each one's at the nearest x, with their series' names. The nearest is first.
fn pointed<'a>(
    axes: &Axes,
    series: impl Iterator<Item = &'a Series>,
    pointer: Point,
    has_dots: bool,
) -> Vec<(&'a str, Point)> {
    let gap = |point: Point| {
        let [x, y] = axes.at(point);
        if has_dots { distance([x, y], pointer) } else { (x - pointer[0]).abs() }
    };
    let own = |series: &'a Series| {
        let gaps = series.points.iter().map(|&point| ((series, point), gap(point)));
        nearest(gaps, if has_dots { REACH } else { f64::INFINITY })
    };
    let mut found: Vec<_> = series.filter_map(own).collect();
    found.sort_by(|a, b| gap(a.1).total_cmp(&gap(b.1)));
    let &[(_, [x, _]), ..] = &found[..] else { return Vec::new() };
    // Curves whose points lie at slightly different places are still compared.
    let passes = |series: &Series, point| {
        let [first, last] = extent(&mut series.points.iter().map(|point| point[0]));
        !has_dots && (first..=last).contains(&x) && gap(point) < REACH / 2.0
    };
    let is_pointed = |&(place, &(series, point)): &(usize, &(&Series, Point))| {
        place == 0 || (!has_dots && point[0] == x) || passes(series, point)
    };
    found.iter().enumerate().filter(is_pointed).map(|(_, &(series, point))| (series.name.as_str(), point)).collect()
}

/// Paper has no slider, so it shows every threshold at once.
pub fn every_threshold(curve: &ThresholdCurve) -> Plot {
    let line = |name: &str, share: &dyn Fn(&ThresholdPoint) -> f64| {
        Series::new(name, Mark::Line, curve.points.iter().map(|point| [point.threshold, share(point)]))
    };
    let series = vec![
        line("Caught (recall)", &|point| curve.recall(point)),
        line("False alarms", &|point| curve.false_alarm_rate(point)),
        line("Precision", &|point| curve.precision(point)),
        line("F1", &|point| curve.f1(point)),
        Series::event("Best F1", curve.best),
    ];
    let label = format!("Probability from which the answer is {}", quoted(&curve.positive));
    Plot { x: Axis::new(label, Scale::Linear), y: Axis::new("", Scale::Share), series }
}

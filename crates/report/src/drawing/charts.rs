//! The figures with two axes.

use kindling_recipe::report::{Axis, Boxes, Histogram, Mark, Plot, Scale, Series, ThresholdCurve, ThresholdPoint};

use super::frame::{Frame, legend};
use crate::colour::{BLUE, Colour, GUIDE, INK, ORANGE, WHITE};
use crate::svg::{Svg, extent, through};

const MANY_DOTS: usize = 400;
/// A line of no more points than this shows each.
const FEW_POINTS: usize = 12;

/// The past before a forecast is this many times as long, and has at least so many points.
const PAST_SHOWN: usize = 4;
const MIN_SHOWN: usize = 48;

fn height_for(width: f64) -> f64 {
    130.0 + width / 5.0
}

pub(super) fn plot(plot: &Plot, width: f64) -> Svg {
    let mut names: Vec<&str> = Vec::new();
    for series in plot.series.iter().filter(|series| series.mark != Mark::Guide) {
        if !names.contains(&series.name.as_str()) {
            names.push(&series.name);
        }
    }
    let dots: usize = plot.series.iter().filter(|series| series.mark == Mark::Dots).map(|own| own.points.len()).sum();
    let colour_at = |place| if names.len() == 1 && dots > 0 { BLUE } else { Colour::of_group(place) };
    let mut sheet = Svg::new(width, 0.0);
    if names.len() > 1 {
        let keys: Vec<_> = names.iter().enumerate().map(|(place, &name)| (name, colour_at(place))).collect();
        legend(&mut sheet, &keys);
    }
    let has_stems = plot.series.iter().any(|series| series.mark == Mark::Stems);
    let points = || plot.series.iter().flat_map(|series| &series.points).chain(has_stems.then_some(&[0.0; 2]));
    let extents = [0, 1].map(|axis| extent(&mut points().map(|point| point[axis])));
    let frame = Frame::draw(&mut sheet, [&plot.x, &plot.y], extents, height_for(width));
    // Lines go from the last, so that the first lies on top, and dots over them all.
    let (dotted, lines): (Vec<_>, Vec<_>) = plot.series.iter().partition(|series| series.mark == Mark::Dots);
    for series in lines.into_iter().rev().chain(dotted) {
        let colour = names.iter().position(|&name| name == series.name).map_or(GUIDE, colour_at);
        let points = frame.all(&series.points);
        match series.mark {
            Mark::Guide | Mark::Event => sheet.dashes(&points, GUIDE),
            Mark::Dots if dots > MANY_DOTS => sheet.dots(&points, colour, 2.6, 0.55),
            Mark::Dots => sheet.dots(&points, colour, if dots > 3 { 5.5 } else { 10.0 }, 0.75),
            Mark::Stems => {
                let (thick, [_, zero]) = ((0.5 * width / points.len() as f64).clamp(0.8, 10.0), frame.at([0.0; 2]));
                points.iter().for_each(|&[x, y]| sheet.line(&[[x, zero], [x, y]], BLUE, thick));
            }
            Mark::Line | Mark::Band => {
                sheet.line(&points, colour, if points.len() > MANY_DOTS { 1.0 } else { 1.7 });
                if points.len() <= FEW_POINTS {
                    sheet.dots(&points, colour, 5.0, 1.0);
                }
            }
        }
    }
    sheet
}

/// The recent past, and after it a forecast with its bands.
pub(super) fn fan(plot: &Plot, width: f64) -> Svg {
    let of = |mark| plot.series.iter().filter(move |series| series.mark == mark);
    let [past, future] = of(Mark::Line).collect::<Vec<_>>()[..] else { return self::plot(plot, width) };
    let recent = &past.points[past.points.len().saturating_sub((PAST_SHOWN * future.points.len()).max(MIN_SHOWN))..];
    let now = &recent[recent.len().saturating_sub(1)..];
    let bands: Vec<_> = of(Mark::Band).zip([0.62, 0.84].map(|paleness| ORANGE.towards(WHITE, paleness))).collect();

    let mut sheet = Svg::new(width, 0.0);
    let mut keys = vec![(past.name.as_str(), BLUE), (future.name.as_str(), ORANGE)];
    keys.extend(bands.iter().map(|&(band, colour)| (band.name.as_str(), colour)));
    legend(&mut sheet, &keys);
    let points = || recent.iter().chain(&future.points).chain(bands.iter().flat_map(|(band, _)| &band.points));
    let extents = [0, 1].map(|axis| extent(&mut points().map(|point| point[axis])));
    let frame = Frame::draw(&mut sheet, [&plot.x, &plot.y], extents, height_for(width));
    for &(band, colour) in bands.iter().rev() {
        let (ends, _) = band.points.as_chunks::<2>();
        let edges = ends.iter().map(|[low, _]| low).chain(ends.iter().rev().map(|[_, high]| high));
        sheet.fill(&through(&frame.all(&now.iter().chain(edges).copied().collect::<Vec<_>>())), colour, 0.85);
    }
    sheet.line(&frame.all(recent), BLUE, 1.5);
    sheet.line(&frame.all(&[now, &future.points].concat()), ORANGE, 2.0);
    sheet
}

/// Paper has no slider, so it shows every threshold at once.
pub(super) fn threshold_plot(curve: &ThresholdCurve) -> Plot {
    let line = |name: &str, share: &dyn Fn(&ThresholdPoint) -> f64| {
        Series::new(name, Mark::Line, curve.points.iter().map(|point| [point.threshold, share(point)]))
    };
    let series = vec![
        line("Caught (recall)", &|point| point.caught / curve.positives),
        line("False alarms", &|point| point.false_alarms / curve.negatives),
        line("Precision", &|point| point.caught / (point.caught + point.false_alarms)),
        line("F1", &|point| 2.0 * point.caught / (point.caught + point.false_alarms + curve.positives)),
        Series::new("Best F1", Mark::Guide, [[curve.best, 0.0], [curve.best, 1.0]]),
    ];
    let label = format!("Probability from which the answer is “{}” (dashed: the best F1)", curve.positive);
    Plot { x: Axis::new(label, Scale::Linear), y: Axis::new("", Scale::Share), series }
}

pub(super) fn histogram(histogram: &Histogram, width: f64) -> Svg {
    let Histogram { x, edges, counts, density, threshold } = histogram;
    let [_, highest] = extent(&mut counts.iter().copied().chain(density.iter().map(|point| point[1])));
    let mut sheet = Svg::new(width, 0.0);
    // Four rows leave no tick between whole numbers.
    let extents = [extent(&mut edges.iter().copied()), [0.0, highest.max(4.0)]];
    let frame = Frame::draw(&mut sheet, [x, &Axis::new("Rows", Scale::Linear)], extents, height_for(width));
    for (ends, &count) in edges.windows(2).zip(counts) {
        let ([left, top], [right, bottom]) = (frame.at([ends[0], count]), frame.at([ends[1], 0.0]));
        let stands_out = threshold.is_some_and(|from| ends[0].midpoint(ends[1]) >= from);
        let (gap, colour) = ((right - left) * 0.04, if stands_out { ORANGE } else { BLUE });
        sheet.rect([left + gap, top], [right - left - 2.0 * gap, bottom - top], 1.0, colour.towards(WHITE, 0.2));
    }
    sheet.line(&frame.all(density), ORANGE, 1.7);
    if let Some(from) = *threshold {
        sheet.dashes(&frame.all(&[[from, 0.0], [from, highest]]), INK);
    }
    sheet
}

pub(super) fn boxes(Boxes { value, groups }: &Boxes, width: f64) -> Svg {
    // The first group is at the top.
    let names = Axis::new("", Scale::Labels(groups.iter().rev().map(|(name, _)| name.clone()).collect()));
    let extents = [extent(&mut groups.iter().flat_map(|(_, numbers)| *numbers)), [0.0; 2]];
    let mut sheet = Svg::new(width, 0.0);
    let frame = Frame::draw(&mut sheet, [value, &names], extents, 60.0 + 24.0 * groups.len() as f64);
    for (place, (_, [lowest, lower, median, upper, highest])) in groups.iter().rev().enumerate() {
        let at = |value: &f64, rise: f64| frame.at([*value, place as f64 + rise]);
        sheet.line(&[at(lowest, 0.0), at(highest, 0.0)], BLUE, 1.3);
        let outline = [at(lower, -0.3), at(lower, 0.3), at(upper, 0.3), at(upper, -0.3), at(lower, -0.3)];
        sheet.fill(&through(&outline), BLUE.towards(WHITE, 0.8), 1.0);
        sheet.line(&outline, BLUE, 1.3);
        for (value, half) in [(lowest, 0.15), (median, 0.3), (highest, 0.15)] {
            sheet.line(&[at(value, -half), at(value, half)], BLUE, 1.5);
        }
    }
    sheet
}

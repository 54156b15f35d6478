//! A replay's windows, sessions and keys, drawn.

use kindling_recipe::report::{Axis, Bars, Block, Figure, Mark, Plot, Scale, Series};
use kindling_recipe::tasks::stream::{Measure, Stream};
use kindling_recipe::words::{number, plural};
use kindling_stream::{Totals, WindowShape};

use super::counter::{measure_name, measured, rank};
use super::replay::Replay;

const CHARTED_KEYS: usize = 6;
const RANKED_KEYS: usize = 12;
const MAX_POINTS: usize = 1_000;

pub(super) fn over_time(replay: &Replay, slide: i64, settings: &Stream) -> Block {
    let mut keys: Vec<_> = replay.keys.iter().map(|(key, totals)| (key.clone(), *totals)).collect();
    rank(&mut keys, Measure::Count, CHARTED_KEYS);
    let (first, last) = (replay.lines[0].start, replay.lines[replay.lines.len() - 1].start);
    let windows = (last - first) / slide + 1;
    let to_a_point = (windows as u64).div_ceil(MAX_POINTS as u64) as i64;
    let series = |(key, _): &(String, Totals)| {
        let code = replay.keys.get_index_of(key);
        let mut points = vec![Totals::default(); ((windows - 1) / to_a_point + 1) as usize];
        for line in replay.lines.iter().filter(|line| Some(line.key as usize) == code) {
            points[((line.start - first) / slide / to_a_point) as usize].add(Totals::of(line.figure));
        }
        let absent_is_zero =
            settings.measure != Measure::Mean && settings.top.is_none() && settings.moving_average == 1;
        let points = points.iter().zip((0..).step_by(to_a_point as usize)).map(|(point, window): (_, i64)| {
            let figure =
                if absent_is_zero { point.sum / to_a_point.min(windows - window) as f64 } else { point.mean() };
            [replay.clock.local(first + window * slide), figure]
        });
        Series::new(key, if windows > 1 { Mark::Line } else { Mark::Dots }, points)
    };
    let notes = [
        (replay.keys.len() > CHARTED_KEYS).then(|| format!("The {CHARTED_KEYS} keys with the most events.")),
        (settings.moving_average > 1).then(|| format!("A moving average of {} windows.", settings.moving_average)),
        (to_a_point > 1).then(|| format!("Each point is the mean of {}.", plural(to_a_point as usize, "window"))),
    ];
    let name = measure_name(settings);
    let (x, y) = (Axis::new("Start of the window", Scale::Time), Axis::new(&name, Scale::Linear));
    let plot = Figure::Plot(Plot { x, y, series: keys.iter().map(series).collect() });
    Block::new(format!("{name} in each window"), notes.into_iter().flatten().collect::<Vec<_>>().join(" "), plot)
}

pub(super) fn session_sizes(replay: &Replay) -> Block {
    let mut sessions = Vec::new();
    for doublings in replay.lines.iter().map(|line| line.totals.count.ilog2() as usize) {
        sessions.resize(sessions.len().max(doublings + 1), 0.0);
        sessions[doublings] += 1.0;
    }
    let label = |doublings: i32| match 2_f64.powi(doublings) {
        1.0 => "1 event".into(),
        least => format!("{} to {}", number(least), number(2.0 * least - 1.0)),
    };
    let bars = Bars { bars: (0..).map(label).zip(sessions).collect(), scale: Scale::Linear };
    Block::new("Sessions by their number of events", "", Figure::Bars(bars))
}

pub(super) fn largest_keys(replay: &Replay, noun: &str, measure: Measure, name: String) -> Block {
    let mut keys: Vec<_> = replay.keys.iter().map(|(key, totals)| (key.clone(), *totals)).collect();
    rank(&mut keys, measure, RANKED_KEYS);
    // Overlapping windows count an event several times, so a plain total would mislead.
    let averaged = measure != Measure::Mean && matches!(replay.counter.shape, WindowShape::Sliding { .. });
    let (windows, over) =
        if averaged { (replay.windows as f64, format!("in an average {noun}")) } else { (1.0, "in all".into()) };
    let bars = keys.into_iter().map(|(key, totals)| (key, measured(&totals, measure) / windows));
    let bars = Bars { bars: bars.filter(|bar| bar.1.is_finite()).collect(), scale: Scale::Linear };
    Block::new("The largest keys", format!("{name} {over}."), Figure::Bars(bars))
}

//! What a replay found, in words, charts and tables.

use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{
    Action, Axis, Bars, Block, Figure, Mark, Plot, Remedy, Report, Scale, Section, Series, Stat, Warning,
};
use kindling_recipe::tasks::stream::{Measure, Stream};
use kindling_recipe::words::{count, number, plural, quoted};
use kindling_recipe::{Result, ensure};
use kindling_stream::{Arrival, Shape, Totals, seconds};
use kindling_table::{Column, Table, date_text};

use super::counter::{Tally, duration, measure_name, measured, rank};
use super::replay::{Line, Replay};
use crate::Outcome;

const CHARTED_KEYS: usize = 6;
const RANKED_KEYS: usize = 12;
const MOST_POINTS: usize = 1_000;

pub(super) fn outcome(replay: Replay, table: &Table, settings: &Stream) -> Result<Outcome> {
    ensure!(!replay.lines.is_empty(), "No event passes the filter. Change “Filter value”, or clear “Filter on”.");
    let caption = "Each key's totals in each window. A window holds its start but not its end.";
    let mut outcome = Outcome::new(report(&replay, settings))
        .with_table(["windows.csv", "Windows", caption], &windows_table(&replay, settings)?)?;
    if !replay.late.is_empty() {
        let late = || replay.late.iter();
        let missed = late().map(|late| Some(if late.arrival == Arrival::TooLate { "all" } else { "some" }));
        let notes = vec![
            Column::from_numbers("seconds_behind", late().map(|late| seconds(late.delay)).collect()),
            Column::from_texts("windows_missed", ColumnType::Category, missed),
        ];
        let naming = ["late.csv", "Late events", "The rows that came after a window of theirs had closed."];
        outcome = outcome.with_table(naming, &listed(table, late().map(|late| late.row).collect(), notes)?)?;
    }
    if !replay.rejected.is_empty() {
        let (rows, faults): (_, Vec<_>) = replay.rejected.iter().map(|(row, fault)| (*row, Some(&**fault))).unzip();
        let rejected = listed(table, rows, vec![Column::from_texts("fault", ColumnType::Text, faults)])?;
        outcome = outcome.with_table(["rejected.csv", "Rejected", "The rows without a time."], &rejected)?;
    }
    Ok(outcome)
}

fn windows_table(Replay { lines, keys, .. }: &Replay, settings: &Stream) -> Result<Table> {
    let each = |figure: fn(&Line) -> f64| lines.iter().map(figure).collect();
    let names = lines.iter().map(|line| keys.get_index(line.key as usize).map(|(key, _)| &**key));
    let mut columns = vec![
        Column::from_dates("start", each(|line| seconds(line.start))),
        Column::from_dates("end", each(|line| seconds(line.end))),
        Column::from_texts("key", ColumnType::Category, names),
        Column::from_numbers("count", each(|line| line.totals.count as f64)),
    ];
    if settings.value.is_some() {
        columns.push(Column::from_numbers("sum", each(|line| line.totals.sum)));
        columns.push(Column::from_numbers("mean", each(|line| line.totals.mean())));
    }
    if settings.moving_average > 1 {
        columns.push(Column::from_numbers("moving_average", each(|line| line.figure)));
    }
    Table::new(columns)
}

/// These rows of the table, after their numbers and the notes on them.
fn listed(table: &Table, rows: Vec<u32>, mut columns: Vec<Column>) -> Result<Table> {
    columns.insert(0, Column::from_numbers("row", rows.iter().map(|&row| f64::from(row) + 1.0).collect()));
    for column in table.take(&rows).columns() {
        let mut name = column.name().to_owned();
        while columns.iter().any(|other| other.name() == name) {
            name.push('_');
        }
        columns.push(column.renamed(name));
    }
    Table::new(columns)
}

fn report(replay: &Replay, settings: &Stream) -> Report {
    let Tally { events, rejected, filtered_out, partly_late, too_late } = replay.counter.tally;
    let (noun, rule, chart) = match replay.counter.shape {
        Shape::Sliding { length, slide } => {
            let rule = format!("A window is {} long, and one starts every {}.", duration(length), duration(slide));
            ("window", rule, over_time(replay, slide, settings))
        }
        Shape::Session { gap } => {
            ("session", format!("A session ends after {} of silence.", duration(gap)), session_sizes(replay))
        }
    };
    let peak = replay.lines.iter().max_by_key(|line| line.totals.count).map(|line| {
        let whose = settings.key.as_ref().and(replay.keys.get_index(line.key as usize));
        let whose = whose.map(|(key, _)| format!(" of {}", quoted(key))).unwrap_or_default();
        let start = date_text(seconds(line.start)).replace('T', " ");
        format!(" The busiest had {}{whose}, from {start}.", plural(line.totals.count as usize, "event"))
    });
    let stat = |label: &str, value: u64, help: &str| Stat {
        label: label.into(),
        value: count(value as usize),
        help: help.into(),
    };
    let stats = vec![
        stat("Events", events, "Every row of the table."),
        stat("Late", partly_late + too_late, "They missed a window that had closed."),
        stat("Filtered out", filtered_out, "They did not pass the filter."),
        stat("Rejected", rejected, "They have no time."),
    ];
    let mut blocks = vec![chart.wide(), Block::new("What became of the events", "", Figure::Stats(stats))];
    blocks.extend(settings.key.is_some().then(|| largest_keys(replay, noun, settings.measure, measure_name(settings))));
    let metrics = [
        ("events", events),
        ("windows", replay.windows as u64),
        ("keys", replay.keys.len() as u64),
        ("late_events", partly_late + too_late),
        ("filtered_out", filtered_out),
        ("rejected", rejected),
    ];
    let counted = (events - rejected - filtered_out - too_late) as usize;
    Report {
        verdict: format!("Counted {} in {}", plural(counted, "event"), plural(replay.windows, noun)),
        detail: rule + &peak.unwrap_or_default(),
        metrics: metrics.into_iter().map(|(key, value)| (key.into(), value.into())).collect(),
        warnings: warnings(replay),
        sections: vec![Section { title: "Over time".into(), blocks }],
    }
}

fn warnings(Replay { counter, late, rejected, .. }: &Replay) -> Vec<Warning> {
    let late = late.iter().max_by_key(|late| late.delay).map(|worst| Warning {
        code: "late_events".into(),
        title: format!("{} came late.", plural(late.len(), "event")),
        message: format!(
            "Windows wait {} for late events, but row {} is {} behind an earlier row. Of the late events, {} missed \
             every window. They are all listed under Late events. Sort by time, or raise “Lateness”.",
            duration(counter.lateness),
            count(worst.row as usize + 1),
            duration(worst.delay),
            count(counter.tally.too_late as usize)
        ),
        remedy: Some(Remedy {
            label: "Sort by time".into(),
            action: Action::Amend([("sort".into(), true.into())].into()),
        }),
    });
    let rejected = rejected.first().map(|(row, fault)| Warning {
        code: "rejected_events".into(),
        title: format!("{} could not be counted.", plural(rejected.len(), "event")),
        message: format!("The first is row {}. {fault}. They are listed under Rejected.", count(*row as usize + 1)),
        remedy: None,
    });
    late.into_iter().chain(rejected).collect()
}

fn over_time(replay: &Replay, slide: i64, settings: &Stream) -> Block {
    let mut keys: Vec<_> = replay.keys.iter().map(|(key, totals)| (key.clone(), *totals)).collect();
    rank(&mut keys, Measure::Count, CHARTED_KEYS);
    let (first, last) = (replay.lines[0].start, replay.lines[replay.lines.len() - 1].start);
    let windows = (last - first) / slide + 1;
    let to_a_point = (windows as u64).div_ceil(MOST_POINTS as u64) as i64;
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
            [seconds(first + window * slide), figure]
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

fn session_sizes(replay: &Replay) -> Block {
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

fn largest_keys(replay: &Replay, noun: &str, measure: Measure, name: String) -> Block {
    let mut keys: Vec<_> = replay.keys.iter().map(|(key, totals)| (key.clone(), *totals)).collect();
    rank(&mut keys, measure, RANKED_KEYS);
    // Overlapping windows count an event several times, so a plain total would mislead.
    let averaged = measure != Measure::Mean && matches!(replay.counter.shape, Shape::Sliding { .. });
    let (windows, over) =
        if averaged { (replay.windows as f64, format!("in an average {noun}")) } else { (1.0, "in all".into()) };
    let bars = keys.into_iter().map(|(key, totals)| (key, measured(&totals, measure) / windows));
    let bars = Bars { bars: bars.filter(|bar| bar.1.is_finite()).collect(), scale: Scale::Linear };
    Block::new("The largest keys", format!("{name} {over}."), Figure::Bars(bars))
}

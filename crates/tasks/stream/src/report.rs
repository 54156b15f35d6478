//! What a replay found, in words.

use kindling_recipe::report::{Action, Block, Figure, Remedy, Report, Section, Stat, Warning};
use kindling_recipe::tasks::stream::Stream;
use kindling_recipe::words::{count, plural, quoted};
use kindling_stream::WindowShape;
use kindling_time::date_text;

use super::counter::{EventCounts, duration, measure_name};
use super::figures::{largest_keys, over_time, session_sizes};
use super::replay::Replay;

pub(super) fn write(replay: &Replay, settings: &Stream) -> Report {
    let EventCounts { events, rejected, filtered_out, partly_late, too_late } = replay.counter.counts;
    let (noun, rule, chart) = match replay.counter.shape {
        WindowShape::Sliding { length, slide } => {
            let rule = format!("A window is {} long, and one starts every {}.", duration(length), duration(slide));
            ("window", rule, over_time(replay, slide, settings))
        }
        WindowShape::Session { gap } => {
            ("session", format!("A session ends after {} of silence.", duration(gap)), session_sizes(replay))
        }
    };
    let peak = replay.lines.iter().max_by_key(|line| line.totals.count).map(|line| {
        let whose = settings.key.as_ref().and(replay.keys.get_index(line.key as usize));
        let whose = whose.map(|(key, _)| format!(" of {}", quoted(key))).unwrap_or_default();
        let start = date_text(replay.clock.local(line.start)).replace('T', " ");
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
            count(counter.counts.too_late as usize)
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

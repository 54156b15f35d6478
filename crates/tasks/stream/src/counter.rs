//! Takes events into windows, and accounts for every one of them.

use kindling_recipe::tasks::stream::{Measure, Stream, WindowKind};
use kindling_recipe::words::{count, number};
use kindling_recipe::{Result, ensure};
use kindling_stream::{Arrival, ClosedWindow, Millis, Totals, WindowShape, Windows, millis, seconds};
use kindling_time::{DAY, HOUR, MINUTE};
use serde::{Deserialize, Serialize};

use super::events::Events;

/// The most windows that one event may be in.
const MAX_OVERLAP: Millis = 1_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct EventCounts {
    /// All that came, whatever became of them.
    #[serde(rename = "events")]
    pub events: u64,
    #[serde(rename = "rejected")]
    pub rejected: u64,
    #[serde(rename = "filtered_out")]
    pub filtered_out: u64,
    #[serde(rename = "partly_late")]
    pub partly_late: u64,
    #[serde(rename = "too_late")]
    pub too_late: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Disposition {
    Rejected,
    FilteredOut,
    Arrived(Millis, Arrival),
}

#[derive(Serialize, Deserialize)]
pub struct WindowCounter {
    #[serde(rename = "shape")]
    pub shape: WindowShape,
    #[serde(rename = "lateness")]
    pub lateness: Millis,
    #[serde(rename = "windows")]
    pub windows: Windows,
    #[serde(rename = "tally")]
    pub counts: EventCounts,
}

impl WindowCounter {
    pub fn new(settings: &Stream) -> Result<Self> {
        let length = settings.window_seconds.map_or(1000, millis);
        let slide = settings.slide_seconds.map_or(length, millis);
        let shape = match settings.windows {
            WindowKind::Session => WindowShape::Session { gap: length },
            WindowKind::Fixed => {
                let (window, step) = (duration(length), duration(slide));
                ensure!(
                    slide <= length,
                    "Windows of {window} that start every {step} would miss the events between them. Make “Slide” no \
                     longer than “Window”."
                );
                ensure!(
                    length <= slide * MAX_OVERLAP,
                    "With windows of {window} that start every {step}, each event would be in more than {}. Make \
                     “Slide” longer.",
                    count(MAX_OVERLAP as usize)
                );
                WindowShape::Sliding { length, slide }
            }
        };
        let lateness = settings.lateness_seconds.map_or(length, millis);
        Ok(Self { shape, lateness, windows: Windows::new(shape, lateness), counts: EventCounts::default() })
    }

    /// An event that is filtered out still moves the watermark.
    pub fn take(&mut self, events: &Events, row: usize, closed: &mut Vec<ClosedWindow>) -> Disposition {
        self.counts.events += 1;
        let Some(time) = events.time(row) else {
            self.counts.rejected += 1;
            return Disposition::Rejected;
        };
        if !events.passes(row) {
            self.counts.filtered_out += 1;
            self.windows.advance(time, closed);
            return Disposition::FilteredOut;
        }
        let arrival = self.windows.add(time, &events.key(row), events.value(row), closed);
        self.counts.partly_late += u64::from(arrival == Arrival::PartlyLate);
        self.counts.too_late += u64::from(arrival == Arrival::TooLate);
        Disposition::Arrived(time, arrival)
    }

    /// How far an event at this time is behind the latest.
    pub fn delay(&self, time: Millis) -> Millis {
        self.windows.latest().map_or(0, |latest| latest - time)
    }
}

pub fn measured(totals: &Totals, measure: Measure) -> f64 {
    match measure {
        Measure::Count => totals.count as f64,
        Measure::Sum => totals.sum,
        Measure::Mean => totals.mean(),
    }
}

/// Keeps the `limit` largest keys, the largest first and equal ones by name.
pub fn rank(keys: &mut Vec<(String, Totals)>, measure: Measure, limit: usize) {
    let size = |totals: &Totals| measured(totals, measure).max(f64::NEG_INFINITY);
    let order =
        |a: &(String, Totals), b: &(String, Totals)| size(&b.1).total_cmp(&size(&a.1)).then_with(|| a.0.cmp(&b.0));
    if limit < keys.len() {
        keys.select_nth_unstable_by(limit, order);
        keys.truncate(limit);
    }
    keys.sort_unstable_by(order);
}

/// "Events", or "Mean of “amount”".
pub fn measure_name(settings: &Stream) -> String {
    match &settings.value {
        Some(value) if settings.measure != Measure::Count => format!("{} of {}", settings.measure.label(), value.0),
        _ => "Events".into(),
    }
}

/// "20 s", "1.5 h", "7 days".
pub fn duration(time: Millis) -> String {
    let (unit, name) = match time {
        172_800_000.. => (DAY, "days"),
        3_600_000.. => (HOUR, "h"),
        60_000.. => (MINUTE, "min"),
        _ => (1.0, "s"),
    };
    format!("{} {name}", number((seconds(time) / unit * 1000.0).round() / 1000.0))
}

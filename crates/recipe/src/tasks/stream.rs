//! Replaying a table as a stream of events.

use super::About;
use crate::explore::Test;
use crate::export::Format;
use crate::settings::{ColumnName, Settings};

pub const ABOUT: About = About {
    title: "Count events over time",
    methods: "Stream windows",
    help: "Replays the rows as events, and totals them by key in windows of time.",
    how_it_works: "Each row counts in every window that holds its time. A window closes once an event arrives from \
                   well after its end, and a row that comes later than that is listed as late.",
    takes_features: false,
    trains: false,
    reads_lists: false,
    exports: &[Format::Pyspark],
    bytes_a_row: 0,
    asks: &["time", "key", "window_seconds"],
    settings: Stream::declared,
};

crate::choices! {
    WindowKind {
        Fixed = "fixed" "Of a fixed length",
        Session = "session" "Sessions, ended by silence",
    }
    Measure {
        Count = "count" "Count",
        Sum = "sum" "Sum",
        Mean = "mean" "Mean",
    }
}

crate::settings! {
    /// The settings of the task `stream`.
    Stream {
        /// When each event happened. Without it, rows come at a fixed rate.
        "Time" time: Option<ColumnName> = None;
        /// Each of its values gets its own totals.
        "Count by" key: Option<ColumnName> = None;
        /// A window's length, or the silence that ends a session.
        "Window, in seconds" window_seconds: Option<f64> = None, 0.001 to 1e10;
        /// A session lasts as long as one key's events keep coming.
        "Kind of window" windows: WindowKind = WindowKind::Fixed;
        /// How often a window starts. If not set, they do not overlap.
        "Slide, in seconds" slide_seconds: Option<f64> = None, 0.001 to 1e10, when windows is "fixed";
        /// How long a window waits for late events. If not set, one window.
        "Lateness, in seconds" lateness_seconds: Option<f64> = None, 0 to 1e10;
        /// Where days and weeks start, such as Europe/Berlin or +08:00. If not set, the times' own zone.
        "Time zone" time_zone: Option<String> = None;
        /// Numbers to sum and average.
        "Value" value: Option<ColumnName> = None;
        /// What is charted, ranked and averaged.
        "Measure" measure: Measure = Measure::Count;
        /// Keeps only the largest keys of each window.
        "Top keys" top: Option<u32> = None, 1 to 100_000, when windows is "fixed";
        /// Smooths the chart by averaging this many windows.
        "Moving average" moving_average: u32 = 1, 1 to 100, when windows is "fixed";
        /// Counts only the events in which this column passes a test.
        "Filter on" filter: Option<ColumnName> = None;
        /// How that column is compared with the filter's value.
        "Filter test" filter_test: Test = Test::Is;
        /// What that column is compared with.
        "Filter value" filter_value: String = String::new();
        /// Replays by time instead of row by row, so that nothing is late.
        "Sort by time" sort: bool = false;
        /// The fixed rate, where there is no time.
        "Events a second" rate: f64 = 1000.0, 0.001 to 1_000_000;
    }
}

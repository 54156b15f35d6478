//! The latest few of something that happens too often to read.

use std::collections::VecDeque;

use kindling_recipe::live::LogEntry;
use kindling_stream::{Millis, seconds};
use kindling_time::Instant;
use serde::{Deserialize, Serialize};

const SAMPLES_A_SECOND: f64 = 1.5;

#[derive(Serialize, Deserialize)]
pub(super) struct Log {
    /// The newest first.
    #[serde(rename = "entries")]
    entries: VecDeque<LogEntry>,
    #[serde(rename = "kept")]
    kept: usize,
    /// Of all that there were, shown or not.
    #[serde(rename = "count")]
    pub count: u64,
    /// How many more may be shown for now.
    #[serde(skip)]
    room: f64,
}

impl Log {
    pub fn new(kept: usize) -> Self {
        Self { entries: VecDeque::new(), kept, count: 0, room: 0.0 }
    }

    /// Real time passes, and makes room.
    pub fn pass(&mut self, elapsed: f64) {
        self.room = (self.room + elapsed * SAMPLES_A_SECOND).min(self.kept as f64);
    }

    /// Counts one, and shows it if a reader could keep up.
    pub fn sample(&mut self, entry: impl FnOnce() -> LogEntry) {
        if self.room >= 1.0 {
            self.room -= 1.0;
            self.show(entry());
        } else {
            self.count += 1;
        }
    }

    pub fn add(&mut self, head: String, text: String) {
        self.show(LogEntry::new(head, text));
    }

    pub fn show(&mut self, entry: LogEntry) {
        self.count += 1;
        self.entries.push_front(entry);
        self.entries.truncate(self.kept);
    }

    pub fn entries(&self) -> Vec<LogEntry> {
        self.entries.iter().cloned().collect()
    }
}

/// "12:05:09", with its day where windows are so long that days pass.
pub(super) fn clock_text(time: Millis, window: Millis) -> String {
    let Some(civil) = Instant::from_seconds(seconds(time)).map(Instant::civil) else { return String::new() };
    match window < 600_000 {
        true => civil.time().to_string(),
        false => format!("{} {:02}:{:02}", civil.date(), civil.hour(), civil.minute()),
    }
}

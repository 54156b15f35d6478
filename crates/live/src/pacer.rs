//! Keeps the source in step with real time, and slows it when processing cannot keep up.

use std::ops::Range;

use kindling_recipe::live::Tick;
use kindling_recipe::words::{count, percent, plural};

/// These are in real seconds.
const LONGEST_BATCH: f64 = 0.1;
const LONGEST_LAG: f64 = 1.0;
const LONGEST_SILENCE: f64 = 3.0;
const BATCH_SIZES: Range<f64> = 500.0..100_000.0;

pub(super) struct Pacer {
    /// What the source's clock should show.
    target: Option<f64>,
    /// The most events that a batch may have.
    most: f64,
    last_batch: usize,
    /// Over about the last second, each faded by its age: real seconds, events, and seconds given up.
    recent: [f64; 3],
    took: Option<f64>,
    backlog: usize,
}

impl Default for Pacer {
    fn default() -> Self {
        Self { target: None, most: 5_000.0, last_batch: 0, recent: [0.0; 3], took: None, backlog: 0 }
    }
}

impl Pacer {
    pub fn measure(&mut self, Tick { elapsed, took, .. }: &Tick) {
        let fits = self.last_batch as f64 * LONGEST_BATCH / took.max(0.001);
        if *took > LONGEST_BATCH || self.last_batch >= self.batch_size() {
            self.most = fits.clamp(self.most / 2.0, self.most * 2.0).clamp(BATCH_SIZES.start, BATCH_SIZES.end);
        }
        self.took = Some(self.took.map_or(*took, |before| 0.9 * before + 0.1 * took));
        self.recent = self.recent.map(|sum| sum / (1.0 + elapsed));
        self.recent[0] += elapsed;
    }

    pub fn batch_size(&self) -> usize {
        self.most as usize
    }

    /// Up to what time of the source's events are due, and how many at most. A long silence is skipped.
    pub fn due(&mut self, clock: f64, elapsed: f64, speed: f64) -> (f64, usize) {
        let target = self.target.filter(|target| clock - target < LONGEST_SILENCE * speed).unwrap_or(clock);
        (*self.target.insert(target + elapsed * speed), self.batch_size())
    }

    /// These events moved the source's clock over this range.
    pub fn pulled(&mut self, events: usize, clock: Range<f64>, speed: f64) {
        let lag = self.target.map_or(0.0, |target| (target - clock.end) / speed).max(0.0);
        if lag > LONGEST_LAG {
            self.target = Some(clock.end + LONGEST_LAG * speed);
            self.recent[2] += lag - LONGEST_LAG;
        }
        let batches_behind = lag.min(LONGEST_LAG) * speed / (clock.end - clock.start);
        self.received(events, if batches_behind.is_finite() { (batches_behind * events as f64) as usize } else { 0 });
    }

    pub fn received(&mut self, events: usize, backlog: usize) {
        (self.last_batch, self.backlog) = (events, backlog);
        self.recent[1] += events as f64;
    }

    pub fn throughput(&self) -> String {
        format!("{} a second", count((self.recent[1] / self.recent[0]).round() as usize))
    }

    pub fn batch_time(&self) -> String {
        self.took.map_or("–".into(), |took| format!("{} ms", count((took * 1000.0).ceil() as usize)))
    }

    pub fn backlog(&self) -> String {
        match (self.backlog, self.recent[2] / self.recent[0]) {
            (_, lost @ 0.02..) => format!("source slowed to {} to keep up", percent((1.0 - lost).max(0.001))),
            (0, _) => "keeping up with the events".into(),
            (events, _) => format!("{} waiting", plural(events, "event")),
        }
    }
}

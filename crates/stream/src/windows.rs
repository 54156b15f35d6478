//! Totals by key in windows of event time, closed by a watermark (Akidau et al., 2015).

mod panes;
mod sessions;

use serde::{Deserialize, Serialize};

use self::panes::Panes;
use self::sessions::Sessions;
use crate::Millis;

/// Lengths are above zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum WindowShape {
    /// One starts at each multiple of `slide`, which is at most `length`. If the two are equal, the windows tumble.
    #[serde(rename = "Sliding")]
    Sliding {
        #[serde(rename = "length")]
        length: Millis,
        #[serde(rename = "slide")]
        slide: Millis,
    },
    /// A key's window ends when it has had no event for this long.
    #[serde(rename = "Session")]
    Session {
        #[serde(rename = "gap")]
        gap: Millis,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Totals {
    #[serde(rename = "count")]
    pub count: u64,
    /// How many of the events had a value.
    #[serde(rename = "valued")]
    pub valued: u64,
    #[serde(rename = "sum")]
    pub sum: f64,
}

impl Totals {
    /// Of one event. NaN is no value.
    pub fn of(value: f64) -> Self {
        let valued = !value.is_nan();
        Self { count: 1, valued: valued.into(), sum: if valued { value } else { 0.0 } }
    }

    pub fn add(&mut self, other: Self) {
        self.count += other.count;
        self.valued += other.valued;
        self.sum += other.sum;
    }

    /// NaN without a value.
    pub fn mean(&self) -> f64 {
        self.sum / self.valued as f64
    }
}

/// A window that has closed. It holds its start but not its end.
#[derive(Clone, Debug, PartialEq)]
pub struct ClosedWindow {
    pub start: Millis,
    pub end: Millis,
    /// At least one. A session has just one.
    pub keys: Vec<(String, Totals)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrival {
    InTime,
    /// Some of its windows had closed. It counts in the others.
    PartlyLate,
    /// All of its windows had closed.
    TooLate,
}

#[derive(Clone, Serialize, Deserialize)]
enum Open {
    #[serde(rename = "Panes")]
    Panes(Panes),
    #[serde(rename = "Sessions")]
    Sessions(Sessions),
}

/// Earlier than any date, and far enough from the end of the range to do sums with.
const NEVER: Millis = Millis::MIN / 4;

#[derive(Clone, Serialize, Deserialize)]
pub struct Windows {
    #[serde(rename = "open")]
    open: Open,
    #[serde(rename = "lateness")]
    lateness: Millis,
    #[serde(rename = "watermark")]
    watermark: Millis,
}

impl Windows {
    pub fn new(shape: WindowShape, lateness: Millis) -> Self {
        let open = match shape {
            WindowShape::Sliding { length, slide } => Open::Panes(Panes::new(length, slide)),
            WindowShape::Session { gap } => Open::Sessions(Sessions::new(gap)),
        };
        Self { open, lateness, watermark: NEVER }
    }

    /// The latest time seen.
    pub fn latest(&self) -> Option<Millis> {
        (self.watermark > NEVER).then(|| self.watermark + self.lateness)
    }

    /// Counts an event in those of its windows that end after the watermark.
    pub fn add(&mut self, time: Millis, key: &str, value: f64, closed: &mut Vec<ClosedWindow>) -> Arrival {
        self.advance(time, closed);
        match &mut self.open {
            Open::Panes(panes) => panes.add(time, key, Totals::of(value)),
            Open::Sessions(sessions) => sessions.add(time, key, Totals::of(value), self.watermark),
        }
    }

    /// Takes note of a time without counting an event.
    pub fn advance(&mut self, time: Millis, closed: &mut Vec<ClosedWindow>) {
        if time - self.lateness > self.watermark {
            self.watermark = time - self.lateness;
            self.close(self.watermark, closed);
        }
    }

    /// Closes every window, as the stream has ended.
    pub fn finish(&mut self, closed: &mut Vec<ClosedWindow>) {
        self.close(-NEVER, closed);
    }

    /// How many totals it holds.
    pub fn held(&self) -> usize {
        match &self.open {
            Open::Panes(panes) => panes.held(),
            Open::Sessions(sessions) => sessions.held(),
        }
    }

    fn close(&mut self, watermark: Millis, closed: &mut Vec<ClosedWindow>) {
        match &mut self.open {
            Open::Panes(panes) => panes.close(watermark, closed),
            Open::Sessions(sessions) => sessions.close(watermark, closed),
        }
    }
}

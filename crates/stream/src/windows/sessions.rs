//! Session windows: each event opens one as long as the gap, and those of a key that overlap become one.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Arrival, ClosedWindow, Totals};
use crate::{ByKey, Millis, entry};

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Session {
    #[serde(rename = "start")]
    start: Millis,
    #[serde(rename = "end")]
    end: Millis,
    /// When its timer rings: at its end, or at an earlier end that it has outgrown.
    #[serde(rename = "timer")]
    timer: Millis,
    #[serde(rename = "totals")]
    totals: Totals,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Sessions {
    #[serde(rename = "gap")]
    gap: Millis,
    /// In order of time.
    #[serde(rename = "open")]
    open: ByKey<Vec<Session>>,
    /// Left alone while a session grows, so that most events cost no more than a look-up.
    #[serde(rename = "timers")]
    timers: BTreeSet<(Millis, String)>,
}

impl Sessions {
    pub fn new(gap: Millis) -> Self {
        Self { gap, open: ByKey::default(), timers: BTreeSet::new() }
    }

    pub fn add(&mut self, time: Millis, key: &str, totals: Totals, watermark: Millis) -> Arrival {
        let end = time + self.gap;
        let own = self.open.get(key).map_or(&[][..], Vec::as_slice);
        let overlapped = own.partition_point(|open| open.end <= time)..own.partition_point(|open| open.start < end);
        if overlapped.is_empty() {
            if end <= watermark {
                return Arrival::TooLate;
            }
            self.timers.insert((end, key.into()));
        }
        let own = entry(&mut self.open, key);
        let timer = own[overlapped.clone()].first().map_or(end, |first| first.timer);
        let mut merged = Session { start: time, end, timer, totals };
        for other in &own[overlapped.clone()] {
            (merged.start, merged.end) = (merged.start.min(other.start), merged.end.max(other.end));
            merged.totals.add(other.totals);
        }
        own.splice(overlapped, [merged]);
        Arrival::InTime
    }

    /// Sessions close in the order of their ends.
    pub fn close(&mut self, watermark: Millis, closed: &mut Vec<ClosedWindow>) {
        while self.timers.first().is_some_and(|(due, _)| *due <= watermark)
            && let Some((due, key)) = self.timers.pop_first()
        {
            // The timer of a session that was merged into an earlier one finds nothing.
            let Some(own) = self.open.get_mut(&key) else { continue };
            let Some(session) = own.first_mut().filter(|first| first.timer == due) else { continue };
            if session.end > due {
                session.timer = session.end;
                self.timers.insert((session.end, key));
                continue;
            }
            let Session { start, end, totals, .. } = own.remove(0);
            if own.is_empty() {
                self.open.swap_remove(&key);
            }
            closed.push(ClosedWindow { start, end, keys: vec![(key, totals)] });
        }
    }

    pub fn held(&self) -> usize {
        self.timers.len()
    }
}

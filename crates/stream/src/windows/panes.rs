//! Sliding windows by panes (Li et al., 2005): an event is counted once, however many windows it is in.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Arrival, ClosedWindow, NEVER, Totals};
use crate::{ByKey, Millis, entry};

/// Window number `n` starts at `n * slide`.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Panes {
    #[serde(rename = "length")]
    length: Millis,
    #[serde(rename = "slide")]
    slide: Millis,
    /// A pane holds the events that have the same first and last window.
    #[serde(rename = "panes")]
    panes: BTreeMap<(i64, i64), ByKey<Totals>>,
    #[serde(rename = "first_open")]
    first_open: i64,
}

impl Panes {
    pub fn new(length: Millis, slide: Millis) -> Self {
        Self { length, slide, panes: BTreeMap::new(), first_open: NEVER }
    }

    pub fn add(&mut self, time: Millis, key: &str, event: Totals) -> Arrival {
        let (first, last) = (self.first_ending_after(time), time.div_euclid(self.slide));
        if last < self.first_open {
            return Arrival::TooLate;
        }
        entry(self.panes.entry((first, last)).or_default(), key).add(event);
        if first < self.first_open { Arrival::PartlyLate } else { Arrival::InTime }
    }

    pub fn close(&mut self, watermark: Millis, closed: &mut Vec<ClosedWindow>) {
        let stays_open = self.first_ending_after(watermark);
        // Going by the panes skips the windows that are empty.
        while let Some(window) = self.panes.keys().next().map(|&(first, _)| first.max(self.first_open))
            && window < stays_open
        {
            let mut keys = ByKey::<Totals>::default();
            while let Some(pane) = self.panes.first_entry().filter(|pane| pane.key().1 == window) {
                match keys.is_empty() {
                    true => keys = pane.remove(),
                    false => merge(&mut keys, &pane.remove()),
                }
            }
            self.panes.range(..(window + 1, i64::MIN)).for_each(|(_, pane)| merge(&mut keys, pane));
            let start = window * self.slide;
            closed.push(ClosedWindow { start, end: start + self.length, keys: keys.into_iter().collect() });
            self.first_open = window + 1;
        }
        self.first_open = self.first_open.max(stays_open);
    }

    pub fn held(&self) -> usize {
        self.panes.values().map(ByKey::len).sum()
    }

    fn first_ending_after(&self, time: Millis) -> i64 {
        (time - self.length).div_euclid(self.slide) + 1
    }
}

fn merge(keys: &mut ByKey<Totals>, pane: &ByKey<Totals>) {
    pane.iter().for_each(|(key, totals)| entry(keys, key).add(*totals));
}

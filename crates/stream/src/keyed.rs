//! Running state for each key, forgotten when the key falls silent.

use serde::{Deserialize, Serialize};

use crate::{ByKey, Millis, entry};

/// Expired keys are looked for this many times in each period of expiry.
const SWEEPS: Millis = 8;

#[derive(Clone, Serialize, Deserialize)]
pub struct KeyedState<V> {
    #[serde(rename = "expiry")]
    expiry: Millis,
    #[serde(rename = "most")]
    limit: usize,
    /// With the time at which each was last touched.
    #[serde(rename = "states")]
    states: ByKey<(Millis, V)>,
    #[serde(rename = "next_sweep")]
    next_sweep: Millis,
    /// How many keys were forgotten early, to make room.
    #[serde(rename = "evicted")]
    pub evicted: u64,
}

impl<V: Default> KeyedState<V> {
    /// When a key too many arrives, the half that has been silent longest is forgotten.
    pub fn new(expiry: Millis, limit: usize) -> Self {
        Self { expiry, limit, states: ByKey::default(), next_sweep: Millis::MIN, evicted: 0 }
    }

    /// The key's state, which starts afresh if it has expired. `now` never goes back.
    pub fn touch(&mut self, key: &str, now: Millis) -> &mut V {
        self.expire(now);
        if self.states.len() >= self.limit && !self.states.contains_key(key) {
            self.states.sort_by(|_, a, _, b| b.0.cmp(&a.0));
            self.evicted += (self.states.len() - self.limit / 2) as u64;
            self.states.truncate(self.limit / 2);
        }
        let (touched, state) = entry(&mut self.states, key);
        if now - std::mem::replace(touched, now) >= self.expiry {
            *state = V::default();
        }
        state
    }

    pub fn expire(&mut self, now: Millis) {
        if now >= self.next_sweep {
            self.states.retain(|_, (touched, _)| now - *touched < self.expiry);
            self.next_sweep = now + (self.expiry / SWEEPS).max(1);
        }
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = &V> {
        self.states.values().map(|(_, state)| state)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_key_starts_afresh_and_is_swept_away() {
        let mut counts = KeyedState::<u32>::new(80, 100);
        for (key, now) in [("ann", 0), ("bob", 1), ("ann", 79)] {
            *counts.touch(key, now) += 1;
        }
        assert_eq!(*counts.touch("bob", 81), 0);
        assert_eq!(*counts.touch("ann", 158), 2);
        counts.expire(200);
        assert_eq!(counts.states().len(), 1);
    }

    #[test]
    fn the_longest_silent_make_room() {
        let mut times = KeyedState::<Millis>::new(1000, 4);
        for (key, now) in ["a", "b", "c", "d", "a", "e"].into_iter().zip(0..) {
            *times.touch(key, now) = now;
        }
        assert_eq!((times.states().copied().collect::<Vec<_>>(), times.evicted), (vec![4, 3, 5], 2));
    }
}

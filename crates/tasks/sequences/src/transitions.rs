//! What comes straight after what: a Markov chain over the commonest items.

use std::cmp::Reverse;

use kindling_learn::patterns::SequenceDatabase;
use kindling_numeric::packed;
use kindling_task_common::items::Items;
use serde::{Deserialize, Serialize};

const MAX_ITEMS: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum State {
    Item(u32),
    /// Any of the rarer items.
    Other,
    /// Before a visit, and after it.
    Outside,
}

impl State {
    /// As the place that a step leads to.
    pub(crate) fn name(self, items: &Items) -> &str {
        match self {
            Self::Item(item) => items.name(item),
            Self::Other => "(others)",
            Self::Outside => "(end)",
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Transitions {
    /// The commonest first.
    #[serde(rename = "items", with = "packed")]
    items: Vec<u32>,
    /// Row by row, from each state to each: the items, then `Other`, then `Outside`.
    #[serde(rename = "counts", with = "packed")]
    counts: Vec<u32>,
}

impl Transitions {
    /// Each item of a step leads to each of the next.
    pub(super) fn count(visits: &SequenceDatabase) -> Self {
        let holders = visits.holders();
        let mut items: Vec<u32> = (0..holders.len() as u32).filter(|&item| holders[item as usize] > 0).collect();
        items.sort_by_key(|&item| Reverse(holders[item as usize]));
        items.truncate(MAX_ITEMS);
        let (width, outside) = (items.len() + 2, items.len() + 1);
        let mut places = vec![items.len(); holders.len()];
        items.iter().enumerate().for_each(|(place, &item)| places[item as usize] = place);

        let (mut counts, mut before, mut now) = (vec![0u32; width * width], Vec::new(), Vec::new());
        for visit in (0..visits.len()).filter(|&visit| visits.steps(visit).len() > 0) {
            before.clear();
            before.push(outside);
            for step in visits.steps(visit) {
                now.clear();
                now.extend(step.iter().map(|&item| places[item as usize]));
                now.sort_unstable();
                now.dedup();
                before.iter().for_each(|from| now.iter().for_each(|to| counts[from * width + to] += 1));
                std::mem::swap(&mut before, &mut now);
            }
            before.iter().for_each(|from| counts[from * width + outside] += 1);
        }
        Self { items, counts }
    }

    pub(super) fn recoded(&self, code: impl Fn(u32) -> u32) -> Self {
        Self { items: self.items.iter().copied().map(code).collect(), counts: self.counts.clone() }
    }

    pub(super) fn is_valid(&self, items: usize) -> bool {
        self.items.len() <= MAX_ITEMS
            && self.counts.len() == (self.items.len() + 2).pow(2)
            && self.items.iter().all(|&item| (item as usize) < items)
    }

    /// The commonest first.
    pub(crate) fn items(&self) -> &[u32] {
        &self.items
    }

    /// Each state that has followed this one, with its share. An item that is not kept counts as `Other`.
    pub(crate) fn after(&self, state: State) -> impl Iterator<Item = (State, f64)> {
        let states = self.items.iter().copied().map(State::Item).chain([State::Other, State::Outside]);
        let place = states.clone().position(|known| known == state).unwrap_or(self.items.len());
        let row = &self.counts[place * (self.items.len() + 2)..][..self.items.len() + 2];
        let total = row.iter().copied().map(u64::from).sum::<u64>() as f64;
        states.zip(row).filter(|(_, count)| **count > 0).map(move |(next, &count)| (next, f64::from(count) / total))
    }
}

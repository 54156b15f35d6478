//! Each user's path so far, the patterns in a window's paths, and the paths that match them.

use std::collections::VecDeque;

use kindling_learn::patterns::{
    Lists, MiningLimits, Patterns, SequenceDatabase, frequent_itemsets, frequent_sequences, support_count,
};
use kindling_recipe::live::{LogEntry, Panel};
use kindling_recipe::report::Scale;
use kindling_recipe::words::{count, isolated, plural};
use kindling_stream::{ByKey, KeyedState, Millis};
use kindling_task_common::patterns::PatternModel;
use serde::{Deserialize, Serialize};

use super::log::Log;
use super::panel::PanelText;
use super::setup::{Scope, Setup};

const MAX_USERS: usize = 100_000;
const MAX_ITEMS: usize = 50_000;
const LONGEST_PATH: usize = 10;
const MINED_PATHS: usize = 1_000;
const MIN_SUPPORT: f64 = 0.02;
const LONGEST_PATTERN: u32 = 4;
const MINED_PATTERNS: u32 = 500;
const MATCHED_PATTERNS: usize = 40;
const SHOWN: usize = 6;
/// Mining looks at every user, so it waits for at least one event for this many of them.
const USERS_TO_AN_EVENT: usize = 20;

/// Items, and the share of the paths that hold them.
type Pattern = (Vec<u32>, f64);

#[derive(Serialize, Deserialize)]
pub(super) struct UserPaths {
    #[serde(rename = "users")]
    pub users: KeyedState<VecDeque<(Millis, u32)>>,
    #[serde(rename = "items")]
    items: ByKey<()>,
    /// When the paths were last mined, and how many steps there have been since.
    #[serde(rename = "mined")]
    mined: (Option<Millis>, usize),
    #[serde(rename = "sequences")]
    sequences: Vec<Pattern>,
    #[serde(rename = "itemsets")]
    itemsets: Vec<Pattern>,
    /// A saved model's sequences, which are matched instead of the window's.
    #[serde(rename = "saved")]
    saved: Option<Vec<Pattern>>,
    #[serde(rename = "matches")]
    pub matches: Log,
}

impl UserPaths {
    pub fn new(expiry: Millis) -> Self {
        let (items, mined, sequences, itemsets, saved) = Default::default();
        Self {
            users: KeyedState::new(expiry, MAX_USERS),
            items,
            mined,
            sequences,
            itemsets,
            saved,
            matches: Log::new(4),
        }
    }

    pub fn match_saved(&mut self, saved: Option<&PatternModel>) {
        self.saved = saved.map(|PatternModel { items, patterns, .. }| {
            let mut best = best(patterns, MATCHED_PATTERNS);
            best.iter_mut().flat_map(|(steps, _)| steps).for_each(|item| *item = self.code(items.ids.id(*item)));
            best
        });
    }

    /// Takes a step, and gives the path before it.
    pub fn step(
        &mut self,
        user: &str,
        item: Option<&str>,
        now: Millis,
        setup: &Setup,
        head: impl Fn() -> String,
    ) -> Vec<u32> {
        let item = item.map(|item| self.code(item));
        let path = self.users.touch(user, now);
        let before: Vec<u32> = path.iter().map(|&(_, item)| item).collect();
        let Some(item) = item else { return before };
        let since = if setup.controls.scope == Scope::Window { now - setup.window() } else { Millis::MIN };
        let in_scope = &before[path.partition_point(|&(time, _)| time <= since)..];
        if path.len() == LONGEST_PATH {
            path.pop_front();
        }
        path.push_back((now, item));

        let patterns = self.saved.as_ref().unwrap_or(&self.sequences).iter().map(|(items, _)| items);
        let completed = patterns
            .filter(|items| items.split_last().is_some_and(|(last, rest)| *last == item && holds(in_scope, rest)));
        if let Some(longest) = completed.rev().max_by_key(|items| items.len()) {
            let items = &self.items;
            self.matches.sample(|| LogEntry::new(head(), spelt(items, longest, " → ")));
        }
        self.mined.1 += 1;
        self.advance(now, setup);
        before
    }

    pub fn advance(&mut self, now: Millis, setup: &Setup) {
        self.users.expire(now);
        let (last, steps) = (*self.mined.0.get_or_insert(now), self.mined.1);
        if now - last >= setup.window() && steps > self.users.states().len() / USERS_TO_AN_EVENT {
            self.mine(last);
            self.mined = (Some(now), 0);
        }
    }

    pub fn name(&self, item: u32) -> &str {
        name_in(&self.items, item)
    }

    fn code(&mut self, item: &str) -> u32 {
        let item = if self.items.len() < MAX_ITEMS || self.items.contains_key(item) { item } else { "(other)" };
        self.items.get_index_of(item).unwrap_or_else(|| self.items.insert_full(item.into(), ()).0) as u32
    }

    fn mine(&mut self, since: Millis) {
        let is_recent = |path: &&VecDeque<(Millis, u32)>| path.back().is_some_and(|&(time, _)| time >= since);
        let every = self.users.states().filter(is_recent).count().div_ceil(MINED_PATHS).max(1);
        let (mut paths, mut baskets) = (SequenceDatabase::default(), Lists::default());
        for path in self.users.states().filter(is_recent).step_by(every) {
            let items = path.iter().filter(|&&(time, _)| time >= since).map(|&(_, item)| item);
            paths.push_path(items.clone());
            baskets.push(items);
        }
        let min_count = support_count(MIN_SUPPORT, paths.len()).max(2);
        let limits = MiningLimits { min_count, max_length: LONGEST_PATTERN, limit: MINED_PATTERNS };
        self.sequences = best(&frequent_sequences(&paths, limits, &mut |_| {}).patterns, MATCHED_PATTERNS);
        self.itemsets = best(&frequent_itemsets(&baskets, limits, &mut |_| {}).patterns, SHOWN);
    }

    pub fn panels(&self) -> [Panel; 3] {
        let empty = "None yet. At the end of each window, its paths are searched for what at least two users share.";
        let bars = |text: PanelText, patterns: &[Pattern], joint| {
            let patterns = patterns.iter().take(SHOWN);
            let mut bars: Vec<_> = patterns.map(|(items, share)| (spelt(&self.items, items, joint), *share)).collect();
            bars.sort_by(|a, b| b.1.total_cmp(&a.1));
            text.bars(bars, Scale::Share)
        };
        let against = match &self.saved {
            Some(saved) => format!("the saved model's {}", plural(saved.len(), "best sequence")),
            None => "the last window's sequences".into(),
        };
        let caption = &format!("{} so far, against {against}.", count(self.matches.count as usize));
        let matches = PanelText { key: "matches", title: "Paths that match a frequent pattern", caption, empty };
        let caption = "The share of the last window's users who took these steps in order.";
        let sequences = PanelText { key: "sequences", title: "Frequent sequences", caption, empty };
        let caption = "The share who had all of these, in any order.";
        let itemsets = PanelText { key: "itemsets", title: "Frequent together", caption, empty };
        [
            matches.list(self.matches.entries()),
            bars(sequences, &self.sequences, " → "),
            bars(itemsets, &self.itemsets, " + "),
        ]
    }
}

/// Those of several items that account for the most steps.
fn best(patterns: &Patterns, most: usize) -> Vec<Pattern> {
    let mut long: Vec<u32> = patterns.all().filter(|&pattern| patterns.length(pattern) > 1).collect();
    long.sort_by_key(|&pattern| {
        std::cmp::Reverse(u64::from(patterns.count(pattern)) * u64::from(patterns.length(pattern) - 1))
    });
    long.into_iter().take(most).map(|pattern| (patterns.steps(pattern).concat(), patterns.support(pattern))).collect()
}

/// In order, with or without others between.
fn holds(path: &[u32], items: &[u32]) -> bool {
    let mut path = path.iter();
    items.iter().all(|item| path.any(|step| step == item))
}

fn name_in(names: &ByKey<()>, item: u32) -> &str {
    names.get_index(item as usize).map_or("", |(name, ())| name)
}

fn spelt(names: &ByKey<()>, items: &[u32], joint: &str) -> String {
    items.iter().map(|&item| isolated(name_in(names, item)).into_owned()).collect::<Vec<_>>().join(joint)
}

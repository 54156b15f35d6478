//! Choosing a minimum support, and saying which one would fit when there are too many results.

use kindling_learn::patterns::{MiningLimits, MiningResult, Patterns, support_count};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::report::{Remedy, Warning};
use kindling_recipe::words::{count, number, plural};
use kindling_recipe::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Enough to browse.
const ENOUGH_RESULTS: usize = 100;
/// Rather than this many, a few will do.
const TOO_MANY_RESULTS: usize = 20_000;
const FEW: usize = 10;

/// The thresholds of a run.
pub struct SupportSearch {
    pub min_support: Option<f64>,
    pub max_length: u32,
    pub limit: u32,
}

/// The patterns, and the support that gave them.
#[derive(Serialize, Deserialize)]
pub struct MinedPatterns {
    pub mined: MiningResult,
    pub support: f64,
}

impl SupportSearch {
    /// Without a support, goes down round ones until `count_results` finds enough rules, or paths of several items.
    pub fn run(
        &self,
        total: usize,
        watch: Watcher,
        mine: impl Fn(MiningLimits, Watcher) -> MiningResult,
        count_results: impl Fn(&Patterns) -> usize,
    ) -> MinedPatterns {
        let at = |support: f64, watch: Watcher| {
            let limits = MiningLimits {
                min_count: support_count(support, total),
                max_length: self.max_length,
                limit: self.limit,
            };
            MinedPatterns { mined: mine(limits, watch), support }
        };
        if let Some(support) = self.min_support {
            return at(support, watch);
        }
        let support_grid = support_grid(total);
        let (mut best, mut found, mut step) = (at(support_grid[0], &mut |_| {}), 0, 0);
        while found < ENOUGH_RESULTS && best.mined.cut.is_none() && step + 1 < support_grid.len() {
            step += 1;
            watch(Progress::Share(step as f64 / support_grid.len() as f64));
            let next = at(support_grid[step], &mut |_| {});
            let more = count_results(&next.mined.patterns);
            if found >= FEW && (more > TOO_MANY_RESULTS || next.mined.cut.is_some()) {
                break;
            }
            (best, found) = (next, more);
        }
        best
    }

    /// "A set counts if it is in at least 12 baskets."
    pub fn threshold(&self, pattern: &str, min_count: u32, record: &str) -> String {
        let chosen = if self.min_support.is_none() { ", a threshold chosen to give a useful number" } else { "" };
        format!("A {pattern} counts if it is in at least {}{chosen}.", plural(min_count as usize, record))
    }

    /// `cut` is the count and length of the best result that was left out. `records` is "basket" or "visit".
    pub fn truncated(&self, (left_out, length): (u32, u32), patterns: &Patterns, records: &str) -> Warning {
        let total = patterns.total() as usize;
        let highest = patterns.children(Patterns::EMPTY).map(|item| patterns.count(item)).max().unwrap_or(0);
        let (advice, remedy) = if left_out < highest {
            let support = round_support(left_out + 1, highest, total);
            let advice = format!("With a minimum support of {} or more, all of them would fit.", spelt(support));
            (
                advice,
                Some(Remedy::amend(format!("Use a support of {}", spelt(support)), [("min_support", support.into())])),
            )
        } else if length > 1 {
            let (support, length) = (f64::from(left_out) / total as f64, length - 1);
            let advice = format!(
                "No minimum support alone would fit, as so many are equally frequent. A maximum length of {length} with a \
                 support of {} would.",
                spelt(support)
            );
            let changes = [("min_support", support.into()), ("max_length", length.into())];
            (advice, Some(Remedy::amend(format!("Use a length of {length}"), changes)))
        } else {
            ("No minimum support would fit. Check that the items are not all different.".into(), None)
        };
        Warning::new("truncated", "There are too many results to list.", format!(
                "The search stops at {} (“Most results”) and keeps the most frequent: what is left out is in at most {}. \
                 {advice}",
                count(self.limit as usize),
                plural(left_out as usize, records)
            )).with_remedy(remedy)
    }

    /// For a run without a rule. `records` is "baskets" or "visits".
    pub fn no_rules(&self, min_confidence: f64, records: &str) -> Warning {
        let remedy = match self.min_support {
            Some(_) => Some(Remedy::amend("Choose the support for me", [("min_support", Value::Null)])),
            None => (min_confidence > 0.05)
                .then(|| Remedy::amend("Use a confidence of 0.05", [("min_confidence", 0.05.into())])),
        };
        let message = format!(
            "Lower the minimum support or the minimum confidence. If that does not help, check that the {records} hold \
             several items each."
        );
        Warning::new("no_rules", "No rule reaches the thresholds.", message).with_remedy(remedy)
    }
}

/// Falling round supports, down to a handful of records, below which patterns are mostly chance.
fn support_grid(total: usize) -> Vec<f64> {
    let fewest = (total / 20).clamp(2, 5) as u32;
    let high = [1.0, 0.99, 0.98, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.15, 0.1];
    let low =
        [1e2, 1e3, 1e4, 1e5, 1e6].into_iter().flat_map(|scale| [7.0, 5.0, 3.0, 2.0, 1.0].map(|digit| digit / scale));
    let mut support_grid: Vec<f64> = high.into_iter().chain(low).collect();
    support_grid.dedup_by_key(|support| support_count(*support, total));
    support_grid.retain(|&support| support == 1.0 || support_count(support, total) >= fewest);
    support_grid
}

/// The lowest support of two digits, or of more if need be, that asks for between these two counts.
fn round_support(fewest: u32, limit: u32, total: usize) -> f64 {
    let exact = f64::from(fewest) / total as f64;
    let scales = std::iter::successors(Some(10.0_f64), |scale| Some(scale * 10.0)).take(15);
    let mut rounded =
        scales.filter(|scale| exact * scale >= 10.0).map(|scale| (exact * scale * (1.0 - 1e-13)).ceil() / scale);
    rounded.find(|&support| (fewest..=limit).contains(&support_count(support, total))).unwrap_or(exact)
}

/// In full where that is short, so that typing it gives the same result.
fn spelt(support: f64) -> String {
    Some(support.to_string()).filter(|text| text.len() <= 12).unwrap_or_else(|| number(support))
}

/// Of a run whose one job is the search.
pub fn only_result(rounds: Vec<Vec<MinedPatterns>>) -> Result<MinedPatterns> {
    rounds.into_iter().flatten().next().ok_or_else(|| Error::new("The search gave no result. Train again."))
}

//! Rows that are scored although their duplicates were learnt from.

use std::collections::{HashMap, HashSet};

use kindling_features::cells::{fingerprint, mixed};
use kindling_numeric::random::seeded;
use kindling_recipe::Result;
use kindling_recipe::report::Warning;
use kindling_recipe::words::percent;
use kindling_task_common::evaluate::pick;
use rand::seq::SliceRandom;

use super::retrain_with;
use crate::problem::{Problem, SeedUse};

/// The share of the scored rows that must have a duplicate.
const NOTABLE: f64 = 0.03;
/// A row of this many columns does not repeat by chance, or only if it is nearly blank.
const MAX_SHUFFLED: usize = 200;

pub(super) fn check(problem: &Problem) -> Result<Option<Warning>> {
    let columns = problem.compared();
    let (all, scored) = (problem.all.fingerprints(&columns)?, problem.scored.fingerprints(&columns)?);
    let mut duplicates = 0;
    for fold in 0..problem.folds() {
        let learnt: HashSet<u64> = pick(&all, &problem.splits.training(fold)).into_iter().collect();
        duplicates += scored[problem.scored_range(fold)].iter().filter(|row| learnt.contains(row)).count();
    }
    let share = duplicates as f64 / scored.len() as f64;
    if duplicates < 3 || share < NOTABLE || by_chance(problem, &columns)? > share / 3.0 {
        return Ok(None);
    }
    let message = format!(
        "{} of the scored rows are exact copies of rows that the model learnt from, so the score may be too high.",
        percent(share)
    );
    let remedy = retrain_with(problem, "Drop the copies and retrain", "drop_duplicates", true);
    Ok(Some(Warning::new("duplicate_rows", "Some rows are repeated.", message).with_remedy(remedy)))
}

/// The share of rows that have a duplicate once each column is shuffled within the classes. With few columns of few
/// values, different people give the same row, and that is no fault.
fn by_chance(problem: &Problem, columns: &[String]) -> Result<f64> {
    let all = &problem.all;
    let mut random = seeded(problem.seed(SeedUse::Shuffle));
    let mut places = all.shuffled_by_class(problem.seed(SeedUse::Shuffle));
    let mut rows = vec![0_u64; all.len()];
    for (turn, name) in columns.iter().rev().take(MAX_SHUFFLED).enumerate() {
        let column = all.table.column(name)?;
        let alike = |a: &u32, b: &u32| all.answers.label(*a as usize) == all.answers.label(*b as usize);
        places.chunk_by_mut(alike).for_each(|class| class.shuffle(&mut random));
        for (row, &place) in rows.iter_mut().zip(&places) {
            *row = row.wrapping_add(mixed(fingerprint(column, all.rows[place as usize] as usize), turn));
        }
    }
    let mut counts: HashMap<u64, u32> = HashMap::new();
    rows.iter().for_each(|row| *counts.entry(*row).or_default() += 1);
    Ok(rows.iter().filter(|row| counts[row] > 1).count() as f64 / rows.len() as f64)
}

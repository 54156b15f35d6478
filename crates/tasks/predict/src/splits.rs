//! Which rows are learnt from and which are scored.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use kindling_features::cells::fingerprint;
use kindling_numeric::random::seeded;
use kindling_recipe::options::{HoldOut, KFold, Validation};
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::ColumnName;
use kindling_recipe::words::{plural, quoted};
use kindling_recipe::{Result, bail, ensure};
use rand::seq::SliceRandom;

use super::labelled::LabelledRows;

/// Past either of these, one hold-out is precise enough, or five fits are too slow.
const MAX_ROWS_FOR_FOLDS: usize = 10_000;
const MAX_CELLS_FOR_FOLDS: f64 = 1e6;
/// More held-out rows than this would not make a score any more exact.
const MAX_HELD_OUT: f64 = 100_000.0;

/// Cross-validation where every row is needed for a steady score, and a hold-out where there are plenty.
pub(super) fn automatic(rows: usize, cells: f64) -> Validation {
    if rows <= MAX_ROWS_FOR_FOLDS && (cells <= MAX_CELLS_FOR_FOLDS || rows <= MAX_ROWS_FOR_FOLDS / 5) {
        Validation::KFold(KFold::default())
    } else {
        Validation::HoldOut(HoldOut { share: HoldOut::default().share.min(MAX_HELD_OUT / rows as f64) })
    }
}

/// The places of the labelled rows in one line: first those that are never scored, then fold after fold.
pub(super) struct Splits {
    order: Vec<u32>,
    /// Where each fold starts in `order`, and where the last one ends.
    bounds: Vec<usize>,
    /// A fold is predicted only from what comes before it.
    past_only: bool,
    /// For each place, its group, if rows come in groups.
    pub groups: Option<Vec<u32>>,
}

impl Splits {
    pub(super) fn new(validation: &Validation, data: &LabelledRows, seed: u64) -> Result<Self> {
        match validation {
            Validation::HoldOut(hold_out) => Ok(Self::hold_out(data, hold_out.share, seed)),
            Validation::KFold(k_fold) => Ok(Self::k_fold(data, k_fold.folds as usize, seed)),
            Validation::Grouped(grouped) => Self::grouped(data, grouped.column.as_ref(), grouped.folds as usize, seed),
            Validation::TimeOrdered(timed) => Self::time_ordered(data, timed.column.as_ref(), timed.folds as usize),
            Validation::SecondTable(_) => Ok(Self::from_parts((0..data.len() as u32).collect(), vec![Vec::new()])),
        }
    }

    fn from_parts(mut order: Vec<u32>, folds: Vec<Vec<u32>>) -> Self {
        let mut bounds = vec![order.len()];
        for mut fold in folds {
            fold.sort_unstable();
            order.extend(fold);
            bounds.push(order.len());
        }
        Self { order, bounds, past_only: false, groups: None }
    }

    fn hold_out(data: &LabelledRows, share: f64, seed: u64) -> Self {
        let rows = data.len() as u64;
        let held = ((rows as f64 * share).round() as u64).clamp(2, rows - 2);
        let (mut training, mut scored) = (Vec::new(), Vec::new());
        for (turn, place) in (0..).zip(data.shuffled_by_class(seed)) {
            if (turn + 1) * held / rows > turn * held / rows { &mut scored } else { &mut training }.push(place);
        }
        Self::from_parts(training, vec![scored])
    }

    fn k_fold(data: &LabelledRows, folds: usize, seed: u64) -> Self {
        let (shuffled, folds) = (data.shuffled_by_class(seed), folds.min(data.len()));
        let deal = |fold| shuffled.iter().skip(fold).step_by(folds).copied().collect();
        Self::from_parts(Vec::new(), (0..folds).map(deal).collect())
    }

    /// Deals the groups, largest first, each to the fold that has least of its classes.
    fn grouped(data: &LabelledRows, name: Option<&ColumnName>, folds: usize, seed: u64) -> Result<Self> {
        let Some(ColumnName(name)) = name else { bail!("Validation by group needs a group column. Choose one.") };
        let column = data.table.column(name)?;
        let mut members: BTreeMap<u64, Vec<u32>> = BTreeMap::new();
        for (place, &row) in (0..).zip(&data.rows) {
            members.entry(fingerprint(column, row as usize)).or_default().push(place);
        }
        let mut members: Vec<Vec<u32>> = members.into_values().collect();
        ensure!(members.len() > 1, "{} has only one value, so no group is left to score on.", quoted(name));
        members.shuffle(&mut seeded(seed));
        members.sort_by_key(|places| Reverse(places.len()));

        let mut dealt = vec![Vec::new(); folds.min(members.len())];
        let mut class_rows = vec![vec![0_u64; data.answers.outputs()]; dealt.len()];
        let mut groups = vec![0; data.len()];
        for (group, places) in (0..).zip(members) {
            let labels = || places.iter().map(|&place| data.answers.label(place as usize));
            let crowding =
                |fold: &usize| (labels().map(|label| class_rows[*fold][label]).sum::<u64>(), dealt[*fold].len());
            let fold = (0..dealt.len()).min_by_key(crowding).unwrap_or(0);
            labels().for_each(|label| class_rows[fold][label] += 1);
            places.iter().for_each(|&place| groups[place as usize] = group);
            dealt[fold].extend(places);
        }
        Ok(Self { groups: Some(groups), ..Self::from_parts(Vec::new(), dealt) })
    }

    /// Rows of one moment stay on one side.
    fn time_ordered(data: &LabelledRows, name: Option<&ColumnName>, folds: usize) -> Result<Self> {
        let times = times(data, name)?;
        let rows = data.len();
        let mut order: Vec<u32> = (0..rows as u32).collect();
        order.sort_by(|&a, &b| times[a as usize].total_cmp(&times[b as usize]));
        let time = |turn: usize| times[order[turn] as usize];
        let stretch = (rows / (folds + 1).max(4)).max(1);
        let starts = (1..=folds).rev().filter_map(|ahead| rows.checked_sub(ahead * stretch).filter(|&start| start > 1));
        let next_moment = |start: usize| (start..rows).find(|&turn| time(turn) > time(turn - 1));
        let mut bounds: Vec<usize> = starts.filter_map(next_moment).chain([rows]).collect();
        bounds.dedup();
        ensure!(bounds.len() > 1, "Too many rows have the same time to be split in time order. Choose another column.");
        Ok(Self { order, bounds, past_only: true, groups: None })
    }

    pub(super) fn folds(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Whether each fold's model learns from the other folds.
    pub(super) fn are_crossed(&self) -> bool {
        self.folds() > 1 && !self.past_only
    }

    /// The places that a fold's model learns from, rising.
    pub(super) fn training(&self, fold: usize) -> Vec<u32> {
        let mut places = self.training_parts(fold).concat();
        places.sort_unstable();
        places
    }

    pub(super) fn training_len(&self, fold: usize) -> usize {
        self.training_parts(fold).iter().map(|part| part.len()).sum()
    }

    fn training_parts(&self, fold: usize) -> [&[u32]; 2] {
        [&self.order[..self.bounds[fold]], if self.past_only { &[] } else { &self.order[self.bounds[fold + 1]..] }]
    }

    /// The places that are scored, fold after fold.
    pub(super) fn scored(&self) -> &[u32] {
        &self.order[self.bounds[0]..]
    }

    /// A fold's part of [`Self::scored`].
    pub(super) fn scored_range(&self, fold: usize) -> Range<usize> {
        self.bounds[fold] - self.bounds[0]..self.bounds[fold + 1] - self.bounds[0]
    }
}

fn times(data: &LabelledRows, name: Option<&ColumnName>) -> Result<Vec<f64>> {
    let Some(ColumnName(name)) = name else { return Ok(data.rows.iter().map(|&row| row.into()).collect()) };
    let (column, name) = (data.table.column(name)?, quoted(name));
    ensure!(
        matches!(column.kind(), ColumnType::Date | ColumnType::Number),
        "{name} cannot put the rows in time order: it holds neither dates nor numbers."
    );
    let times: Vec<f64> = data.rows.iter().map(|&row| column.number(row as usize)).collect();
    let missing = times.iter().filter(|time| time.is_nan()).count();
    ensure!(missing == 0, "{name} cannot put the rows in time order: it is missing in {}.", plural(missing, "row"));
    Ok(times)
}

#[cfg(test)]
mod tests {
    use kindling_recipe::options::{Grouped, Options, TimeOrdered};
    use kindling_recipe::{Recipe, Task};
    use kindling_table::{Column, Table};
    use rand::RngExt;

    use super::*;

    /// Up to three classes in `y`, and up to twelve values in `key`.
    fn data(seed: u64) -> LabelledRows {
        let mut random = seeded(seed);
        let rows = random.random_range(30..200_u32);
        let mut column = |name, values: u32| {
            Column::from_numbers(name, (0..rows).map(|_| random.random_range(0..values).into()).collect())
        };
        let table = Table::new(vec![column("y", 3), column("key", 12)]).unwrap();
        LabelledRows::read(&table, &Recipe::new(Task::Classify, "", "y"), &Options::default()).unwrap()
    }

    /// Calls `check` with the training and the scored places of every fold of many tables.
    fn for_each_fold(validation: Validation, check: impl Fn(&LabelledRows, &[u32], &[u32])) {
        for seed in 0..50 {
            let data = data(seed);
            let splits = Splits::new(&validation, &data, seed).unwrap();
            let mut every = splits.order.clone();
            every.sort_unstable();
            assert!(every.into_iter().eq(0..data.len() as u32), "a row is lost or scored twice");
            for fold in 0..splits.folds() {
                let (training, scored) = (splits.training(fold), &splits.scored()[splits.scored_range(fold)]);
                assert!(!training.is_empty() && !scored.is_empty() && scored.iter().all(|one| !training.contains(one)));
                check(&data, &training, scored);
            }
        }
    }

    fn keys(data: &LabelledRows, places: &[u32]) -> Vec<f64> {
        places.iter().map(|&place| data.table.columns()[1].number(place as usize)).collect()
    }

    #[test]
    fn folds_and_hold_outs_keep_the_mix_of_classes() {
        for validation in [Validation::KFold(KFold { folds: 5 }), Validation::HoldOut(HoldOut { share: 0.2 })] {
            for_each_fold(validation, |data, training, scored| {
                assert_eq!(training.len() + scored.len(), data.len());
                for (all, own) in data.answers.counts().into_iter().zip(data.answers.take(scored).counts()) {
                    assert!((all as f64 / 5.0 - own as f64).abs() < 1.5);
                }
            });
        }
    }

    #[test]
    fn a_group_stays_on_one_side() {
        let grouped = Grouped { column: Some(ColumnName("key".into())), folds: 20 };
        for_each_fold(Validation::Grouped(grouped), |data, training, scored| {
            assert!(keys(data, scored).iter().all(|key| !keys(data, training).contains(key)));
        });
    }

    #[test]
    fn what_is_scored_comes_after_all_that_is_learnt() {
        let timed = TimeOrdered { column: Some(ColumnName("key".into())), folds: 4 };
        for_each_fold(Validation::TimeOrdered(timed), |data, training, scored| {
            let latest = keys(data, training).into_iter().fold(f64::MIN, f64::max);
            assert!(keys(data, scored).iter().all(|&time| time > latest));
        });
    }
}

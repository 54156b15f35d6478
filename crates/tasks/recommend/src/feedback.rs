//! From the tables to a list of items for each user, cut into parts for validation.

use std::borrow::Cow;

use kindling_features::checks::check_memory;
use kindling_learn::recommend::CsrMatrix;
use kindling_numeric::random::{child_seed, seeded};
use kindling_recipe::tasks::recommend::{RecommendSettings, Split};
use kindling_recipe::words::{count, number, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_runtime::Study;
use kindling_task_common::evaluate::evenly_spaced;
use kindling_task_common::items::{Ids, Items};
use rand::RngExt;

use super::scale::{LARGEST, RatingScale};
use super::search::Objective;
use super::source::{RecommendSource, has_ratings};

/// Of all entries. Settings are chosen on these, so that the held-out rows stay unseen until the end.
const VALIDATION_SHARE: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Partition {
    Training,
    Validation,
    Test,
}

pub(super) struct Feedback {
    pub users: Ids,
    pub items: Items,
    /// The codes from here on are of items that only the second table has.
    pub first_new: u32,
    pub words: Option<CsrMatrix>,
    /// For each user their items in rising order, each once, with a rating or else a strength of interest.
    pub lists: CsrMatrix,
    /// Of each entry of the lists.
    pub parts: Vec<Partition>,
    pub scale: Option<RatingScale>,
    /// Rows that lack something, and rows about a pair that another row has.
    pub incomplete: usize,
    pub repeated: usize,
}

impl Feedback {
    pub(super) fn read(study: &Study, settings: &RecommendSettings) -> Result<Self> {
        let (roles, is_rated) = (RecommendSource::find(study, settings)?, has_ratings(settings));
        check_memory(32 * study.table.rows() as u64, || format!("Learning from {} rows", count(study.table.rows())))?;
        let ((users, user_codes), (rated, item_codes)) = (Ids::read(roles.user), Ids::read(roles.item));
        let first_new = rated.len() as u32;
        let (items, words) = roles.items(rated)?;
        if let Some(row) = (0..item_codes.len() as u32).find(|&row| roles.value(row).abs() > LARGEST) {
            bail!(
                "The rating {} in row {} is too large. Correct it.",
                number(roles.value(row)),
                count(row as usize + 1)
            );
        }

        // An amount of nothing says nothing.
        let has_value = |row: u32| !roles.value(row).is_nan() && (is_rated || roles.value(row) != 0.0);
        let is_whole = |row: u32| item_codes[row as usize] != Ids::NONE && has_value(row);
        let (mut rows, ends) = rows_by_user(user_codes, users.len(), is_whole);
        let complete = rows.len();
        let mut lists = CsrMatrix::new(items.len(), complete);
        // The latest row of each entry overwrites `rows` from the front.
        let (mut start, mut kept, mut latest) = (0, 0, Vec::new());
        for end in ends.into_iter().map(|end| end as usize) {
            let own = &mut rows[std::mem::replace(&mut start, end)..end];
            let item = |row: u32| item_codes[row as usize];
            own.sort_unstable_by(|&a, &b| item(a).cmp(&item(b)).then_with(|| roles.compare(a, b)));
            lists.push(own.chunk_by(|&a, &b| item(a) == item(b)).map(|same| {
                let last = same[same.len() - 1];
                latest.push(last);
                let value = if is_rated { roles.value(last) } else { same.iter().map(|&row| roles.value(row)).sum() };
                (item(last), value as f32)
            }));
            rows[kept..][..latest.len()].copy_from_slice(&latest);
            kept += latest.drain(..).len();
        }
        rows.truncate(kept);
        drop(item_codes);
        check_variety(&lists, &roles)?;

        let parts = cut(&rows, &roles, settings);
        drop(rows);
        let scale = is_rated.then(|| RatingScale::of(lists.values().iter().copied()));
        if !is_rated {
            log_scale(lists.values_mut());
        }
        let (incomplete, repeated) = (study.table.rows() - complete, complete - kept);
        Ok(Self { users, items, first_new, words, lists, parts, scale, incomplete, repeated })
    }

    /// The entries of the parts before `hidden` as a model with this objective learns them, and their ratings' scale.
    pub(super) fn training(
        &self,
        objective: Objective,
        hidden: Option<Partition>,
    ) -> (Cow<'_, CsrMatrix>, Option<RatingScale>) {
        if hidden.is_none() && self.scale.is_none() {
            return (Cow::Borrowed(&self.lists), None);
        }
        let is_shown = |at: usize| hidden.is_none_or(|hidden| self.parts[at] < hidden);
        let shown = self.lists.values().iter().enumerate().filter(|&(at, _)| is_shown(at)).map(|(_, &rating)| rating);
        let scale = self.scale.map(|_| RatingScale::of(shown));
        let target = |value: f32| scale.map_or(value, |scale| objective.target(&scale, value.into()));
        (Cow::Owned(self.lists.filter_map(|at, _, value| is_shown(at).then(|| target(value)))), scale)
    }

    pub(super) fn is_like(&self, value: f32) -> bool {
        self.scale.map_or(value, |scale| scale.preference(value.into())) > 0.0
    }
}

/// The rows that count, user by user, and where each user's end.
fn rows_by_user(users: Vec<u32>, count: usize, counts: impl Fn(u32) -> bool) -> (Vec<u32>, Vec<u32>) {
    let wanted = || (0..).zip(&users).filter(|&(row, &user)| user != Ids::NONE && counts(row));
    let (mut next, mut total) = (vec![0; count], 0);
    wanted().for_each(|(_, &user)| next[user as usize] += 1);
    next.iter_mut().for_each(|start| total += std::mem::replace(start, total));
    let mut rows = vec![0; total as usize];
    for (row, &user) in wanted() {
        rows[next[user as usize] as usize] = row;
        next[user as usize] += 1;
    }
    (rows, next)
}

fn check_variety(lists: &CsrMatrix, roles: &RecommendSource) -> Result<()> {
    let users = (0..lists.rows()).filter(|&user| lists.entries(user).len() > 0).count();
    let items = lists.column_counts(|_| true).iter().filter(|&&count| count > 0).count();
    ensure!(users > 0, "No row has a user, an item and a rating together. Choose other columns.");
    for (found, column, role) in [(users, roles.user, "User"), (items, roles.item, "Item")] {
        let name = quoted(column.name());
        ensure!(found > 1, "{name} has only one value, so there is nothing to compare. Choose another {role}.");
    }
    ensure!(
        lists.values().len() > users.max(items),
        "Every user has only one item, or every item only one user, so no tastes can be compared. The table needs a row \
         for each thing that a user rated or chose: check User and Item."
    );
    Ok(())
}

/// The part of each entry, from its row.
fn cut(rows: &[u32], roles: &RecommendSource, settings: &RecommendSettings) -> Vec<Partition> {
    let shares = [1.0 - settings.test_share - VALIDATION_SHARE, 1.0 - settings.test_share];
    let part = |passed: [bool; 2]| {
        [Partition::Training, Partition::Validation, Partition::Test][passed.iter().filter(|&&p| p).count()]
    };
    if settings.split == Split::Random {
        let mut random = seeded(child_seed(settings.seed.into(), 0));
        let draws = rows.iter().map(|_| random.random::<f64>());
        return draws.map(|draw| part(shares.map(|share| draw >= share))).collect();
    }
    let mut order = rows.to_vec();
    let firsts = shares.map(|share| {
        *order.select_nth_unstable_by((share * rows.len() as f64) as usize, |&a, &b| roles.compare(a, b)).1
    });
    rows.iter().map(|&row| part(firsts.map(|first| roles.compare(row, first).is_ge()))).collect()
}

/// From amounts to strengths. The median amount is 1, and a hundred plays count far less than a hundred times one.
fn log_scale(amounts: &mut [f32]) {
    let mut some: Vec<f32> = evenly_spaced(amounts.len(), 10_000).map(|at| amounts[at].abs()).collect();
    some.sort_unstable_by(f32::total_cmp);
    let median = some[some.len() / 2].max(1e-12);
    amounts.iter_mut().for_each(|amount| *amount = libm::log2f(1.0 + amount.abs() / median).copysign(*amount));
}

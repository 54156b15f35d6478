//! The result tables: lists for every user and item, as far as they can be afforded.

use std::cmp::Reverse;

use kindling_learn::recommend::{CsrMatrix, top_k, top_k_products};
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Warning;
use kindling_recipe::tasks::recommend::OrderBy;
use kindling_recipe::words::{count, list, plural, quoted};
use kindling_runtime::Naming;
use kindling_table::{Column, Table};
use kindling_task_common::items::{Ids, Items};

use super::recommendations::by_description;
use super::search::Objective;
use super::{RecommendAnalysis, RecommendModel};

pub(super) const TOP_ITEMS: Naming =
    ["recommendations.csv", "Top items", "For each user, the best items that they do not have yet."];
pub(super) const TOP_USERS: Naming =
    ["top_users.csv", "Top users", "For each item, the likeliest users who do not have it yet."];
pub(super) const SIMILAR_ITEMS: Naming =
    ["similar_items.csv", "Similar items", "For each item, those most like it: by their factors, and by shared users."];
const NEW_ITEMS: Naming =
    ["new_items.csv", "New items", "For each user, the best items that nobody has yet, by their descriptions."];

const MAX_ROWS: usize = 2_500_000;
/// Multiplications, before any are skipped: about a minute for the top items, and less for each other table.
const MAX_WORK: u64 = 400_000_000_000;
const MAX_OTHER_WORK: u64 = MAX_WORK / 8;
const NEW_PER_USER: usize = 3;

#[derive(Default)]
pub(super) struct Outputs {
    pub tables: Vec<(Naming<'static>, Table)>,
    pub warnings: Vec<Warning>,
}

/// Also tells the model each user's top item.
pub(super) fn make(model: &mut RecommendModel, run: &RecommendAnalysis, watch: Watcher) -> Result<Outputs> {
    let mut outputs = Outputs::default();
    let users = outputs.chosen(&model.users, &run.settings.for_users, "Only these users");
    let items = outputs.chosen(&model.items, &run.settings.for_items, "Only these items");
    let (top, has) = (run.settings.top as usize, &run.data.lists);
    let (als, all_items) = (&model.ranker, 0..model.items.len() as u32);
    let products = |candidates: usize| candidates as u64 * als.items.width() as u64;
    let mut stage = 0.0;
    let mut staged = |length: f64, work: &dyn Fn(Watcher) -> CsrMatrix| {
        let lists = work(&mut |progress| {
            if let Progress::Share(share) = progress {
                watch(Progress::Share(stage + share * length));
            }
        });
        stage += length;
        lists
    };

    let words = model.words.as_ref().filter(|_| model.order_by == OrderBy::Description);
    // A word is looked up at about twenty times the cost of a multiplication.
    let work = words.map_or(products(all_items.len()), |words| 20 * (words.values().len() + words.rows()) as u64);
    let users = outputs.affordable(
        TOP_ITEMS,
        users,
        &model.user_counts,
        "user",
        (MAX_WORK / work).min((MAX_ROWS / top) as u64),
    );
    let lacks = |user, item| !has.has(user, item);
    let lists = staged(0.4, &|watch| match words {
        Some(words) => described(model, run, words, &users, watch),
        None => top_k_products(top, (&als.users, &users), (&als.items, all_items.clone()), &lacks, watch),
    });
    let mut next = vec![Ids::NONE; model.users.len()];
    users
        .iter()
        .enumerate()
        .for_each(|(at, &user)| next[user as usize] = lists.row(at).0.first().map_or(Ids::NONE, |&item| item));
    outputs.tables.push((TOP_ITEMS, RankedRows::of(&users, &lists).for_users(model)?));

    let limit = |candidates, length: usize| (MAX_OTHER_WORK / products(candidates)).min((MAX_ROWS / length) as u64);
    let some = outputs.affordable(TOP_USERS, items.clone(), &model.item_counts, "item", limit(model.users.len(), top));
    let (all_users, lacked_by) = (0..model.users.len() as u32, |item, user| lacks(user, item));
    let lists = staged(0.25, &|watch| {
        top_k_products(top, (&als.items, &some), (&als.users, all_users.clone()), &lacked_by, watch)
    });
    outputs.tables.push((TOP_USERS, RankedRows::of(&some, &lists).for_items(model)?));

    let some = outputs.affordable(SIMILAR_ITEMS, items, &model.item_counts, "item", limit(all_items.len(), 2 * top));
    let (directions, differs) = (als.item_directions(), |item, other| item != other);
    let lists = staged(0.25, &|watch| {
        top_k_products(top, (&directions, &some), (&directions, all_items.clone()), &differs, watch)
    });
    outputs.tables.push((SIMILAR_ITEMS, similar_table(model, &some, &lists)?));

    let new = run.data.first_new..all_items.end;
    if !new.is_empty() {
        let users = outputs.affordable(NEW_ITEMS, users, &model.user_counts, "user", limit(new.len(), NEW_PER_USER));
        let lists = staged(0.1, &|watch| {
            top_k_products(NEW_PER_USER, (&als.users, &users), (&als.items, new.clone()), &lacks, watch)
        });
        outputs.tables.push((NEW_ITEMS, RankedRows::of(&users, &lists).for_users(model)?));
    }
    outputs.tables.retain(|(naming, table)| table.rows() > 0 || *naming == TOP_ITEMS);
    model.next = next;
    Ok(outputs)
}

fn described(
    model: &RecommendModel,
    run: &RecommendAnalysis,
    words: &CsrMatrix,
    users: &[u32],
    watch: Watcher,
) -> CsrMatrix {
    let (preferences, mut lists) = (run.data.training(Objective::Taste, None).0, CsrMatrix::new(words.rows(), 0));
    for &user in users {
        let scores = by_description(words, &model.likes, preferences.entries(user as usize));
        lists.push(top_k(run.settings.top as usize, (0..).zip(scores), |item| !preferences.has(user, item)));
        watch(Progress::Share(lists.rows() as f64 / users.len() as f64));
    }
    lists
}

impl Outputs {
    /// The codes of the ids that a setting lists, or all.
    fn chosen(&mut self, all: &Items, ids: &[String], setting: &str) -> Vec<u32> {
        let unknown: Vec<String> = ids.iter().filter(|id| all.ids.code(id).is_none()).map(|id| quoted(id)).collect();
        if !unknown.is_empty() {
            let message =
                format!("{setting} names {}, which the table does not have. Check the spelling.", list(unknown));
            self.warnings.push(Warning::new("unknown_id", "Some ids got no list.", message));
        }
        if ids.is_empty() {
            (0..all.len() as u32).collect()
        } else {
            ids.iter().filter_map(|id| all.ids.code(id)).collect()
        }
    }

    /// At most this many of the codes: those with the highest counts.
    fn affordable(&mut self, naming: Naming, mut codes: Vec<u32>, counts: &[u32], noun: &str, limit: u64) -> Vec<u32> {
        if codes.len() as u64 > limit {
            let message = format!(
                "It has lists for the {} with the most rows, out of {}, as all would take too long or be too many. For \
                 others, use the search above it, or name them in Only these {noun}s.",
                plural(limit as usize, noun),
                count(codes.len())
            );
            self.warnings.push(Warning::new("truncated", format!("The table {} is cut short.", naming[1]), message));
            codes.sort_by_key(|&code| Reverse(counts[code as usize]));
            codes.truncate(limit as usize);
        }
        codes
    }
}

/// Lists, an entry to a row.
#[derive(Default)]
struct RankedRows {
    owners: Vec<u32>,
    ranks: Vec<f64>,
    members: Vec<u32>,
    scores: Vec<f64>,
}

impl RankedRows {
    fn of(owners: &[u32], lists: &CsrMatrix) -> Self {
        let mut rows = Self::default();
        owners.iter().enumerate().for_each(|(at, &owner)| rows.add(owner, lists.entries(at)));
        rows
    }

    fn add(&mut self, owner: u32, entries: impl Iterator<Item = (u32, f32)>) {
        for ((member, score), rank) in entries.zip(1..) {
            self.owners.push(owner);
            self.ranks.push(f64::from(rank));
            self.members.push(member);
            self.scores.push(thousandths(score.into()));
        }
    }

    fn for_users(self, model: &RecommendModel) -> Result<Table> {
        let (users, items) = (&self.owners, &self.members);
        self.table(model, [named("user", &model.users, users), named("item", &model.items, items)], users, items)
    }

    fn for_items(self, model: &RecommendModel) -> Result<Table> {
        let (items, users) = (&self.owners, &self.members);
        self.table(model, [named("item", &model.items, items), named("user", &model.users, users)], users, items)
    }

    fn table(
        &self,
        model: &RecommendModel,
        [owners, members]: [Vec<Column>; 2],
        users: &[u32],
        items: &[u32],
    ) -> Result<Table> {
        let ratings = users.iter().zip(items).filter_map(|(&user, &item)| model.rating(user, item)).map(thousandths);
        let rating = model.scale.map(|_| Column::from_numbers("predicted_rating", ratings.collect()));
        let score = (model.order_by != OrderBy::Rating).then(|| Column::from_numbers("score", self.scores.clone()));
        let rank = Column::from_numbers("rank", self.ranks.clone());
        Table::new(owners.into_iter().chain([rank]).chain(members).chain(score).chain(rating).collect())
    }
}

fn similar_table(model: &RecommendModel, items: &[u32], by_factors: &CsrMatrix) -> Result<Table> {
    let (mut rows, mut methods) = (RankedRows::default(), Vec::new());
    for (at, &item) in items.iter().enumerate() {
        for (method, entries) in
            [("factors", by_factors.entries(at)), ("shared users", model.together.entries(item as usize))]
        {
            rows.add(item, entries.filter(|&(_, cosine)| cosine > 0.0));
            methods.resize(rows.owners.len(), Some(method));
        }
    }
    let between =
        [Column::from_texts("method", ColumnType::Category, methods), Column::from_numbers("rank", rows.ranks)];
    let (owners, members) = (named("item", &model.items, &rows.owners), named("similar", &model.items, &rows.members));
    Table::new([owners, between.into(), members, vec![Column::from_numbers("similarity", rows.scores)]].concat())
}

/// A column of ids, and one of names if there are any.
fn named(title: &str, all: &Items, codes: &[u32]) -> Vec<Column> {
    let ids = Column::from_texts(title, ColumnType::Id, codes.iter().map(|&code| Some(all.ids.id(code))));
    let names = codes.iter().map(|&code| Some(all.name(code)));
    let names = all.has_names().then(|| Column::from_texts(format!("{title}_name"), ColumnType::Category, names));
    [ids].into_iter().chain(names).collect()
}

fn thousandths(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

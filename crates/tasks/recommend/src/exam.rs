//! How well a model finds the entries that were hidden from it.

use kindling_learn::recommend::{Als, ListQuality, Lists, best, best_products};
use kindling_recipe::tasks::recommend::OrderBy;
use kindling_recipe::words::number;
use kindling_task_common::evaluate::spread;
use serde::{Deserialize, Serialize};

use super::advice::by_description;
use super::feedback::{Feedback, Part};
use super::scale::Scale;

pub(super) const LIST_LENGTH: usize = 10;
const MAX_USERS: usize = 2000;
const MAX_BOXES: usize = 12;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Marks {
    /// By each way of ordering items. `None` is by popularity.
    pub(super) lists: Vec<(Option<OrderBy>, ListQuality)>,
    /// Whose lists were marked.
    pub(super) users: usize,
    pub(super) errors: Option<Errors>,
}

impl Marks {
    pub(super) fn add(&mut self, more: Self) {
        self.lists.extend(more.lists);
        self.users = self.users.max(more.users);
        self.errors = self.errors.take().or(more.errors);
    }

    pub(super) fn of(&self, order: Option<OrderBy>) -> Option<ListQuality> {
        self.lists.iter().find(|(own, _)| *own == order).map(|(_, quality)| *quality)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Errors {
    pub all: Miss,
    /// Where both the user and the item were among the lessons.
    pub known: Option<Miss>,
    /// Of always answering with the mean.
    pub baseline: Miss,
    /// The spread of the predictions for each actual rating.
    pub boxes: Vec<(String, [f64; 5])>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Miss {
    pub rows: usize,
    pub rmse: f64,
    pub mae: f64,
}

impl Miss {
    fn of(errors: impl Iterator<Item = f64>) -> Option<Self> {
        let add = |(rows, squares, sum), error: f64| (rows + 1, squares + error * error, sum + error.abs());
        let (rows, squares, sum): (usize, f64, f64) = errors.fold((0, 0.0, 0.0), add);
        (rows > 0).then(|| Self { rows, rmse: (squares / rows as f64).sqrt(), mae: sum / rows as f64 })
    }
}

pub(super) struct Exam<'a> {
    data: &'a Feedback,
    lessons: &'a Lists,
    hidden: Lists,
    /// Some of those who have a lesson and like a hidden item, with the hidden items that they like.
    users: Vec<u32>,
    wanted: Vec<Vec<u32>>,
}

impl<'a> Exam<'a> {
    pub(super) fn new(data: &'a Feedback, part: Part, lessons: &'a Lists) -> Self {
        let hidden = data.lists.filter_map(|at, _, value| (data.parts[at] == part).then_some(value));
        let likes = |user: usize| hidden.entries(user).filter(|&(_, value)| data.is_like(value)).map(|(item, _)| item);
        let can_be_marked = |&user: &usize| lessons.entries(user).len() > 0 && likes(user).next().is_some();
        let all: Vec<usize> = (0..hidden.rows()).filter(can_be_marked).collect();
        let (users, wanted) = spread(all.len(), MAX_USERS).map(|at| (all[at] as u32, likes(all[at]).collect())).unzip();
        Self { data, lessons, hidden, users, wanted }
    }

    fn mark(&self, order: Option<OrderBy>, offered: &Lists) -> Marks {
        let pairs = self.wanted.iter().enumerate().map(|(at, wanted)| (offered.row(at).0, &wanted[..]));
        let lists = (!self.users.is_empty()).then(|| (order, ListQuality::of(LIST_LENGTH, pairs)));
        Marks { lists: lists.into_iter().collect(), users: self.users.len(), errors: None }
    }

    pub(super) fn of_lists(&self, order: OrderBy, als: &Als) -> Marks {
        let (items, is_new) = (0..als.items.rows() as u32, |user, item| !self.lessons.has(user, item));
        let offered = best_products(LIST_LENGTH, (&als.users, &self.users), (&als.items, items), &is_new, &mut |_| {});
        self.mark(Some(order), &offered)
    }

    /// Popularity, and descriptions alone. The lessons are likings.
    pub(super) fn of_baselines(&self) -> Marks {
        let likes = self.lessons.column_counts(|liking| liking > 0.0);
        let mark = |order, scores: &dyn Fn(u32) -> Vec<f32>| {
            let mut offered = Lists::new(likes.len(), 0);
            for &user in &self.users {
                offered.push(best(LIST_LENGTH, (0..).zip(scores(user)), |item| !self.lessons.has(user, item)));
            }
            self.mark(order, &offered)
        };
        let mut marks = mark(None, &|_| likes.iter().map(|&likes| likes as f32).collect());
        if let Some(words) = &self.data.words {
            let scores = |user: u32| by_description(words, &likes, self.lessons.entries(user as usize));
            marks.add(mark(Some(OrderBy::Description), &scores));
        }
        marks
    }

    pub(super) fn errors(&self, als: &Als, scale: &Scale) -> Option<Errors> {
        let counts = self.lessons.column_counts(|_| true);
        // The actual rating, the predicted one, and whether the user and the item are known.
        let mut pairs: Vec<(f32, f32, bool)> = Vec::with_capacity(self.hidden.values().len());
        for user in 0..self.hidden.rows() {
            let is_known = self.lessons.entries(user).len() > 0;
            pairs.extend(self.hidden.entries(user).map(|(item, actual)| {
                (actual, scale.rating(als.predict(user as u32, item)) as f32, is_known && counts[item as usize] > 0)
            }));
        }
        let error = |&(actual, predicted, _): &(f32, f32, bool)| f64::from(actual) - f64::from(predicted);
        Some(Errors {
            all: Miss::of(pairs.iter().map(error))?,
            known: Miss::of(pairs.iter().filter(|pair| pair.2).map(error)),
            baseline: Miss::of(pairs.iter().map(|pair| f64::from(pair.0) - scale.mean))?,
            boxes: boxes(spread(pairs.len(), 100_000).map(|at| [pairs[at].0, pairs[at].1].map(f64::from)).collect()),
        })
    }
}

/// A box for each rating, or for equally many rows if ratings are fine-grained. Whiskers hold nine in ten.
fn boxes(mut pairs: Vec<[f64; 2]>) -> Vec<(String, [f64; 5])> {
    pairs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut groups: Vec<&[[f64; 2]]> = pairs.chunk_by(|a, b| a[0] == b[0]).collect();
    if groups.len() > MAX_BOXES {
        groups = pairs.chunks(pairs.len().div_ceil(MAX_BOXES)).collect();
    }
    let summary = |group: &[[f64; 2]]| {
        let mut predicted: Vec<f64> = group.iter().map(|pair| pair[1]).collect();
        predicted.sort_by(f64::total_cmp);
        let [first, last] = [group[0][0], group[group.len() - 1][0]].map(number);
        let label = if first == last { format!("Rated {first}") } else { format!("{first} to {last}") };
        (label, [5, 25, 50, 75, 95].map(|percent| predicted[group.len() * percent / 100]))
    };
    groups.into_iter().map(summary).collect()
}

//! How well a model finds the entries that were hidden from it.

use kindling_learn::recommend::{Als, CsrMatrix, RankingMetrics, top_k, top_k_products};
use kindling_recipe::tasks::recommend::OrderBy;
use kindling_recipe::words::number;
use kindling_task_common::evaluate::evenly_spaced;
use serde::{Deserialize, Serialize};

use super::feedback::{Feedback, Partition};
use super::recommendations::by_description;
use super::scale::RatingScale;

pub(super) const LIST_LENGTH: usize = 10;
const MAX_USERS: usize = 2000;
const MAX_BOXES: usize = 12;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Evaluation {
    /// By each way of ordering items. `None` is by popularity.
    pub(super) lists: Vec<(Option<OrderBy>, RankingMetrics)>,
    /// Whose lists were scored.
    pub(super) users: usize,
    pub(super) errors: Option<RatingErrors>,
}

impl Evaluation {
    pub(super) fn add(&mut self, more: Self) {
        self.lists.extend(more.lists);
        self.users = self.users.max(more.users);
        self.errors = self.errors.take().or(more.errors);
    }

    pub(super) fn of(&self, order: Option<OrderBy>) -> Option<RankingMetrics> {
        self.lists.iter().find(|(own, _)| *own == order).map(|(_, quality)| *quality)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct RatingErrors {
    pub all: RatingError,
    /// Where both the user and the item were among the training entries.
    pub known: Option<RatingError>,
    /// Of always answering with the mean.
    pub baseline: RatingError,
    /// The spread of the predictions for each actual rating.
    pub boxes: Vec<(String, [f64; 5])>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct RatingError {
    pub rows: usize,
    pub rmse: f64,
    pub mae: f64,
}

impl RatingError {
    fn of(errors: impl Iterator<Item = f64>) -> Option<Self> {
        let add = |(rows, squares, sum), error: f64| (rows + 1, squares + error * error, sum + error.abs());
        let (rows, squares, sum): (usize, f64, f64) = errors.fold((0, 0.0, 0.0), add);
        (rows > 0).then(|| Self { rows, rmse: (squares / rows as f64).sqrt(), mae: sum / rows as f64 })
    }
}

pub(super) struct HoldOut<'a> {
    data: &'a Feedback,
    training: &'a CsrMatrix,
    hidden: CsrMatrix,
    /// Some of those who have a training entry and like a hidden item, with the hidden items that they like.
    users: Vec<u32>,
    wanted: Vec<Vec<u32>>,
}

impl<'a> HoldOut<'a> {
    pub(super) fn new(data: &'a Feedback, part: Partition, training: &'a CsrMatrix) -> Self {
        let hidden = data.lists.filter_map(|at, _, value| (data.parts[at] == part).then_some(value));
        let likes = |user: usize| hidden.entries(user).filter(|&(_, value)| data.is_like(value)).map(|(item, _)| item);
        let can_be_scored = |&user: &usize| training.entries(user).len() > 0 && likes(user).next().is_some();
        let all: Vec<usize> = (0..hidden.rows()).filter(can_be_scored).collect();
        let (users, wanted) =
            evenly_spaced(all.len(), MAX_USERS).map(|at| (all[at] as u32, likes(all[at]).collect())).unzip();
        Self { data, training, hidden, users, wanted }
    }

    fn score_lists(&self, order: Option<OrderBy>, offered: &CsrMatrix) -> Evaluation {
        let pairs = self.wanted.iter().enumerate().map(|(at, wanted)| (offered.row(at).0, &wanted[..]));
        let lists = (!self.users.is_empty()).then(|| (order, RankingMetrics::of(LIST_LENGTH, pairs)));
        Evaluation { lists: lists.into_iter().collect(), users: self.users.len(), errors: None }
    }

    pub(super) fn of_lists(&self, order: OrderBy, als: &Als) -> Evaluation {
        let (items, is_new) = (0..als.items.rows() as u32, |user, item| !self.training.has(user, item));
        let offered = top_k_products(LIST_LENGTH, (&als.users, &self.users), (&als.items, items), &is_new, &mut |_| {});
        self.score_lists(Some(order), &offered)
    }

    /// Popularity, and descriptions alone. The training entries are preferences.
    pub(super) fn of_baselines(&self) -> Evaluation {
        let likes = self.training.column_counts(|preference| preference > 0.0);
        let score_lists = |order, scores: &dyn Fn(u32) -> Vec<f32>| {
            let mut offered = CsrMatrix::new(likes.len(), 0);
            for &user in &self.users {
                offered.push(top_k(LIST_LENGTH, (0..).zip(scores(user)), |item| !self.training.has(user, item)));
            }
            self.score_lists(order, &offered)
        };
        let mut evaluation = score_lists(None, &|_| likes.iter().map(|&likes| likes as f32).collect());
        if let Some(words) = &self.data.words {
            let scores = |user: u32| by_description(words, &likes, self.training.entries(user as usize));
            evaluation.add(score_lists(Some(OrderBy::Description), &scores));
        }
        evaluation
    }

    pub(super) fn errors(&self, als: &Als, scale: &RatingScale) -> Option<RatingErrors> {
        let counts = self.training.column_counts(|_| true);
        // The actual rating, the predicted one, and whether the user and the item are known.
        let mut pairs: Vec<(f32, f32, bool)> = Vec::with_capacity(self.hidden.values().len());
        for user in 0..self.hidden.rows() {
            let is_known = self.training.entries(user).len() > 0;
            pairs.extend(self.hidden.entries(user).map(|(item, actual)| {
                (actual, scale.rating(als.predict(user as u32, item)) as f32, is_known && counts[item as usize] > 0)
            }));
        }
        let error = |&(actual, predicted, _): &(f32, f32, bool)| f64::from(actual) - f64::from(predicted);
        Some(RatingErrors {
            all: RatingError::of(pairs.iter().map(error))?,
            known: RatingError::of(pairs.iter().filter(|pair| pair.2).map(error)),
            baseline: RatingError::of(pairs.iter().map(|pair| f64::from(pair.0) - scale.mean))?,
            boxes: boxes(
                evenly_spaced(pairs.len(), 100_000).map(|at| [pairs[at].0, pairs[at].1].map(f64::from)).collect(),
            ),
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

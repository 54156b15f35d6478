//! Which models are fitted, and with which settings.

use kindling_learn::recommend::{AlsSettings, Lists, noise_level};
use kindling_recipe::tasks::recommend::{OrderBy, Recommend};
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::exam::Marks;
use super::scale::Scale;
use super::source::has_ratings;

/// With more rows, only the values that the settings list are searched, and the rank is lower.
const MAX_ROWS_TO_SEARCH: usize = 1_200_000;
const MAX_TRIALS: usize = 100;

/// Ratings say how much a user would like an item if they tried it, but hardly which they would try. So lists come from
/// a model of their own, which learns from likes and dislikes as implicit feedback (Cremonesi and others, 2010).
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Goal {
    Ratings,
    Taste,
}

impl Goal {
    /// The one that makes the lists is last.
    pub(super) fn all(settings: &Recommend) -> Vec<Self> {
        let goals = [(Self::Ratings, has_ratings(settings)), (Self::Taste, settings.order_by != OrderBy::Rating)];
        goals.into_iter().filter(|(_, is_wanted)| *is_wanted).map(|(goal, _)| goal).collect()
    }

    pub(super) fn of(settings: &AlsSettings) -> Self {
        if settings.alpha.is_some() { Self::Taste } else { Self::Ratings }
    }

    pub(super) fn noun(self) -> &'static str {
        if self == Self::Ratings { "ratings" } else { "tastes" }
    }

    /// What its model learns from a rating.
    pub(super) fn lesson(self, scale: &Scale, rating: f64) -> f32 {
        if self == Self::Ratings { scale.standard(rating) } else { scale.liking(rating) }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Penalty {
    Given(f64),
    /// As a share of the level of noise, so that it suits a table of any size and density.
    Relative(f64),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Candidate {
    pub goal: Goal,
    rank: u32,
    penalty: Penalty,
    alpha: Option<f64>,
}

impl Candidate {
    /// `counts` is how many of the lessons each item has.
    pub(super) fn settings(self, lessons: &Lists, counts: &[u32], non_negative: bool) -> AlsSettings {
        let users = (0..lessons.rows()).filter(|&user| lessons.entries(user).len() > 0).count();
        let noise = noise_level(lessons.values().len(), users, counts.iter().filter(|&&count| count > 0).count());
        let regularization = match self.penalty {
            Penalty::Given(given) => given,
            Penalty::Relative(share) => share * noise.max(1.0) * (1.0 + self.alpha.unwrap_or_default()).sqrt(),
        } as f32;
        AlsSettings { rank: self.rank, regularization, alpha: self.alpha.map(|alpha| alpha as f32), non_negative }
    }
}

/// The likeliest first. The penalty switches off the factors that the data cannot support, so the rank is only a cap.
fn candidates(goal: Goal, settings: &Recommend, rows: usize) -> impl Iterator<Item = Candidate> {
    fn or<T: Copy>(given: Vec<T>, usual: &[T]) -> Vec<T> {
        if given.is_empty() { usual.to_vec() } else { given }
    }
    let is_small = rows <= MAX_ROWS_TO_SEARCH;
    let ranks = or(settings.rank.clone(), &[if is_small && goal == Goal::Taste { 64 } else { 32 }]);
    let shares = [0.5, 1.0, 0.25].map(Penalty::Relative);
    let given = settings.regularization.iter().copied().map(Penalty::Given).collect();
    let penalties = or(given, if is_small { &shares } else { &shares[..1] });
    let alphas = match goal {
        Goal::Ratings => vec![None],
        Goal::Taste => {
            or(settings.alpha.clone(), if is_small { &[2.0, 10.0] } else { &[4.0] }).into_iter().map(Some).collect()
        }
    };
    (0..ranks.len()).flat_map(move |at| {
        let (rank, penalties) = (ranks[at], penalties.clone());
        alphas.clone().into_iter().flat_map(move |alpha| {
            penalties.clone().into_iter().map(move |penalty| Candidate { goal, rank, penalty, alpha })
        })
    })
}

/// The candidates of the goals that have several.
pub(super) fn trials(settings: &Recommend, rows: usize) -> Result<Vec<Candidate>> {
    let of_goal = |goal| candidates(goal, settings, rows).take(MAX_TRIALS + 1).collect::<Vec<_>>();
    let trials: Vec<_> = Goal::all(settings).into_iter().map(of_goal).filter(|all| all.len() > 1).flatten().collect();
    ensure!(
        trials.len() <= MAX_TRIALS,
        "Rank, Regularisation and Alpha make more than {MAX_TRIALS} combinations, which is the limit. List fewer values."
    );
    Ok(trials)
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Trial {
    pub(super) candidate: Candidate,
    pub(super) settings: AlsSettings,
    /// RMSE for ratings and NDCG for tastes, if there was something to score.
    pub(super) score: Option<f64>,
}

impl Trial {
    pub(super) fn new(candidate: Candidate, settings: AlsSettings, marks: &Marks) -> Self {
        let rmse = marks.errors.as_ref().map(|errors| errors.all.rmse);
        Self { candidate, settings, score: rmse.or(marks.of(Some(OrderBy::Taste)).map(|quality| quality.ndcg)) }
    }
}

/// The trials of one goal, the best first.
pub(super) fn ranked(goal: Goal, trials: &[Trial]) -> Vec<Trial> {
    let loss = |trial: &Trial| trial.score.unwrap_or_default() * if goal == Goal::Ratings { 1.0 } else { -1.0 };
    let mut own: Vec<Trial> = trials.iter().filter(|trial| trial.candidate.goal == goal).copied().collect();
    own.sort_by(|a, b| loss(a).total_cmp(&loss(b)));
    own
}

pub(super) fn winner(goal: Goal, trials: &[Trial], settings: &Recommend, rows: usize) -> Candidate {
    let mut all = ranked(goal, trials).into_iter().map(|trial| trial.candidate).chain(candidates(goal, settings, rows));
    all.next().expect("each list of values has a default")
}

//! Which models are fitted, and with which settings.

use kindling_learn::recommend::{AlsSettings, CsrMatrix, noise_level};
use kindling_recipe::tasks::recommend::{OrderBy, RecommendSettings};
use kindling_recipe::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::hold_out::Evaluation;
use super::scale::RatingScale;
use super::source::has_ratings;

/// With more rows, only the values that the settings list are searched, and the rank is lower.
const MAX_ROWS_TO_SEARCH: usize = 1_200_000;
const MAX_TRIALS: usize = 100;

/// Ratings say how much a user would like an item if they tried it, but hardly which they would try. So lists come from
/// a model of their own, which learns from likes and dislikes as implicit feedback (Cremonesi and others, 2010).
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Objective {
    Ratings,
    Taste,
}

impl Objective {
    /// The one that makes the lists is last.
    pub(super) fn all(settings: &RecommendSettings) -> Vec<Self> {
        let goals = [(Self::Ratings, has_ratings(settings)), (Self::Taste, settings.order_by != OrderBy::Rating)];
        goals.into_iter().filter(|(_, is_wanted)| *is_wanted).map(|(objective, _)| objective).collect()
    }

    pub(super) fn of(settings: &AlsSettings) -> Self {
        if settings.alpha.is_some() { Self::Taste } else { Self::Ratings }
    }

    pub(super) fn noun(self) -> &'static str {
        if self == Self::Ratings { "ratings" } else { "tastes" }
    }

    /// What its model learns from a rating.
    pub(super) fn target(self, scale: &RatingScale, rating: f64) -> f32 {
        if self == Self::Ratings { scale.standard(rating) } else { scale.preference(rating) }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Regularization {
    Given(f64),
    /// As a share of the level of noise, so that it suits a table of any size and density.
    Relative(f64),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Hyperparameters {
    pub objective: Objective,
    rank: u32,
    penalty: Regularization,
    alpha: Option<f64>,
}

impl Hyperparameters {
    /// `counts` is how many of the training entries each item has.
    pub(super) fn settings(self, training: &CsrMatrix, counts: &[u32], non_negative: bool) -> AlsSettings {
        let users = (0..training.rows()).filter(|&user| training.entries(user).len() > 0).count();
        let noise = noise_level(training.values().len(), users, counts.iter().filter(|&&count| count > 0).count());
        let regularization = match self.penalty {
            Regularization::Given(given) => given,
            Regularization::Relative(share) => share * noise.max(1.0) * (1.0 + self.alpha.unwrap_or_default()).sqrt(),
        } as f32;
        AlsSettings { rank: self.rank, regularization, alpha: self.alpha.map(|alpha| alpha as f32), non_negative }
    }
}

/// The likeliest first. The penalty switches off the factors that the data cannot support, so the rank is only a cap.
fn candidates(
    objective: Objective,
    settings: &RecommendSettings,
    rows: usize,
) -> impl Iterator<Item = Hyperparameters> {
    fn or<T: Copy>(given: Vec<T>, usual: &[T]) -> Vec<T> {
        if given.is_empty() { usual.to_vec() } else { given }
    }
    let is_small = rows <= MAX_ROWS_TO_SEARCH;
    let ranks = or(settings.rank.clone(), &[if is_small && objective == Objective::Taste { 64 } else { 32 }]);
    let shares = [0.5, 1.0, 0.25].map(Regularization::Relative);
    let given = settings.regularization.iter().copied().map(Regularization::Given).collect();
    let penalties = or(given, if is_small { &shares } else { &shares[..1] });
    let alphas = match objective {
        Objective::Ratings => vec![None],
        Objective::Taste => {
            or(settings.alpha.clone(), if is_small { &[2.0, 10.0] } else { &[4.0] }).into_iter().map(Some).collect()
        }
    };
    (0..ranks.len()).flat_map(move |at| {
        let (rank, penalties) = (ranks[at], penalties.clone());
        alphas.clone().into_iter().flat_map(move |alpha| {
            penalties.clone().into_iter().map(move |penalty| Hyperparameters { objective, rank, penalty, alpha })
        })
    })
}

/// The candidates of the objectives that have several.
pub(super) fn trials(settings: &RecommendSettings, rows: usize) -> Result<Vec<Hyperparameters>> {
    let of_objective = |objective| candidates(objective, settings, rows).take(MAX_TRIALS + 1).collect::<Vec<_>>();
    let trials: Vec<_> =
        Objective::all(settings).into_iter().map(of_objective).filter(|all| all.len() > 1).flatten().collect();
    ensure!(
        trials.len() <= MAX_TRIALS,
        "Rank, Regularisation and Alpha make more than {MAX_TRIALS} combinations, which is the limit. List fewer values."
    );
    Ok(trials)
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct TuningTrial {
    pub(super) candidate: Hyperparameters,
    pub(super) settings: AlsSettings,
    /// RMSE for ratings and NDCG for tastes, if there was something to score.
    pub(super) score: Option<f64>,
}

impl TuningTrial {
    pub(super) fn new(candidate: Hyperparameters, settings: AlsSettings, evaluation: &Evaluation) -> Self {
        let rmse = evaluation.errors.as_ref().map(|errors| errors.all.rmse);
        Self { candidate, settings, score: rmse.or(evaluation.of(Some(OrderBy::Taste)).map(|quality| quality.ndcg)) }
    }
}

/// The trials of one objective, the best first.
pub(super) fn ranked(objective: Objective, trials: &[TuningTrial]) -> Vec<TuningTrial> {
    let loss = |trial: &TuningTrial| {
        trial.score.unwrap_or_default() * if objective == Objective::Ratings { 1.0 } else { -1.0 }
    };
    let mut own: Vec<TuningTrial> =
        trials.iter().filter(|trial| trial.candidate.objective == objective).copied().collect();
    own.sort_by(|a, b| loss(a).total_cmp(&loss(b)));
    own
}

pub(super) fn winner(
    objective: Objective,
    trials: &[TuningTrial],
    settings: &RecommendSettings,
    rows: usize,
) -> Hyperparameters {
    let mut all =
        ranked(objective, trials).into_iter().map(|trial| trial.candidate).chain(candidates(objective, settings, rows));
    all.next().expect("each list of values has a default")
}

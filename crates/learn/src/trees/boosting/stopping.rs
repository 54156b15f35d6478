//! Early stopping: how many rounds help on rows that were held out.

use kindling_numeric::random::child_seed;
use kindling_recipe::progress::{Progress, Watcher, stop_requested};

use super::booster::Booster;
use super::grow::TreeGrower;
use super::objective::{MeanLoss, Objective};
use crate::RoundLoss;

const MAX_ROUNDS: u32 = 3000;
/// The loss must fall by this share to count as progress.
const MIN_PROGRESS: f64 = 5e-4;
/// The end of a search is unknown, so its progress is shown as if this many rounds were always still to come.
const ROUNDS_AHEAD: f64 = 150.0;

pub(super) struct EarlyStopping {
    /// For a model of all the rows.
    pub rounds: u32,
    pub history: Vec<RoundLoss>,
    /// The search's share of the whole fit.
    pub share: f64,
}

/// Boosts all folds side by side, until their pooled loss has stopped falling.
pub(super) fn search(
    objective: &Objective,
    grower: &mut TreeGrower,
    folds: Vec<(Vec<u32>, Vec<u32>)>,
    seed: u64,
    watch: Watcher,
) -> EarlyStopping {
    let share = folds.len() as f64 / (folds.len() + 1) as f64;
    let Some(fitted_rows) = folds.first().map(|(fitted, _)| fitted.len()) else {
        return EarlyStopping { rounds: 1, history: Vec::new(), share };
    };
    let start = |(fold, (fitted, held_out))| Booster::new(objective, fitted, held_out, child_seed(seed, fold));
    let mut boosters: Vec<Booster> = (0..).zip(folds).map(start).collect();
    let first_loss = boosters.iter().map(Booster::validation_loss).sum::<MeanLoss>().mean();

    let mut history = Vec::new();
    let (mut best_round, mut best_loss) = (1, f64::INFINITY);
    let (mut progress_round, mut progress_loss) = (0, first_loss);
    for round in 1..=MAX_ROUNDS {
        for booster in &mut boosters {
            booster.round(grower);
        }
        let loss: MeanLoss = boosters.iter().map(Booster::validation_loss).sum();
        let training = objective.reported(boosters.iter().map(Booster::training_loss).sum());
        let validation = Some(objective.reported(loss));
        history.push(RoundLoss { training, validation });
        watch(Progress::Round { round, training, validation });
        watch(Progress::Share(share * f64::from(round) / (f64::from(round) + ROUNDS_AHEAD)));

        let loss = loss.mean();
        if loss < best_loss {
            (best_round, best_loss) = (round, loss);
        }
        if progress_loss - loss > (MIN_PROGRESS * loss).max(objective.negligible() * first_loss) {
            (progress_round, progress_loss) = (round, loss);
        } else if round - progress_round >= grower.settings.patience {
            break;
        }
        if stop_requested() {
            break;
        }
    }
    // More rows bear somewhat more rounds.
    let growth = (objective.rows() as f64 / fitted_rows as f64).sqrt();
    EarlyStopping { rounds: (f64::from(best_round) * growth).round() as u32, history, share }
}

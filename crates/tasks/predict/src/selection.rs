//! Picking the winner from predictions on held-out rows: one candidate, or an average of a few.

use std::collections::HashMap;

use kindling_task_common::evaluate::{GroundTruth, TrueValues};
use ndarray::{Array2, ArrayView2};

use super::candidate::Candidate;
use super::problem::Problem;
use super::sums::{mean, mean_and_error};

/// How many of the best learners an ensemble is drawn from, and how many times.
const POOL: usize = 4;
const DRAWS: usize = 6;

/// Candidates by their places, with weights that sum to 1, the heaviest first.
pub(super) type EnsembleWeights = Vec<(usize, f64)>;

/// What candidates are ranked by: log loss for classes, squared error for numbers.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    of_classes: bool,
}

impl Loss {
    pub(super) fn of(answers: &GroundTruth) -> Self {
        Self { of_classes: answers.classes().is_some() }
    }

    /// For each row, the probability given to its class, or its error. An average of models has the average of these.
    pub(super) fn outcomes(answers: &GroundTruth, predictions: ArrayView2<f64>) -> Vec<f64> {
        let outcome = |row| match &answers.truth {
            TrueValues::Classes { labels, .. } => predictions[(row, labels[row] as usize)],
            TrueValues::Numbers(numbers) => predictions[(row, 0)] - numbers[row],
        };
        (0..answers.len()).map(outcome).collect()
    }

    pub(super) fn at(self, outcome: f64) -> f64 {
        if self.of_classes { -libm::log(outcome.clamp(1e-15, 1.0)) } else { outcome * outcome }
    }

    pub(super) fn by_row(answers: &GroundTruth, predictions: ArrayView2<f64>) -> Vec<f64> {
        Self::outcomes(answers, predictions).into_iter().map(|outcome| Self::of(answers).at(outcome)).collect()
    }
}

/// How much each scored row counts in the ranking: as in fitting. No model can know a class that has a single row.
pub(super) fn ranking_weights(problem: &Problem) -> Vec<f64> {
    let (answers, sizes) = (&problem.scored.answers, problem.all.answers.counts());
    let mut weights = problem.fitting_weights(answers).unwrap_or_else(|| vec![1.0; answers.len()]);
    let unknowable = |row: &usize| sizes[answers.label(*row)] < 2 && !problem.has_test_table();
    (0..answers.len()).filter(unknowable).for_each(|row| weights[row] = 0.0);
    weights
}

/// Candidates with their outcomes on the same rows.
pub(super) struct CandidatePool<'a> {
    loss: Loss,
    candidates: Vec<&'a Candidate>,
    outcomes: Vec<Vec<f64>>,
    losses: Vec<Vec<f64>>,
    may_blend: bool,
}

impl<'a> CandidatePool<'a> {
    pub(super) fn new(answers: &GroundTruth, entries: &[(&'a Candidate, ArrayView2<f64>)], may_blend: bool) -> Self {
        let loss = Loss::of(answers);
        let outcomes: Vec<_> = entries.iter().map(|(_, predictions)| Loss::outcomes(answers, *predictions)).collect();
        let losses = outcomes.iter().map(|rows| rows.iter().map(|&outcome| loss.at(outcome)).collect()).collect();
        Self {
            loss,
            candidates: entries.iter().map(|(candidate, _)| *candidate).collect(),
            outcomes,
            losses,
            may_blend,
        }
    }

    /// The winner when the rows count this much. There must be a candidate.
    pub(super) fn choose(&self, weights: &[f64]) -> EnsembleWeights {
        let means: Vec<f64> = self.losses.iter().map(|losses| mean(losses, weights)).collect();
        let mut pool =
            best_of_each_learner((0..means.len()).map(|place| (place, self.candidates[place], means[place])));
        let best = pool[0];
        // The members of an ensemble share one pipeline.
        pool.retain(|&place| self.may_blend && self.candidates[place].features == self.candidates[best].features);
        pool.truncate(POOL);
        (pool.len() > 1).then(|| self.blend(&pool, weights)).flatten().unwrap_or(vec![(best, 1.0)])
    }

    /// Ensemble selection (Caruana et al., 2004): starting from the best, add whichever member helps most, again and
    /// again. The ensemble must beat the best by a standard error, or it is not worth its size.
    fn blend(&self, pool: &[usize], weights: &[f64]) -> Option<EnsembleWeights> {
        let rows: Vec<usize> = (0..weights.len()).filter(|&row| weights[row] > 0.0).collect();
        let counted = |values: &[f64]| rows.iter().map(|&row| values[row]).collect::<Vec<f64>>();
        let (weights, alone) = (counted(weights), counted(&self.losses[pool[0]]));
        let outcomes: Vec<Vec<f64>> = pool.iter().map(|&place| counted(&self.outcomes[place])).collect();

        let (mut sums, mut drawn) = (outcomes[0].clone(), vec![0]);
        let (mut best_mean, mut best_losses, mut best_size) = (mean(&alone, &weights), alone.clone(), 1);
        for size in 2..=DRAWS {
            let with = |member: usize| {
                let averages = sums.iter().zip(&outcomes[member]).map(|(sum, own)| (sum + own) / size as f64);
                let losses: Vec<f64> = averages.map(|average| self.loss.at(average)).collect();
                (mean(&losses, &weights), losses, member)
            };
            let (mean, losses, member) = (0..pool.len()).map(with).min_by(|a, b| a.0.total_cmp(&b.0))?;
            sums.iter_mut().zip(&outcomes[member]).for_each(|(sum, own)| *sum += own);
            drawn.push(member);
            if mean < best_mean {
                (best_mean, best_losses, best_size) = (mean, losses, size);
            }
        }
        let gains: Vec<f64> = alone.iter().zip(&best_losses).map(|(alone, together)| alone - together).collect();
        let (gain, error) = mean_and_error(&gains, &weights);
        let share = |member| drawn[..best_size].iter().filter(|&&one| one == member).count() as f64 / best_size as f64;
        let mut choice: EnsembleWeights =
            (0..pool.len()).map(|m| (pool[m], share(m))).filter(|(_, share)| *share > 0.0).collect();
        choice.sort_by(|a, b| b.1.total_cmp(&a.1));
        (gain > error && choice.len() > 1).then_some(choice)
    }
}

/// From (place, candidate, loss), the place of each learner's best candidate, the best first. Ties go to the earlier.
pub(super) fn best_of_each_learner<'a>(entries: impl Iterator<Item = (usize, &'a Candidate, f64)>) -> Vec<usize> {
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by(|a, b| a.2.total_cmp(&b.2));
    let mut firsts = HashMap::new();
    entries.retain(|(place, candidate, _)| *firsts.entry(&candidate.model.kind).or_insert(*place) == *place);
    entries.into_iter().map(|(place, ..)| place).collect()
}

/// The weighted average of the chosen candidates' predictions.
pub(super) fn blended(choice: &EnsembleWeights, entries: &[(&Candidate, ArrayView2<f64>)]) -> Array2<f64> {
    let mut sum = Array2::zeros(entries[0].1.raw_dim());
    choice.iter().for_each(|&(place, weight)| sum.scaled_add(weight, &entries[place].1));
    sum
}

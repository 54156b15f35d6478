//! How good the winner really is.
//!
//! The best of many scores is partly luck. Bootstrap bias correction (Tsamardinos, Greasidou and Borboudakis, 2018)
//! measures how much: the choice is made again on resampled rows, and scored on the rows that the resample missed.

use std::collections::BTreeMap;

use kindling_numeric::random::seeded;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::{Error, Result};
use kindling_task_common::evaluate::{self, Estimate, GroundTruth, Metric, MetricScores, pick};
use ndarray::{Array2, ArrayView2, Axis};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::candidate::Candidate;
use super::guards;
use super::jobs::{Assessment, Entry};
use super::problem::{Problem, SeedUse};
use super::report::winner_label;
use super::selection::{CandidatePool, EnsembleWeights, Loss, best_of_each_learner, blended, ranking_weights};
use super::sums::{mean_and_error, square};

const RESAMPLES: usize = 200;
/// Resampling looks at no more predictions than this, and narrows what it finds to suit all the rows.
const MAX_RESAMPLED: usize = 20_000;
/// How many standard errors better than the baseline a model must be.
const MIN_Z_SCORE: f64 = 2.5;

pub(super) fn assess(
    problem: &Problem,
    entries: &[Entry],
    choice: &EnsembleWeights,
    may_blend: bool,
    watch: Watcher,
) -> Result<Assessment> {
    let answers = &problem.scored.answers;
    let views = entries.iter().map(|entry| {
        let predictions = ArrayView2::from_shape((answers.len(), answers.outputs()), &entry.predictions);
        Ok((&entry.candidate, predictions.map_err(|_| Error::new("A model's predictions are incomplete."))?))
    });
    let entries: Vec<(&Candidate, ArrayView2<f64>)> = views.collect::<Result<_>>()?;
    let winner = blended(choice, &entries);
    let resampled = Resampled::new(problem, &entries, choice, may_blend, watch);
    let scores = resampled.corrected(&MetricScores::of(answers, winner.view()), answers.len());

    let weights = ranking_weights(problem);
    let loss = |predictions| mean_and_error(&Loss::by_row(answers, predictions), &weights).0;
    let ranked = best_of_each_learner(entries.iter().enumerate().map(|(place, entry)| (place, entry.0, loss(entry.1))));
    let mut drawn = vec![(winner_label(choice.iter().map(|&(place, _)| entries[place].0)), winner.view())];
    let rivals = ranked.into_iter().filter(|&place| choice[..] != [(place, 1.0)]).take(2);
    drawn.extend(rivals.map(|place| (entries[place].0.label(), entries[place].1.view())));
    Ok(Assessment {
        beats_baseline: beats_baseline(problem, winner.view(), &scores, &resampled),
        chart: evaluate::main_chart(answers, &drawn),
        details: evaluate::details(answers, winner.view()),
        imbalance: guards::imbalance(problem, winner.view()),
        scores,
    })
}

struct Resampled {
    /// For each metric, how far the winner's score in each resample is from its score on the rows themselves.
    shifts: BTreeMap<Metric, Vec<f64>>,
    /// For each metric, how much better the winner does on missed rows than each resample's own choice.
    optimism: BTreeMap<Metric, Vec<f64>>,
}

impl Resampled {
    fn new(
        problem: &Problem,
        entries: &[(&Candidate, ArrayView2<f64>)],
        choice: &EnsembleWeights,
        may_blend: bool,
        watch: Watcher,
    ) -> Self {
        let mut random = seeded(problem.seed(SeedUse::Bootstrap));
        let mut units = units(problem);
        units.shuffle(&mut random);
        let (all_units, max_rows) = (units.len(), (MAX_RESAMPLED / problem.scored.answers.outputs().max(2)).max(1000));
        units.truncate(((all_units as f64 * max_rows as f64 / problem.scored.len() as f64) as usize).max(20));
        let narrowing = (units.len() as f64 / all_units as f64).sqrt();

        let places = units.concat();
        let rows: Vec<usize> = places.iter().map(|&place| place as usize).collect();
        let (answers, ranking) = (problem.scored.answers.take(&places), pick(&ranking_weights(problem), &places));
        let predictions: Vec<Array2<f64>> = entries.iter().map(|(_, all)| all.select(Axis(0), &rows)).collect();
        let entries: Vec<_> = entries.iter().zip(&predictions).map(|(entry, some)| (entry.0, some.view())).collect();
        let field = CandidatePool::new(&answers, &entries, may_blend);
        let winner = blended(choice, &entries);
        let score = |predictions: &Array2<f64>, counts: &[f64]| {
            let weights = counts.iter().enumerate().map(|(row, count)| count * answers.weight(row)).collect();
            MetricScores::of(&GroundTruth { truth: answers.truth.clone(), weights: Some(weights) }, predictions.view())
        };

        // When folds learn from each other, a chance pattern is rewarded twice: in the rows that teach it and in those
        // that confirm it (Bengio and Grandvalet, 2004). Resampling the scored rows sees only the second.
        let luck_scale = narrowing * if problem.splits.are_crossed() { 2.0 } else { 1.0 };
        let whole = MetricScores::of(&answers, winner.view());
        let mut found = Self { shifts: BTreeMap::new(), optimism: BTreeMap::new() };
        for resample in 0..RESAMPLES {
            let mut draws = vec![0.0; units.len()];
            (0..units.len()).for_each(|_| draws[random.random_range(0..units.len() as u32) as usize] += 1.0);
            let counts: Vec<f64> = units.iter().zip(draws).flat_map(|(unit, n)| unit.iter().map(move |_| n)).collect();
            record(&mut found.shifts, &score(&winner, &counts), &whole, narrowing);

            let own =
                field.choose(&counts.iter().zip(&ranking).map(|(count, weight)| count * weight).collect::<Vec<_>>());
            if own == *choice {
                record(&mut found.optimism, &whole, &whole, 0.0);
            } else {
                let missed: Vec<f64> = counts.iter().map(|&count| f64::from(count == 0.0)).collect();
                record(
                    &mut found.optimism,
                    &score(&winner, &missed),
                    &score(&blended(&own, &entries), &missed),
                    luck_scale,
                );
            }
            watch(Progress::Share(resample as f64 / RESAMPLES as f64));
        }
        found.shifts.values_mut().for_each(|shifts| shifts.sort_by(f64::total_cmp));
        found
    }

    /// Takes the luck off each score, though never to its gain, and adds its interval.
    fn corrected(&self, raw: &MetricScores, rows: usize) -> MetricScores {
        let correct = |(metric, Estimate { value, .. }): (Metric, Estimate)| {
            let optimism =
                self.optimism.get(&metric).map_or(0.0, |optimism| optimism.iter().sum::<f64>() / optimism.len() as f64);
            let value = metric.clamp(value - if metric.is_error() { optimism.min(0.0) } else { optimism.max(0.0) });
            let interval = self.shifts.get(&metric).map(|shifts| {
                let tail = shifts.len() / 40;
                // Resampling cannot find mistakes in rows that have none. The rule of three bounds them.
                let unseen = if metric == Metric::Accuracy { 3.0 / rows as f64 } else { 0.0 };
                [shifts[tail].min(-unseen), shifts[shifts.len() - 1 - tail].max(0.0)]
                    .map(|end| metric.clamp(value + end))
            });
            (metric, Estimate { value, interval })
        };
        let scores: MetricScores = raw.iter().map(correct).collect();
        // Corrected apart, the mean squared error would no longer be the square of its root.
        let squared =
            |root: Estimate| Estimate { value: square(root.value), interval: root.interval.map(|i| i.map(square)) };
        scores.iter().chain(scores.get(Metric::Rmse).map(|root| (Metric::Mse, squared(root)))).collect()
    }

    fn standard_error(&self, metric: Metric) -> f64 {
        let shifts = self.shifts.get(&metric).map_or(&[][..], Vec::as_slice);
        (shifts.iter().copied().map(square).sum::<f64>() / shifts.len().max(1) as f64).sqrt()
    }
}

/// Notes each metric's `scale` times (`these` minus `those`).
fn record(differences: &mut BTreeMap<Metric, Vec<f64>>, these: &MetricScores, those: &MetricScores, scale: f64) {
    for (metric, this) in these.iter() {
        if let Some(that) = those.value(metric) {
            differences.entry(metric).or_default().push(scale * (this.value - that));
        }
    }
}

/// The scored places that are resampled together: a group, or a row alone.
fn units(problem: &Problem) -> Vec<Vec<u32>> {
    let Some(groups) = &problem.splits.groups else {
        return (0..problem.scored.len() as u32).map(|place| vec![place]).collect();
    };
    let mut members: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    (0..)
        .zip(pick(groups, problem.splits.scored()))
        .for_each(|(place, group)| members.entry(group).or_default().push(place));
    members.into_values().collect()
}

/// Classes are tested by AUC, which neither imbalance nor poor calibration misleads; numbers by their squared errors.
fn beats_baseline(problem: &Problem, winner: ArrayView2<f64>, scores: &MetricScores, resampled: &Resampled) -> bool {
    let answers = &problem.scored.answers;
    if let Some(auc) = scores.value(Metric::Auc) {
        // The spread of a guesser's AUC (Mann and Whitney), since resampling a few perfect rows shows none.
        let (rows, majority) = (answers.len() as f64, answers.counts().into_iter().max().unwrap_or(0) as f64);
        let by_chance = ((rows + 1.0) / (12.0 * majority * (rows - majority))).sqrt();
        return auc - 0.5 > MIN_Z_SCORE * by_chance.max(resampled.standard_error(Metric::Auc));
    }
    let weights = ranking_weights(problem);
    let (own, baseline) = (Loss::by_row(answers, winner), Loss::by_row(answers, problem.baseline().view()));
    let optimism = scores.value(Metric::Mse).map_or(0.0, |corrected| corrected - mean_and_error(&own, &weights).0);
    let gains: Vec<f64> = baseline.iter().zip(&own).map(|(baseline, own)| baseline - own).collect();
    let (gain, error) = mean_and_error(&gains, &weights);
    // A few huge values make the gain unsteady even when the model explains nearly all of them.
    let halves_the_loss = gain - optimism > mean_and_error(&baseline, &weights).0 / 2.0;
    halves_the_loss || gain - optimism > MIN_Z_SCORE * error
}

//! Counts each column by class, and turns the counts into smoothed probabilities.

use kindling_recipe::learners::{Distribution, NaiveBayesSettings};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::words::{count, number};
use kindling_recipe::{Result, bail};

use super::{ColumnLikelihood, Likelihood, WordLikelihoods};
use crate::Dataset;
use crate::design::{Profile, for_each_cell, level_of};
use crate::fitted::within_memory;

/// From this share of zeros, they are taken to be a kind of their own, as "none" is among amounts.
const MANY_ZEROS: f64 = 0.1;
/// Even without smoothing, nothing is impossible and no Gaussian is a spike.
const EPSILON: f64 = 1e-9;

/// Weighted sums over one class's cells in one number column.
#[derive(Clone, Copy, Default)]
struct ClassSums {
    missing: f64,
    positive: f64,
    /// Of the cells that are not 0.
    others: Moments,
}

#[derive(Clone, Copy, Default)]
struct Moments {
    weight: f64,
    mean: f64,
    /// Around the mean.
    squares: f64,
}

impl Moments {
    fn at(value: f64, weight: f64) -> Self {
        Self { weight, mean: value, squares: 0.0 }
    }

    /// Chan, Golub and LeVeque (1979).
    fn join(self, other: Self) -> Self {
        let (weight, gap) = (self.weight + other.weight, other.mean - self.mean);
        let share = if weight > 0.0 { other.weight / weight } else { 0.0 };
        let squares = self.squares + other.squares + gap * gap * self.weight * share;
        Self { weight, mean: self.mean + gap * share, squares }
    }

    fn variance(self) -> f64 {
        if self.weight > 0.0 { self.squares / self.weight } else { 0.0 }
    }
}

pub(super) fn evidence(
    data: &Dataset,
    settings: &NaiveBayesSettings,
    watch: Watcher,
) -> Result<(Vec<ColumnLikelihood>, WordLikelihoods)> {
    let (weights, classes) = (data.relative_weights(), data.outputs());
    let words = if settings.distribution == Distribution::Auto { data.features().words() } else { 0 };
    within_memory("Naive Bayes", if words > 0 { 12 } else { 80 } * data.kinds().len() as u64 * classes as u64)?;
    let profiles = Profile::of_first(data.kinds().len() - words, data.rows(), &weights);
    watch(Progress::Share(0.6));
    let levels_of = |column: usize| match &profiles[column] {
        Profile::Category { levels, .. } => &levels[..],
        Profile::Number(_) => &[],
    };
    let categories: Vec<usize> = (0..profiles.len()).filter(|&column| !levels_of(column).is_empty()).collect();
    let all_levels: u64 = categories.iter().map(|&column| levels_of(column).len() as u64).sum();
    within_memory("Naive Bayes", 16 * all_levels * classes as u64)?;

    let mut totals = vec![0.0; classes];
    let mut sums = vec![ClassSums::default(); profiles.len() * classes];
    let mut counts: Vec<_> = (0..profiles.len()).map(|column| vec![0.0; levels_of(column).len() * classes]).collect();
    for (position, &weight) in weights.iter().enumerate() {
        let class = data.label(position);
        totals[class] += weight;
        for_each_cell(data.row(position).split(profiles.len()).0, &categories, |column, cell| {
            let (sums, levels) = (&mut sums[column * classes + class], levels_of(column));
            if cell.is_nan() {
                sums.missing += weight;
            } else if let Some(level) = level_of(levels, cell) {
                counts[column][class * levels.len() + level] += weight;
            } else {
                sums.positive += if cell > 0.0 { weight } else { 0.0 };
                sums.others = sums.others.join(Moments::at(cell.into(), weight));
            }
        });
    }

    let smoothing = settings.smoothing.max(EPSILON);
    let mut columns = Vec::with_capacity(profiles.len());
    for (column, (profile, sums)) in profiles.iter().zip(sums.chunks(classes)).enumerate() {
        let numbers = NumericColumn { sums, totals: &totals, smoothing };
        columns.push(match (profile, settings.distribution) {
            (Profile::Category { levels, .. }, _) => {
                let table =
                    counts[column].chunks(levels.len().max(1)).flat_map(|counts| log_probabilities(counts, smoothing));
                ColumnLikelihood { form: Likelihood::Categorical(levels.clone()), table: table.collect() }
            }
            (Profile::Number(profile), Distribution::Multinomial) if profile.lowest < 0.0 => bail!(
                "Multinomial naive Bayes is for counts, but input column {} goes down to {}. Set Distribution \
                 (“distribution”) to auto, or leave the column out.",
                count(column + 1),
                number(profile.lowest.into())
            ),
            (_, Distribution::Multinomial) => numbers.amounts(),
            (_, Distribution::Bernoulli) => numbers.bernoulli(),
            (Profile::Number(profile), _) if !profile.varies() => {
                ColumnLikelihood { form: Likelihood::Uninformative, table: Vec::new() }
            }
            (_, Distribution::Gaussian) => numbers.gaussian(),
            (_, Distribution::Auto) => numbers.best_distribution(),
        });
    }
    normalize_multinomials(&mut columns, classes);
    Ok((columns, if words > 0 { WordLikelihoods::fit(data, &weights, smoothing) } else { WordLikelihoods::default() }))
}

/// One number column.
struct NumericColumn<'a> {
    /// By class.
    sums: &'a [ClassSums],
    totals: &'a [f64],
    smoothing: f64,
}

impl NumericColumn<'_> {
    fn best_distribution(&self) -> ColumnLikelihood {
        let others = pooled(self.sums.iter().map(|sums| sums.others));
        let zeros: f64 = self.classes().map(|(_, zeros)| zeros).sum();
        if others.variance() == 0.0 && others.mean > 0.0 {
            self.bernoulli()
        } else if zeros >= MANY_ZEROS * (zeros + others.weight) {
            self.zero_inflated(others)
        } else {
            self.gaussian()
        }
    }

    /// Each class's sums, with the weight of its zeros.
    fn classes(&self) -> impl Iterator<Item = (&ClassSums, f64)> + Clone {
        self.sums
            .iter()
            .zip(self.totals)
            .map(|(sums, total)| (sums, (total - sums.missing - sums.others.weight).max(0.0)))
    }

    fn amounts(&self) -> ColumnLikelihood {
        let table = self.sums.iter().map(|sums| sums.others.mean * sums.others.weight + self.smoothing).collect();
        ColumnLikelihood { form: Likelihood::Multinomial, table }
    }

    fn bernoulli(&self) -> ColumnLikelihood {
        let table = self.classes().flat_map(|(sums, zeros)| {
            log_probabilities(&[(zeros + sums.others.weight - sums.positive).max(0.0), sums.positive], self.smoothing)
        });
        ColumnLikelihood { form: Likelihood::Bernoulli, table: table.collect() }
    }

    fn gaussian(&self) -> ColumnLikelihood {
        let classes = self.classes().map(|(sums, zeros)| sums.others.join(Moments::at(0.0, zeros)));
        let all = pooled(classes.clone());
        ColumnLikelihood {
            form: Likelihood::Gaussian,
            table: classes.flat_map(|class| self.fit_normal(class, all, 0.0)).collect(),
        }
    }

    fn zero_inflated(&self, all: Moments) -> ColumnLikelihood {
        let table = self.classes().flat_map(|(sums, zeros)| {
            let log_probabilities = log_probabilities(&[zeros, sums.others.weight], self.smoothing);
            [log_probabilities[0]].into_iter().chain(self.fit_normal(sums.others, all, log_probabilities[1]))
        });
        ColumnLikelihood { form: Likelihood::ZeroInflated, table: table.collect() }
    }

    /// Height, mean and precision. Smoothing adds rows like those of `all`, so that a class with few rows is not
    /// sure of itself.
    fn fit_normal(&self, class: Moments, all: Moments, probability: f64) -> [f64; 3] {
        let overall = all.variance();
        if overall == 0.0 {
            return [probability, 0.0, 0.0];
        }
        let smoothed =
            class.join(Moments { weight: self.smoothing, mean: all.mean, squares: self.smoothing * overall });
        let relative_variance = (smoothed.variance() / overall).max(EPSILON);
        [
            probability - libm::log(relative_variance) / 2.0,
            smoothed.mean,
            1.0 / relative_variance.sqrt() / overall.sqrt(),
        ]
    }
}

fn pooled(classes: impl Iterator<Item = Moments>) -> Moments {
    classes.fold(Moments::default(), Moments::join)
}

/// The logarithm of each count's share.
fn log_probabilities(counts: &[f64], smoothing: f64) -> Vec<f64> {
    let total = counts.iter().sum::<f64>() + smoothing * counts.len() as f64;
    counts.iter().map(|count| libm::log((count + smoothing) / total)).collect()
}

/// Turns each multinomial column's amount into the logarithm of its share of all of them.
fn normalize_multinomials(columns: &mut [ColumnLikelihood], classes: usize) {
    let mut tables: Vec<_> = columns
        .iter_mut()
        .filter(|column| matches!(column.form, Likelihood::Multinomial))
        .map(|column| &mut column.table)
        .collect();
    for class in 0..classes {
        let total: f64 = tables.iter().map(|table| table[class]).sum();
        tables.iter_mut().for_each(|table| table[class] = libm::log(table[class] / total));
    }
}

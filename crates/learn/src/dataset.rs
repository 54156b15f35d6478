//! What every learner learns from.

use kindling_numeric::random::seeded;
use kindling_recipe::words::{count, number, plural};
use kindling_recipe::{Result, Task, ensure};
use rand::seq::SliceRandom;

use crate::{ColumnKind, Features, Row, Rows};

/// Past this, sums of squared errors could overflow.
const LARGEST_TARGET: f64 = 1e100;
const LARGEST_WEIGHT: f64 = 1e30;

/// The answer for each row of the [`Features`].
#[derive(Clone, Copy, Debug)]
pub enum Targets<'a> {
    Classes { labels: &'a [u32], count: usize },
    Numbers(&'a [f64]),
}

impl Targets<'_> {
    fn len(self) -> usize {
        match self {
            Self::Classes { labels, .. } => labels.len(),
            Self::Numbers(numbers) => numbers.len(),
        }
    }
}

/// A view of some rows, with their answers and weights.
///
/// Targets and weights are given for every row of the features. A *position* counts the rows of the view.
#[derive(Clone, Debug)]
pub struct Dataset<'a> {
    features: &'a Features,
    targets: Targets<'a>,
    weights: Option<&'a [f64]>,
    rows: Vec<u32>,
}

impl<'a> Dataset<'a> {
    /// Every row, each with weight 1.
    pub fn new(features: &'a Features, targets: Targets<'a>) -> Result<Self> {
        let (rows, answers) = (features.rows(), targets.len());
        ensure!(rows == answers, "The data has {} but {}.", plural(rows, "row"), plural(answers, "answer"));
        Ok(Self { features, targets, weights: None, rows: (0..rows as u32).collect() })
    }

    /// A row of weight 0 is not learnt from.
    pub fn weighted(self, weights: &'a [f64]) -> Result<Self> {
        let (rows, given) = (self.features.rows(), weights.len());
        ensure!(rows == given, "The data has {} but {}.", plural(rows, "row"), plural(given, "weight"));
        Ok(Self { weights: Some(weights), ..self })
    }

    /// The rows at these positions. Panics if one is past the end, as indexing does.
    pub fn subset(&self, positions: &[u32]) -> Self {
        Self { rows: positions.iter().map(|&position| self.rows[position as usize]).collect(), ..*self }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn features(&self) -> &'a Features {
        self.features
    }

    pub fn kinds(&self) -> &'a [ColumnKind] {
        self.features.kinds()
    }

    /// For each position, its row of the features.
    pub fn indices(&self) -> &[u32] {
        &self.rows
    }

    pub fn rows(&self) -> Rows<'_> {
        self.features.select(&self.rows)
    }

    #[inline]
    pub fn row(&self, position: usize) -> Row<'a> {
        self.features.row(self.rows[position] as usize)
    }

    /// How many classes there are, or `None` for numbers. Some may have no rows.
    pub fn classes(&self) -> Option<usize> {
        match self.targets {
            Targets::Classes { count, .. } => Some(count),
            Targets::Numbers(_) => None,
        }
    }

    pub fn task(&self) -> Task {
        self.classes().map_or(Task::Regress, |_| Task::Classify)
    }

    /// The columns of a prediction: one for each class, or one for a number.
    pub fn outputs(&self) -> usize {
        self.classes().unwrap_or(1)
    }

    /// The class at a position. Where the targets are numbers, it is always 0.
    #[inline]
    pub fn label(&self, position: usize) -> usize {
        match self.targets {
            Targets::Classes { labels, .. } => labels[self.rows[position] as usize] as usize,
            Targets::Numbers(_) => 0,
        }
    }

    /// The number at a position, or its class as a number.
    #[inline]
    pub fn target(&self, position: usize) -> f64 {
        match self.targets {
            Targets::Classes { .. } => self.label(position) as f64,
            Targets::Numbers(numbers) => numbers[self.rows[position] as usize],
        }
    }

    #[inline]
    pub fn weight(&self, position: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[self.rows[position] as usize])
    }

    pub(crate) fn total_weight(&self) -> f64 {
        (0..self.len()).map(|position| self.weight(position)).sum()
    }

    /// The weight at each position, scaled to average 1, so that a penalty means the same whatever their unit.
    pub(crate) fn relative_weights(&self) -> Vec<f64> {
        let total = self.total_weight();
        (0..self.len()).map(|position| self.weight(position) * self.len() as f64 / total).collect()
    }

    /// Each class's share of the weight, or the weighted mean of the numbers.
    pub fn prior(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.outputs()];
        for position in 0..self.len() {
            let amount = if self.classes().is_some() { 1.0 } else { self.target(position) };
            sums[self.label(position)] += self.weight(position) * amount;
        }
        let total = self.total_weight();
        sums.iter().map(|sum| sum / total).collect()
    }

    /// For each of `folds` folds, its rising positions to fit on and to score on. Classes are spread evenly, and there
    /// are never more folds than rows; one row gives none.
    pub fn folds(&self, folds: usize, seed: u64) -> Vec<(Vec<u32>, Vec<u32>)> {
        let folds = folds.min(self.len());
        if folds < 2 {
            return Vec::new();
        }
        let mut shuffled: Vec<u32> = (0..self.len() as u32).collect();
        shuffled.shuffle(&mut seeded(seed));
        shuffled.sort_by_key(|&position| self.label(position as usize));
        let mut fold_of = vec![0; self.len()];
        for (turn, &position) in shuffled.iter().enumerate() {
            fold_of[position as usize] = turn % folds;
        }
        let split = |fold| (0..self.len() as u32).partition(|&position| fold_of[position as usize] != fold);
        (0..folds).map(split).collect()
    }

    /// Checks what every learner relies on, and drops the rows of weight 0.
    pub(crate) fn checked(&self) -> Result<Self> {
        let mut kept = Vec::with_capacity(self.len());
        for position in 0..self.len() {
            let row = || count(self.rows[position] as usize + 1);
            let (weight, target) = (self.weight(position), self.target(position));
            ensure!(
                (0.0..=LARGEST_WEIGHT).contains(&weight),
                "Row {} has the weight {weight:?}. A weight is a number from 0 to {}.",
                row(),
                number(LARGEST_WEIGHT)
            );
            if weight > 0.0 {
                ensure!(target.abs() <= LARGEST_TARGET, "The answer in row {} is missing or too large.", row());
                ensure!(self.label(position) < self.outputs(), "The answer in row {} is not a known class.", row());
                kept.push(position as u32);
            }
        }
        ensure!(!self.is_empty(), "There are no rows to learn from.");
        ensure!(!kept.is_empty(), "Every row has the weight 0, so there are no rows to learn from.");
        ensure!(self.classes().is_none_or(|count| count >= 2), "Telling classes apart needs at least two of them.");
        Ok(self.subset(&kept))
    }
}

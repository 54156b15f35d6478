//! Naive Bayes: each column is evidence by itself, in the form that suits it. A missing cell is no evidence.

mod estimate;
mod words;

use kindling_numeric::packed;
use kindling_recipe::Result;
use kindling_recipe::learners::NaiveBayesSettings;
use kindling_recipe::progress::Watcher;
use kindling_recipe::settings::Values;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use self::words::WordLikelihoods;
use crate::design::{for_each_cell, level_of};
use crate::fitted::{Fit, Predict, by_rows, ensure_valid};
use crate::profile::{DataShape, LearnerProfile, Priority, SearchContext, Tags};
use crate::view::LearnerView;
use crate::{ColumnKind, Contributions, DataSize, Dataset, LinkFunction, Row, Rows};

/// Deviations are cut off here, so that their squares leave room for other evidence.
pub const MAX_Z_SCORE: f64 = 1e6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct NaiveBayes {
    /// The log prior of each class.
    #[serde(rename = "priors")]
    priors: Vec<f64>,
    /// Those before the words, or all if one distribution was asked for.
    #[serde(rename = "columns")]
    columns: Vec<ColumnLikelihood>,
    #[serde(rename = "words", default)]
    words: WordLikelihoods,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ColumnLikelihood {
    #[serde(rename = "form")]
    pub form: Likelihood,
    /// Some numbers for each class in turn, which the form explains. Probabilities are logarithms.
    #[serde(rename = "table", with = "packed")]
    pub table: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Likelihood {
    /// The column says nothing.
    #[serde(rename = "silent")]
    Uninformative,
    /// The probability of each of these codes.
    #[serde(rename = "categorical")]
    Categorical(Vec<u32>),
    /// The probability that one of a row's counts falls in this column.
    #[serde(rename = "multinomial")]
    Multinomial,
    /// The probabilities of a cell that is not above 0, and of one that is.
    #[serde(rename = "bernoulli")]
    Bernoulli,
    /// A Gaussian: its height, mean and precision.
    #[serde(rename = "gaussian")]
    Gaussian,
    /// The probability of 0, then a Gaussian for the other values.
    #[serde(rename = "zero_inflated")]
    ZeroInflated,
}

impl Likelihood {
    fn width(&self) -> usize {
        match self {
            Self::Uninformative => 0,
            Self::Categorical(levels) => levels.len(),
            Self::Multinomial => 1,
            Self::Bernoulli => 2,
            Self::Gaussian => 3,
            Self::ZeroInflated => 4,
        }
    }

    /// Whether zeros are cheaper to count all at once, beforehand.
    fn expects_zeros(&self) -> bool {
        !matches!(self, Self::Categorical(_) | Self::Gaussian)
    }
}

impl ColumnLikelihood {
    /// Adds `sign` times the logarithm of the cell's likelihood to each class's score.
    fn add(&self, cell: f32, sign: f64, scores: &mut [f64]) {
        let level = if let Likelihood::Categorical(levels) = &self.form { level_of(levels, cell) } else { None };
        let value = f64::from(cell);
        let fit_normal = |curve: &[f64]| {
            let deviations = ((value - curve[1]) * curve[2]).clamp(-MAX_Z_SCORE, MAX_Z_SCORE);
            curve[0] - deviations * deviations / 2.0
        };
        for (score, numbers) in scores.iter_mut().zip(self.table.chunks(self.form.width().max(1))) {
            *score += sign
                * match self.form {
                    _ if cell.is_nan() => 0.0,
                    Likelihood::Uninformative => 0.0,
                    Likelihood::Categorical(_) => level.map_or(0.0, |level| numbers[level]),
                    Likelihood::Multinomial => value.max(0.0) * numbers[0],
                    Likelihood::Bernoulli => numbers[usize::from(cell > 0.0)],
                    Likelihood::Gaussian => fit_normal(numbers),
                    Likelihood::ZeroInflated if cell == 0.0 => numbers[0],
                    Likelihood::ZeroInflated => fit_normal(&numbers[1..]),
                };
        }
    }
}

impl LearnerProfile for NaiveBayesSettings {
    fn tags(&self) -> Tags {
        Tags { is_closed_form: true, ..Tags::default() }
    }

    fn cost(&self, shape: DataShape, rows: f64) -> f64 {
        rows * shape.cells * 20.0
    }

    fn proposals(&self, context: SearchContext) -> Vec<(Priority, Values)> {
        match context.is_text_alone {
            true => {
                vec![(Priority::First, Values::new()), (Priority::Later(35), [("smoothing".into(), 0.2.into())].into())]
            }
            false => vec![(Priority::Later(50), Values::new())],
        }
    }
}

impl Fit for NaiveBayes {
    type Settings = NaiveBayesSettings;

    fn fit(data: &Dataset, settings: &NaiveBayesSettings, _: u64, watch: Watcher) -> Result<Self> {
        let priors = data.prior().into_iter().map(|share| libm::log(share.max(f64::MIN_POSITIVE))).collect();
        let (columns, words) = estimate::evidence(data, settings, watch)?;
        Ok(Self { priors, columns, words })
    }

    fn memory(_: &NaiveBayesSettings, size: DataSize) -> u64 {
        16 * size.rows + (300 + 80 * size.outputs) * size.columns
    }
}

impl Predict for NaiveBayes {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        let (mut at_zero, mut always) = (self.priors.clone(), Vec::new());
        for (column, evidence) in self.columns.iter().enumerate() {
            if evidence.form.expects_zeros() {
                evidence.add(0.0, 1.0, &mut at_zero);
            } else {
                always.push(column);
            }
        }
        Ok(by_rows(rows, self.priors.len(), |row, scores| {
            scores.copy_from_slice(&at_zero);
            let (row, words) = row.split(self.columns.len());
            words.for_each(|(word, amount)| self.words.add(word, amount, scores));
            for_each_cell(row, &always, |column, cell| {
                let evidence = &self.columns[column];
                if evidence.form.expects_zeros() {
                    evidence.add(0.0, -1.0, scores);
                }
                evidence.add(cell, 1.0, scores);
            });
            LinkFunction::Softmax.apply(scores);
        }))
    }

    fn view(&self, _: &[ColumnKind]) -> LearnerView<'_> {
        LearnerView::Bayes { priors: &self.priors, columns: &self.columns }
    }

    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        let is_finite = |numbers: &[f64]| numbers.iter().all(|number| number.is_finite());
        let is_whole = |evidence: &ColumnLikelihood| {
            evidence.form.width().checked_mul(outputs) == Some(evidence.table.len()) && is_finite(&evidence.table)
        };
        ensure_valid(outputs > 1 && self.priors.len() == outputs && is_finite(&self.priors))?;
        let words = kinds.len().checked_sub(self.columns.len());
        ensure_valid(words.and_then(|words| words.checked_mul(outputs)) == Some(self.words.table.len()))?;
        ensure_valid(self.columns.iter().all(is_whole) && self.words.table.iter().all(|number| number.is_finite()))
    }

    /// Each column's evidence for a class, beyond its mean evidence for all of them.
    fn contributions(&self, row: Row, kinds: &[ColumnKind]) -> Option<Contributions> {
        let mut values = Array2::zeros((kinds.len(), self.priors.len()));
        for (column, mut scores) in values.rows_mut().into_iter().enumerate() {
            match self.columns.get(column) {
                Some(evidence) => evidence.add(row.get(column), 1.0, scores.as_slice_mut()?),
                None => self.words.add(column - self.columns.len(), row.get(column), scores.as_slice_mut()?),
            }
            scores -= scores.mean()?;
        }
        Some(Contributions { base: self.priors.clone(), values, link: LinkFunction::Softmax })
    }
}

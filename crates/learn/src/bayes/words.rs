//! Columns of words, as one multinomial (McCallum and Nigam, 1998).

use kindling_numeric::packed;
use serde::{Deserialize, Serialize};

use crate::Dataset;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct WordLikelihoods {
    /// For each word and class: what one unit of the word adds to the class's score.
    #[serde(rename = "table", with = "packed")]
    pub table: Vec<f32>,
}

impl WordLikelihoods {
    /// Amounts are measured in those of an average cell, so that smoothing means the same for counts and for TF-IDF.
    pub(super) fn fit(data: &Dataset, weights: &[f64], smoothing: f64) -> Self {
        let (features, classes) = (data.features(), data.outputs());
        let mut amounts = vec![0.0; features.words() * classes];
        let (mut totals, mut cells) = (vec![0.0; classes], 0.0);
        for (position, &weight) in weights.iter().enumerate() {
            let class = data.label(position);
            for (word, value) in data.row(position).split(features.first_word()).1 {
                amounts[word * classes + class] += weight * f64::from(value);
                totals[class] += weight * f64::from(value);
                cells += weight;
            }
        }
        let unit = Some(totals.iter().sum::<f64>() / cells).filter(|unit| unit.is_normal()).unwrap_or(1.0);
        let evidence = |(amount, total): (&f64, &f64)| {
            let share = (amount / unit + smoothing) / (total / unit + smoothing * features.words() as f64);
            (libm::log(share) / unit) as f32
        };
        Self { table: amounts.iter().zip(totals.iter().cycle()).map(evidence).collect() }
    }

    pub(super) fn add(&self, word: usize, amount: f32, scores: &mut [f64]) {
        let evidence = &self.table[word * scores.len()..];
        scores.iter_mut().zip(evidence).for_each(|(score, &each)| *score += f64::from(amount) * f64::from(each));
    }
}

//! A two-class model for each class, against all the others. Their probabilities are scaled to sum to one.

use kindling_numeric::random::child_seed;
use kindling_recipe::learners::{Learner, OneVsRestSettings};
use kindling_recipe::progress::Watcher;
use kindling_recipe::{Catalogue, Result};
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use super::{FitSequence, check_nesting, memory_of};
use crate::fitted::{Fit, Predict, ensure_valid};
use crate::profile::{DataShape, LearnerProfile};
use crate::view::LearnerView;
use crate::{ColumnKind, DataSize, Dataset, Fitted, Rows, Targets};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct OneVsRest {
    /// One for each class. Two classes need only one, for the second.
    #[serde(rename = "models")]
    models: Vec<Fitted>,
}

impl LearnerProfile for OneVsRestSettings {
    fn cost(&self, shape: DataShape, rows: f64) -> f64 {
        shape.scores() * DataShape { outputs: 2.0, ..shape }.cost(&self.base, rows)
    }
}

impl Fit for OneVsRest {
    type Settings = OneVsRestSettings;

    fn fit(data: &Dataset, settings: &OneVsRestSettings, seed: u64, watch: Watcher) -> Result<Self> {
        check_nesting(std::slice::from_ref(&settings.base), 1)?;
        let base = Learner::from_part(&settings.base)?;
        let (features, shares) = (data.features(), data.prior());
        let rows = || data.indices().iter().map(|&row| row as usize).enumerate();
        let (mut labels, mut weights) = (vec![0; features.rows()], vec![0.0; features.rows()]);
        rows().for_each(|(position, row)| weights[row] = data.weight(position));

        let classes = usize::from(shares.len() == 2)..shares.len();
        let total = classes.clone().filter(|&class| shares[class] > 0.0).count() as f64;
        let mut sequence = FitSequence { done: 0.0, total, watch };
        let fit = |class| {
            rows().for_each(|(position, row)| labels[row] = u32::from(data.label(position) == class));
            let two = Dataset::new(features, Targets::Classes { labels: &labels, count: 2 })?;
            let two = two.weighted(&weights)?.subset(data.indices());
            if shares[class] > 0.0 {
                sequence.fit(&base, &two, child_seed(seed, class as u64), 1.0)
            } else {
                Fitted::baseline(&two)
            }
        };
        Ok(Self { models: classes.map(fit).collect::<Result<_>>()? })
    }

    fn memory(settings: &OneVsRestSettings, size: DataSize) -> u64 {
        // A finished model is a small part of what fitting it took, unless it is all trees.
        let one = memory_of(&settings.base, DataSize { outputs: 2, ..size });
        one.saturating_add((one / 16).saturating_mul(size.outputs)).saturating_add(16 * size.rows)
    }
}

impl Predict for OneVsRest {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        if let [only] = &self.models[..] {
            return only.predict(rows);
        }
        let mut chances = Array2::zeros((rows.len(), self.models.len()));
        for (mut column, model) in chances.columns_mut().into_iter().zip(&self.models) {
            column.assign(&model.predict(rows)?.column(1));
        }
        for mut row in chances.rows_mut() {
            // Where every model says no, the classes are equally likely.
            row += 1e-100;
            row /= row.sum();
        }
        Ok(chances)
    }

    fn view<'a>(&'a self, kinds: &'a [ColumnKind]) -> LearnerView<'a> {
        if let [only] = &self.models[..] { only.view(kinds) } else { LearnerView::OneVsRest(&self.models) }
    }

    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        ensure_valid(outputs > 1 && self.models.len() == if outputs == 2 { 1 } else { outputs })?;
        self.models.iter().try_for_each(|model| model.validate(kinds, 2))
    }
}

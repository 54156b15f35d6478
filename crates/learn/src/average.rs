//! A weighted average of fitted learners.

use kindling_recipe::Result;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use crate::fitted::{Predictor, sound};
use crate::{ColumnKind, Fitted, Rows};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Average {
    /// With weights that sum to 1.
    pub members: Vec<(Fitted, f64)>,
}

impl Predictor for Average {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        let mut parts = self.members.iter().map(|(member, weight)| Ok(member.predict(rows)? * *weight));
        let first = parts.next().unwrap_or_else(|| Ok(Array2::zeros((rows.len(), 0))))?;
        parts.try_fold(first, |sum, part| Ok(sum + part?))
    }

    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()> {
        let weights = || self.members.iter().map(|(_, weight)| *weight);
        sound(weights().all(|weight| weight > 0.0) && (weights().sum::<f64>() - 1.0).abs() < 1e-9)?;
        self.members.iter().try_for_each(|(member, _)| member.validate(kinds, outputs))
    }
}

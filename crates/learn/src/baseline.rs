//! The score to beat: the same answer for every row.

use kindling_recipe::Result;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use crate::fitted::{Predict, ensure_valid};
use crate::view::LearnerView;
use crate::{ColumnKind, Dataset, Rows};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Baseline {
    #[serde(rename = "answer")]
    answer: Vec<f64>,
}

impl Baseline {
    pub(crate) fn fit(data: &Dataset) -> Self {
        Self { answer: data.prior() }
    }
}

impl Predict for Baseline {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>> {
        Ok(Array2::from_shape_fn((rows.len(), self.answer.len()), |(_, output)| self.answer[output]))
    }

    fn view(&self, _: &[ColumnKind]) -> LearnerView<'_> {
        LearnerView::Constant(&self.answer)
    }

    fn validate(&self, _: &[ColumnKind], outputs: usize) -> Result<()> {
        ensure_valid(self.answer.len() == outputs)
    }
}

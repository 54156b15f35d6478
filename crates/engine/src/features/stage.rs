use kindling_recipe::Result;
use kindling_table::Column;
use serde::{Deserialize, Serialize};

use super::Field;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Stage {
    pub reads: Vec<String>,
    pub operation: Operation,
    pub writes: Vec<Field>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Operation {
    Scale(f64),
}

impl Operation {
    pub(super) fn apply(&self, reads: &[Column], _writes: usize) -> Result<Vec<Column>> {
        let Self::Scale(factor) = self;
        Ok(vec![Column::from_numbers("", reads[0].numbers().iter().map(|value| value * factor).collect())])
    }

    pub(super) fn fits(&self, reads: usize, writes: usize) -> bool {
        reads == 1 && writes == 1
    }

    pub(super) fn gives_sparse(&self, _reads: &[Column]) -> bool {
        false
    }

    pub(super) fn known_labels(&self) -> Option<&[String]> {
        None
    }
}

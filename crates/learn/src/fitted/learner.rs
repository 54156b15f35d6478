//! What a learner must do, and the checks that all of them share.

use kindling_recipe::progress::Watcher;
use kindling_recipe::settings::Values;
use kindling_recipe::words::bytes;
use kindling_recipe::{Error, Result, ensure};
use ndarray::Array2;

use crate::view::LearnerView;
use crate::{Coefficient, ColumnKind, Contributions, Dataset, RoundLoss, Row, Rows, TreeOutline};

/// The most that one fit may need. A browser gives a worker 4 GB in all.
pub(super) const MEMORY_LIMIT: u64 = if cfg!(target_pointer_width = "32") { 2_500_000_000 } else { 64_000_000_000 };

/// How a learner is fitted.
pub(crate) trait Fit: Predict + Sized {
    type Settings;

    /// The data suits the learner's task and has at least one row. Its targets are valid and its weights above 0.
    fn fit(data: &Dataset, settings: &Self::Settings, seed: u64, watch: Watcher) -> Result<Self>;

    /// Roughly the most bytes that fitting needs, beside the data.
    fn memory(settings: &Self::Settings, size: DataSize) -> u64;
}

/// What a fitted learner does. The rows that it is given have the kinds of columns that it was fitted to.
pub(crate) trait Predict {
    fn predict(&self, rows: Rows) -> Result<Array2<f64>>;

    /// After this passes, no other method may panic, loop or allocate without bound. One output means a number.
    fn validate(&self, kinds: &[ColumnKind], outputs: usize) -> Result<()>;

    fn view<'a>(&'a self, kinds: &'a [ColumnKind]) -> LearnerView<'a>;

    fn chosen(&self) -> Values {
        Values::new()
    }

    fn contributions(&self, _row: Row, _kinds: &[ColumnKind]) -> Option<Contributions> {
        None
    }

    fn history(&self) -> &[RoundLoss] {
        &[]
    }

    fn coefficients(&self) -> Option<Vec<Coefficient>> {
        None
    }

    fn tree_outline(&self, _levels: usize) -> Option<TreeOutline> {
        None
    }
}

/// How large a [`Dataset`] is, for estimates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DataSize {
    pub rows: u64,
    pub columns: u64,
    /// Rows times columns, or fewer if the data is sparse.
    pub cells: u64,
    pub outputs: u64,
}

impl DataSize {
    /// Trees ask only about this many of the commonest words, and other learners bound what they spend on words.
    pub const MAX_WORDS: usize = 4000;

    pub fn of(data: &Dataset) -> Self {
        let (features, rows) = (data.features(), data.len() as u64);
        let cells = features.stored() as u64 * rows / features.rows().max(1) as u64;
        let columns = features.first_word() + features.words().min(Self::MAX_WORDS);
        Self { rows, columns: columns as u64, cells, outputs: data.outputs() as u64 }
    }
}

pub(crate) fn within_memory(what: &str, needed: u64) -> Result<()> {
    if needed > MEMORY_LIMIT {
        return Err(Error::too_large(format!(
            "{what} would need about {} of memory, and the limit is {}. Use fewer rows or columns, or a smaller model.",
            bytes(needed),
            bytes(MEMORY_LIMIT)
        )));
    }
    Ok(())
}

/// Predictions that are written a row at a time.
pub(crate) fn by_rows(rows: Rows, outputs: usize, mut predict: impl FnMut(Row, &mut [f64])) -> Array2<f64> {
    let mut predictions = Array2::zeros((rows.len(), outputs));
    let cells = predictions.as_slice_mut().expect("a new array is contiguous");
    rows.iter().zip(cells.chunks_mut(outputs)).for_each(|(row, prediction)| predict(row, prediction));
    predictions
}

/// Refuses a loaded model whose parts do not fit together.
pub fn ensure_valid(holds: bool) -> Result<()> {
    ensure!(holds, "The model is damaged: its parts do not fit together. Train it again, or use another copy.");
    Ok(())
}

//! From a table's columns to the numbers that learners read: the recipe's steps, then the default ending.

pub(crate) mod cells;
pub(crate) mod dates;
pub(crate) mod ending;
mod frame;
pub(crate) mod labels;
mod matrix;
pub(crate) mod past;
mod pipeline;
mod preview;
mod reading;
pub(crate) mod stage;
mod steps;
mod terms;

pub use ending::Feature;
pub use pipeline::{Field, Pipeline, Training};
pub use preview::{columns_before, preview};
pub(crate) use reading::MOST_TERMS;
pub use steps::columns_used;

use kindling_recipe::words::bytes;
use kindling_recipe::{Error, Result, ensure};

/// The most that one matrix, or the columns that the steps make, may take. A browser gives a worker 4 GB in all.
const MEMORY_LIMIT: u64 = if cfg!(target_pointer_width = "32") { 1_500_000_000 } else { 16_000_000_000 };

/// Refuses before allocating. `what` starts the sentence.
pub(crate) fn check_memory(needed: u64, what: impl FnOnce() -> String) -> Result<()> {
    if needed <= MEMORY_LIMIT {
        return Ok(());
    }
    let (needed, limit) = (bytes(needed), bytes(MEMORY_LIMIT));
    Err(Error::too_large(format!(
        "{} would take {needed}, and the limit is {limit}. Use fewer rows or columns.",
        what()
    )))
}

/// Refuses a loaded model whose parts do not fit together.
pub(crate) fn sound(holds: bool) -> Result<()> {
    ensure!(holds, "The model is damaged: its parts do not fit together. Train it again, or use another copy.");
    Ok(())
}

#[cfg(test)]
pub(crate) mod tests;

//! The refusals that every task shares.

pub use kindling_learn::ensure_valid;
use kindling_recipe::words::bytes;
use kindling_recipe::{Error, Result};

/// The most that one matrix, or the columns that the steps make, may take. A browser gives a worker 4 GB in all.
const MEMORY_LIMIT: u64 = if cfg!(target_pointer_width = "32") { 1_500_000_000 } else { 16_000_000_000 };

/// Refuses before allocating. `what` starts the sentence.
pub fn check_memory(needed: u64, what: impl FnOnce() -> String) -> Result<()> {
    if needed <= MEMORY_LIMIT {
        return Ok(());
    }
    let (needed, limit) = (bytes(needed), bytes(MEMORY_LIMIT));
    Err(Error::too_large(format!(
        "{} would take {needed}, and the limit is {limit}. Use fewer rows or columns.",
        what()
    )))
}

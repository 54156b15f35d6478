//! How much is read at most. A browser tab has 4 GB to address, and reading needs about twice a file's size.

use kindling_recipe::words::{bytes, count};
use kindling_recipe::{Error, Result};

const IN_A_TAB: bool = cfg!(target_pointer_width = "32");
/// Under `scripts/fuzz` the limits on size are this many times lower, so that whatever evades them stands out at once.
#[allow(unexpected_cfgs)]
pub(crate) const SHRUNK: usize = if cfg!(fuzzing) { 1_000 } else { 1 };

/// Of a file, and of what it unpacks to.
pub(crate) const MAX_BYTES: u64 = if IN_A_TAB { 1_000_000_000 } else { 4_000_000_000 } / SHRUNK as u64;
/// Rows times columns. It also keeps row numbers within 32 bits.
pub(crate) const MAX_CELLS: u64 = if IN_A_TAB { 400_000_000 } else { 2_000_000_000 } / SHRUNK as u64;
pub(crate) const MAX_COLUMNS: usize = 100_000;
/// Of one row or document.
pub(crate) const MAX_ROW_BYTES: usize = 32_000_000;
/// Archives within archives.
pub(crate) const MAX_NESTING: usize = 3;

pub(crate) const READ_A_SAMPLE: &str = "Read only the first rows, or split the file.";

pub(crate) fn check_bytes(size: u64) -> Result<()> {
    if size <= MAX_BYTES {
        return Ok(());
    }
    Err(Error::too_large(format!("It holds {}, and the limit is {}. {READ_A_SAMPLE}", bytes(size), bytes(MAX_BYTES))))
}

pub(crate) fn check_shape(rows: usize, columns: usize) -> Result<()> {
    if columns > MAX_COLUMNS {
        let limit = count(MAX_COLUMNS);
        return Err(Error::too_large(format!("It has more than {limit} columns, which is the limit. Keep fewer.")));
    }
    if (rows as u64).saturating_mul(columns as u64) > MAX_CELLS {
        let limit = count(MAX_CELLS as usize);
        return Err(Error::too_large(format!("It has more than {limit} cells, which is the limit. {READ_A_SAMPLE}")));
    }
    Ok(())
}

//! How much is read at most. A browser tab has 4 GB to address, and reading needs about twice a file's size.

use kindling_recipe::words::{bytes, count};
use kindling_recipe::{Error, Result, ensure};

const IN_A_TAB: bool = cfg!(target_pointer_width = "32");
/// Under `scripts/fuzz` the limits on size are this many times lower, so that whatever evades them stands out at once.
#[allow(unexpected_cfgs)]
pub const SHRUNK: usize = if cfg!(fuzzing) { 1_000 } else { 1 };

/// Of a file, and of what it unpacks to.
pub const MAX_BYTES: u64 = if IN_A_TAB { 1_000_000_000 } else { 4_000_000_000 } / SHRUNK as u64;
/// Rows times columns. It also keeps row numbers within 32 bits.
pub const MAX_CELLS: u64 = if IN_A_TAB { 400_000_000 } else { 2_000_000_000 } / SHRUNK as u64;
pub const MAX_COLUMNS: usize = 100_000;
/// Of one row or document.
pub const MAX_ROW_BYTES: usize = 32_000_000;
/// Archives within archives.
pub const MAX_NESTING: usize = 3;
/// A whole number of this many digits is kept as text, because a float may not hold it.
pub const LONG_DIGITS: usize = 16;
/// Of lists and objects within one another.
pub const MAX_DEPTH: usize = 64;

pub const READ_A_SAMPLE: &str = "Read only the first rows, or split the file.";

pub fn check_bytes(size: u64) -> Result<()> {
    if size <= MAX_BYTES {
        return Ok(());
    }
    Err(Error::too_large(format!("It holds {}, and the limit is {}. {READ_A_SAMPLE}", bytes(size), bytes(MAX_BYTES))))
}

#[inline]
pub fn check_shape(rows: usize, columns: usize) -> Result<()> {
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

/// Refuses one value or line that is still growing.
#[inline]
pub fn check_length(length: usize) -> Result<()> {
    let limit = || bytes(MAX_ROW_BYTES as u64);
    ensure!(length <= MAX_ROW_BYTES, "One row or value in it is longer than {}, which is the limit.", limit());
    Ok(())
}

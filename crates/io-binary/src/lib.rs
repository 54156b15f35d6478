//! The cells of Parquet files and of workbooks. `kindling-io` recognises such files, and makes tables of their cells.
//!
//! The site loads this crate when one of its functions is first called. So nothing that other files need belongs here,
//! and its entry points are never inlined.

mod parquet;
mod spreadsheet;

use std::fmt::Display;
use std::io::{Read, Seek};

use kindling_recipe::Error;
use kindling_table::cut_short;

pub use self::parquet::ParquetFile;
pub use self::spreadsheet::{Findings, SparseGrid, Workbook, read_xls, read_zip};

pub trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

fn damaged(cause: impl Display) -> Error {
    let cause = cut_short(&cause.to_string(), 200);
    Error::new(format!("It is damaged ({}). Save or download it again.", cause.trim_end_matches('.')))
}

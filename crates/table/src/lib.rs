//! Reading files into typed columns, and looking at them: profiles, views and SQL.

mod column;
mod read;
mod snapshot;
mod source;
mod table;
mod typing;
mod values;
mod write;

pub use column::{Categories, Column, Nonzeros};
pub use read::{group_files, read, read_like};
pub use source::{Bytes, ReadSeek, Source};
pub use table::Table;
pub use typing::{Cell, ColumnBuilder, Expected, parse_cell};
pub use values::date_text;
pub use write::CsvStyle;

//! Reading files into typed columns, and looking at them: profiles, views and SQL.

mod column;
mod explore;
mod formats;
mod grid;
mod limits;
mod lists;
mod read;
#[cfg(test)]
mod samples;
mod snapshot;
mod source;
mod sql;
mod statistics;
mod table;
mod text;
mod typing;
mod values;
mod view;
mod write;

pub use column::{Categories, Column, Nonzeros};
pub use explore::answer;
pub use kindling_time::date_text;
pub use lists::{Between, ITEMS};
pub use read::{Pieces, group_files, read, read_in_pieces, read_like};
pub use source::{Bytes, ReadSeek, Source};
pub use sql::query;
pub use table::Table;
pub use typing::{Cell, ColumnBuilder, Expected, parse_cell};
pub use values::MISSING;
pub use view::{arrange, glance, window};
pub use write::CsvStyle;

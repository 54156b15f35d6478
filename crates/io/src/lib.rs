//! From the bytes of files to a table, and back to CSV.

mod formats;
mod grid;
mod read;
mod request;
mod source;
mod text;
mod write;

pub use kindling_io_binary::ReadSeek;
pub use read::{Pieces, group_files, read, read_in_pieces, read_like};
pub use source::{ByteSource, Bytes};
pub use write::{CsvStyle, append_csv, to_csv, write_csv};

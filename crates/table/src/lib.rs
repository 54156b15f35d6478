//! Typed columns, how cells come by their types, and ways to look at them: profiles and views.

mod column;
mod explore;
pub mod limits;
mod lists;
#[doc(hidden)]
pub mod samples;
mod snapshot;
pub mod spellings;
pub mod statistics;
mod table;
mod typing;
mod values;
mod view;

pub use column::{Categories, Column, Nonzeros, Numbers, Strings, Unit};
pub use explore::answer;
pub use lists::{ITEMS, ItemSeparator};
pub use table::Table;
pub use typing::{
    Bookmark, Cell, ColumnBuilder, Expected, READING_SHARE, Rules, TypingContext, default_name, name_words, parse_cell,
    type_columns,
};
pub use values::{CellKind, MISSING, Number};
pub use view::{arrange, cut_short, glance, readable, window};

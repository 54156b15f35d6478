//! The parts that several pages share.

mod dialog;
mod files;
pub mod form;
mod grid;
mod incoming;
mod menu;
mod parts;
mod pasted;
mod read_dialog;
mod select;
mod states;
mod tabs;

pub use dialog::{Close, Confirm, Dialog, NameDialog, Offer, OfferDialog};
pub use files::{DropCatcher, FileButton};
pub use grid::{Grid, download_csv};
pub use incoming::IncomingFiles;
pub use menu::{Menu, MenuItem};
pub use parts::{Banner, FIELDS_A_STEP, FIELDS_AT_FIRST, More, Title};
pub use pasted::PasteDialog;
pub use read_dialog::{Doubts, ReadDialog, override_button};
pub use select::{Choices, ColumnSelect, EnumSelect, Select, column_choices};
pub use states::{Busy, Empty, Problem, ProgressBar, loaded};
pub use tabs::{Tabs, shown_tab};

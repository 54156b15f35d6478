//! The parts that several pages share.

mod controls;
mod dialog;
mod files;
pub mod form;
mod grid;
mod incoming;
mod pasted;
mod read_dialog;
mod states;

pub use controls::{Choices, ColumnSelect, EnumSelect, Menu, MenuItem, Select, Tabs, choices_of, column_choices};
pub use dialog::{Dialog, NameDialog, Question};
pub use files::{DropCatcher, FileButton, PasteDialog};
pub use grid::{Grid, download_csv};
pub use incoming::IncomingFiles;
pub use read_dialog::{Doubts, ReadDialog};
pub use states::{Busy, Empty, Problem, ProgressBar, loaded};

//! Things that happen one after another.

use super::About;
use crate::export::Format;
use crate::settings::{ColumnName, SecondColumn, Settings, TableName};

pub const ABOUT: About = About {
    title: "Find common click paths",
    methods: "PrefixSpan, sequential rules",
    help: "Takes a log of events or a path in each row, and finds what tends to follow what.",
    how_it_works: "A log is cut into visits. Every path is counted that enough visits follow in order, with or \
                   without other steps between. A rule says how many of the visits on a path go on to an item.",
    takes_features: false,
    trains: false,
    reads_lists: true,
    exports: &[Format::Pyspark],
    bytes_a_row: 0,
    asks: &["user", "time", "item", "min_support"],
    settings: SequenceSettings::declared,
};

crate::settings! {
    /// The settings of the task `sequences`.
    SequenceSettings {
        /// Whose event a row is. Without it, each row is a whole path.
        "User or visit" user: Option<ColumnName> = None;
        /// When it happened. Without it, the rows are taken in order.
        "Time" time: Option<ColumnName> = None;
        /// The page or product: one item, or a list.
        "Item" item: Option<ColumnName> = None;
        /// The share of visits that must follow a path, such as 0.01. If not set, it is chosen for you.
        "Minimum support" min_support: Option<f64> = None, 0 to 1;
        /// A longer pause starts a new visit; 0 never does. If not set, it is 30, or 0 for whole days.
        "Gap, in minutes" gap_minutes: Option<f64> = None, 0 to 1e9;
        /// The most items in a path.
        "Maximum length" max_length: u32 = 10, 1 to 100;
        /// How often a rule must be right.
        "Minimum confidence" min_confidence: f64 = 0.25, 0 to 1;
        /// Counts an item that comes again at once, as on a reload, as one step.
        "Merge repeats" merge_repeats: bool = false;
        /// Past this many paths, the most frequent are kept.
        "Most results" max_results: u32 = 200_000, 10 to 2_000_000;
        /// A table with each item's id and name.
        "Names of items" names: Option<TableName> = None;
        /// The column of item ids in the table of names. If not set, it is found.
        "Id column" names_id: Option<SecondColumn> = None;
        /// The column of names in that table. If not set, it is found.
        "Name column" names_label: Option<SecondColumn> = None;
    }
}

//! Items that are bought together.

use super::About;
use crate::export::Format;
use crate::settings::{ColumnName, SecondColumn, Settings, TableName};

pub const ABOUT: About = About {
    title: "Find what is bought together",
    methods: "FP-growth, association rules",
    help: "Takes order lines, a basket in each row or a table of 0 and 1, and finds what to offer with what.",
    how_it_works: "It counts every set of items that enough baskets hold. A rule says how many of the baskets with \
                   some items have another one too (confidence), and how far that is above the usual (lift).",
    takes_features: false,
    trains: false,
    reads_lists: true,
    exports: &[Format::Pyspark],
    bytes_a_row: 0,
    asks: &["basket", "item", "names", "min_support"],
    settings: BasketSettings::declared,
};

crate::choices! {
    RowLayout {
        Automatic = "automatic" "Automatic",
        Flags = "flags" "A column for each item",
        Cells = "cells" "An item in each cell",
        Values = "values" "Each column's value is an item",
    }
    Itemsets {
        All = "all" "All",
        Closed = "closed" "Closed: any larger set is rarer",
        Maximal = "maximal" "Maximal: no larger set is frequent",
    }
}

crate::settings! {
    /// The settings of the task `baskets`.
    BasketSettings {
        /// The order that a row belongs to. Without it, each row is a basket.
        "Basket" basket: Option<ColumnName> = None;
        /// What was bought: one item, or a list.
        "Item" item: Option<ColumnName> = None;
        /// A table with each item's id and name.
        "Names of items" names: Option<TableName> = None;
        /// The share of baskets that must hold a set, such as 0.01. If not set, it is chosen for you.
        "Minimum support" min_support: Option<f64> = None, 0 to 1;
        /// How often a rule must be right.
        "Minimum confidence" min_confidence: f64 = 0.25, 0 to 1;
        /// The most items in a set.
        "Maximum length" max_length: Option<u32> = None, 1 to 100;
        /// The sets to list, with their rules.
        "Itemsets" itemsets: Itemsets = Itemsets::All;
        /// Past this many sets or rules, the most frequent are kept.
        "Most results" max_results: u32 = 500_000, 10 to 2_000_000;
        /// How a row holds its basket, if no item column is chosen.
        "Layout" layout: RowLayout = RowLayout::Automatic;
        /// The column of item ids in the table of names. If not set, it is found.
        "Id column" names_id: Option<SecondColumn> = None;
        /// The column of names in that table. If not set, it is found.
        "Name column" names_label: Option<SecondColumn> = None;
    }
}

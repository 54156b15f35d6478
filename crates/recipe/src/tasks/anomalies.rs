use super::About;
use crate::settings::{ColumnName, Settings};

pub const ABOUT: About = About {
    title: "Find odd rows",
    methods: "Isolation forest",
    help: "Scores how unlike the others each row is, and says which columns make it so.",
    how_it_works: "The rows are split at random, again and again, until each stands alone. An ordinary row has many \
                   like it and takes many splits. An odd one is alone after a few, and so gets a high score.",
    takes_features: true,
    trains: true,
    reads_lists: false,
    exports: &[],
    bytes_a_row: 0,
    asks: &["contamination", "label"],
    settings: AnomalySettings::declared,
};

crate::settings! {
    AnomalySettings {
        /// The share of the rows to call odd, such as 0.01. If not set, the threshold decides.
        "Share of odd rows" contamination: Option<f64> = None, 0 to 0.5;
        /// A column that says which rows are truly odd, to check the scores by. It is never learnt from.
        "Known labels" label: Option<ColumnName> = None;
        /// The label of the odd rows. If not set, any but the commonest.
        "Odd label" odd_label: Option<String> = None;
        /// A row with at least this score is odd, unless a share is given.
        "Threshold" threshold: f64 = 0.6, 0 to 1;
        /// More is steadier and slower.
        "Trees" trees: u32 = 100, 1 to 5000;
        /// How many rows are drawn for each tree.
        "Sample size" sample_size: u32 = 256, 2 to 100_000;
        /// The share of the columns that each tree may split on.
        "Share of columns" feature_share: f64 = 1.0, 0.01 to 1;
        /// The most splits in a row. If not set, it suits the sample size.
        "Depth" max_depth: Option<u32> = None, 1 to 64;
        /// Whether a row can be drawn more than once for the same tree.
        "Draw with replacement" bootstrap: bool = false;
        /// Starts the random choices. The same seed gives the same result.
        "Seed" seed: u32 = 0;
    }
}

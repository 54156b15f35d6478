use super::About;
use crate::export::Format;
use crate::settings::{ColumnName, SecondColumn, Settings, TableName};

pub const ABOUT: About = About {
    title: "Recommend",
    methods: "Matrix factorisation (ALS)",
    help: "Learns tastes from who rated, bought or viewed what, and suggests items that each user does not have yet.",
    how_it_works: "Each user and each item gets a few numbers, adjusted in turn until they explain what people chose. \
                   Users with similar numbers like similar items. Some rows are hidden first, to see how often the \
                   suggestions find them.",
    takes_features: false,
    trains: true,
    reads_lists: false,
    exports: &[Format::Pyspark],
    // Each rating by user and by item, for the rows that it is scored without and for all.
    bytes_a_row: 36,
    asks: &["user", "item", "rating", "names"],
    settings: RecommendSettings::declared,
};

crate::choices! {
    RatingKind {
        Ratings = "ratings" "Ratings",
        Amounts = "amounts" "Amounts, such as plays",
    }
    OrderBy {
        Taste = "taste" "Taste",
        Rating = "rating" "Predicted rating",
        Description = "description" "Description",
    }
    Split {
        Random = "random" "At random",
        Time = "time" "The latest",
    }
}

crate::settings! {
    RecommendSettings {
        /// Who rated, bought or viewed.
        "User" user: Option<ColumnName> = None;
        /// What they rated, bought or viewed.
        "Item" item: Option<ColumnName> = None;
        /// How much they liked it. If not set, every row counts as a sign of interest.
        "Rating" rating: Option<ColumnName> = None;
        /// A second table, with a row for each item.
        "Names of items" names: Option<TableName> = None;
        /// Its column of item ids. If not set, it is found.
        "Id column" names_id: Option<SecondColumn> = None;
        /// Its column of names. If not set, it is found.
        "Name column" names_label: Option<SecondColumn> = None;
        /// Its column that describes items, so that new ones are covered too. If not set, it is found by its name.
        "Description column" names_description: Option<SecondColumn> = None;
        /// A low rating is a dislike; a low amount is still interest.
        "The ratings are" rating_kind: RatingKind = RatingKind::Ratings;
        /// Taste is what similar users chose and liked. Predicted ratings favour little-known items.
        "Recommend by" order_by: OrderBy = OrderBy::Taste;
        /// How long each list is.
        "List length" top: u32 = 10, 1 to 100;
        /// The ids of the users who get a list. If not set, all.
        "Only these users" for_users: Vec<String> = Vec::new();
        /// The ids of the items that get lists. If not set, all.
        "Only these items" for_items: Vec<String> = Vec::new();
        /// Which rows are hidden for scoring.
        "Rows held out" split: Split = Split::Random;
        /// The share of the rows that is hidden.
        "Share held out" test_share: f64 = 0.2, 0.01 to 0.5;
        /// When it happened. If not set, the file's order is used.
        "Time" time: Option<ColumnName> = None;
        /// How many numbers describe a taste. Of several values, the best is used.
        "Rank" rank: Vec<u32> = Vec::new(), 1 to 256;
        /// Higher ignores weaker patterns. Of several values, the best is used.
        "Regularisation" regularization: Vec<f64> = Vec::new(), 0.001 to 100_000;
        /// How much more a choice counts than its absence. Of several values, the best is used.
        "Alpha" alpha: Vec<f64> = Vec::new(), 0 to 1000;
        /// Keeps every factor at zero or above.
        "Non-negative" non_negative: bool = false;
        /// How often users and items are adjusted in turn.
        "Iterations" iterations: u32 = 10, 1 to 200;
        /// Items that share fewer users than this cosine are not listed as similar. Higher is faster; 0 is exact.
        "Similarity threshold" similarity_threshold: f64 = 0.1, 0 to 1;
        /// Starts the random choices. The same seed gives the same result.
        "Seed" seed: u32 = 0;
    }
}

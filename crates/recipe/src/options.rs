//! How a run is validated, searched and guarded.

use crate::settings::{ColumnName, TableName};

crate::choices! {
    Budget {
        Quick = "quick" "Quick",
        Balanced = "balanced" "Balanced",
        Thorough = "thorough" "Thorough",
    }
    SearchMethod {
        Grid = "grid" "Every combination",
        Random = "random" "Random combinations",
    }
}

crate::settings! {
    /// The settings that stand at the top level of a recipe that predicts.
    Options {
        /// More effort tries more models, and takes longer.
        "Effort" budget: Budget = Budget::Balanced;
        /// How the values listed for a search are combined.
        "Search" search: SearchMethod = SearchMethod::Grid;
        /// How many combinations a random search tries for each model.
        "Random trials" trials: u32 = 20, 1 to 500;
        /// A column of numbers that says how much each row counts.
        "Row weights" weight: Option<ColumnName> = None;
        /// Makes every class count equally, however few rows it has.
        "Balance the classes" class_weights: bool = false, when task is "classify";
        /// Rows of a class that has fewer rows than this are left out.
        "Smallest class" min_class_rows: u32 = 1, 1 to 1_000_000, when task is "classify";
        /// Keeps one of each set of identical rows.
        "Drop repeated rows" drop_duplicates: bool = false;
        /// Gives rows without a label the label of the rows most like them, and learns from those too.
        "Spread labels" spread_labels: bool = false, when task is "classify";
        /// With two classes, the probability from which the rarer one is the answer. If not set, it is one half.
        "Threshold" threshold: Option<f64> = None, 0 to 1, when task is "classify";
        /// Starts the random choices. The same seed gives the same result.
        "Seed" seed: u32 = 0;
    }

    HoldOut {
        /// The share of the rows that is kept for scoring.
        "Share held out" share: f64 = 0.2, 0.01 to 0.9;
    }

    KFold {
        /// How many parts the rows are cut into.
        "Folds" folds: u32 = 5, 2 to 50;
    }

    Grouped {
        /// Rows with the same value here stay on one side of every split.
        "Group column" column: Option<ColumnName> = None;
        /// How many parts the groups are dealt into.
        "Folds" folds: u32 = 5, 2 to 50;
    }

    TimeOrdered {
        /// The column that orders the rows. If not set, the file's order is used.
        "Time column" column: Option<ColumnName> = None;
        /// How many later stretches are scored, each by a model of all that came before.
        "Folds" folds: u32 = 3, 1 to 50;
    }

    SecondTable {
        /// A table with the same columns, used only for scoring.
        "Test table" data: Option<TableName> = None;
    }
}

crate::catalogue! {
    Validation "validation" {
        /// Learns from most rows and scores on the rest, once.
        HoldOut(HoldOut) = "hold_out" "Hold-out",
        /// Scores every row once, by a model of the other folds. Each fold has the same mix of classes.
        KFold(KFold) = "k_fold" "Cross-validation",
        /// For several rows about one customer or patient: scores only groups that the model has not met.
        Grouped(Grouped) = "grouped" "By group",
        /// Learns from the past and scores on what came after.
        TimeOrdered(TimeOrdered) = "time_ordered" "In time order",
        /// Scores on a table of its own.
        SecondTable(SecondTable) = "table" "On a second table",
    }
}

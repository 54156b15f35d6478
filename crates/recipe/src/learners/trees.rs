crate::choices! {
    /// How a tree judges a question.
    Impurity {
        Gini = "gini" "Gini impurity",
        Entropy = "entropy" "Entropy",
        Variance = "variance" "Variance",
    }

    /// How many of the columns a forest's tree may choose from at each question.
    FeatureSubset {
        All = "all" "All",
        Third = "third" "A third",
        Sqrt = "sqrt" "The square root of their number",
        Log2 = "log2" "The base-2 logarithm of their number",
    }
}

crate::settings! {
    BoostedTreesSettings {
        /// How many rounds of trees to grow. If not set, it stops when more trees no longer help.
        "Trees" trees: Option<u32> = None, 1 to 20_000;
        /// The most leaves in one tree. More leaves catch finer patterns, and overfit sooner.
        "Leaves" leaves: u32 = 31, 2 to 4096;
        /// How much of each tree's correction is applied. Smaller needs more trees. If not set, 0.1 or less.
        "Learning rate" learning_rate: Option<f64> = None, 0.001 to 1;
        /// The most questions in a row that one tree may ask.
        "Depth" max_depth: u32 = 64, 1 to 64;
        /// The fewest rows that a leaf may hold. More gives a smoother model. If not set, 20, or fewer for small data.
        "Rows in a leaf" min_leaf_rows: Option<u32> = None, 1 to 1_000_000;
        /// The share of the rows, drawn afresh each round, that a tree learns from.
        "Share of rows" row_sample: f64 = 1.0, 0.05 to 1;
        /// The share of the columns, drawn afresh for each tree, that it may ask about.
        "Share of columns" column_sample: f64 = 1.0, 0.01 to 1;
        /// Drops corrections that have little evidence behind them. Larger drops more.
        "L1 penalty" l1: f64 = 0.0, 0 to 1e6;
        /// Shrinks corrections that rest on few rows. Larger shrinks more.
        "L2 penalty" l2: f64 = 1.0, 0 to 1e6;
        /// The most ranges that a column's numbers are sorted into. Fewer is faster and coarser.
        "Bins" bins: u32 = 255, 2 to 255;
        /// When the number of trees is left out: how many rounds without progress to wait before stopping.
        "Patience" patience: u32 = 40, 1 to 1000;
    }

    DecisionTreeSettings {
        /// The most questions in a row that the tree may ask.
        "Depth" max_depth: u32 = 30, 1 to 64;
        /// The fewest rows that a leaf may hold. If not set, it grows with the size of the data.
        "Rows in a leaf" min_leaf_rows: Option<u32> = None, 1 to 1_000_000;
        /// How mixed answers are measured. If not set, Gini for classes; numbers always use variance.
        "Impurity" impurity: Option<Impurity> = None;
        /// A branch is cut off unless each question removes this share of the error. If not set, it is chosen by validation.
        "Pruning" pruning: Option<f64> = None, 0 to 1;
        /// Pulls a leaf's answer towards that of the branch above, as if this many rows agreed with it.
        "Smoothing" smoothing: Option<f64> = None, 0 to 1e6;
        /// The most ranges that a column's numbers are sorted into. Fewer is faster and coarser.
        "Bins" bins: u32 = 255, 2 to 255;
    }

    RandomForestSettings {
        /// How many trees vote. More is steadier and slower.
        "Trees" trees: u32 = 100, 1 to 5000;
        /// The most questions in a row that one tree may ask.
        "Depth" max_depth: u32 = 30, 1 to 64;
        /// The fewest rows that a leaf may hold. More gives a smoother, smaller model. If not set, it suits the data's size.
        "Rows in a leaf" min_leaf_rows: Option<u32> = None, 1 to 1_000_000;
        /// How many columns each question is chosen from. If not set, the square root for classes and a third for numbers.
        "Columns to choose from" feature_subset: Option<FeatureSubset> = None;
        /// How many rows are drawn for each tree, as a share of all rows.
        "Share of rows" row_sample: f64 = 1.0, 0.01 to 1;
        /// Whether a row can be drawn more than once for the same tree.
        "Draw with replacement" bootstrap: bool = true;
        /// How mixed answers are measured. If not set, Gini for classes; numbers always use variance.
        "Impurity" impurity: Option<Impurity> = None;
        /// The most ranges that a column's numbers are sorted into. Fewer is faster and coarser.
        "Bins" bins: u32 = 255, 2 to 255;
    }
}

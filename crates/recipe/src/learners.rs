//! The learners that a recipe can name.

mod linear;
mod trees;

pub use linear::*;
pub use trees::*;

crate::catalogue! {
    Learner "model" {
        /// Many small trees, each mending the mistakes of those before it. Usually the best on tables.
        BoostedTrees(BoostedTreesSettings) = "boosted_trees" "Boosted trees",

        /// A weighted sum of the columns, turned into probabilities. Fast, and easy to read.
        Logistic(LogisticSettings) = "logistic" "Logistic regression" for Classify,
    }
}

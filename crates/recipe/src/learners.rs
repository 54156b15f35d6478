//! The learners that a recipe can name.

mod bayes;
mod ensembles;
mod linear;
mod neural;
mod trees;

pub use bayes::*;
pub use ensembles::*;
pub use linear::*;
pub use neural::*;
pub use trees::*;

crate::catalogue! {
    Learner "model" {
        /// Many small trees, each mending the mistakes of those before it. Usually the best on tables.
        BoostedTrees(BoostedTreesSettings) = "boosted_trees" "Boosted trees",

        /// One flow chart of yes-or-no questions. Easy to read, though seldom the most accurate.
        DecisionTree(DecisionTreeSettings) = "decision_tree" "Decision tree",

        /// Many deep trees that vote, each grown on other rows and columns. Good without tuning.
        RandomForest(RandomForestSettings) = "random_forest" "Random forest",

        /// A weighted sum of the columns, turned into probabilities. Fast, and easy to read.
        Logistic(LogisticSettings) = "logistic" "Logistic regression" for Classify,

        /// A weighted sum of the columns. Fast, easy to read, and able to follow a trend beyond the data.
        Linear(LinearSettings) = "linear" "Linear regression" for Regress,

        /// A weighted sum that keeps the widest margin for error. Good with very many columns.
        LinearSvm(LinearSvmSettings) = "linear_svm" "Linear SVM",

        /// Weighs the evidence of each column by itself. Very fast, and needs few rows, but is often too sure.
        NaiveBayes(NaiveBayesSettings) = "naive_bayes" "Naive Bayes" for Classify,

        /// Layers of simple units that learn smooth patterns. Good with pixels and signals; needs many rows.
        NeuralNet(NeuralNetSettings) = "neural_net" "Neural net",

        /// One model for each class, which tells it from all the others.
        OneVsRest(OneVsRestSettings) = "one_vs_rest" "One-vs-rest" for Classify,

        /// Trains several models and learns how best to combine them. Slow, and hard to beat.
        Stack(StackSettings) = "stack" "Stack",
    }
}

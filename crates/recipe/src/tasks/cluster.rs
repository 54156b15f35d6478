//! Find groups.

use super::About;
use crate::export::Format;
use crate::settings::Settings;

pub const ABOUT: About = About {
    title: "Find groups",
    methods: "k-means, Gaussian mixtures",
    help: "Sorts the rows into groups of similar ones, and says what sets each group apart.",
    how_it_works: "Each row is a point, and rows with similar values lie close together. A few centres are dropped \
                   among the points. Each row joins its nearest centre, each centre moves to the middle of its rows, \
                   and this repeats until nothing moves.",
    takes_features: true,
    trains: true,
    reads_lists: false,
    exports: Format::ALL,
    bytes_a_row: 0,
    asks: &["k", "standardize"],
    settings: ClusterSettings::declared,
};

crate::choices! {
    ClusterMethod {
        KMeans = "k_means" "k-means",
        Bisecting = "bisecting" "Bisecting k-means",
        Mixture = "gaussian_mixture" "Gaussian mixture",
    }
    Distance {
        Euclidean = "euclidean" "Straight line (Euclidean)",
        Cosine = "cosine" "Angle (cosine)",
    }
    Start {
        PlusPlus = "k_means++" "k-means++",
        Parallel = "k_means||" "k-means||",
        Random = "random" "Random rows",
    }
    Covariance {
        Automatic = "automatic" "Automatic",
        Full = "full" "Tilted (full)",
        Diagonal = "diagonal" "Along the columns (diagonal)",
    }
    Silhouette {
        Euclidean = "euclidean" "Euclidean",
        Squared = "squared" "Squared, as in Spark",
    }
}

crate::settings! {
    ClusterSettings {
        /// How many to find. If not set, several numbers are tried and the clearest is used.
        "Groups" k: Option<u32> = None, 1 to 1000;
        /// Puts numbers on one scale, so that large units do not outweigh small ones.
        "Standardise" standardize: bool = true;
        /// Bisecting splits one group at a time, and gives a tree. A mixture allows long, overlapping groups.
        "Method" method: ClusterMethod = ClusterMethod::KMeans;
        /// The angle ignores a row's size, which suits text.
        "Distance" distance: Distance = Distance::Euclidean, when method is "k_means" | "bisecting";
        /// The shape of a group. Automatic is tilted for up to 50 columns.
        "Covariance" covariance: Covariance = Covariance::Automatic, when method is "gaussian_mixture";
        /// The share of each column's variance that is added to each group's, so that none is flat.
        "Smoothing" regularization: f64 = 0.001, 1e-9 to 1, when method is "gaussian_mixture";
        /// How the first centres are chosen.
        "Start" start: Start = Start::PlusPlus;
        /// The best of this many runs is kept. If not set, 10 for k-means and 3 otherwise.
        "Restarts" restarts: Option<u32> = None, 1 to 100;
        /// A run stops here even if its centres still move.
        "Most iterations" iterations: u32 = 300, 1 to 10_000;
        /// The largest number of groups that is tried.
        "Most groups" max_k: u32 = 10, 2 to 50;
        /// Tries other numbers of groups even when one is given.
        "Always compare" compare: bool = false;
        /// The distances by which the groups' separation is scored.
        "Silhouette" silhouette: Silhouette = Silhouette::Euclidean;
        /// Your own names for the groups, from the largest down.
        "Names" names: Vec<String> = Vec::new();
        /// Starts the random choices. The same seed gives the same result.
        "Seed" seed: u32 = 0;
    }
}

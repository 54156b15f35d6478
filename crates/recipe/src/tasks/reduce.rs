//! See the shape.

use super::About;
use crate::export::Format;
use crate::settings::Settings;

pub const ABOUT: About = About {
    title: "See the shape",
    methods: "PCA, truncated SVD",
    help: "Boils many columns down to a few, and draws the rows as a map.",
    how_it_works: "Columns often rise and fall together. The first component is the blend of columns in which the \
                   rows differ most, the second the best blend for what is left, and so on. A few components often \
                   keep most of the differences, and any two make a map.",
    takes_features: true,
    trains: true,
    reads_lists: false,
    exports: Format::ALL,
    bytes_a_row: 0,
    asks: &["components", "standardize"],
    settings: ReduceSettings::declared,
};

crate::choices! {
    ReduceMethod {
        Pca = "pca" "PCA",
        Svd = "svd" "Truncated SVD",
    }
    SvdSolver {
        Automatic = "automatic" "Automatic",
        Exact = "exact" "Exact",
        Randomized = "randomized" "Randomised",
    }
}

crate::settings! {
    ReduceSettings {
        /// How many new columns to make. If not set, enough to keep 90% of the variation, from 2 to 50.
        "Components" components: Option<u32> = None, 1 to 500;
        /// Puts numbers on one scale, so that large units do not outweigh small ones.
        "Standardise" standardize: bool = true;
        /// PCA measures from the average row. SVD measures from zero, which suits counts.
        "Method" method: ReduceMethod = ReduceMethod::Pca;
        /// Randomised is nearly exact, and much quicker for thousands of columns.
        "Solver" solver: SvdSolver = SvdSolver::Automatic;
        /// Starts the random choices. The same seed gives the same result.
        "Seed" seed: u32 = 0;
    }
}

crate::choices! {
    Distribution {
        Auto = "auto" "What suits each column",
        Multinomial = "multinomial" "Counts (multinomial)",
        Bernoulli = "bernoulli" "Present or absent (Bernoulli)",
        Gaussian = "gaussian" "Measurements (Gaussian)",
    }
}

crate::settings! {
    NaiveBayesSettings {
        /// What the columns of numbers are taken to be. Categories are always counted as categories.
        "Distribution" distribution: Distribution = Distribution::Auto;
        /// Imagined rows that are added to every count, so that what was never seen is not thought impossible.
        "Smoothing" smoothing: f64 = 1.0, 0 to 1e6;
    }
}

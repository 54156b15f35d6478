//! The feature steps that a recipe can name.

crate::settings! {
    BinariserSettings {
        /// Values above this become 1, and the others 0.
        "Threshold" threshold: f64 = 0.0;
    }
}

crate::catalogue! {
    Step "feature step" {
        /// Turns numbers into 0 or 1.
        Binariser(BinariserSettings) = "binarize" "Binariser",
    }
}

crate::settings! {
    LogisticSettings {
        /// How strongly large weights are held back. Left out, it is chosen by validation.
        "Penalty" penalty: Option<f64> = None, 0 to 1e6;
    }
}

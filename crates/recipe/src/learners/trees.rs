crate::settings! {
    BoostedTreesSettings {
        /// How many rounds of trees to grow. Left out, it stops when more trees no longer help.
        "Trees" trees: Option<u32> = None, 1 to 20_000;
        /// The most leaves in one tree. More leaves catch finer patterns, and overfit sooner.
        "Leaves" leaves: u32 = 31, 2 to 4096;
        /// How much of each tree's correction is applied. Smaller needs more trees.
        "Learning rate" learning_rate: f64 = 0.1, 0.001 to 1;
    }
}

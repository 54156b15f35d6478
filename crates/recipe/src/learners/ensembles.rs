use crate::Part;

crate::choices! {
    MetaLearner {
        Linear = "linear" "Weighted average",
        Neural = "neural" "Small neural net",
    }
}

crate::settings! {
    OneVsRestSettings {
        /// The model that tells each class from all the others.
        "Base model" base: Part = Part::new("logistic");
    }

    StackSettings {
        /// The models to combine. With none, they are boosted trees, a random forest and a linear model; for text,
        /// linear models and naive Bayes.
        "Members" members: Vec<Part> = Vec::new();
        /// What learns to combine the members' predictions.
        "Meta-learner" meta_learner: MetaLearner = MetaLearner::Linear;
        /// How many parts the rows are cut into, so that each member is judged on rows that it did not learn from.
        "Folds" folds: u32 = 5, 2 to 20;
    }
}

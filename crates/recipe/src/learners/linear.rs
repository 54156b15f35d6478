crate::choices! {
    Solver {
        Lbfgs = "lbfgs" "All rows at once (L-BFGS)",
        Sgd = "sgd" "A few rows at a time (SGD)",
    }
}

/// Declares the settings that every linear learner has, followed by its own.
macro_rules! linear_settings {
    ($($name:ident { $($own:tt)* })+) => {
        crate::settings! {$(
            $name {
                /// How strongly large weights are held back. If not set, it is chosen by validation.
                "Penalty" penalty: Option<f64> = None, 0 to 1e6;
                /// At 0 the penalty shrinks every weight (ridge). Towards 1 it drops weak columns altogether (lasso).
                "L1 share" l1_share: f64 = 0.0, 0 to 1;
                /// Puts the columns on one scale, so that the penalty treats them alike whatever their units.
                "Standardise" standardize: bool = true;
                /// The most times that the weights are improved. It stops sooner once they have settled.
                "Rounds" rounds: u32 = 300, 1 to 10_000;
                /// It stops when a round lowers the error by less than this share. If not set, it suits the data's size.
                "Tolerance" tolerance: Option<f64> = None, 0 to 0.1;
                $($own)*
            }
        )+}
    };
}

linear_settings! {
    LogisticSettings {}

    LinearSettings {
        /// How the best weights are found. Both aim at the same ones; all rows at once is nearly always faster.
        "Solver" solver: Solver = Solver::Lbfgs;
        /// For SGD: the size of the first steps. Too large, and the errors grow. If not set, a safe one is chosen.
        "Learning rate" learning_rate: Option<f64> = None, 1e-9 to 1000;
    }

    LinearSvmSettings {
        /// For numbers: errors smaller than this cost nothing. It is a share of the answers' standard deviation.
        "Ignored error" epsilon: f64 = 0.1, 0 to 10;
    }
}

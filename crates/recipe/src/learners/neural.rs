crate::choices! {
    Activation {
        Relu = "relu" "Rectified (ReLU)",
        Tanh = "tanh" "Tanh",
        Sigmoid = "sigmoid" "Sigmoid",
    }
}

crate::settings! {
    NeuralNetSettings {
        /// How many units each hidden layer has, from the first. More can learn more, and take longer.
        "Layers" layers: Vec<u32> = vec![128, 64], 1 to 8192;
        /// The curve that each unit passes its sum through.
        "Activation" activation: Activation = Activation::Relu;
        /// The share of the units that is switched off at random for each row in training, against overfitting.
        "Dropout" dropout: f64 = 0.1, 0 to 0.9;
        /// How strongly large weights are held back.
        "Penalty" penalty: f64 = 1e-5, 0 to 1000;
        /// At 0 the penalty shrinks every weight (L2). Towards 1 it pushes weak ones to nothing (L1).
        "L1 share" l1_share: f64 = 0.0, 0 to 1;
        /// The size of each step. Too large, and the errors grow; too small, and it learns slowly.
        "Learning rate" learning_rate: f64 = 0.002, 1e-6 to 100;
        /// How many rows are looked at before each step. If not set, it suits the size of the data.
        "Rows in a batch" batch_rows: Option<u32> = None, 1 to 1_000_000;
        /// How many times it goes through the rows. If not set, it stops when rows kept aside no longer gain.
        "Passes" passes: Option<u32> = None, 1 to 10_000;
        /// How many passes without a gain it waits before it stops. With few rows it waits longer.
        "Patience" patience: u32 = 4, 1 to 200;
    }
}

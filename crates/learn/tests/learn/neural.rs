//! What is particular to the neural net.

use kindling_learn::{ColumnKind, Fitted};
use kindling_numeric::random::seeded;
use ndarray::Array2;
use rand::RngExt;
use serde_json::json;

use crate::problem::{Problem, learner};

/// The class is whether two numbers have the same sign, which no line can tell.
fn crossed(seed: u64) -> Problem {
    let mut random = seeded(seed);
    let cells = Array2::from_shape_simple_fn((400, 2), || random.random_range(-1.0..1.0f32));
    let answers = cells.rows().into_iter().map(|row| f64::from(row[0] * row[1] > 0.0)).collect();
    Problem::new(cells, vec![ColumnKind::Number; 2], 2, answers)
}

#[test]
fn hidden_layers_of_any_activation_learn_what_a_line_cannot() {
    let error = |layers: &[u32], activation: &str| {
        let part = json!({"type": "neural_net", "layers": layers, "activation": activation, "learning_rate": 0.02, "passes": 40});
        let fitted = crossed(1).fit(&learner(part));
        assert!(fitted.history().len() == 40 && fitted.chosen().is_empty());
        crossed(2).relative_error_of(&fitted)
    };
    let errors = [error(&[16, 9, 5], "relu"), error(&[16], "tanh"), error(&[16], "sigmoid"), error(&[], "relu")];
    assert!(errors[..3].iter().all(|&error| error < 0.4) && errors[3] > 0.95, "{errors:?}");
}

#[test]
fn a_strong_penalty_of_either_kind_flattens_it() {
    for l1_share in [0, 1] {
        let part = json!({"type": "neural_net", "layers": [16], "penalty": 1, "l1_share": l1_share, "passes": 20});
        assert!(crossed(1).relative_error_of(&crossed(1).fit(&learner(part))) > 0.98);
    }
}

#[test]
fn it_stops_early_at_the_best_pass() {
    let fitted = Problem::easy(200, 2, 1).fit(&learner(json!({"type": "neural_net"})));
    let losses: Vec<f64> = fitted.history().iter().map(|round| round.validation.unwrap()).collect();
    let best = fitted.chosen()["passes"].as_u64().unwrap() as usize;
    assert!(best < losses.len() && losses.len() < 200 && losses.iter().all(|&loss| loss >= losses[best - 1]));
}

#[test]
fn a_net_too_large_to_hold_is_refused() {
    let (problem, huge) = (crossed(1), learner(json!({"type": "neural_net", "layers": vec![8192; 100]})));
    let refusal = Fitted::fit(&huge, &problem.dataset(&problem.dense()), 0, &mut |_| {}).unwrap_err();
    assert!(refusal.message.contains("GB of memory"), "{refusal}");
}

//! What is particular to the linear learners and naive Bayes. The long decimals are scikit-learn's answers.

use kindling_learn::{ColumnKind, Dataset, Features, Fitted, SparseRows, Targets};
use kindling_numeric::metrics::{accuracy, likeliest};
use kindling_numeric::random::seeded;
use ndarray::{Array2, array};
use rand::RngExt;
use serde_json::{Value, json};

use crate::problem::{Problem, assert_near, fit, learner};

const NUMBER: ColumnKind = ColumnKind::Number;

/// Two columns on different scales, and a third that is mostly zeros.
fn known(outputs: usize) -> Problem {
    let row = |i: usize| [i * 7 % 11, i * 5 % 13 * 10, if i.is_multiple_of(3) { i % 4 + 1 } else { 0 }];
    let answer = |i: usize| {
        let [a, b, c] = row(i).map(|cell| cell as f64);
        let y = 2.0 * a - 0.1 * b + 0.3 * c + (i * i % 7) as f64;
        let class = if outputs == 2 { u8::from(y > 7.0) } else { u8::from(y >= 4.0) + u8::from(y >= 11.0) };
        if outputs == 1 { y } else { f64::from(class + u8::from(i.is_multiple_of(9))) % outputs as f64 }
    };
    let cells = Array2::from_shape_fn((40, 3), |(i, column)| row(i)[column] as f32);
    Problem::new(cells, vec![NUMBER; 3], outputs, (0..40).map(answer).collect())
}

fn fit_weighted(problem: &Problem, part: Value) -> Fitted {
    let weights: Vec<f64> = (0..40).map(|row| f64::from(1 + row % 3)).collect();
    fit(&learner(part), &problem.dataset(&problem.dense()).weighted(&weights).unwrap())
}

/// With the penalty on the weights as they are, as scikit-learn has it.
fn plain(kind: &str, l1_share: f64) -> Value {
    json!({"type": kind, "penalty": 0.1, "l1_share": l1_share, "standardize": false, "tolerance": 0, "rounds": 1000})
}

/// For the last output.
fn slopes(fitted: &Fitted) -> Vec<f64> {
    fitted.coefficients().unwrap().iter().map(|one| *one.per_unit.last().unwrap()).collect()
}

#[test]
fn logistic_regression_finds_the_known_optimum() {
    for (l1_share, weights, chances) in [
        (0.0, [0.731407, -0.041008, 0.3529], &[0.251867, 0.748133][..]),
        (0.5, [0.6873, -0.03824, 0.128849], &[0.252992, 0.747008]),
        (0.0, [0.946536, -0.048974, -0.003655], &[0.026067, 0.544297, 0.429636]),
        (0.5, [0.96337, -0.052327, 0.0], &[0.027242, 0.549592, 0.423166]),
    ] {
        let problem = known(chances.len());
        let fitted = fit_weighted(&problem, plain("logistic", l1_share));
        assert_near(&slopes(&fitted), &weights, 2e-3);
        assert_eq!(slopes(&fitted)[2] == 0.0, weights[2] == 0.0);
        assert_near(problem.predicted_by(&fitted).row(1), chances, 1e-3);
    }
}

#[test]
fn both_solvers_find_least_squares_and_the_elastic_net() {
    let least_squares = (json!({"type": "linear", "penalty": 0}), [1.900328, -0.092612, 0.322558]);
    for (mut part, weights) in [least_squares, (plain("linear", 0.5), [1.865322, -0.092248, 0.048859])] {
        let fitted = fit_weighted(&known(1), part.clone());
        assert_near(&slopes(&fitted), &weights, 1e-3);
        assert!(fitted.history().is_sorted_by(|a, b| a.training >= b.training) && fitted.chosen().is_empty());
        part["solver"] = "sgd".into();
        assert_near(&slopes(&fit_weighted(&known(1), part)), &weights, 0.04);
    }
}

#[test]
fn the_svm_forgives_small_errors() {
    let mut part = plain("linear_svm", 0.0);
    part["epsilon"] = 0.3.into();
    // From SciPy's minimiser, on the same objective.
    assert_near(&slopes(&fit_weighted(&known(1), part)), &[1.804503, -0.097007, 0.156325], 1e-3);
}

#[test]
fn the_svm_s_probabilities_are_calibrated() {
    let mut random = seeded(1);
    let chance = |x: f32| 1.0 / (1.0 + (1.0 - 2.0 * f64::from(x)).exp());
    let rows = (0..4000).map(|row| row as f32 / 1000.0 - 2.0).map(|x| (x, f64::from(random.random_bool(chance(x)))));
    let problem = Problem::single(NUMBER, 2, rows);
    for part in [json!({"type": "linear_svm"}), json!({"type": "linear_svm", "penalty": 5})] {
        let predictions = problem.predicted_by(&problem.fit(&learner(part)));
        assert_near(predictions.column(1), &problem.cells.column(0).mapv(chance), 0.04);
    }
}

#[test]
fn coefficients_are_in_the_columns_own_units_even_far_from_zero() {
    let cells = array![[1e6, 0.0], [1e6 + 2.0, 0.0], [1e6, 2.0], [1e6 + 2.0, 2.0]];
    let problem = Problem::new(cells, vec![NUMBER, ColumnKind::Category { levels: 3 }], 1, vec![0.0, 6.0, 10.0, 16.0]);
    let found = problem.fit(&learner(json!({"type": "linear", "penalty": 0}))).coefficients().unwrap();
    let names: Vec<_> = found.iter().map(|one| (one.column, one.level)).collect();
    assert_eq!(names, [(0, None), (1, Some(0)), (1, Some(2))]);
    assert_near(found.iter().flat_map(|one| &one.per_unit), &[3.0, -5.0, 5.0], 1e-5);
    assert_near(found.iter().flat_map(|one| &one.standardized), &[3.0, -2.5, 2.5], 1e-5);
}

#[test]
fn the_chosen_penalty_is_strong_on_noise_and_weak_on_an_exact_law() {
    let mut random = seeded(1);
    let cells = Array2::from_shape_simple_fn((150, 40), || random.random::<f32>());
    let noise = (0..150).map(|_| random.random()).collect();
    let law = cells.rows().into_iter().map(|row| row.sum().into()).collect();
    for l1_share in [0.0, 1.0] {
        let [noise, law] = [&noise, &law].map(|answers: &Vec<f64>| {
            let problem = Problem::new(cells.clone(), vec![NUMBER; 40], 1, answers.clone());
            problem.fit(&learner(json!({"type": "linear", "l1_share": l1_share}))).chosen()["penalty"].as_f64().unwrap()
        });
        assert!(noise >= 0.1 && law <= 1e-4, "{noise} and {law}");
    }
}

#[test]
fn divergence_names_the_setting_to_change() {
    for part in [
        json!({"type": "linear", "solver": "sgd", "learning_rate": 50}),
        json!({"type": "neural_net", "learning_rate": 50}),
    ] {
        let problem = Problem::easy(200, 1, 1);
        let refusal = Fitted::fit(&learner(part), &problem.dataset(&problem.dense()), 0, &mut |_| {}).unwrap_err();
        assert!(refusal.message.contains("diverged") && refusal.message.contains("learning_rate"), "{refusal}");
    }
}

#[test]
fn naive_bayes_gives_the_known_probabilities() {
    for (distribution, smoothing, chances) in [
        ("multinomial", 1, [0.0, 0.001179, 0.998821]),
        ("bernoulli", 1, [0.245466, 0.491444, 0.26309]),
        ("gaussian", 0, [0.0, 0.037022, 0.962978]),
    ] {
        let part = json!({"type": "naive_bayes", "distribution": distribution, "smoothing": smoothing});
        assert_near(known(3).predicted_by(&fit_weighted(&known(3), part)).row(3), &chances, 2e-6);
    }
}

#[test]
fn naive_bayes_tells_none_from_a_little() {
    // Both classes have the same mean and variance, so a bell curve alone cannot tell them apart.
    let cycles = [[0.0, 0.0, 4.0, 4.0, 0.0, 0.0, 4.0, 4.0], [-2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 6.0]];
    let problem = Problem::single(NUMBER, 2, (0..160).map(|row| (cycles[row % 2][row / 2 % 8], (row % 2) as f64)));
    let at_zero = |distribution| {
        problem.predicted_by(&problem.fit(&learner(json!({"type": "naive_bayes", "distribution": distribution}))))
            [(0, 0)]
    };
    assert_near(&[at_zero("auto"), at_zero("gaussian")], &[41.0 / 42.0, 0.5], 1e-9);
    let counts = learner(json!({"type": "naive_bayes", "distribution": "multinomial"}));
    let refusal = Fitted::fit(&counts, &problem.dataset(&problem.dense()), 0, &mut |_| {}).unwrap_err();
    assert!(refusal.message.contains("column 1 goes down to -2"), "{refusal}");
}

#[test]
fn a_very_wide_sparse_matrix_is_learnt_from() {
    const COLUMNS: u32 = 100_000;
    let mut random = seeded(1);
    let labels: Vec<u32> = (0..6000).map(|_| random.random_range(0..2)).collect();
    let columns = labels.iter().flat_map(|&label| [label, random.random_range(2..COLUMNS)]).collect();
    let cells = SparseRows { starts: (0..=6000).map(|row| 2 * row).collect(), values: vec![1.0; 12_000], columns };
    let features = Features::sparse(cells, vec![NUMBER; COLUMNS as usize]).unwrap();
    let data = Dataset::new(&features, Targets::Classes { labels: &labels, count: 2 }).unwrap();
    let net = json!({"type": "neural_net", "layers": [16], "passes": 3});
    for part in ["logistic", "linear_svm", "naive_bayes"].map(|kind| json!({"type": kind})).into_iter().chain([net]) {
        let predictions = fit(&learner(part.clone()), &data).predict(features.all()).unwrap();
        assert_eq!(accuracy(&labels, &likeliest(predictions.view()), None), Some(1.0), "{part}");
    }
}

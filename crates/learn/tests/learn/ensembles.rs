//! Stacks, averages and one-vs-rest.

use kindling_learn::{ColumnKind, Fitted, best_weights};
use ndarray::Array2;
use serde_json::{Value, json};

use crate::problem::{Problem, assert_near, learner, save};

fn refusal(part: Value) -> String {
    let problem = Problem::easy(30, 2, 1);
    Fitted::fit(&learner(part), &problem.dataset(&problem.dense()), 0, &mut |_| {}).unwrap_err().message
}

#[test]
fn the_best_weights_are_found_and_a_useless_member_gets_none() {
    let numbers = Problem::single(ColumnKind::Number, 1, [(0.0, 0.0); 2]);
    let members =
        [[1.0, 1.0], [-3.0, 1.0], [0.0, 9.0]].map(|errors| Array2::from_shape_fn((2, 1), |(row, _)| errors[row]));
    let weights = best_weights(&members, &numbers.dataset(&numbers.dense())).unwrap();
    assert_near(&weights, &[0.75, 0.25, 0.0], 1e-3);
    assert_eq!(weights[2], 0.0);

    let classes = Problem::single(ColumnKind::Number, 2, [(0.0, 0.0), (0.0, 1.0), (0.0, 1.0)]);
    let certain = [0, 1].map(|said| Array2::from_shape_fn((3, 2), |(_, class)| f64::from(class == said)));
    let features = classes.dense();
    assert_near(&best_weights(&certain, &classes.dataset(&features)).unwrap(), &[1.0 / 3.0, 2.0 / 3.0], 1e-3);
    assert!(best_weights(&members, &classes.dataset(&features)).is_err());
}

#[test]
fn a_stack_is_not_fooled_by_a_member_that_memorises() {
    let memoriser = json!({"type": "decision_tree", "pruning": 0, "smoothing": 0, "min_leaf_rows": 1});
    let problem = Problem::easy(200, 1, 1);
    let stack = problem.fit(&learner(json!({"type": "stack", "members": [memoriser, {"type": "linear"}]})));
    let [tree, line] = stack.members() else { panic!("there are two members") };
    assert_eq!([tree.fitted.label(), line.fitted.label()], ["Decision tree", "Linear regression"]);
    assert!(problem.error_of(&tree.fitted) < problem.error_of(&line.fitted) && line.weight > 0.7);
    let mixed = problem.predicted_by(&tree.fitted) * tree.weight + problem.predicted_by(&line.fitted) * line.weight;
    assert_near(&problem.predicted_by(&stack), &mixed, 1e-12);
}

#[test]
fn a_neural_meta_learner_learns_and_survives_saving() {
    for (outputs, member) in [(1, "linear"), (3, "logistic")] {
        let members = json!([{"type": member}, {"type": "decision_tree"}]);
        let problem = Problem::easy(200, outputs, 1);
        let stack = problem.fit(&learner(json!({"type": "stack", "members": members, "meta_learner": "neural"})));
        let loaded: Fitted = ciborium::from_reader(&save(&stack)[..]).unwrap();
        loaded.validate(&problem.kinds, outputs).unwrap();
        assert!(Problem::easy(200, outputs, 2).relative_error_of(&loaded) < 0.4);
    }
}

#[test]
fn an_average_takes_only_models_that_are_alike() {
    let (numbers, classes) = (Problem::easy(50, 1, 1), Problem::easy(50, 2, 1));
    let [a, b] = ["logistic", "naive_bayes"].map(|kind| classes.fit(&learner(json!({"type": kind}))));
    let wanted = classes.predicted_by(&a) * 0.25 + classes.predicted_by(&b) * 0.75;
    assert_near(&classes.predicted_by(&Fitted::average(vec![(a.clone(), 1.0), (b, 3.0)]).unwrap()), &wanted, 1e-12);
    let other = numbers.fit(&learner(json!({"type": "linear"})));
    for members in [vec![], vec![(a.clone(), f64::NAN)], vec![(a, 0.5), (other, 0.5)]] {
        assert!(Fitted::average(members).is_err());
    }
}

#[test]
fn one_vs_rest_shares_out_its_two_class_models_probabilities() {
    let (problem, base) = (Problem::easy(90, 3, 1), json!({"type": "naive_bayes"}));
    let alone = [0.0, 1.0, 2.0].map(|class| {
        let two = problem.with_answers(2, |answer| f64::from(answer == class));
        two.predicted_by(&two.fit(&learner(base.clone())))[(5, 1)]
    });
    let together = problem.predicted_by(&problem.fit(&learner(json!({"type": "one_vs_rest", "base": base}))));
    assert_near(together.row(5), &alone.map(|chance| chance / alone.iter().sum::<f64>()), 1e-12);
}

#[test]
fn members_that_cannot_be_fitted_are_named() {
    let wrong = refusal(json!({"type": "stack", "members": [{"type": "naive_bayes"}, {"type": "linear"}]}));
    assert!(wrong.starts_with("Member 2 of the stack: Linear regression cannot predict classes"), "{wrong}");
    let nested = json!({"type": "stack", "members": [{"type": "one_vs_rest", "base": {"type": "stack"}}]});
    assert!(refusal(nested).contains("only 2 deep"));
}

//! What is particular to boosted trees, decision trees and random forests.

use kindling_learn::{ColumnKind, Dataset, Features, Fitted, SparseRows, SplitCondition, Targets, TreeOutline};
use kindling_numeric::random::seeded;
use kindling_recipe::learners::Learner;
use kindling_recipe::{Catalogue, Part};
use ndarray::{Array2, ArrayView1};
use rand::RngExt;
use serde_json::{Value, json};

use crate::problem::{Problem, assert_near, fit, learner, save};

const NUMBER: ColumnKind = ColumnKind::Number;

/// Each learner as one tree that sees all rows and columns and answers with its leaves' means, with `more` settings.
fn single_trees(more: Value) -> [Learner; 3] {
    let parts = [
        json!({"type": "boosted_trees", "trees": 1, "learning_rate": 1, "l2": 0, "min_leaf_rows": 1, "leaves": 500}),
        json!({"type": "decision_tree", "pruning": 0, "smoothing": 0}),
        json!({"type": "random_forest", "trees": 1, "bootstrap": false, "feature_subset": "all"}),
    ];
    parts.map(|mut part| {
        part.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        learner(part)
    })
}

fn defaults() -> [Learner; 3] {
    ["boosted_trees", "decision_tree", "random_forest"].map(|key| learner(json!({"type": key})))
}

fn whole(fitted: &Fitted) -> TreeOutline {
    fitted.tree_outline(usize::MAX).unwrap()
}

/// The depth and rows of each leaf.
fn leaves(tree_outline: &TreeOutline) -> Vec<(usize, usize)> {
    match &tree_outline.split {
        None => vec![(0, tree_outline.rows)],
        Some((_, branches)) => branches.iter().flat_map(leaves).map(|(depth, rows)| (depth + 1, rows)).collect(),
    }
}

fn first_question(problem: &Problem, learner: &Learner) -> SplitCondition {
    whole(&problem.fit(learner)).split.unwrap().0
}

#[test]
fn a_step_is_found_halfway_and_drawn() {
    let problem = Problem::single(NUMBER, 1, [(1.0, 10.0), (2.0, 10.0), (3.0, 10.0), (7.0, 30.0), (8.0, 30.0)]);
    for learner in single_trees(json!({})) {
        let fitted = problem.fit(&learner);
        let tree_outline = whole(&fitted);
        let (question, branches) = tree_outline.split.as_ref().unwrap();
        assert_eq!(*question, SplitCondition::AtMost { column: 0, threshold: 5.0, missing: true });
        assert_eq!(leaves(&tree_outline), [(1, 3), (1, 2)]);
        assert_near(
            [&tree_outline, &branches[0], &branches[1]].map(|node| &node.prediction[0]),
            &[18.0, 10.0, 30.0],
            1e-6,
        );
        assert_eq!(fitted.tree_outline(0).unwrap().split, None);
    }
}

#[test]
fn missing_cells_go_where_they_belong() {
    let at_most = |missing| SplitCondition::AtMost { column: 0, threshold: 1.5, missing };
    for (answers, expected) in [
        ([0.0, 1.0, 0.0], at_most(true)),
        ([0.0, 1.0, 1.0], at_most(false)),
        ([0.0, 0.0, 1.0], SplitCondition::Missing { column: 0 }),
    ] {
        let problem = Problem::single(NUMBER, 2, [1.0, 2.0, f32::NAN].into_iter().zip(answers));
        single_trees(json!({})).iter().for_each(|learner| assert_eq!(first_question(&problem, learner), expected));
    }
}

#[test]
fn one_question_parts_scattered_levels() {
    let rows = (0..400).map(|row| ((row % 10) as f32, f64::from([1, 4, 8].contains(&(row % 10)))));
    for outputs in [1, 2] {
        let problem = Problem::single(ColumnKind::Category { levels: 12 }, outputs, rows.clone());
        for learner in single_trees(json!({})) {
            let expected = SplitCondition::OneOf { column: 0, levels: vec![1, 4, 8], missing: false };
            assert_eq!(first_question(&problem, &learner), expected);
        }
    }
}

#[test]
fn depth_leaf_size_and_bins_are_kept_to() {
    let problem = Problem::easy(400, 1, 1);
    for learner in single_trees(json!({"max_depth": 4, "min_leaf_rows": 15})) {
        let (depths, rows): (Vec<_>, Vec<_>) = leaves(&whole(&problem.fit(&learner))).into_iter().unzip();
        assert!(depths.iter().max() == Some(&4) && rows.iter().all(|&rows| rows >= 15));
    }
    let ramp = Problem::single(NUMBER, 1, (1..=90u8).map(|row| (row.into(), row.into())));
    for learner in single_trees(json!({"bins": 3})) {
        assert!(leaves(&whole(&ramp.fit(&learner))).iter().all(|&(_, rows)| rows == 30));
    }
    let boosted = problem.fit(&learner(json!({"type": "boosted_trees", "trees": 3, "leaves": 6})));
    assert_eq!((leaves(&whole(&boosted)).len(), boosted.history().len()), (6, 3));
}

#[test]
fn a_boosted_leaf_takes_the_penalised_newton_step() {
    let boosted = |l1, l2| {
        learner(
            json!({"type": "boosted_trees", "trees": 1, "learning_rate": 0.5, "min_leaf_rows": 1, "l1": l1, "l2": l2}),
        )
    };
    let rows = || (0..8u8).map(|row| (f32::from(row / 4), f64::from(row / 4)));
    // Four residuals of one deviation (0.5): the step is (4 - l1) / (4 + l2) deviations.
    let numbers = Problem::single(NUMBER, 1, rows());
    assert_near(numbers.predicted_by(&numbers.fit(&boosted(1, 2))).row(7), &[0.5 + 0.5 * 0.5 * 3.0 / 6.0], 1e-6);
    // Four gradients of 0.5 and hessians of 0.25: the step is 2 / (1 + l2) in log odds.
    let classes = Problem::single(NUMBER, 2, rows());
    let chance = 1.0 / (1.0 + (-0.5 * 2.0 / 4.0f64).exp());
    assert_near(classes.predicted_by(&classes.fit(&boosted(0, 3))).row(7), &[1.0 - chance, chance], 1e-6);
}

#[test]
fn the_curve_shows_the_loss_of_the_finished_model() {
    let problem = Problem::easy(200, 1, 1);
    let sampling = json!({"type": "boosted_trees", "trees": 30, "row_sample": 0.5, "column_sample": 0.6});
    let fitted = problem.fit(&learner(sampling));
    assert_near(&[fitted.history()[29].training], &[problem.error_of(&fitted).sqrt()], 1e-5);
    assert!((70..130).contains(&whole(&fitted).rows) && problem.relative_error_of(&fitted) < 0.3);
}

#[test]
fn a_search_ends_with_the_model_of_all_rows_that_its_choices_give() {
    let problem = Problem::easy(200, 2, 1);
    for searching in &defaults()[..2] {
        let fitted = problem.fit(searching);
        let settled = Learner::from_part(&Part { values: fitted.chosen(), ..Part::new(searching.key()) }).unwrap();
        let refitted = problem.fit(&settled);
        assert_eq!(problem.predicted_by(&refitted), problem.predicted_by(&fitted));
        assert!(whole(&fitted).rows == 200 && refitted.chosen().is_empty());
    }
}

#[test]
fn noise_is_not_learnt() {
    let noise = |seed| {
        let problem = Problem::easy(500, 2, seed);
        Problem::new(problem.cells, problem.kinds, 2, Problem::easy(500, 2, seed + 1).answers().to_vec())
    };
    for learner in &defaults()[..2] {
        let errors = [10, 20, 30, 40, 50, 60].map(|seed| noise(3).relative_error_of(&noise(seed).fit(learner)));
        let error = errors.iter().sum::<f64>() / 6.0;
        assert!(error < 1.02, "{}: {error}", learner.key());
    }
}

#[test]
fn gini_and_entropy_prefer_different_questions() {
    // Of 8 + 8 rows, the first column parts them 6:2 and 2:6; the second takes 3:0 aside.
    let cells = Array2::from_shape_fn((16, 2), |(row, column)| match column {
        0 => f32::from(row < 6 || (8..10).contains(&row)),
        _ => f32::from(row < 3),
    });
    let problem = Problem::new(cells, vec![NUMBER; 2], 2, (0..16).map(|row| f64::from(row < 8)).collect());
    let tree = |impurity| learner(json!({"type": "decision_tree", "pruning": 0, "impurity": impurity}));
    assert!(matches!(first_question(&problem, &tree("gini")), SplitCondition::AtMost { column: 0, .. }));
    assert!(matches!(first_question(&problem, &tree("entropy")), SplitCondition::AtMost { column: 1, .. }));
    let refusal = Fitted::fit(&tree("variance"), &problem.dataset(&problem.dense()), 0, &mut |_| {}).unwrap_err();
    assert!(refusal.message.starts_with("Variance is for numbers"));
}

#[test]
fn pruning_weighs_whole_branches_and_smoothing_pulls_towards_the_parent() {
    // Exclusive or: the first question gains nothing, and three together gain everything.
    let cells = Array2::from_shape_fn((40, 2), |(row, column)| (row >> column & 1) as f32);
    let problem = Problem::new(cells, vec![NUMBER; 2], 2, (0..40).map(|row| f64::from((row ^ row >> 1) & 1)).collect());
    let tree = |pruning| problem.fit(&learner(json!({"type": "decision_tree", "pruning": pruning, "smoothing": 10})));
    assert_eq!([0.33, 0.34].map(|pruning| leaves(&whole(&tree(pruning))).len()), [4, 1]);
    let expected = (40.0 * 0.75 + 0.5) / 41.0;
    assert_near(problem.predicted_by(&tree(0.33)).row(0), &[expected, 1.0 - expected], 1e-6);
}

#[test]
fn a_forest_draws_its_rows_and_saves_small() {
    let problem = Problem::easy(1000, 3, 1);
    let forest =
        |bootstrap| learner(json!({"type": "random_forest", "trees": 1, "row_sample": 0.5, "bootstrap": bootstrap}));
    assert_eq!(whole(&problem.fit(&forest(false))).rows, 500);
    assert!((360..430).contains(&whole(&problem.fit(&forest(true))).rows));
    let [one, many] = [1, 51].map(|trees| problem.fit(&learner(json!({"type": "random_forest", "trees": trees}))));
    assert!((save(&many).len() - save(&one).len()) / 50 < 12 * leaves(&whole(&one)).len());
}

#[test]
fn sparse_and_dense_rows_grow_the_very_same_trees() {
    for outputs in [1, 3] {
        let mut problem = Problem::easy(300, outputs, 1);
        let mut random = seeded(2);
        for _ in 0..30 {
            let rare = problem.cells.column(0).map(|&cell| if random.random_ratio(1, 35) { cell } else { 0.0 });
            problem.cells.push_column(rare.view()).unwrap();
            problem.kinds.push(NUMBER);
        }
        let weights: Vec<f64> = (0..300).map(|_| random.random_range(0.1..3.0)).collect();
        for learner in defaults() {
            let [dense, sparse] = [problem.dense(), problem.sparse()]
                .map(|features| save(&fit(&learner, &problem.dataset(&features).weighted(&weights).unwrap())));
            assert!(dense == sparse, "{}", learner.key());
        }
    }
}

#[test]
fn a_very_wide_sparse_matrix_is_learnt_from() {
    const COLUMNS: u32 = 200_000;
    let mut random = seeded(1);
    let labels: Vec<u32> = (0..10_000).map(|_| random.random_range(0..2)).collect();
    let columns: Vec<u32> =
        labels.iter().flat_map(|&label| [random.random_range(0..COLUMNS - 2), COLUMNS - 2 + label]).collect();
    let cells = SparseRows { starts: (0..=10_000).map(|row| 2 * row).collect(), values: vec![1.0; 20_000], columns };
    let features = Features::sparse(cells, vec![NUMBER; COLUMNS as usize]).unwrap();
    let data = Dataset::new(&features, Targets::Classes { labels: &labels, count: 2 }).unwrap();
    for learner in single_trees(json!({})) {
        let predictions = fit(&learner, &data).predict(features.all()).unwrap();
        assert!(labels.iter().zip(predictions.rows()).all(|(&label, chances)| chances[label as usize] > 0.8));
    }
}

/// What the tree expects of a row of which only the columns in the bit set `known` are known.
fn expectation(node: &TreeOutline, row: ArrayView1<f32>, known: u32, output: usize) -> f64 {
    let Some((question, branches)) = &node.split else { return node.prediction[output] };
    let (column, yes) = match *question {
        SplitCondition::Missing { column } => (column, row[column].is_nan()),
        SplitCondition::AtMost { column, missing, .. } | SplitCondition::OneOf { column, missing, .. }
            if row[column].is_nan() =>
        {
            (column, missing)
        }
        SplitCondition::AtMost { column, threshold, .. } => (column, row[column] <= threshold),
        SplitCondition::OneOf { column, ref levels, .. } => (column, levels.contains(&(row[column] as u32))),
    };
    let chance = |side: usize| match known >> column & 1 {
        1 => f64::from(yes == (side == 0)),
        _ => branches[side].rows as f64 / node.rows as f64,
    };
    (0..2).map(|side| chance(side) * expectation(&branches[side], row, known, output)).sum()
}

/// Shapley's definition: the mean, over every order of the columns, of what learning this one changes.
fn shapley_value(tree: &TreeOutline, row: ArrayView1<f32>, column: usize, output: usize) -> f64 {
    let factorial = |n: u32| f64::from((1..=n).product::<u32>());
    let columns = row.len() as u32;
    let change = |known: u32| {
        let orders = factorial(known.count_ones()) * factorial(columns - 1 - known.count_ones());
        orders * (expectation(tree, row, known | 1 << column, output) - expectation(tree, row, known, output))
    };
    (0..1 << columns).filter(|known| known >> column & 1 == 0).map(change).sum::<f64>() / factorial(columns)
}

#[test]
fn contributions_are_the_shapley_values() {
    // The boosted trees' scores are the prediction itself only for numbers.
    for (outputs, skipped) in [(1, 0), (3, 1)] {
        let (problem, unseen) = (Problem::easy(150, outputs, 1), Problem::easy(20, outputs, 2));
        for learner in &single_trees(json!({}))[skipped..] {
            let fitted = problem.fit(learner);
            let tree = whole(&fitted);
            for (place, row) in unseen.cells.rows().into_iter().enumerate() {
                let found = fitted.contributions(&unseen.dense(), place).unwrap();
                let value = |(column, output)| shapley_value(&tree, row, column, output);
                assert_near(&found.values, &Array2::from_shape_fn((5, outputs), value), 1e-6);
                assert_near(&found.base, &tree.prediction, 1e-6);
            }
        }
    }
}

//! What every learner must do. A new entry of `Learner` joins by itself.

use kindling_learn::{ColumnKind, DataSize, Features, Fitted};
use kindling_recipe::learners::Learner;
use kindling_recipe::progress::Progress;
use kindling_recipe::{Catalogue, ErrorKind, Part, Task};
use ndarray::{Array2, Axis, s};

use crate::problem::{Problem, assert_near, fit, for_each_learner, save};

const ROWS: usize = 120;

fn training(outputs: usize) -> Problem {
    Problem::easy(ROWS, outputs, 1)
}

fn unseen(outputs: usize) -> Problem {
    Problem::easy(300, outputs, 2)
}

#[track_caller]
fn assert_well_formed(predictions: &Array2<f64>, rows: usize, outputs: usize) {
    assert_eq!(predictions.dim(), (rows, outputs));
    assert!(predictions.iter().all(|prediction| prediction.is_finite()));
    if outputs > 1 {
        assert!(predictions.iter().all(|probability| (0.0..=1.0).contains(probability)));
        assert_near(&predictions.sum_axis(Axis(1)), &vec![1.0; rows], 1e-6);
    }
}

#[test]
fn it_beats_the_baseline_with_probabilities_that_sum_to_one() {
    for_each_learner(|learner, outputs| {
        let (fitted, unseen) = (Problem::easy(300, outputs, 1).fit(learner), unseen(outputs));
        assert_well_formed(&unseen.predicted_by(&fitted), 300, outputs);
        let error = unseen.relative_error_of(&fitted);
        assert!(error < 0.65, "its error is {error} of the baseline's");
    });
}

#[test]
fn one_seed_gives_one_model_which_survives_saving() {
    for_each_learner(|learner, outputs| {
        let (problem, unseen) = (training(outputs), unseen(outputs));
        let fitted = problem.fit(learner);
        let bytes = save(&fitted);
        assert!(bytes == save(&problem.fit(learner)));
        let loaded: Fitted = ciborium::from_reader(&bytes[..]).unwrap();
        loaded.validate(&problem.kinds, outputs).unwrap();
        assert_eq!(unseen.predicted_by(&loaded), unseen.predicted_by(&fitted));
        assert_eq!((loaded.chosen(), loaded.history()), (fitted.chosen(), fitted.history()));
        assert!(loaded.validate(&problem.kinds, outputs + 1).is_err());
        assert!(loaded.validate(&problem.kinds[1..], outputs).is_err());
    });
}

#[test]
fn a_row_gets_one_answer_whatever_is_beside_it() {
    for_each_learner(|learner, outputs| {
        let (fitted, features) = (training(outputs).fit(learner), unseen(outputs).dense());
        let all = fitted.predict(features.all()).unwrap();
        assert_near(&fitted.predict(features.select(&[9, 3, 9])).unwrap(), &all.select(Axis(0), &[9, 3, 9]), 1e-5);
        assert_eq!(fitted.predict(features.select(&[])).unwrap().dim(), (0, outputs));
    });
}

#[test]
fn wrong_shapes_are_refused() {
    for_each_learner(|learner, outputs| {
        let problem = training(outputs);
        let fitted = problem.fit(learner);
        let numbers =
            |columns| Features::dense(Array2::zeros((2, columns)), vec![ColumnKind::Number; columns]).unwrap();
        let refusal = |rows| fitted.predict(rows).unwrap_err().message;
        let (narrow, uncategorised, features) = (numbers(4), numbers(5), problem.dense());
        assert_eq!(refusal(narrow.all()), "The model learnt from 5 columns, but was given 4.");
        assert!(refusal(uncategorised.all()).contains("categories"));
        assert!(refusal(features.select(&[ROWS as u32])).contains("past the end"));
        assert_eq!([fitted.contributions(&narrow, 0), fitted.contributions(&features, ROWS)], [None, None]);
    });
}

#[test]
fn a_task_that_does_not_suit_is_refused() {
    for entry in Learner::entries() {
        if let Some(task) = entry.only_for {
            let problem = training(if task == Task::Classify { 1 } else { 2 });
            let learner = Learner::from_part(&Part::new(entry.key)).unwrap();
            let refusal = Fitted::fit(&learner, &problem.dataset(&problem.dense()), 0, &mut |_| {}).unwrap_err();
            assert!(refusal.message.starts_with(&format!("{} cannot predict", entry.label)));
        }
    }
}

#[test]
fn constant_and_empty_columns_do_no_harm() {
    for_each_learner(|learner, outputs| {
        let widened = |mut problem: Problem| {
            let levels = |levels| ColumnKind::Category { levels };
            let number = ColumnKind::Number;
            for (kind, cell) in
                [(number, 3.0), (number, 0.0), (number, f32::NAN), (levels(1), 0.0), (levels(0), f32::NAN)]
            {
                let column = ndarray::Array1::from_elem(problem.cells.nrows(), cell);
                problem.cells.push_column(column.view()).unwrap();
                problem.kinds.push(kind);
            }
            problem
        };
        let error = widened(unseen(outputs)).relative_error_of(&widened(training(outputs)).fit(learner));
        assert!(error < 0.8, "its error is {error} of the baseline's");
    });
}

#[test]
fn with_nothing_to_learn_from_it_stays_near_the_baseline() {
    for_each_learner(|learner, outputs| {
        for columns in [0, 2] {
            let (cells, kinds) = (Array2::ones((ROWS, columns)), vec![ColumnKind::Number; columns]);
            let problem = Problem::new(cells, kinds, outputs, training(outputs).answers().to_vec());
            let error = problem.relative_error_of(&problem.fit(learner));
            assert!(error < 1.1, "with {columns} columns its error is {error} of the baseline's");
        }
    });
}

#[test]
fn a_handful_of_rows_is_enough() {
    for_each_learner(|learner, outputs| {
        for rows in [1, 2, 3, 7] {
            let fitted = Problem::easy(rows, outputs, 1).fit(learner);
            assert_well_formed(&unseen(outputs).predicted_by(&fitted), 300, outputs);
        }
    });
}

#[test]
fn a_constant_answer_is_repeated() {
    for_each_learner(|learner, outputs| {
        let problem = training(outputs).with_answers(outputs, |_| 1.0);
        assert!(problem.error_of(&problem.fit(learner)) < 0.01);
    });
}

#[test]
fn extreme_cells_and_answers_give_finite_predictions() {
    for_each_learner(|learner, outputs| {
        let mut problem = training(outputs).with_answers(outputs, |y| if outputs == 1 { y * 1e60 } else { y });
        problem.cells.column_mut(0).mapv_inplace(|cell| cell * 1e30);
        problem.cells.column_mut(1).mapv_inplace(|cell| cell * 1e-30);
        problem.cells.slice_mut(s![..3, 3]).assign(&ndarray::arr1(&[f32::MAX, f32::MIN, f32::INFINITY]));
        let fitted = problem.fit(learner);
        assert_well_formed(&problem.predicted_by(&fitted), ROWS, outputs);
        assert!(problem.relative_error_of(&fitted) < 0.8);
        problem.cells.fill(f32::NAN);
        assert_well_formed(&problem.predicted_by(&fitted), ROWS, outputs);
    });
}

#[test]
fn sparse_rows_mean_the_same_as_dense_ones() {
    for_each_learner(|learner, outputs| {
        let (problem, unseen) = (training(outputs), unseen(outputs));
        let fitted = problem.fit(learner);
        let expected = unseen.predicted_by(&fitted);
        assert_near(&fitted.predict(unseen.sparse().all()).unwrap(), &expected, 1e-4);
        assert_near(&unseen.predicted_by(&fit(learner, &problem.dataset(&problem.sparse()))), &expected, 0.02);
    });
}

#[test]
fn a_subset_or_a_weight_of_zero_is_the_same_as_a_copy() {
    for_each_learner(|learner, outputs| {
        let problem = training(outputs);
        let kept: Vec<u32> = (0..ROWS as u32).filter(|row| row % 3 != 1).collect();
        let weights: Vec<f64> = (0..ROWS as u32).map(|row| f64::from(kept.contains(&row))).collect();
        let (features, expected) = (problem.dense(), problem.predicted_by(&problem.take(&kept).fit(learner)));
        let data = problem.dataset(&features);
        assert_eq!(problem.predicted_by(&fit(learner, &data.subset(&kept))), expected);
        assert_eq!(problem.predicted_by(&fit(learner, &data.weighted(&weights).unwrap())), expected);
    });
}

#[test]
fn heavier_rows_count_for_more() {
    for_each_learner(|learner, outputs| {
        // Each cell comes with the lowest answer and with the highest, so only the weights can decide.
        let highest = (outputs - 1).max(1) as f64;
        let rows = (0..ROWS).map(|row| ((row / 2 % 3) as f32, (row % 2) as f64 * highest));
        let problem = Problem::single(ColumnKind::Number, outputs, rows);
        let features = problem.dense();
        for (weights, expected) in [([9.0, 1.0], 0.1), ([1.0, 9.0], 0.9)] {
            let weights = weights.repeat(ROWS / 2);
            let fitted = fit(learner, &problem.dataset(&features).weighted(&weights).unwrap());
            assert_near(&problem.predicted_by(&fitted).column(outputs - 1).mean(), &[expected], 0.15);
        }
    });
}

#[test]
fn a_class_without_rows_keeps_its_place_and_is_unlikely() {
    for_each_learner(|learner, outputs| {
        if outputs == 3 {
            let problem = training(2).with_answers(3, |class| 2.0 * class);
            let fitted = problem.fit(learner);
            let predictions = problem.predicted_by(&fitted);
            assert_well_formed(&predictions, ROWS, 3);
            assert!(predictions.column(1).mean().unwrap() < 0.05 && problem.relative_error_of(&fitted) < 0.65);
        }
    });
}

#[test]
fn progress_rises_to_the_whole() {
    for_each_learner(|learner, outputs| {
        let (problem, mut shares) = (training(outputs), vec![0.0]);
        let mut watch = |progress| match progress {
            Progress::Share(share) => shares.push(share),
            Progress::Round { training, validation, .. } => assert!((training + validation.unwrap_or(0.0)).is_finite()),
        };
        Fitted::fit(learner, &problem.dataset(&problem.dense()), 0, &mut watch).unwrap();
        assert!(shares.is_sorted() && shares.last() == Some(&1.0), "{shares:?}");
    });
}

#[test]
fn what_was_chosen_can_be_given_back() {
    for_each_learner(|learner, outputs| {
        let (problem, unseen) = (training(outputs), unseen(outputs));
        let fitted = problem.fit(learner);
        let settled = Learner::from_part(&Part { values: fitted.chosen(), ..Part::new(learner.key()) }).unwrap();
        assert_near(&[unseen.relative_error_of(&problem.fit(&settled))], &[unseen.relative_error_of(&fitted)], 0.1);
    });
}

#[test]
fn contributions_add_up_to_the_prediction() {
    for_each_learner(|learner, outputs| {
        let (fitted, unseen) = (training(outputs).fit(learner), Problem::easy(30, outputs, 2));
        for features in [unseen.dense(), unseen.sparse()] {
            for (row, prediction) in unseen.predicted_by(&fitted).rows().into_iter().enumerate() {
                if let Some(contributions) = fitted.contributions(&features, row) {
                    assert_eq!(contributions.values.dim(), (features.columns(), outputs));
                    let mut scores =
                        (contributions.values.sum_axis(Axis(0)) + ndarray::arr1(&contributions.base)).to_vec();
                    contributions.link.apply(&mut scores);
                    assert_near(&scores, prediction, 1e-4);
                }
            }
        }
    });
}

#[test]
fn the_memory_estimate_grows_with_the_data() {
    for_each_learner(|learner, outputs| {
        let memory = |rows, columns| {
            Fitted::memory(learner, DataSize { rows, columns, cells: rows * columns, outputs: outputs as u64 })
        };
        assert!(memory(0, 0) <= memory(1000, 10) && memory(1000, 10) < memory(1_000_000, 100));
        assert!(memory(1000, 10) < 100_000_000);
    });
}

#[test]
fn a_fit_that_cannot_be_held_is_refused_at_once() {
    let problem = Problem::easy(5000, 1, 1).with_answers(5000, |_| 0.0);
    let learner = Learner::from_part(&Part::new("boosted_trees").with("trees", 20_000)).unwrap();
    let refusal = Fitted::fit(&learner, &problem.dataset(&problem.dense()), 0, &mut |_| {}).unwrap_err();
    assert!(refusal.kind == ErrorKind::TooLarge && refusal.message.contains("GB of memory"), "{refusal}");
}

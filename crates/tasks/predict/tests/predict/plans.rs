use std::collections::VecDeque;
use std::ops::ControlFlow::{Break, Continue};

use kindling_numeric::random::seeded;
use kindling_recipe::report::Report;
use kindling_recipe::{Error, ErrorKind, Recipe, Result};
use kindling_runtime::{JobRunner, Plan, Study};
use kindling_task_predict::RUNNER;
use rand::RngExt;
use serde_json::json;

use crate::support::*;

/// Does the jobs in a random order on three runners. Those whose label starts with `lost` fail.
fn run_shuffled(study: &Study, seed: u64, lost: &str) -> (Report, Vec<u8>, Vec<String>) {
    let (mut plan, mut random) = (Plan::new(RUNNER, study).unwrap(), seeded(seed));
    let mut runners = [(); 3].map(|()| JobRunner::new(RUNNER, study.clone()));
    let (mut waiting, mut labels) = (Vec::new(), Vec::new());
    loop {
        waiting.extend(plan.next_jobs());
        if let Some(outcome) = plan.finish().unwrap() {
            assert!(waiting.is_empty() && (plan.done() - 1.0).abs() < 1e-9, "finished at {}", plan.done());
            return (outcome.report, outcome.model.unwrap(), labels);
        }
        let (ticket, job) = waiting.swap_remove(random.random_range(0..waiting.len() as u32) as usize);
        let outcome = runners[random.random_range(0..3_u32) as usize].run(&job, &mut |_| Continue(()));
        let before = plan.done();
        plan.accept(ticket.id, if ticket.label.starts_with(lost) { Err(Error::new("It died.")) } else { outcome })
            .unwrap();
        assert!(plan.done() > before, "{} has no share", ticket.label);
        labels.push(ticket.label);
    }
}

#[test]
fn the_order_of_the_jobs_changes_nothing() {
    let search = json!({"models": [{"type": "boosted_trees", "search": {"leaves": [2, 4]}}, {"type": "linear"}]});
    let lone = json!({"models": [{"type": "boosted_trees"}]});
    for study in [study(&classes(80), json!({"models": []})), study(&amounts(80), search), study(&amounts(80), lone)] {
        let (report, model) = run(&study).unwrap();
        let (shuffled_report, shuffled_model, _) = run_shuffled(&study, 1, "nothing");
        assert_eq!(report, shuffled_report);
        assert!(model == shuffled_model);
    }
}

#[test]
fn a_given_model_is_fitted_once_for_a_hold_out_and_once_for_all_rows() {
    let (report, model, mut labels) =
        run_shuffled(&study(&classes(100), json!({"validation": {"type": "hold_out"}})), 0, "?");
    labels.retain(|label| label.contains("Logistic"));
    assert_eq!(labels, ["Logistic regression", "Final model: Logistic regression"]);
    let card = open(&model).card();
    assert_eq!((metric(&report, "scored_rows"), card.trained_rows, &*card.inputs[0].name), (20.0, 100, "pay"));
}

#[test]
fn the_leaderboard_shows_before_the_end() {
    let study = study(&classes(100), json!({"models": []}));
    let (mut plan, mut runner) = (Plan::new(RUNNER, &study).unwrap(), JobRunner::new(RUNNER, study));
    assert_eq!(plan.interim(), None);
    for (ticket, job) in plan.next_jobs().into_iter().take(5) {
        plan.accept(ticket.id, runner.run(&job, &mut |_| Continue(()))).unwrap();
    }
    let interim = plan.interim().unwrap();
    let names: Vec<_> = text_table(&interim, "Leaderboard").rows.iter().map(|row| &row.cells[0][..8]).collect();
    assert_eq!(names, ["Logistic", "Baseline"]);
    assert!(plan.accept(0, Ok(Vec::new())).is_err(), "a job is accepted only once");
}

/// Asks the run to stop when its jobs have told their progress this many times.
fn run_stopped(study: &Study, reports: usize) -> Result<(Report, Vec<u8>)> {
    let (mut plan, mut runner) = (Plan::new(RUNNER, study)?, JobRunner::new(RUNNER, study.clone()));
    let (mut waiting, mut told, mut is_stopped) = (VecDeque::new(), 0, false);
    loop {
        waiting.extend(plan.next_jobs());
        if let Some(outcome) = plan.finish()? {
            return Ok((outcome.report, outcome.model.unwrap()));
        }
        let (ticket, job) = waiting.pop_front().expect("the plan is stuck");
        let result = runner.run(&job, &mut |_| {
            told += 1;
            if told > reports { Break(()) } else { Continue(()) }
        });
        if told > reports && !std::mem::replace(&mut is_stopped, true) {
            plan.stop()?;
        }
        plan.accept(ticket.id, result)?;
    }
}

#[test]
fn a_run_that_is_stopped_at_any_moment_keeps_a_model_that_scores_as_promised() {
    let (data, test) = (classes(150), people(400, 2, Some(0.5)));
    let models =
        json!([{"type": "logistic"}, {"type": "random_forest", "trees": 10}, {"type": "boosted_trees", "trees": 20}]);
    let study = study(&data, json!({"models": models}));
    let (mut empty, mut kept) = (0, 0);
    for reports in (0..16).map(|step| step * step * 4) {
        match run_stopped(&study, reports) {
            Err(error) => {
                assert!(error.kind == ErrorKind::Stopped && kept == 0, "{reports}: {error}");
                empty += 1;
            }
            Ok((report, model)) => {
                let found = metric(&open(&model).score(&test).unwrap().1, "accuracy");
                assert!((found - metric(&report, "accuracy")).abs() < 0.1, "{reports}: {found}");
                assert!(warning(&report, "model_failed").is_none());
                if warning(&report, "stopped").is_some() && open(&model).card().trained_rows < 150 {
                    assert!(report.detail.contains("learnt from 120 of the 150 rows"), "{}", report.detail);
                    kept += 1;
                }
            }
        }
    }
    assert!(empty > 0 && kept > 3, "{empty} had nothing, and {kept} kept a fold's model");
}

#[test]
fn boosting_that_is_stopped_hands_back_the_trees_that_it_has() {
    let boosting = |trees: u32| {
        study(
            &classes(150),
            json!({"models": [{"type": "boosted_trees", "trees": trees}], "validation": {"type": "hold_out"}}),
        )
    };
    let (report, model) = run_stopped(&boosting(2000), 20).unwrap();
    assert!(warning(&report, "stopped").is_some() && metric(&report, "accuracy") > 0.7);
    assert!(model.len() < run(&boosting(100)).unwrap().1.len());
}

#[test]
fn a_model_that_fails_is_named_and_the_rest_go_on() {
    let diverging = json!({"type": "linear", "solver": "sgd", "learning_rate": 1000});
    let found = report(&amounts(100), json!({"models": [diverging, {"type": "decision_tree"}]}));
    assert!(warning(&found, "model_failed").unwrap().message.contains("Linear regression"));
    assert_eq!(found.metrics["model"], "Decision tree");
    assert!(run(&study(&amounts(100), json!({"models": [diverging]}))).is_err());
}

#[test]
fn a_lost_explanation_still_leaves_a_model() {
    let (report, model, _) = run_shuffled(&study(&classes(60), json!({})), 0, "Finding");
    assert!(warning(&report, "not_explained").is_some() && open(&model).card().trained_rows == 60);
}

#[test]
fn a_grid_covers_models_and_steps_and_a_random_search_some_of_it() {
    let mut keys = json!({
        "features": [{"type": "binarize", "columns": ["pay"], "search": {"threshold": [0.05, 0.5]}}],
        "models": [{"type": "logistic", "search": {"penalty": [0.001, 1, 100]}}],
    });
    let found = report(&classes(150), keys.clone());
    let tried = text_table(&found, "What was tried");
    assert_eq!(tried.rows.len(), 6);
    assert_eq!(tried.rows[0].cells[1], "Penalty 0.001, above or not: threshold 0.5");
    figure(&found, "Above or not: Threshold");

    (keys["search"], keys["trials"]) = (json!("random"), json!(4));
    assert_eq!(text_table(&report(&classes(150), keys), "What was tried").rows.len(), 4);
}

#[test]
fn a_huge_grid_is_cut_to_its_cap() {
    let many: Vec<u32> = (2..200).collect();
    let model =
        json!({"type": "boosted_trees", "search": {"trees": many, "leaves": many, "bins": many, "patience": many}});
    let study = study(&classes(50), json!({"models": [model], "validation": {"type": "hold_out"}}));
    assert_eq!(Plan::new(RUNNER, &study).unwrap().next_jobs().len(), 200 + 1);
}

#[test]
fn automatic_mode_averages_models_that_complement_each_other() {
    // A steep slope suits the linear model, and a sharp step the trees.
    let random = &mut seeded(3);
    let columns: Vec<Vec<f64>> = (0..8).map(|_| uniform(300, random)).collect();
    let y = (0..300).map(|row| columns[1..].iter().map(|x| x[row]).sum::<f64>() + f64::from(columns[0][row] > 0.5));
    let inputs = (0..7).map(|place| numbers(&format!("x{place}"), columns[place].clone()));
    let data = table(inputs.chain([numbers("y", y)]));
    let (found, model) = run(&study(&data, json!({"models": [], "budget": "quick"}))).unwrap();
    assert_eq!(found.metrics["model"], "Ensemble");
    assert_eq!(text_table(&found, "The members side by side").headings.len(), 5);
    let (_, scored) = open(&model).score(&data).unwrap();
    assert!(metric(&scored, "rmse") < metric(&found, "rmse"));
}

#[test]
fn the_recipes_in_the_manual_are_valid() {
    let examples: Vec<_> = include_str!("../../../../../docs/recipe.md").split("```json").skip(1).collect();
    assert!(!examples.is_empty());
    for example in examples {
        Recipe::from_json(example.split("```").next().unwrap()).unwrap();
    }
}

#[test]
fn a_classifier_learns_from_document_vectors_alone() {
    let mut random = seeded(1);
    let mut note = |row: usize| {
        [(); 12].map(|()| format!("{}{}", ["fruit", "tool", "tune"][row % 3], random.random_range('a'..'g'))).join(" ")
    };
    let subjects = category("y", (0..150).map(|row| format!("s{}", row % 3)));
    let notes = table([subjects, texts("note", kindling_recipe::read::ColumnType::Text, (0..150).map(&mut note))]);
    for method in ["cbow", "dbow"] {
        let step = json!({"type": "document_vectors", "columns": ["note"], "method": method, "dimensions": 6});
        assert_eq!(metric(&report(&notes, json!({"features": [step]})), "accuracy"), 1.0, "{method}");
    }
}

//! Saved predictors, which every later Kindling must open.

use std::fs;
use std::path::{Path, PathBuf};

use kindling_features::past::looks_back;
use kindling_io::{Bytes, CsvStyle, read};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::steps::Step;
use kindling_testing::data::example;
use serde_json::json;

use super::*;

const TOLERANCE: f64 = 1e-6;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/predictors")
}

/// A small model of each learner for each of its tasks, and of each step.
fn wanted() -> Vec<(String, Task, Vec<Part>, Part)> {
    let small = |kind: &str| match kind {
        "boosted_trees" | "random_forest" => Part::new(kind).with("trees", 3),
        "neural_net" => Part::new(kind).with("layers", vec![4]),
        "stack" => {
            Part::new(kind).with("members", json!([{"type": "boosted_trees", "trees": 2}, {"type": "decision_tree"}]))
        }
        _ => Part::new(kind),
    };
    let mut wanted = Vec::new();
    for entry in Learner::entries() {
        let tasks = Task::ALL.iter().filter(|&&task| task.predicts() && entry.suits(task));
        wanted.extend(tasks.map(|&task| (format!("{}-{}", task.key(), entry.key), task, Vec::new(), small(entry.key))));
    }
    let neural_stack = small("stack").with("meta_learner", "neural");
    wanted.push(("classify-neural_stack".into(), Task::Classify, Vec::new(), neural_stack));
    // Without the lasso's zeros, every feature shows in the predictions.
    let ridge = Part::new("logistic").with("penalty", 0.1);
    let of_step = |key| (format!("step-{key}"), Task::Classify, example(key), ridge.clone());
    // The steps that look back are not part of a pipeline, and have a fixture among the tasks'.
    let is_in_pipeline = |key| !Step::from_part(&Part::new(key)).is_ok_and(|step| looks_back(&step));
    wanted.extend(Step::entries().iter().filter(|entry| is_in_pipeline(entry.key)).map(|entry| of_step(entry.key)));
    wanted
}

fn load(path: &Path) -> Table {
    read(&[&Bytes::new("rows.csv", fs::read(path).unwrap())], &ReadOptions::default(), &mut |_| {}).unwrap().0
}

fn save(table: &Table, path: &Path) {
    kindling_io::write_csv(table, fs::File::create(path).unwrap(), CsvStyle::Exact).unwrap();
}

/// Never changes a file that is there.
fn add_missing() {
    let rows = folder().join("rows.csv");
    if !rows.exists() {
        fs::create_dir_all(folder()).unwrap();
        save(&people(6, 2), &rows);
    }
    for (name, task, steps, learner) in wanted() {
        let path = folder().join(name).with_extension("kindling");
        if !path.exists() {
            let model = train(&people(80, 1), task, &steps, &learner);
            fs::write(&path, model.to_bytes().unwrap()).unwrap();
            save(&model.predict(&load(&rows)).unwrap(), &path.with_extension("csv"));
        }
    }
}

#[test]
fn old_files_open_and_predict_what_they_did() {
    if std::env::var_os("ADD_FIXTURES").is_some() {
        add_missing();
    }
    for (name, ..) in wanted() {
        let path = folder().join(&name).with_extension("kindling");
        let file =
            fs::read(&path).unwrap_or_else(|_| panic!("{name} has no fixture: run this test with ADD_FIXTURES=1"));
        let model = open(&file).unwrap_or_else(|error| panic!("{name}: {error}"));
        let (found, recorded) =
            (model.score(&load(&folder().join("rows.csv"))).unwrap().0, load(&path.with_extension("csv")));
        assert_eq!((found.rows(), found.columns().len()), (recorded.rows(), recorded.columns().len()), "{name}");
        for (found, recorded) in found.columns().iter().zip(recorded.columns()) {
            let is_near =
                |row| (found.number(row) - recorded.number(row)).abs() <= TOLERANCE * found.number(row).abs().max(1.0);
            let agrees = (0..found.len()).all(|row| found.text(row) == recorded.text(row) || is_near(row));
            assert!(agrees && found.name() == recorded.name(), "{name}: {} has changed", found.name());
        }
    }
}

//! What a script says. tests/exports runs scripts on Spark.

use kindling::bindings::runner;
use kindling_io::Bytes;
use kindling_numeric::random::seeded;
use kindling_recipe::export::Format;
use kindling_recipe::read::ReadOptions;
use kindling_recipe::steps::Step;
use kindling_recipe::{Catalogue, Part, Result, Task};
use kindling_runtime::{Origin, Plan, SavedModel, Study, body_of, decode, encode, header_for};
use kindling_testing::{disturb, run_with, study};
use serde_json::{Value, json};

use super::python::{comment, text, wrap};

fn people() -> String {
    let row = |at: usize| {
        format!("{},{},{},{}\n", at + 1, at * 7 % 50, ["Oslo", "Lima", "Pune"][at % 3], ["no", "yes"][at * 7 % 50 / 35])
    };
    (0..120).map(row).fold("id,Age.years,city,left\n".into(), |all, row| all + &row)
}

fn read(content: &[u8], keys: Value) -> Study {
    let (table, reading) =
        kindling_io::read(&[&Bytes::new("data.csv", content)], &ReadOptions::default(), &mut |_| {}).unwrap();
    Study::new(study(&table, keys).recipe, table, reading)
}

fn trained(content: impl AsRef<[u8]>, keys: Value) -> SavedModel {
    let study = read(content.as_ref(), keys);
    run_with(runner(study.recipe.task), &study).unwrap().open_model()
}

fn classifier(mut keys: Value) -> SavedModel {
    (keys["task"], keys["target"]) = ("classify".into(), "left".into());
    trained(people(), keys)
}

fn script(model: &SavedModel) -> Result<String> {
    crate::model(model, Format::Pyspark).map(|file| String::from_utf8(file).unwrap())
}

#[track_caller]
fn assert_has(script: &str, parts: &[&str]) {
    let flat = script.replace("\n#", "").split_whitespace().collect::<Vec<_>>().join(" ");
    parts.iter().for_each(|part| assert!(flat.contains(part), "no {part} in\n{script}"));
}

#[test]
fn text_stays_within_its_literal_or_comment() {
    assert_eq!(text("a\"b\\\n\u{2028}é"), r#""a\"b\\\u000a\u2028é""#);
    assert_eq!(comment("a\nimport os\r\0b", "- "), "# - a import os b\n");
    assert!(comment(&"word ".repeat(100), "- ").lines().all(|line| line.starts_with("# ") && line.len() <= 120));
}

#[test]
fn long_lines_break_only_between_arguments() {
    let (name, mut out) = (text(&"a\", (b, ".repeat(8)), String::new());
    wrap(&format!("x, y = f({name}, {name}, {name})"), &mut out);
    assert_eq!(out, format!("x, y = f({name},\n    {name},\n    {name})\n"));
}

#[test]
fn it_uses_the_winner_and_leaves_out_what_the_run_left_out() {
    let model = classifier(json!({"models": [{"type": "logistic", "search": {"penalty": [1000.0, 0.01]}}]}));
    let script = script(&model).unwrap();
    assert_has(&script, &["LogisticRegression(regParam=0.01,", r#"number("Age.years").alias("age_years")"#]);
    assert!(!script.contains(r#"number("id")"#) && script.lines().count() < 120, "{script}");
}

#[test]
fn a_changed_threshold_is_used() {
    let model = classifier(json!({"models": [{"type": "naive_bayes"}]}));
    assert!(!script(&model).unwrap().contains("setThresholds"));
    let changed =
        SavedModel::from_bytes(&model.with_threshold(0.2).unwrap().to_bytes().unwrap(), runner(Task::Classify).model)
            .unwrap();
    assert_has(&script(&changed).unwrap(), &[r#"setThresholds([0.2 if name == "yes""#]);
}

#[test]
fn it_reads_the_file_as_it_was_read() {
    let rows =
        (0..30_u8).flat_map(|at| [format!("{},5;K", at % 7).as_bytes(), b"\xf6ln;", &[b'a' + at % 3, b'\n']].concat());
    let content: Vec<u8> = b"Gr\xf6\xdfe;Stadt;Art\n".iter().copied().chain(rows).collect();
    let model = trained(content, json!({"task": "cluster", "k": 2}));
    let parts =
        [r#"sep=";", encoding="windows-1252""#, r#"F.translate(digits, ",.", ".")"#, r#"number("Größe")"#, "k=2"];
    assert_has(&script(&model).unwrap(), &parts);
}

#[test]
fn a_step_that_spark_lacks_is_named_and_so_is_one_that_needs_it() {
    let steps = json!([
        {"type": "sql", "formula": "\"Age.years\" * 2 AS twice"},
        {"type": "binarize", "columns": ["twice"]},
        {"type": "min_max_scale"},
    ]);
    let script = script(&classifier(json!({"features": steps, "models": [{"type": "naive_bayes"}]}))).unwrap();
    assert_has(
        &script,
        &["Step 1, “Formula (SQL)” (sql), is left out", "(binarize) on “twice”, is left out", "MinMaxScaler("],
    );
}

#[test]
fn every_step_changes_the_code_or_is_named() {
    let mut origin = classifier(json!({"models": [{"type": "decision_tree"}]})).origin().unwrap().clone();
    origin
        .columns
        .push(kindling_features::ColumnSpec { name: "note".into(), kind: kindling_recipe::read::ColumnType::Text });
    origin.inputs.push("note".into());
    let write = |origin: &Origin| String::from_utf8(super::script(origin, None).unwrap()).unwrap();
    let code = |script: &str| script.split_once("import json").unwrap().1.to_owned();
    let plain = code(&write(&origin));
    // Without columns or settings, these say what the default ending does anyway.
    for entry in Step::entries().into_iter().filter(|entry| !["assemble", "tokenize", "one_hot"].contains(&entry.key)) {
        origin.recipe.features = vec![Part::new(entry.key)];
        let script = write(&origin);
        assert_ne!(code(&script) != plain, script.contains(&format!("({}),", entry.key)), "{}", entry.key);
    }
}

#[test]
fn a_stream_needs_no_model_but_needs_times() {
    let events = b"at,page\n2024-01-01 10:00:00,a\n2024-01-01 10:00:30,b\n2024-01-01 10:02:00,a\n";
    let export = |keys| {
        let origin = Plan::new(runner(Task::Stream), &read(events, keys))?.origin(&Default::default())?;
        crate::origin(&origin, Format::Pyspark)
    };
    let script = export(json!({"task": "stream", "time": "at", "window_seconds": 60, "slide_seconds": 30})).unwrap();
    assert_has(&String::from_utf8(script).unwrap(), &[r#""60000 milliseconds", "30000 milliseconds""#, "readStream"]);
    assert!(export(json!({"task": "stream", "key": "page"})).unwrap_err().message.contains("“Time”"));
}

#[test]
fn other_tasks_and_models_without_a_recipe_are_refused() {
    let message = script(&trained(people(), json!({"task": "anomalies"}))).unwrap_err().message;
    assert!(message.contains(Task::Anomalies.about().title), "{message}");
    let file = classifier(json!({"models": [{"type": "naive_bayes"}]})).to_bytes().unwrap();
    let body = encode(&decode::<ciborium::Value>(body_of(&file).unwrap()).unwrap()).unwrap();
    let bare = SavedModel::from_bytes(&[header_for(&body), body].concat(), runner(Task::Classify).model).unwrap();
    assert!(script(&bare).unwrap_err().message.contains("Train it again"));
}

#[test]
fn a_changed_origin_never_panics() {
    let models = [
        classifier(json!({"features": [{"type": "pca"}], "models": [{"type": "boosted_trees", "trees": 3}]})),
        trained(people(), json!({"task": "baskets", "basket": "Age.years", "item": "city"})),
        trained(people(), json!({"task": "reduce"})),
    ];
    let mut random = seeded(1);
    for model in models {
        let whole: ciborium::Value = decode(&encode(model.origin().unwrap()).unwrap()).unwrap();
        let mut written = 0;
        for _ in 0..200 {
            let mut changed = whole.clone();
            disturb(&mut changed, &mut random);
            let origin = decode::<Origin>(&encode(&changed).unwrap());
            written += usize::from(origin.and_then(|origin| super::script(&origin, None)).is_ok());
        }
        assert!(written > 20, "{written}");
    }
}

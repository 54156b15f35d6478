//! What every task's model must do.

use std::fs;

use ciborium::Value;
use kindling_io::{Bytes, CsvStyle};
use kindling_numeric::random::{Random, seeded};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::tools::{Control, Form};
use kindling_runtime::{SavedModel, Study, ToolInputs, body_of, header_for};
use kindling_table::Table;
use rand::RngExt;

use crate::TestRun;

/// So many tampered files must open, or the loop has tried nothing.
const MIN_OPENED: usize = 25;

/// It must hold its recipe, score the study's rows, open each tool with an answer, survive odd input and a
/// tampered file, and score as its fixture of this name always has. `ADD_FIXTURES=1` writes a fixture that is missing.
pub fn check_model(fixture: &str, study: &Study, outcome: &TestRun) {
    let (model, rows) = (outcome.open_model(), study.table.take(&[0, 1, 2, 3, 4]));
    assert_eq!(model.score(&study.table).unwrap().0.rows(), study.table.rows());
    assert_eq!(model.origin().unwrap().recipe.task, study.recipe.task);
    let ask_each = |model: &SavedModel, must_answer: bool| {
        for tool in model.card().tools {
            let output = tool.needs_output.as_ref().filter(|file| outcome.outputs.iter().any(|o| o.0.file == **file));
            let output = output.map(|file| outcome.table(file));
            let (sources, mut form) =
                (ToolInputs { table: Some(&study.table), output: output.as_ref() }, Form::of(&tool));
            let answer = model.ask(&tool.key, &form, sources);
            if must_answer {
                let answer = answer.unwrap_or_else(|error| panic!("{}: {error}", tool.key));
                assert!(!answer.blocks.is_empty() || !answer.headline.is_empty(), "{} opens empty", tool.key);
                for odd in ["", "-1", "1e300", "<b>é😀 + - \""] {
                    form.texts.values_mut().for_each(|text| *text = odd.into());
                    form.picks.values_mut().flatten().for_each(|pick| pick.key = odd.into());
                    let _ = (model.ask(&tool.key, &form, sources), model.ask(&tool.key, &form, ToolInputs::default()));
                }
            }
            for field in tool.fields.iter().filter(|field| matches!(field.control, Control::Picks(_))) {
                assert!(!model.find(&field.key, "").is_empty() || !must_answer, "{} offers nothing", field.key);
            }
        }
    };
    ask_each(&model, true);

    let whole: Value = ciborium::from_reader(body_of(outcome.model.as_ref().unwrap()).unwrap()).unwrap();
    let (mut random, mut tried, mut opened) = (seeded(1), 0, 0);
    while tried < 150 || opened < MIN_OPENED {
        assert!(tried < 2000, "only {opened} tampered files opened");
        tried += 1;
        let (mut changed, mut body) = (whole.clone(), Vec::new());
        disturb(&mut changed, &mut random);
        ciborium::into_writer(&changed, &mut body).unwrap();
        if let Ok(model) = SavedModel::from_bytes(&[header_for(&body), body].concat(), outcome.runner.model) {
            let _ = (model.score(&rows), kindling_export::onnx(&model));
            ask_each(&model, false);
            opened += usize::from(changed != whole);
        }
    }
    check_fixture(fixture, outcome, &rows);
}

fn check_fixture(name: &str, fresh: &TestRun, rows: &Table) {
    // Cargo runs a test in its crate's folder.
    let path = |ending| format!("fixtures/{name}.{ending}");
    let csv = |table: &Table| kindling_io::to_csv(table, CsvStyle::Exact).into_bytes();
    let score = |model: &SavedModel| {
        let (options, expected) = (model.read_options(ReadOptions::default()), model.expected());
        let options = ReadOptions { header_row: Some(1), ..options };
        let file = Bytes::new("rows.csv", fs::read(path("rows.csv")).unwrap());
        let rows = kindling_io::read_like(&[&file], &options, &expected, &mut |_| {}).unwrap().0;
        String::from_utf8(csv(&model.score(&rows).unwrap().0)).unwrap()
    };
    if std::env::var_os("ADD_FIXTURES").is_some() && !fs::exists(path("kindling")).unwrap() {
        fs::create_dir_all("fixtures").unwrap();
        fs::write(path("kindling"), fresh.model.as_ref().unwrap()).unwrap();
        fs::write(path("rows.csv"), csv(rows)).unwrap();
        fs::write(path("csv"), score(&fresh.open_model())).unwrap();
    }
    let file = fs::read(path("kindling")).unwrap_or_else(|_| panic!("{name} has no fixture: set ADD_FIXTURES=1"));
    assert_eq!(
        score(&SavedModel::from_bytes(&file, fresh.runner.model).unwrap()),
        fs::read_to_string(path("csv")).unwrap(),
        "{name}"
    );
}

/// Changes one value, somewhere below this one.
pub fn disturb(value: &mut Value, random: &mut Random) {
    let mut below = |count: usize| random.random_range(0..count as u32) as usize;
    let choice = below(4);
    match value {
        Value::Map(entries) if !entries.is_empty() => {
            let entry = below(entries.len());
            disturb(&mut entries[entry].1, random);
        }
        Value::Array(items) if !items.is_empty() => match (choice, below(items.len())) {
            (0, item) if below(2) == 0 => drop(items.remove(item)),
            (0, item) => items.push(items[item].clone()),
            (_, item) => disturb(&mut items[item], random),
        },
        Value::Bytes(bytes) => bytes.truncate(bytes.len().saturating_sub(8 * choice)),
        Value::Integer(_) => *value = [0, 1, 7, u32::MAX][choice].into(),
        Value::Float(_) => *value = [f64::NAN, f64::INFINITY, f64::MIN, 0.0][choice].into(),
        Value::Text(_) => *value = ["", "pay", "date", "category"][choice].into(),
        Value::Bool(switch) => *switch ^= true,
        _ => *value = 0.5.into(),
    }
}

//! What the tests of every task share.

use std::fs;
use std::path::Path;

use ciborium::Value;
use kindling_learn::random::{Random, seeded};
use kindling_recipe::read::{Format, ReadOptions, Reading};
use kindling_recipe::report::{Figure, Report};
use kindling_recipe::tools::{Control, Form};
use kindling_recipe::{Recipe, Result};
use kindling_table::{Bytes, CsvStyle, Table, read};
use rand::RngExt;

use crate::model::{body_of, header_for};
use crate::{Model, Outcome, Plan, Sources, Study, Workbench};

pub(crate) fn table(text: &str) -> Table {
    read_as(text.as_bytes(), &ReadOptions::default())
}

/// A basket or a path on each line.
pub(crate) fn lists(text: &str) -> Table {
    read_as(text.as_bytes(), &ReadOptions { format: Some(Format::Items), ..ReadOptions::default() })
}

pub(crate) fn cells(table: &Table, name: &str) -> Vec<String> {
    (0..table.rows()).map(|row| table.column(name).unwrap().text(row).unwrap_or_default().into()).collect()
}

fn read_as(content: &[u8], options: &ReadOptions) -> Table {
    read(&[&Bytes::new("data.csv", content)], options, &mut |_| {}).unwrap().0
}

/// `keys` is a recipe without its version and data.
pub(crate) fn study(table: &Table, mut keys: serde_json::Value) -> Study {
    (keys["version"], keys["data"]) = (1.into(), "data.csv".into());
    let recipe = Recipe::from_json(&keys.to_string()).unwrap();
    Study::new(recipe, table.clone(), Reading::default())
}

/// Does the jobs of each round backwards on two workbenches, as a pool of workers might.
pub(crate) fn run(study: &Study) -> Result<Outcome> {
    let (mut plan, mut workbenches) = (Plan::new(study)?, [(); 2].map(|()| Workbench::new(study.clone())));
    loop {
        for (ticket, job) in plan.next_jobs().into_iter().rev() {
            plan.accept(ticket.id, workbenches[ticket.id as usize % 2].run(&job, &mut |_| {}))?;
        }
        if let Some(outcome) = plan.finish() {
            // JSON has no NaN, so a report that holds one does not come back.
            let stored: Report = serde_json::from_slice(&serde_json::to_vec(&outcome.report).unwrap()).unwrap();
            assert_eq!(stored, outcome.report);
            return Ok(outcome);
        }
    }
}

impl Outcome {
    pub(crate) fn open_model(&self) -> Model {
        Model::from_bytes(self.model.as_ref().unwrap()).unwrap()
    }

    /// As the page reads it back.
    pub(crate) fn table(&self, file: &str) -> Table {
        let (output, content) = self.outputs.iter().find(|(output, _)| output.file == file).unwrap();
        read_as(content, output.read.as_ref().unwrap())
    }

    pub(crate) fn metric(&self, key: &str) -> f64 {
        self.report.metrics[key].as_f64().unwrap()
    }

    pub(crate) fn warns(&self, code: &str) -> bool {
        self.report.warnings.iter().any(|warning| warning.code == code)
    }

    pub(crate) fn figure(&self, title: &str) -> Figure {
        let block = self.report.blocks().into_iter().find(|block| block.title == title);
        block.unwrap_or_else(|| panic!("no block {title}")).figure
    }
}

/// What every saved model must do: score the study's rows, open each tool with an answer, survive odd input and a
/// tampered file, and score as its fixture of this name always has. `ADD_FIXTURES=1` writes a fixture that is missing.
pub(crate) fn check_model(fixture: &str, study: &Study, outcome: &Outcome) {
    let (model, rows) = (outcome.open_model(), study.table.take(&[0, 1, 2, 3, 4]));
    assert_eq!(model.score(&study.table).unwrap().0.rows(), study.table.rows());
    let ask_each = |model: &Model, must_answer: bool| {
        for tool in model.card().tools {
            let output = tool.needs_output.as_ref().filter(|file| outcome.outputs.iter().any(|o| o.0.file == **file));
            let output = output.map(|file| outcome.table(file));
            let (sources, mut form) = (Sources { table: Some(&study.table), output: output.as_ref() }, Form::of(&tool));
            let answer = model.ask(&tool.key, &form, sources);
            if must_answer {
                let answer = answer.unwrap_or_else(|error| panic!("{}: {error}", tool.key));
                assert!(!answer.blocks.is_empty() || !answer.headline.is_empty(), "{} opens empty", tool.key);
                for odd in ["", "-1", "1e300", "<b>é😀 + - \""] {
                    form.texts.values_mut().for_each(|text| *text = odd.into());
                    form.picks.values_mut().flatten().for_each(|pick| pick.key = odd.into());
                    let _ = (model.ask(&tool.key, &form, sources), model.ask(&tool.key, &form, Sources::default()));
                }
            }
            for field in tool.fields.iter().filter(|field| matches!(field.control, Control::Picks(_))) {
                assert!(!model.find(&field.key, "").is_empty() || !must_answer, "{} offers nothing", field.key);
            }
        }
    };
    ask_each(&model, true);

    let whole: Value = ciborium::from_reader(body_of(outcome.model.as_ref().unwrap()).unwrap().1).unwrap();
    let mut random = seeded(1);
    for _ in 0..150 {
        let (mut changed, mut body) = (whole.clone(), Vec::new());
        disturb(&mut changed, &mut random);
        ciborium::into_writer(&changed, &mut body).unwrap();
        if let Ok(model) = Model::from_bytes(&[header_for(&body), body].concat()) {
            let _ = (model.score(&rows), crate::export::onnx(&model));
            ask_each(&model, false);
        }
    }
    check_fixture(fixture, &model, &rows);
}

fn check_fixture(name: &str, fresh: &Model, rows: &Table) {
    let path = |ending| Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("fixtures/tasks/{name}.{ending}"));
    let csv = |table: &Table| {
        let mut csv = Vec::new();
        table.write_csv(&mut csv, CsvStyle::Exact).unwrap();
        csv
    };
    let score = |model: &Model| {
        let (options, expected) = model.reading(ReadOptions::default());
        let options = ReadOptions { header_row: Some(1), ..options };
        let file = Bytes::new("rows.csv", fs::read(path("rows.csv")).unwrap());
        let rows = kindling_table::read_like(&[&file], &options, &expected, &mut |_| {}).unwrap().0;
        String::from_utf8(csv(&model.score(&rows).unwrap().0)).unwrap()
    };
    if std::env::var_os("ADD_FIXTURES").is_some() && !path("kindling").exists() {
        fs::create_dir_all(path("csv").parent().unwrap()).unwrap();
        fs::write(path("kindling"), fresh.to_bytes().unwrap()).unwrap();
        fs::write(path("rows.csv"), csv(rows)).unwrap();
        fs::write(path("csv"), score(fresh)).unwrap();
    }
    let file = fs::read(path("kindling")).unwrap_or_else(|_| panic!("{name} has no fixture: set ADD_FIXTURES=1"));
    assert_eq!(score(&Model::from_bytes(&file).unwrap()), fs::read_to_string(path("csv")).unwrap(), "{name}");
}

/// Changes one value, somewhere below this one.
pub(crate) fn disturb(value: &mut Value, random: &mut Random) {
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

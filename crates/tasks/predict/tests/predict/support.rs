use kindling_numeric::random::{Random, seeded};
use kindling_recipe::read::{ColumnType, Reading};
use kindling_recipe::report::{Block, Figure, Report, TextTable, Warning};
use kindling_recipe::{Recipe, Result};
use kindling_runtime::{SavedModel, Study};
use kindling_table::{Column, Table};
use kindling_task_predict::RUNNER;
use rand::RngExt;
use serde_json::{Value, json};

pub fn uniform(rows: usize, random: &mut Random) -> Vec<f64> {
    (0..rows).map(|_| random.random()).collect()
}

pub fn numbers(name: &str, values: impl IntoIterator<Item = f64>) -> Column {
    Column::from_numbers(name, values.into_iter().collect())
}

/// An empty text is missing.
pub fn texts(name: &str, kind: ColumnType, cells: impl IntoIterator<Item = impl Into<String>>) -> Column {
    let cells: Vec<String> = cells.into_iter().map(Into::into).collect();
    Column::from_texts(name, kind, cells.iter().map(|cell| Some(&**cell)))
}

pub fn category(name: &str, cells: impl IntoIterator<Item = impl Into<String>>) -> Column {
    texts(name, ColumnType::Category, cells)
}

pub fn yes_no(name: &str, answers: impl IntoIterator<Item = bool>) -> Column {
    category(name, answers.into_iter().map(|yes| if yes { "yes" } else { "no" }))
}

pub fn table(columns: impl IntoIterator<Item = Column>) -> Table {
    Table::new(columns.into_iter().collect()).unwrap()
}

/// Adds the column, in place of one with its name.
pub fn with(old: &Table, column: Column) -> Table {
    table(old.columns().iter().filter(|old| old.name() != column.name()).cloned().chain([column.clone()]))
}

pub fn values(table: &Table, name: &str) -> Vec<f64> {
    table.column(name).unwrap().numbers()
}

/// `y` follows `pay` with some noise: it is a number, or whether that is above `cut`. `age` and `city` say nothing.
pub fn people(rows: usize, seed: u64, cut: Option<f64>) -> Table {
    let random = &mut seeded(seed);
    let (pay, noise) = (uniform(rows, random), uniform(rows, random));
    let y = pay.iter().zip(noise).map(|(pay, noise)| pay + 0.6 * (noise - 0.5));
    table([
        numbers("age", uniform(rows, random)),
        numbers("pay", pay.clone()),
        category("city", uniform(rows, random).iter().map(|&u| if u < 0.5 { "Oslo" } else { "Rome" })),
        cut.map_or_else(|| numbers("y", y.clone()), |cut| yes_no("y", y.clone().map(|y| y > cut))),
    ])
}

pub fn classes(rows: usize) -> Table {
    people(rows, 1, Some(0.5))
}

pub fn amounts(rows: usize) -> Table {
    people(rows, 1, None)
}

/// Predicts `y` with a linear model, unless `keys` say otherwise.
pub fn study(table: &Table, keys: Value) -> Study {
    let is_number = table.column("y").is_ok_and(|y| y.kind() == ColumnType::Number);
    let (task, model) = if is_number { ("regress", "linear") } else { ("classify", "logistic") };
    let mut recipe = json!({"version": 1, "task": task, "data": "data", "target": "y", "models": [{"type": model}]});
    recipe.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    let recipe = Recipe::from_json(&recipe.to_string()).unwrap();
    Study::new(recipe, table.clone(), Reading::default())
}

pub fn tested_on(table: &Table, test: &Table) -> Study {
    Study { second: Some(test.clone()), ..study(table, json!({"validation": {"type": "table", "data": "test"}})) }
}

pub fn run(study: &Study) -> Result<(Report, Vec<u8>)> {
    kindling_testing::run_with(RUNNER, study).map(|run| (run.report.clone(), run.model.clone().unwrap()))
}

pub fn open(model: &[u8]) -> SavedModel {
    SavedModel::from_bytes(model, RUNNER.model).unwrap()
}

pub fn report(table: &Table, keys: Value) -> Report {
    run(&study(table, keys)).unwrap().0
}

pub fn metric(report: &Report, key: &str) -> f64 {
    report.metrics[key].as_f64().unwrap()
}

pub fn warning<'a>(report: &'a Report, code: &str) -> Option<&'a Warning> {
    report.warnings.iter().find(|warning| warning.code == code)
}

pub fn blocks(report: &Report) -> impl Iterator<Item = &Block> {
    report.sections.iter().flat_map(|section| &section.blocks)
}

pub fn figure<'a>(report: &'a Report, title: &str) -> &'a Figure {
    &blocks(report).find(|block| block.title == title).unwrap_or_else(|| panic!("no block {title}")).figure
}

pub fn text_table<'a>(report: &'a Report, title: &str) -> &'a TextTable {
    let Figure::Table(table) = figure(report, title) else { panic!("{title} is not a table") };
    table
}

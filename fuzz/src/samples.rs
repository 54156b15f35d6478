//! What the seeds are made of: the project's fixtures, and a made-up table with a recipe for every task.

use std::path::Path;

use kindling::{Input, Outcome, Run, Table};
use kindling_recipe::learners::Learner;
use kindling_recipe::options::Validation;
use kindling_recipe::settings::{Kind, Setting};
use kindling_recipe::steps::Step;
use kindling_recipe::{Catalogue, Entry, Output, Recipe, Task};
use serde_json::{Value, json};

use crate::Donors;

/// The names and contents of a folder's files with this ending, by name.
pub fn fixtures(folder: &str, ending: &str) -> Vec<(String, Vec<u8>)> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).read_dir().unwrap().flatten();
    let named = entries.map(|file| (file.file_name().into_string().unwrap(), file.path()));
    let wanted = named.filter(|(name, _)| name.ends_with(ending));
    let mut files: Vec<_> = wanted.map(|(name, path)| (name, std::fs::read(path).unwrap())).collect();
    assert!(!files.is_empty(), "{folder} has no {ending}");
    files.sort();
    files
}

pub fn csv(rows: usize) -> Vec<u8> {
    let row = |n: usize| {
        let (age, city, day) = (20 + n * 7 % 41, ["Oslo", "Rome", "Bern"][n % 3], 1 + n % 28);
        let note = ["The warm bread was very good today", "Cold rain and strong wind again this week"][n % 2];
        let (month, user, item, class) =
            (1 + n / 28, n / 4, n * n % 11 + n % 2, ["low", "high"][usize::from(age > 40)]);
        format!(
            "{age},{}.5,{city},2024-{month:02}-{day:02},{note} {n},u{user},i{item},{class}\n",
            age * 90 + n * n % 500
        )
    };
    ("age,pay,city,day,note,user,item,class\n".to_owned() + &(0..rows).map(row).collect::<String>()).into()
}

/// Without its file, so that no recipe has it read again.
pub fn table() -> Table {
    let table = Input::from_bytes("data.csv", csv(32)).read().unwrap();
    (table.columns, table.reading).into()
}

pub fn train(recipe: &Value) -> Outcome {
    let recipe = &recipe.to_string();
    Run::new(&Recipe::from_json(recipe).unwrap(), &table()).unwrap().start().expect(recipe)
}

/// Its result files, as a project stores them.
pub fn files(outcome: &Outcome) -> impl Iterator<Item = (Output, Vec<u8>)> {
    outcome.outputs.iter().map(|(output, _)| {
        let mut content = Vec::new();
        outcome.write_file(&output.file, &mut content).unwrap();
        (output.clone(), content)
    })
}

/// Each trains in a moment on [`csv`].
pub fn recipes() -> Vec<Value> {
    let ignore = ["note", "user", "item"];
    let validation = json!({"type": "hold_out"});
    let mut recipes = vec![
        json!({"task": "classify", "target": "class", "ignore": ["user", "item"], "validation": validation,
               "features": [{"type": "standard_scale", "columns": ["pay"]}], "models": [{"type": "naive_bayes"}]}),
        json!({"task": "regress", "target": "pay", "ignore": ignore, "validation": validation,
               "read": {"separator": ",", "types": {"city": "category"}},
               "models": [{"type": "decision_tree", "search": {"max_depth": [2, 3]}}]}),
        json!({"task": "cluster", "columns": ["age", "pay", "city"], "k": 2, "restarts": 1}),
        json!({"task": "reduce", "columns": ["age", "pay", "city"], "components": 2}),
        json!({"task": "anomalies", "ignore": ignore, "trees": 2}),
        json!({"task": "embed", "text": "note", "dimensions": 4, "passes": 1, "most_words": 8}),
        json!({"task": "topics", "text": "note", "date": "day", "k": 2, "iterations": 5}),
        json!({"task": "annotate", "text": "note"}),
        json!({"task": "recommend", "user": "user", "item": "item", "rating": "age", "rank": [2], "iterations": 2,
               "regularization": [1], "alpha": [1]}),
        json!({"task": "baskets", "basket": "user", "item": "item", "min_support": 0.25}),
        json!({"task": "sequences", "user": "user", "item": "item", "time": "day", "min_support": 0.25}),
        json!({"task": "graph", "source": "user", "target": "item", "weight": "age"}),
        json!({"task": "forecast", "time": "day", "value": "pay", "horizon": 2, "method": "seasonal_naive"}),
        json!({"task": "stream", "time": "day", "key": "city", "window_seconds": 604_800}),
    ];
    for recipe in &mut recipes {
        (recipe["version"], recipe["data"]) = (1.into(), "data.csv".into());
    }
    recipes
}

/// Offers every task's settings, every learner and every step, with their defaults.
pub fn add_settings(donors: &mut Donors) {
    let defaults = |settings: &[Setting]| -> Value {
        let value = |setting: &Setting| match setting.kind {
            Kind::Column => "city".into(),
            Kind::Choice(choices) => choices[choices.len() - 1].0.into(),
            _ => setting.default.clone(),
        };
        settings.iter().map(|setting| (setting.key, value(setting))).collect()
    };
    let parts = |entries: Vec<Entry>| {
        entries.into_iter().map(|entry| {
            let mut part = defaults(&entry.settings);
            part["type"] = entry.key.into();
            part
        })
    };
    let recipes = (Task::ALL.iter().map(|task| defaults(&(task.about().settings)())))
        .chain(parts(Learner::entries()).map(|part| json!({"models": [part]})))
        .chain(parts(Step::entries()).map(|part| json!({"features": [part]})))
        .chain(parts(Validation::entries()).map(|part| json!({"validation": part})))
        .chain(recipes());
    for recipe in recipes {
        donors.add("recipe", &ciborium::Value::serialized(&recipe).unwrap());
    }
}

//! Writes docs/recipe.schema.json from the declarations. tests/e2e/schema.spec.js tries it with a validator.

use kindling_recipe::learners::Learner;
use kindling_recipe::options::Validation;
use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Format, Inclusion, MergedNumbers};
use kindling_recipe::settings::{Kind, Setting, SettingType};
use kindling_recipe::steps::Step;
use kindling_recipe::{Catalogue, Entry, RECIPE_VERSION, Task};
use serde_json::{Map, Value, json};

use crate::reference::keep_up_to_date;

type Keys = Map<String, Value>;

fn schema() -> Value {
    let tasks = Task::ALL.iter().map(|&task| (task.key(), of_task(task))).collect();
    let header = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "$comment": "Made from the declarations in crates/recipe. To update it: UPDATE_DOCS=1 cargo test -p kindling-recipe",
        "title": "Kindling recipe",
        "description": "All that decides a run. Whatever is left out has a default, or is chosen by validation.",
        "definitions": {
            "names": { "type": "array", "items": { "type": "string" } },
            "read": read_options(),
            "model": catalogue::<Learner>(&["search"]),
            "step": catalogue::<Step>(&["search", "columns"]),
            "validation": catalogue::<Validation>(&[]),
        },
    });
    merged(header, tagged("task", tasks))
}

fn of_task(task: Task) -> Value {
    let about = task.about();
    let names = |help: &str| json!({ "description": help, "allOf": [reference("names")] });
    let mut keys = json!({
        "$schema": { "description": "Where this schema is, for an editor.", "type": "string" },
        "version": { "const": RECIPE_VERSION },
        "task": true,
        "data": { "description": "The table's file: absolute, or relative to the recipe.", "type": "string" },
        "read": reference("read"),
    });
    let mut required = vec!["version", "data"];
    if about.takes_features {
        keys["ignore"] = names("Columns not to learn from.");
        keys["keep"] = names("Columns to learn from although they look like identifiers.");
        keys["features"] = list_of::<Step>("step", task, "Feature steps, in order.");
    }
    if task.predicts() {
        required.push("target");
        keys["target"] = json!({ "description": "The column to predict.", "type": "string", "minLength": 1 });
        keys["models"] = list_of::<Learner>("model", task, "The models to compare. If not set, Kindling chooses.");
        keys["validation"] = or_null(reference("validation"));
    } else if about.takes_features {
        keys["columns"] = names("The only columns to learn from.");
    }
    merged(
        json!({ "description": about.help, "required": required }),
        only(merged(keys, of_settings(&(about.settings)()))),
    )
}

fn list_of<C: Catalogue>(definition: &str, task: Task, help: &str) -> Value {
    let suiting: Vec<_> = C::entries().iter().filter(|entry| entry.suits(task)).map(|entry| entry.key).collect();
    let mut rules = vec![reference(definition)];
    if suiting.len() < C::entries().len() {
        rules.push(json!({ "properties": { "type": { "enum": suiting } } }));
    }
    json!({ "description": help, "type": "array", "items": { "allOf": rules } })
}

/// `extras` are the keys that its parts take beside their settings.
fn catalogue<C: Catalogue>(extras: &[&str]) -> Value {
    let part = |entry: &Entry| {
        let mut keys = merged(json!({ "type": true }), of_settings(&entry.settings));
        if extras.contains(&"columns") {
            keys["columns"] = reference("names");
        }
        if extras.contains(&"search") {
            let tried = |setting: &Setting| {
                (setting.key.to_owned(), json!({ "type": "array", "minItems": 1, "items": values(setting) }))
            };
            keys["search"] = only(entry.settings.iter().map(tried).collect::<Keys>().into());
        }
        (entry.key, merged(json!({ "title": entry.label, "description": entry.help }), only(keys)))
    };
    tagged("type", C::entries().iter().map(part).collect())
}

fn of_settings(settings: &[Setting]) -> Value {
    let described = |setting: &Setting| {
        let words = json!({ "title": setting.label, "description": setting.help, "default": setting.default });
        (setting.key.to_owned(), merged(words, values(setting)))
    };
    settings.iter().map(described).collect::<Keys>().into()
}

/// Null stands for the default.
fn values(setting: &Setting) -> Value {
    let number = |name: &str| match setting.range {
        Some((low, high)) => json!({ "type": name, "minimum": low, "maximum": high }),
        None if name == "integer" => json!({ "type": name, "minimum": 0, "maximum": u32::MAX }),
        None => json!({ "type": name }),
    };
    let list = |items: Value| json!({ "type": "array", "items": items });
    or_null(match setting.kind {
        Kind::Switch => json!({ "type": "boolean" }),
        Kind::Integer => number("integer"),
        Kind::Number => number("number"),
        Kind::Integers => list(number("integer")),
        Kind::Numbers => list(number("number")),
        Kind::Text | Kind::Column | Kind::Table | Kind::SecondColumn => json!({ "type": "string" }),
        Kind::Texts => list(json!({ "type": "string" })),
        Kind::Choice(_) => choice(setting.kind),
        Kind::Model => reference("model"),
        Kind::Models => list(reference("model")),
    })
}

fn read_options() -> Value {
    let whole = json!({ "type": ["integer", "null"], "minimum": 0, "maximum": u32::MAX });
    let keys = json!({
        "format": or_null(choice(Format::KIND)),
        "sheet": { "type": ["string", "null"] },
        "encoding": { "type": ["string", "null"] },
        "separator": { "type": ["string", "null"], "minLength": 1, "maxLength": 1 },
        "header_row": whole,
        "header_rows": whole,
        "totals": or_null(choice(Inclusion::KIND)),
        "notes": or_null(choice(Inclusion::KIND)),
        "hidden": or_null(choice(Inclusion::KIND)),
        "merged": or_null(choice(MergedNumbers::KIND)),
        "index": or_null(choice(Inclusion::KIND)),
        "decimal": or_null(choice(DecimalMark::KIND)),
        "date_order": or_null(choice(DateOrder::KIND)),
        "types": { "type": "object", "additionalProperties": choice(ColumnType::KIND) },
        "max_rows": whole,
    });
    merged(json!({ "description": "Overrides of how the file is read." }), only(keys))
}

fn choice(kind: Kind) -> Value {
    let Kind::Choice(choices) = kind else { panic!("{kind:?} is no choice") };
    json!({ "enum": choices.iter().map(|(key, _)| key).collect::<Vec<_>>() })
}

/// An object whose `tag` says which rules hold. Unlike `oneOf`, this gives errors about the chosen case only.
fn tagged(tag: &str, cases: Vec<(&str, Value)>) -> Value {
    let case = |(key, rules): &(&str, Value)| json!({ "if": { "properties": { tag: { "const": key } }, "required": [tag] }, "then": rules });
    json!({
        "type": "object",
        "required": [tag],
        "properties": { tag: { "enum": cases.iter().map(|(key, _)| key).collect::<Vec<_>>() } },
        "allOf": cases.iter().map(case).collect::<Vec<_>>(),
    })
}

fn only(keys: Value) -> Value {
    json!({ "type": "object", "properties": keys, "additionalProperties": false })
}

fn or_null(mut rules: Value) -> Value {
    if let Some(name) = rules.get_mut("type") {
        *name = json!([name, "null"]);
    } else if let Some(Value::Array(choices)) = rules.get_mut("enum") {
        choices.push(Value::Null);
    } else {
        rules = json!({ "if": { "type": "null" }, "else": rules });
    }
    rules
}

fn reference(definition: &str) -> Value {
    json!({ "$ref": format!("#/definitions/{definition}") })
}

fn merged(first: Value, second: Value) -> Value {
    let keys = |object| if let Value::Object(keys) = object { keys } else { Keys::new() };
    keys(first).into_iter().chain(keys(second)).collect::<Keys>().into()
}

/// A line for each task, model and step: short enough to serve, and a change shows where it is.
fn spelt(schema: &Value) -> String {
    format!("{schema}\n").replace(r#"{"if":{"properties":"#, "\n{\"if\":{\"properties\":")
}

#[test]
fn the_schema_is_up_to_date() {
    keep_up_to_date("docs/recipe.schema.json", &spelt(&schema()));
}

//! Writes docs/settings.md from the declarations.

use std::fs;
use std::path::Path;

use kindling_recipe::learners::Learner;
use kindling_recipe::options::{Options, Validation};
use kindling_recipe::settings::{Kind, Setting, Settings};
use kindling_recipe::steps::Step;
use kindling_recipe::{Catalogue, Entry, Task};

const INTRODUCTION: &str = "\
# Settings

<!-- Made from the declarations in crates/recipe. To update it: UPDATE_DOCS=1 cargo test -p kindling-recipe -->

Every [option](#options), [model](#models), [feature step](#feature-steps) and [validation](#validation) of a recipe.
Options, and the settings of the [other tasks](#other-tasks), stand at the recipe's top level.
The others are written as a `type` with the settings that you want to change:

```json
{\"type\": \"random_forest\", \"trees\": 50, \"search\": {\"max_depth\": [10, 30]}}
```

`search` lists values to try for a model or a feature step, and `columns` chooses a feature step's columns.
";

fn page() -> String {
    [
        INTRODUCTION.into(),
        format!("## Options\n\n{}", settings_table(&Options::declared())),
        section::<Learner>("Models", "They go in the list `models`."),
        section::<Step>("Feature steps", "They go in the list `features`. [Features](features.md) has their details."),
        section::<Validation>("Validation", "One of these goes under `validation`."),
        format!("## Other tasks\n\nTheir settings stand at the top level.\n\n{}", other_tasks()),
    ]
    .join("\n")
}

fn other_tasks() -> String {
    let section = |task: &Task| {
        let about = task.about();
        format!("### `{}`: {}\n\n{}\n\n{}", task.key(), about.title, about.help, settings_table(&(about.settings)()))
    };
    Task::ALL.iter().filter(|task| !task.predicts()).map(section).collect::<Vec<_>>().join("\n")
}

fn section<C: Catalogue>(title: &str, place: &str) -> String {
    format!("## {title}\n\n{place}\n\n{}", C::entries().iter().map(entry).collect::<Vec<_>>().join("\n"))
}

fn entry(entry: &Entry) -> String {
    let only = entry.only_for.map(|task| format!(" For {} only.", task.label().to_lowercase())).unwrap_or_default();
    let table =
        if entry.settings.is_empty() { String::new() } else { format!("\n{}", settings_table(&entry.settings)) };
    format!("### `{}`: {}\n\n{}{only}\n{table}", entry.key, entry.label, entry.help)
}

fn settings_table(settings: &[Setting]) -> String {
    let row = |setting: &Setting| {
        let allowed = match setting.kind {
            Kind::Choice(choices) => {
                choices.iter().map(|(key, label)| format!("`{key}`: {label}")).collect::<Vec<_>>().join("<br>")
            }
            _ => setting.allowed(),
        };
        let default = if setting.default.is_null() { "left out".into() } else { format!("`{}`", setting.default) };
        let when = setting.when.map(|(key, values)| format!(" Only where `{key}` is `{}`.", values.join("` or `")));
        let meaning = format!("**{}.** {}{}", setting.label, setting.help, when.unwrap_or_default());
        let cells = [format!("`{}`", setting.key), meaning, allowed, default];
        format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
    };
    format!("| Key | Meaning | Values | Default |\n|---|---|---|---|\n{}", settings.iter().map(row).collect::<String>())
}

#[test]
fn the_reference_is_up_to_date() {
    keep_up_to_date("docs/settings.md", &page());
}

pub fn keep_up_to_date(file: &str, content: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(file);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, content).unwrap();
    }
    let is_current = fs::read_to_string(&path).is_ok_and(|found| found.replace("\r\n", "\n") == content);
    assert!(is_current, "{file} is stale. Run: UPDATE_DOCS=1 cargo test -p kindling-recipe");
}

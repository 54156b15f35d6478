//! The screen's settings as a form: those that matter for this source and model, with what they can be.

use kindling_recipe::live::{FormField, ProjectItems};
use kindling_recipe::settings::{Kind, Setting};
use kindling_recipe::tasks::stream::WindowKind;
use kindling_recipe::words::number;
use kindling_stream::millis;
use kindling_task_stream::counter::duration;
use kindling_time::{DAY, HOUR};
use serde_json::Value;

use super::setup::Setup;

const SOURCES: [(&str, &str); 5] = [
    ("clicks", "Simulator: clicks"),
    ("posts", "Simulator: posts"),
    ("payments", "Simulator: payments"),
    ("hand", "Typed by hand"),
    ("feed", "A live feed"),
];
const MODELS: [(&str, &str); 4] =
    [("next", "Next item"), ("predict", "Predict the label"), ("groups", "Groups and oddness"), ("none", "None")];
const RATES: [f64; 7] = [1.0, 10.0, 100.0, 1_000.0, 5_000.0, 10_000.0, 50_000.0];
const SPEEDS: [f64; 6] = [0.25, 1.0, 2.0, 5.0, 20.0, 100.0];
const REPLAY_SPEEDS: [f64; 6] = [1.0, 10.0, 60.0, 600.0, HOUR, DAY];
/// Slides and lengths, in seconds.
const WINDOWS: [(f64, f64); 4] = [(1.0, 1.0), (1.0, 5.0), (10.0, 20.0), (60.0, 60.0)];
const SESSION_GAP: f64 = 5.0;

const GROUPS: [(&str, &[&str]); 5] = [
    ("", &["source", "address", "rate", "speed", "window", "model"]),
    ("Events", &["time", "sort", "late_percent", "chain", "seed", "filter", "filter_test", "filter_value", "collect"]),
    (
        "Windows",
        &[
            "windows",
            "window_seconds",
            "slide_seconds",
            "lateness_seconds",
            "key",
            "value",
            "measure",
            "top",
            "moving_average",
        ],
    ),
    ("Users and text", &["user", "item", "expiry_seconds", "scope", "text"]),
    ("Model", &["target", "policy", "groups", "half_life", "odd_from"]),
];

type Choices = Vec<(String, String)>;

pub(super) fn form(setup: &Setup, items: &ProjectItems, columns: &[String]) -> Vec<FormField> {
    let (declared, values) = (Setup::declared(), setup.values());
    let field = |group: &str, key: &'static str| match declared.iter().find(|setting| setting.key == key) {
        None => window_field(setup),
        Some(setting) => FormField {
            key: key.into(),
            label: if key == "rate" { "Rate" } else { setting.label }.into(),
            help: if key == "rate" { "Events in each second of the stream's own time." } else { setting.help }.into(),
            value: text_of(&values[key]),
            choices: choices(setting, setup, items, columns),
            group: group.into(),
        },
    };
    let keys = GROUPS.into_iter().flat_map(|(group, keys)| keys.iter().map(move |key| (group, *key)));
    keys.filter(|(_, key)| matters(key, setup)).map(|(group, key)| field(group, key)).collect()
}

fn matters(key: &str, setup: &Setup) -> bool {
    let Setup { stream, controls, .. } = setup;
    let (is_replay, is_fixed) = (setup.replayed_table().is_some(), stream.windows == WindowKind::Fixed);
    match key {
        "address" => setup.is_feed(),
        "rate" => setup.is_simulated() || (is_replay && stream.time.is_none()),
        "speed" => setup.is_simulated() || is_replay,
        "time" => is_replay || setup.is_feed(),
        "sort" => is_replay && stream.time.is_some(),
        "late_percent" | "seed" => setup.is_simulated(),
        "chain" => controls.source == "clicks",
        "filter_test" | "filter_value" => stream.filter.is_some(),
        "slide_seconds" | "top" | "moving_average" => is_fixed,
        "key" => is_fixed || controls.user.is_none(),
        "item" | "expiry_seconds" => controls.user.is_some(),
        "scope" => controls.user.is_some() && controls.item.is_some(),
        "target" => controls.model != "none" && controls.model != "next",
        "policy" => controls.model != "none",
        "groups" | "half_life" | "odd_from" => controls.model == "groups",
        _ => true,
    }
}

fn choices(setting: &Setting, setup: &Setup, items: &ProjectItems, columns: &[String]) -> Choices {
    let listed =
        |pairs: &[(&str, &str)]| -> Choices { pairs.iter().map(|&(key, label)| (key.into(), label.into())).collect() };
    let by_id = |named: &[(u32, String)], prefix: &str| -> Choices {
        named.iter().map(|(id, name)| (id.to_string(), format!("{prefix}{name}"))).collect()
    };
    let speed = setup.controls.speed;
    match (setting.key, setting.kind) {
        ("source", _) => [listed(&SOURCES), by_id(&items.tables, "Replay: ")].concat(),
        ("chain", _) => [listed(&[("", "Those of a news site")]), by_id(&items.tables, "")].concat(),
        ("model", _) => [listed(&MODELS), by_id(&items.models, "Saved: ")].concat(),
        ("rate", _) => numbers(&RATES, setup.stream.rate, |rate| format!("{} a second", number(rate))),
        ("speed", _) if setup.is_simulated() || setup.stream.time.is_none() => {
            numbers(&SPEEDS, speed, |speed| format!("{}×", number(speed)))
        }
        ("speed", _) => {
            let near = [speed / 4.0, speed * 4.0].into_iter().filter(|speed| (0.25..1e10).contains(speed));
            let speeds: Vec<_> = near.chain(REPLAY_SPEEDS).collect();
            numbers(&speeds, speed, |speed| format!("{} a second", duration(millis(speed))))
        }
        (_, Kind::Choice(pairs)) => listed(pairs),
        (_, Kind::Switch) => listed(&[("false", "No"), ("true", "Yes")]),
        (_, Kind::Column) => {
            let names = columns.iter().map(|name| (name.clone(), name.clone()));
            listed(&[("", "None")]).into_iter().chain(names).collect()
        }
        _ => Vec::new(),
    }
}

/// The usual values, and the one that it has.
fn numbers(usual: &[f64], chosen: f64, label: impl Fn(f64) -> String) -> Choices {
    let mut numbers = [usual, &[chosen]].concat();
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    numbers.into_iter().map(|number| (number.to_string(), label(number))).collect()
}

fn window_field(setup: &Setup) -> FormField {
    let text = |seconds| duration(millis(seconds));
    let fixed = |(slide, length): (f64, f64)| {
        let every = if slide == length { String::new() } else { format!(", every {}", text(slide)) };
        (format!("{slide}/{length}"), text(length) + &every)
    };
    let session = |gap: f64| (format!("session/{gap}"), format!("Sessions, {} apart", text(gap)));
    let length = setup.window_seconds();
    let chosen = match setup.stream.windows {
        WindowKind::Fixed => fixed((setup.stream.slide_seconds.unwrap_or(length), length)),
        WindowKind::Session => session(length),
    };
    let mut choices: Choices = WINDOWS.into_iter().map(fixed).chain([session(SESSION_GAP)]).collect();
    if !choices.contains(&chosen) {
        choices.push(chosen.clone());
    }
    let help = "How events are gathered in time. Any other window is under More settings.".into();
    FormField { key: "window".into(), label: "Window".into(), help, value: chosen.0, choices, group: String::new() }
}

fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or_else(|| other.to_string(), |number| number.to_string()),
    }
}

//! A setting's values as they are typed.

use kindling_recipe::settings::Kind;
use serde_json::Value;

pub fn spell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(spell).collect::<Vec<_>>().join(", "),
        Value::Object(part) => part.get("type").map(spell).unwrap_or_default(),
        Value::Bool(on) => if *on { "yes" } else { "no" }.into(),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        Value::Null => String::new(),
    }
}

/// Semicolons part the values of a search, and commas the items of a list: "64; 128, 64".
pub(super) fn parse(kind: Kind, text: &str) -> Option<Vec<Value>> {
    let number = |text: &str| {
        let text = text.trim();
        text.parse::<u32>()
            .map(Value::from)
            .ok()
            .or_else(|| Some(text.parse::<f64>().ok().filter(|n| n.is_finite())?.into()))
    };
    let value = |text: &str| match kind {
        Kind::Integers | Kind::Numbers => text.split([',', ' ']).filter(|item| !item.is_empty()).map(number).collect(),
        Kind::Number => number(&text.replace(',', ".")),
        _ => number(text),
    };
    match kind {
        _ if text.is_empty() => Some(Vec::new()),
        Kind::Text => Some(vec![text.into()]),
        Kind::Texts => Some(vec![text.lines().map(str::trim).collect()]),
        _ => text.split(';').filter(|text| !text.trim().is_empty()).map(value).collect(),
    }
}

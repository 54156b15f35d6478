//! The lists of paths and of rules.

use kindling_recipe::Result;
use kindling_runtime::Outcome;
use kindling_task_common::patterns::{join, json_strings, pattern_columns, rule_columns, text_column, with_list};

use super::Results;

const PATHS: [&str; 3] =
    ["sequences.csv", "Paths", "Every frequent path, with how many visits follow it. “+” joins items of one step."];
const RULES: [&str; 3] = [
    "rules.csv",
    "Rules",
    "Confidence is the share of the visits on the path “if” that later reach “then”. Lift is how many times the usual that is.",
];

pub(super) fn add(outcome: Outcome, results: &Results) -> Result<Outcome> {
    let Results { patterns, items, rules, .. } = results;
    let paths = patterns.by_count();
    let json = |name: &str, strings: Vec<String>| {
        text_column(name, &paths, |&path, text| {
            for (place, step) in patterns.steps(path).iter().enumerate() {
                text.push_str(if place == 0 { "[[" } else { "],[" });
                join(step.iter().map(|&item| strings[item as usize].as_str()), ",", text);
            }
            text.push_str("]]");
        })
    };
    let spell = |pattern: u32, text: &mut String| text.push_str(&results.spelt(pattern));
    let mut columns = vec![text_column("path", &paths, |&path, text| spell(path, text))];
    columns.extend(pattern_columns(&paths, patterns));
    columns.push(json("sequence", json_strings((0..items.len() as u32).map(|item| items.name(item)))));
    columns.extend(items.has_names().then(|| json("ids", json_strings(items.ids.iter()))));
    with_list(with_list(outcome, PATHS, columns)?, RULES, rule_columns(rules, patterns, spell))
}

//! The lists of rules and of itemsets.

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_runtime::Outcome;
use kindling_table::Column;
use kindling_task_common::patterns::{join, json_strings, pattern_columns, rule_columns, text_column, with_list};

use super::Results;

const RULES: [&str; 3] = [
    "rules.csv",
    "Rules",
    "Confidence is how often a rule is right, and lift is how many times the usual that is. Filter “if” or “then” by an item.",
];
const ITEMSETS: [&str; 3] = [
    "itemsets.csv",
    "Itemsets",
    "A set is closed if every larger one is rarer, and maximal if no larger one is frequent.",
];

pub(super) fn add(outcome: Outcome, results: &Results) -> Result<Outcome> {
    let Results { patterns, items, itemsets, rules, supersets, .. } = results;
    let names = json_strings((0..items.len() as u32).map(|item| items.name(item)));
    let json = |name: &str, itemsets: &[u32], strings: &[String]| {
        text_column(name, itemsets, |&itemset, text| {
            text.push('[');
            join(patterns.items(itemset).map(|item| strings[item as usize].as_str()), ",", text);
            text.push(']');
        })
    };
    let answer = |name: &str, holds: &dyn Fn(u32) -> bool| {
        let answers = itemsets.iter().map(|&itemset| Some(if holds(itemset) { "yes" } else { "no" }));
        Column::from_texts(name, ColumnType::Category, answers)
    };

    let mut rule_columns = rule_columns(rules, patterns, |itemset, text| results.spell(itemset, text));
    rule_columns.push(json("if_items", &rules.iter().map(|rule| rule.antecedent).collect::<Vec<_>>(), &names));
    let outcome = with_list(outcome, RULES, rule_columns)?;

    let mut columns = vec![text_column("itemset", itemsets, |&itemset, text| results.spell(itemset, text))];
    columns.extend(pattern_columns(itemsets, patterns));
    columns.extend([
        answer("closed", &|itemset| supersets[itemset as usize] < patterns.count(itemset)),
        answer("maximal", &|itemset| supersets[itemset as usize] == 0),
        json("items", itemsets, &names),
    ]);
    columns.extend(items.has_names().then(|| json("ids", itemsets, &json_strings(items.ids.iter()))));
    with_list(outcome, ITEMSETS, columns)
}

//! Pieces of result tables and reports.

use kindling_learn::patterns::{AssociationRule, Patterns, RuleMetrics};
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Bars, Block, Figure, Heading, Scale, Section, Stat, TextTable};
use kindling_recipe::settings::Values;
use kindling_recipe::words::{count, number, percent};
use kindling_runtime::{Naming, Outcome};
use kindling_table::{Column, Table};

/// Supports are often far below one percent: "0.05%", "2.4%", "62%".
pub fn share(share: f64) -> String {
    match share {
        0.1.. => percent(share),
        0.01.. => format!("{}%", (share * 1000.0).round() / 10.0),
        _ => format!("{}%", number(format!("{:.1e}", share * 100.0).parse().unwrap_or_default())),
    }
}

pub fn rules_stat(rules: usize, min_confidence: f64) -> Stat {
    Stat::new("Rules", count(rules), format!("Each is right at least {} of the time.", percent(min_confidence)))
}

/// `write` appends a row's cell.
pub fn text_column<T>(name: &str, rows: &[T], mut write: impl FnMut(&T, &mut String)) -> Column {
    let (mut text, mut ends) = (String::new(), vec![0]);
    for row in rows {
        write(row, &mut text);
        ends.push(text.len());
    }
    Column::from_texts(name, ColumnType::Text, ends.windows(2).map(|cell| Some(&text[cell[0]..cell[1]])))
}

/// Each name as a JSON string, by code.
pub fn json_strings<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    names.map(|name| serde_json::Value::from(name).to_string()).collect()
}

pub fn pattern_columns(listed: &[u32], patterns: &Patterns) -> [Column; 3] {
    let measure = |name, of: &dyn Fn(u32) -> f64| Column::from_numbers(name, listed.iter().copied().map(of).collect());
    [
        measure("count", &|pattern| patterns.count(pattern).into()),
        measure("support", &|pattern| patterns.support(pattern)),
        measure("length", &|pattern| patterns.length(pattern).into()),
    ]
}

/// `spell` appends a pattern as a person reads it.
pub fn rule_columns(rules: &[AssociationRule], patterns: &Patterns, spell: impl Fn(u32, &mut String)) -> Vec<Column> {
    let measure = |name: &str, of: fn(RuleMetrics) -> f64| {
        Column::from_numbers(name, rules.iter().map(|rule| of(rule.metrics(patterns))).collect())
    };
    vec![
        text_column("if", rules, |rule, text| spell(rule.antecedent, text)),
        text_column("then", rules, |rule, text| spell(rule.consequent, text)),
        measure("confidence", |strength| strength.confidence),
        measure("lift", |strength| strength.lift),
        measure("count", |strength| strength.count.into()),
        measure("support", |strength| strength.support),
        measure("leverage", |strength| strength.leverage),
        measure("conviction", |strength| strength.conviction.unwrap_or(f64::NAN)),
        Column::from_numbers("length", rules.iter().map(|rule| patterns.length(rule.both).into()).collect()),
    ]
}

/// Without rows there is nothing for a grid to show, but scripts still find the file.
pub fn with_list(outcome: Outcome, naming: Naming, columns: Vec<Column>) -> Result<Outcome> {
    let table = Table::new(columns)?;
    if table.rows() > 0 {
        return Ok(outcome.with_table(naming, table));
    }
    let names: Vec<&str> = table.columns().iter().map(Column::name).collect();
    Ok(outcome.with_file(naming, (names.join(",") + "\n").into_bytes()))
}

/// Appends the parts with `between` between them.
pub fn join(parts: impl Iterator<Item = impl AsRef<str>>, between: &str, text: &mut String) {
    for (place, part) in parts.enumerate() {
        text.extend([if place > 0 { between } else { "" }, part.as_ref()]);
    }
}

/// By leverage, which favours neither rare flukes as lift does, nor best sellers as confidence does. Of a rule and its
/// reverse, the more confident comes first.
pub fn strongest_first(rules: &mut [AssociationRule], patterns: &Patterns) {
    rules.sort_by_cached_key(|rule| {
        let [all, both, antecedent, consequent] = [Patterns::EMPTY, rule.both, rule.antecedent, rule.consequent]
            .map(|pattern| i64::from(patterns.count(pattern)));
        (antecedent * consequent - both * all, antecedent)
    });
}

/// Lift in a sentence: "3.1 times".
pub fn times(lift: f64) -> String {
    let scale = if lift < 1.1 {
        100.0
    } else if lift < 10.0 {
        10.0
    } else {
        1.0
    };
    format!("{} times", number((lift * scale).round() / scale))
}

/// The first rules in words. `records` is "baskets" or "visits".
pub fn rule_table(
    rules: &[AssociationRule],
    patterns: &Patterns,
    records: &str,
    spelt: impl Fn(u32) -> String,
) -> Figure {
    let headings = vec![
        Heading::text("If"),
        Heading::text("Then"),
        Heading::number("Confidence", format!("Of the {records} with the first, the share that have the second.")),
        Heading::number("Lift", format!("How many times as often as among all {records}.")),
        Heading::number("Count", format!("How many {records} have both.")),
    ];
    let row = |rule: &AssociationRule| {
        let RuleMetrics { confidence, lift, count: both, .. } = rule.metrics(patterns);
        vec![
            spelt(rule.antecedent),
            spelt(rule.consequent),
            percent(confidence),
            format!("{lift:.2}"),
            count(both as usize),
        ]
        .into()
    };
    Figure::Table(TextTable { headings, rows: rules.iter().map(row).collect() })
}

/// Shares from the top down.
pub fn share_bars(bars: impl Iterator<Item = (String, f64)>) -> Figure {
    Figure::Bars(Bars { bars: bars.collect(), scale: Scale::Share })
}

/// Where the value is in the list, at whose end it is put if it is new.
pub fn place_of<T: PartialEq>(list: &mut Vec<T>, value: T) -> u32 {
    let place = list.iter().position(|known| *known == value).unwrap_or(list.len());
    list.extend((place == list.len()).then_some(value));
    place as u32
}

pub fn metrics(counts: [(&str, usize); 4], support: f64) -> Values {
    let counts = counts.into_iter().map(|(key, count)| (key.into(), count.into()));
    counts.chain([("min_support".into(), support.into())]).collect()
}

/// The tabs that have something to show.
pub fn sections(tabs: [(&str, Vec<Option<Block>>); 2]) -> Vec<Section> {
    let tabs =
        tabs.map(|(title, blocks)| Section { title: title.into(), blocks: blocks.into_iter().flatten().collect() });
    tabs.into_iter().filter(|tab| !tab.blocks.is_empty()).collect()
}

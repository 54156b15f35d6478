//! What a run learnt from, a line for each column.

use std::cmp::Reverse;

use kindling_chart::extent;
use kindling_recipe::Recipe;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Block, Figure, Heading, TextRow, TextTable, Tone};
use kindling_recipe::words::{count, number, percent, plural, quoted};
use kindling_table::{Categories, Column, Table};
use kindling_time::date_text;

const MAX_COLUMNS: usize = 30;
const COMMONEST: usize = 3;

pub(crate) fn summary(table: &Table, recipe: &Recipe) -> Block {
    let is_target = |column: &Column| column.name() == recipe.target;
    let row = |column: &Column| TextRow {
        cells: vec![column.name().into(), column.kind().label().into(), count(column.missing()), values(column)],
        tone: match is_target(column) {
            true => Tone::Best,
            false if recipe.ignore.iter().any(|name| name == column.name()) => Tone::Muted,
            false => Tone::Plain,
        },
    };
    let shown = table.columns().iter().enumerate().filter(|&(at, column)| at < MAX_COLUMNS || is_target(column));
    let rows: Vec<_> = shown.map(|(_, column)| row(column)).collect();

    let width = table.columns().len();
    let mut caption = format!("{} and {}.", plural(table.rows(), "row"), plural(width, "column"));
    let has = |tone| rows.iter().any(|row| row.tone == tone);
    for (applies, remark) in [
        (rows.len() < width, format!(" Only {} are listed.", rows.len())),
        (has(Tone::Best), " The marked column is the one to predict.".into()),
        (has(Tone::Muted), " The recipe leaves out the grey ones.".into()),
    ] {
        caption.extend(applies.then_some(remark));
    }
    let headings =
        vec![Heading::text("Column"), Heading::text("Type"), Heading::number("Missing", ""), Heading::text("Values")];
    Block::new(file_name(recipe), caption, Figure::Table(TextTable { headings, rows })).wide()
}

/// The folders on the way to the data are no business of those who read the report.
pub(crate) fn file_name(recipe: &Recipe) -> &str {
    recipe.data.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or_default()
}

fn values(column: &Column) -> String {
    let present = (column.len() - column.missing()) as f64;
    let numbers = || (0..column.len()).map(|row| column.local_number(row)).filter(|value| value.is_finite());
    match (column.kind(), column.categories()) {
        _ if present == 0.0 => "None".into(),
        (_, Some(categories)) => commonest(categories, present),
        (ColumnType::Number, _) => {
            let [low, high] = extent(&mut numbers());
            if low == high {
                return format!("Always {}", number(low));
            }
            let [low, high] = [low, high].map(number);
            format!("{low} to {high}, on average {}", number(numbers().map(|value| value / present).sum()))
        }
        (ColumnType::Date, _) => extent(&mut numbers()).map(date_text).join(" to ").replace('T', " "),
        (ColumnType::Text, _) => {
            let words = (0..column.len()).filter_map(|row| Some(column.text(row)?.split_ascii_whitespace().count()));
            format!("{} on average", plural((words.sum::<usize>() as f64 / present).round() as usize, "word"))
        }
        _ => String::new(),
    }
}

fn commonest(categories: &Categories, present: f64) -> String {
    let mut counts: Vec<_> = categories.levels().iter().map(|level| (level, 0)).collect();
    categories.codes().flatten().for_each(|code| counts[code as usize].1 += 1);
    counts.retain(|&(_, rows)| rows > 0);
    counts.sort_by_key(|&(_, rows)| Reverse(rows));
    let share = |&(level, rows): &(&String, u32)| format!("{} {}", quoted(level), percent(f64::from(rows) / present));
    let named = counts.iter().take(COMMONEST).map(share).collect::<Vec<_>>().join(", ");
    match counts.len().saturating_sub(COMMONEST) {
        0 => named,
        more => format!("{named} and {} more", count(more)),
    }
}

//! Colouring the map by any column.

use kindling_features::cells::{distinct, is_measured};
use kindling_features::labels::{counted, places};
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Colours;
use kindling_table::{Column, Table};
use kindling_task_common::unlabelled::PointEncoder;
use kindling_time::YEAR;

/// More colours than this cannot be told apart.
const MAX_COLOURS: usize = 12;

/// A column with a few values, and rather one that the components know nothing of. Empty if there is none.
pub(super) fn likeliest(table: &Table, encoder: &PointEncoder) -> String {
    let inputs = encoder.expected().types;
    let is_input = |column: &Column| inputs.contains_key(column.name());
    let suits = |column: &&Column| column.kind() == ColumnType::Category || !is_input(column);
    let few =
        table.columns().iter().filter(suits).filter(|c| (2..=MAX_COLOURS).contains(&distinct(c, MAX_COLOURS + 1)));
    few.min_by_key(|column| is_input(column)).map(|column| column.name().into()).unwrap_or_default()
}

/// Numbers and dates are on a scale unless they have few values. Of many labels, the rarer are grey.
pub(super) fn by(column: &Column, rows: &[u32]) -> Colours {
    let (label, is_date) = (column.name().to_owned(), column.kind() == ColumnType::Date);
    if is_measured(column.kind()) && distinct(column, MAX_COLOURS + 1) > MAX_COLOURS {
        let numbers = rows.iter().map(|&row| column.number(row as usize));
        let values = numbers.map(|number| if is_date { 1970.0 + number / YEAR } else { number } as f32);
        return Colours { label, groups: Vec::new(), values: values.collect() };
    }
    let mut groups: Vec<String> = counted(column, rows).into_iter().take(MAX_COLOURS).map(|(label, _)| label).collect();
    let number = |label: &String| label.parse().unwrap_or(0.0);
    groups.sort_by(|a, b| f64::total_cmp(&number(a), &number(b)).then(a.cmp(b)));
    let values = places(&groups, column, rows).into_iter().map(|place| place.map_or(f32::NAN, |place| place as f32));
    Colours { label, values: values.collect(), groups }
}

//! How a table holds its baskets or paths.

use kindling_features::cells::{distinct, present_rows};
use kindling_recipe::read::{ColumnType, Format, Reading};
use kindling_recipe::settings::ColumnName;
use kindling_recipe::tasks::baskets::RowLayout;
use kindling_recipe::words::quoted;
use kindling_recipe::{Recipe, Result, bail, ensure};
use kindling_table::{Column, Table};
use kindling_time::DAY;
use serde::{Deserialize, Serialize};

use super::shapes::{are_mostly_flags, are_mostly_quantities, is_flag, is_quantity, numbered_columns, sample};

const USUAL_GAP_MINUTES: f64 = 30.0;
/// A column of numbers with more values than this measures something, and its values are no items.
const MAX_VALUES: usize = 20;

/// All but a log have a record in each row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum RecordLayout {
    /// Each cell of this column is a list.
    #[serde(rename = "lists")]
    Lists(String),
    #[serde(rename = "log")]
    Log(EventLog),
    /// Each column is an item, which a row has or lacks.
    #[serde(rename = "flags")]
    Flags(Vec<String>),
    /// Each cell is an item.
    #[serde(rename = "cells")]
    Cells(Vec<String>),
    /// Each cell is an item together with its column's name.
    #[serde(rename = "values")]
    Values(Vec<String>),
}

/// An item in each row: order lines, or events.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EventLog {
    /// The basket or the user.
    #[serde(rename = "owner")]
    pub owner: String,
    #[serde(rename = "item")]
    pub item: String,
    #[serde(rename = "time")]
    pub time: Option<String>,
    /// The pause that starts a new record, in the unit of the times.
    #[serde(rename = "gap")]
    pub gap: Option<f64>,
}

impl RecordLayout {
    /// `label` is what the form calls the owner.
    pub fn choose(
        table: &Table,
        [owner, item]: [&Option<ColumnName>; 2],
        label: &str,
        rows: RowLayout,
    ) -> Result<Self> {
        let name = |column: &ColumnName| table.column(&column.0).map(|column| column.name().to_owned());
        match (owner.as_ref().map(name).transpose()?, item.as_ref().map(name).transpose()?) {
            (Some(owner), Some(item)) => {
                ensure!(
                    owner != item,
                    "“{label}” and “Item” are both {}. Choose two different columns.",
                    quoted(&item)
                );
                Ok(Self::Log(EventLog { owner, item, time: None, gap: None }))
            }
            (Some(_), None) => bail!("Choose the column with the items under “Item”."),
            (None, Some(item)) => Ok(Self::Lists(item)),
            (None, None) => match Self::of_rows(&sample(table), rows) {
                Some(layout) => Ok(layout),
                None => {
                    bail!("It is not clear where this table has its items. Choose the columns “{label}” and “Item”.")
                }
            },
        }
    }

    pub fn of_rows(sample: &Table, rows: RowLayout) -> Option<Self> {
        let names = |columns: Vec<&Column>| {
            (columns.len() > 1).then(|| columns.into_iter().map(|column| column.name().to_owned()).collect())
        };
        let those = |suits: &dyn Fn(&Column) -> bool| names(sample.columns().iter().filter(|c| suits(c)).collect());
        let has_few_values = |column: &Column| match column.kind() {
            ColumnType::Number => distinct(column, MAX_VALUES + 1) <= MAX_VALUES,
            kind => kind == ColumnType::Category,
        };
        let values = || those(&has_few_values).map(Self::Values);
        let cells = || names(numbered_columns(sample)).map(Self::Cells);
        let quantities = || those(&|column| is_flag(column) || is_quantity(column)).map(Self::Flags);
        match (sample.columns(), rows) {
            ([only], _) => Some(Self::Lists(only.name().into())),
            (_, RowLayout::Automatic) if are_mostly_quantities(sample) && !are_mostly_flags(sample) => quantities(),
            (_, RowLayout::Automatic) if are_mostly_flags(sample) => those(&is_flag).map(Self::Flags),
            (_, RowLayout::Automatic) => cells().or_else(values),
            (_, RowLayout::Flags) => quantities(),
            (_, RowLayout::Cells) => cells().or_else(|| those(&|_| true).map(Self::Cells)),
            (_, RowLayout::Values) => values(),
        }
    }

    pub(super) fn columns(&self) -> Vec<&String> {
        match self {
            Self::Lists(column) => vec![column],
            Self::Log(log) => [&log.owner, &log.item].into_iter().chain(&log.time).collect(),
            Self::Flags(columns) | Self::Cells(columns) | Self::Values(columns) => columns.iter().collect(),
        }
    }
}

impl EventLog {
    /// Orders each owner's events by this column, and cuts them at long pauses.
    pub fn time_by(&mut self, column: &Column, gap_minutes: Option<f64>) -> Result<()> {
        ensure!(
            matches!(column.kind(), ColumnType::Date | ColumnType::Number),
            "{} holds neither times nor numbers. Choose another column under “Time”, or none.",
            quoted(column.name())
        );
        let mut times = present_rows(column).take(1000).map(|row| column.number(row));
        let first = times.next().unwrap_or_default();
        // Logs count nanoseconds, microseconds or milliseconds too. In the next larger unit, these would pass the year 5000.
        let is_unit = |unit: &f64| column.kind() == ColumnType::Number && first > 1e8 * unit;
        let per_second = [1e9, 1e6, 1e3].into_iter().find(is_unit).unwrap_or(1.0);
        let are_days = times.chain([first]).all(|time| time % (DAY * per_second) == 0.0);
        let minutes = gap_minutes.or((!are_days).then_some(USUAL_GAP_MINUTES)).filter(|&minutes| minutes > 0.0);
        (self.time, self.gap) = (Some(column.name().into()), minutes.map(|minutes| minutes * 60.0 * per_second));
        Ok(())
    }
}

/// A recipe that names no columns means a basket or a path on each line, even where the lines happen to look like a
/// table. `look` gives what the reader makes of the first rows unasked, unless that fails.
pub fn should_be_read_as_lists(recipe: &Recipe, look: impl FnOnce() -> Option<(Table, Reading)>) -> bool {
    let is_given = |key: &&str| recipe.options.get(*key).is_some_and(|value| !value.is_null());
    let is_open = recipe.task.about().reads_lists
        && !["basket", "user", "item", "layout"].iter().any(is_given)
        && (recipe.read.format, recipe.read.separator, recipe.read.header_row) == (None, None, None);
    is_open
        && look().is_none_or(|(table, reading)| {
            let sample = sample(&table);
            let has_header = reading.used.header_row.is_some_and(|line| line > 0);
            let is_wide = has_header
                && (are_mostly_flags(&sample) || are_mostly_quantities(&sample) || numbered_columns(&sample).len() > 1);
            let repeats_header = || {
                let is_name =
                    |column: &Column, row| column.text(row).is_some_and(|text| table.position(&text).is_some());
                sample.columns().iter().any(|column| (0..sample.rows()).any(|row| is_name(column, row)))
            };
            matches!(reading.used.format, Some(Format::Delimited | Format::Lines)) && (!is_wide || repeats_header())
        })
}

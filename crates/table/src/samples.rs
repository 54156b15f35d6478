//! Small tables for the tests of this crate and those above it.

use kindling_recipe::read::ColumnType;

use crate::{Column, Table};

/// Cells between bars, an empty one missing: "a||b".
pub fn column(name: &str, kind: ColumnType, cells: &str) -> Column {
    Column::from_texts(name, kind, cells.split('|').map(Some))
}

pub fn numbers(name: &str, values: impl IntoIterator<Item = impl Into<f64>>) -> Column {
    Column::from_numbers(name, values.into_iter().map(Into::into).collect())
}

pub fn table(columns: impl Into<Vec<Column>>) -> Table {
    Table::new(columns.into()).unwrap()
}

/// One column of each type, in this order: name, fee, plan, joined, zip.
pub fn customers() -> Table {
    table([
        column("name", ColumnType::Text, "item 10|Émile|item 9||eve"),
        numbers("fee", [7.0, 0.1 + 0.2, f64::NAN, -2.0, 7.0]),
        column("plan", ColumnType::Category, "b|NA|b||a"),
        column("joined", ColumnType::Date, "2024-05-06T10:30:00|2024-05-07|2023-01-01||2024-05-06"),
        column("zip", ColumnType::Id, "00501|501|9007199254740993|9007199254740992|"),
    ])
}

pub fn kinds(table: &Table) -> Vec<ColumnType> {
    table.columns().iter().map(Column::kind).collect()
}

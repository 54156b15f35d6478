//! The second table: a row for each item, with its id, its name and perhaps more.

use std::borrow::Cow;
use std::cmp::Reverse;

use kindling_features::cells::name_words;
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::SecondColumn;
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Result, ensure};
use kindling_table::{Column, Table};

use super::Ids;

pub struct ItemTable<'a> {
    pub table: &'a Table,
    pub id: &'a Column,
    pub name: &'a Column,
}

impl<'a> ItemTable<'a> {
    /// Finds the columns of ids and names that the settings leave out. A sample of the `ids` is enough for a check.
    pub fn find(table: &'a Table, [id, name]: [&Option<SecondColumn>; 2], ids: &Ids) -> Result<Self> {
        let id = match Self::named(table, id)? {
            Some(column) => Some(column),
            None => table.columns().iter().min_by_key(|column| Reverse(likeness_to_ids(column, ids))),
        };
        let id = id.ok_or_else(|| Error::new("The table of names is empty. Choose another, or none."))?;
        ensure!(
            ids.is_empty() || likeness_to_ids(id, ids).0 > 0,
            "The table of names has none of the items, such as {}. Choose another table, or the column with their ids.",
            quoted(ids.id(0))
        );
        let name = Self::named(table, name)?.or_else(|| name_column(table, id)).unwrap_or(id);
        Ok(Self { table, id, name })
    }

    pub fn named(table: &'a Table, setting: &Option<SecondColumn>) -> Result<Option<&'a Column>> {
        let column = setting.as_ref().map(|name| table.column(&name.0)).transpose();
        column.map_err(|error| error.within("The table of names"))
    }

    /// What one of its columns holds for each of the ids, from the first row that has something. It may be empty.
    pub fn cells(&self, column: &'a Column, ids: &Ids) -> Vec<Cow<'a, str>> {
        let mut cells = vec![Cow::from(""); ids.len()];
        let mut rows: Vec<_> = ids.codes_in(self.id).into_iter().enumerate().filter(|row| row.1 != Ids::NONE).collect();
        // A row that spells the id exactly comes before one that only may be it.
        rows.sort_by_cached_key(|&(row, code)| self.id.text(row).as_deref() != Some(ids.id(code)));
        for (row, code) in rows {
            if let Some(cell) = cells.get_mut(code as usize).filter(|cell| cell.is_empty()) {
                *cell = column.text(row).unwrap_or_default();
            }
        }
        cells
    }
}

/// How many of the ids it has. Between equals, the name decides, for a column that numbers the rows may have them too.
fn likeness_to_ids(column: &Column, ids: &Ids) -> (usize, bool) {
    let shared = Ids::read(column).0.iter().filter(|id| ids.code(id).is_some()).count();
    (shared, name_words(column.name()).last().is_some_and(|word| word == "id"))
}

/// One that is called so, or else the first with words.
fn name_column<'a>(table: &'a Table, id: &Column) -> Option<&'a Column> {
    let has_words = |column: &&Column| !matches!(column.kind(), ColumnType::Number | ColumnType::Date);
    let is_called_so = |column: &Column| {
        name_words(column.name()).iter().any(|word| ["name", "title", "label"].contains(&word.as_str()))
    };
    let others = table.columns().iter().filter(|column| column.name() != id.name());
    others.filter(has_words).min_by_key(|column| !is_called_so(column))
}

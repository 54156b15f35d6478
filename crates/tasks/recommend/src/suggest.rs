//! Which columns look like users, items and ratings.

use kindling_features::cells::{distinct, holds_whole_numbers, name_words};
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::Suggestion;
use kindling_table::{Column, Table};
use kindling_task_common::items::ItemTable;

const USERS: &str =
    "user userid uid customer customerid client member visitor reader reviewer listener viewer player account";
const ITEMS: &str =
    "item itemid product productid movie movieid film book song track artist article sku stock isbn asin game title";
const RATINGS: &str = "rating ratings stars score overall";
const AMOUNTS: &str = "plays playcount count quantity qty clicks views hours";
const TIMES: &str = "time timestamp date";
const DESCRIPTIONS: &str =
    "description overview summary synopsis plot abstract genres genre tags keywords categories category";

const ROWS_LOOKED_AT: usize = 5000;
const COLUMNS_LOOKED_AT: usize = 50;

/// The column whose name has the earliest of these words.
fn called<'a>(words: &str, columns: impl Iterator<Item = &'a Column>) -> Option<&'a Column> {
    let place = |column: &Column| {
        let own = name_words(column.name());
        words.split(' ').position(|word| own.iter().any(|own| own == word))
    };
    columns.filter_map(|column| Some((place(column)?, column))).min_by_key(|found| found.0).map(|found| found.1)
}

pub(super) fn description_column<'a>(listing: &ItemTable<'a>) -> Option<&'a Column> {
    let has_words =
        |column: &&Column| matches!(column.kind(), ColumnType::Text | ColumnType::Category | ColumnType::Id);
    called(
        DESCRIPTIONS,
        listing.table.columns().iter().filter(has_words).filter(|column| column.name() != listing.id.name()),
    )
}

pub(super) fn suggest(table: &Table) -> Suggestion {
    let rows: Vec<u32> = (0..table.rows().min(ROWS_LOOKED_AT) as u32).collect();
    let columns: Vec<Column> =
        table.columns().iter().take(COLUMNS_LOOKED_AT).map(|column| column.take(&rows)).collect();
    let is_number = |column: &&Column| column.kind() == ColumnType::Number;
    let could_be_ids = |column: &&Column| match column.kind() {
        ColumnType::Number => holds_whole_numbers(column),
        kind => kind != ColumnType::Date,
    };
    // The first rows of a large table may have no id twice.
    let repeats = |column: &&Column| {
        table.rows() > 100 * rows.len() || distinct(column, rows.len()) < column.len() - column.missing()
    };
    let ids = || columns.iter().filter(could_be_ids).filter(repeats).filter(|column| column.missing() < column.len());

    let named_user = called(USERS, ids());
    let other_than = |taken: Option<&Column>, column: &Column| taken.is_none_or(|taken| taken.name() != column.name());
    let named_item = called(ITEMS, ids().filter(|column| other_than(named_user, column)));
    let user = named_user.or_else(|| ids().find(|column| other_than(named_item, column)));
    let item = named_item.or_else(|| ids().find(|column| other_than(user, column)));
    let rest = || columns.iter().filter(|column| other_than(user, column) && other_than(item, column));
    // A file without a header is most often user, item, rating and perhaps time.
    let third =
        rest().next().filter(|column| column.name() == "column_3" && columns.len() <= 4 && distinct(column, 22) < 22);
    let rating = called(RATINGS, rest().filter(is_number)).or(third.filter(is_number));
    let amount = called(AMOUNTS, rest().filter(is_number)).filter(|_| rating.is_none());
    let time =
        rest().find(|column| column.kind() == ColumnType::Date).or_else(|| called(TIMES, rest().filter(is_number)));

    let fit = match (named_user.and(named_item), user.and(item), rating) {
        (Some(_), _, Some(_)) => 0.95,
        (Some(_), ..) => 0.75,
        (_, Some(_), Some(_)) if columns.len() <= 4 => 0.6,
        (_, Some(_), _) => 0.2,
        _ => 0.0,
    };
    let roles = [("user", user), ("item", item), ("rating", rating.or(amount)), ("time", time)];
    let values = roles.into_iter().filter_map(|(key, column)| Some((key, column?.name())));
    let values = values.chain(amount.map(|_| ("rating_kind", "amounts")));
    Suggestion { fit, values: values.map(|(key, value)| (key.into(), value.into())).collect() }
}

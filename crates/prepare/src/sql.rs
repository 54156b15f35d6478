//! Queries on SQLite, which reads the tables where they lie.

mod errors;
mod functions;
mod lookup;
mod meaning;
mod result;
mod rewrite;
mod tables;
mod text;

use std::collections::HashSet;

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::words::{self, quoted};
use kindling_recipe::{Result, ensure};
use kindling_table::{Column, Table};
use rusqlite::Connection;
use rusqlite::config::DbConfig;
use rusqlite::limits::Limit;

pub use self::meaning::Meaning;
use self::result::ResultColumn;
use self::rewrite::{Field, rewrite};

/// SQLite's own limit.
const MAX_COLUMNS: usize = 2_000;
const MAX_ROWS: usize = 20_000_000;
const MAX_RESULT_BYTES: u64 = 1_000_000_000;
const MAX_CELL_BYTES: u64 = 50_000_000;
/// For sorting and grouping.
const MAX_WORKING_BYTES: u64 = 1_500_000_000;
/// From here up, a whole number is more likely an identifier than an amount, and a float may not hold it.
const LONG_WHOLE: f64 = 1e15;

/// Runs one reading query on tables with these SQL names. SQLite cannot tell how far it is: `watch` hears only the end.
pub fn query(sql: &str, tables: &[(&str, &Table)], watch: Watcher) -> Result<Table> {
    query_within(sql, tables, Meanings::Inferred, MAX_ROWS).inspect(|_| watch(Progress::Share(1.0)))
}

/// Works out what would stand between SELECT and FROM. The caller says what each column means, so that a row's answer
/// does not depend on the rows beside it. Without `meanings`, text, dates and letter case are as plain SQLite has them.
pub fn calculate(formulas: &str, table: &Table, meanings: Option<&[Meaning]>) -> Result<Table> {
    let meanings = meanings.map_or(Meanings::Ignored, Meanings::Given);
    query_within(&format!("SELECT {formulas} FROM data"), &[("data", table)], meanings, MAX_ROWS)
}

#[derive(Clone, Copy, PartialEq)]
enum Meanings<'a> {
    Inferred,
    /// For the columns of the only table.
    Given(&'a [Meaning]),
    Ignored,
}

impl Meanings<'_> {
    fn fields(self, table: &Table) -> Vec<Field> {
        let meaning = |place: usize| match self {
            Self::Given(meanings) => meanings.get(place).copied().unwrap_or(Meaning::Unknown),
            _ => Meaning::of(&table.columns()[place]),
        };
        let names = distinct_names(table.columns().iter().map(Column::name));
        names.iter().enumerate().map(|(place, name)| Field::new(name, meaning(place))).collect()
    }
}

fn query_within(sql: &str, tables: &[(&str, &Table)], meanings: Meanings, max_rows: usize) -> Result<Table> {
    text::check(sql)?;
    let mut names = HashSet::new();
    for (name, _) in tables {
        ensure!(names.insert(name.to_ascii_lowercase()), "Two tables are named {}. Rename one of them.", quoted(name));
    }
    let explain = |error| errors::explain(error, sql, tables);
    let connection = connect(tables, meanings).map_err(explain)?;

    // Names and complaints come from the query as it was typed.
    let typed = connection.prepare(sql).map_err(explain)?;
    ensure!(typed.readonly(), "{}", text::ONLY_READING);
    ensure!(typed.parameter_count() == 0, "The query has a placeholder, such as ? or :name. Put a value in its place.");
    let mut columns: Vec<_> = typed.columns().map(|column| ResultColumn::new(column.decl_type())).collect();

    let fields_of = |name: &str| {
        let table = tables.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        table.map(|(_, table)| meanings.fields(table)).unwrap_or_default()
    };
    let meant = if meanings == Meanings::Ignored { sql.into() } else { rewrite(sql, &fields_of)? };
    let mut statement = connection.prepare(&text::with_true_division(&meant)).map_err(explain)?;
    let mut rows = statement.raw_query();
    let (mut count, mut bytes) = (0, 0);
    while let Some(row) = rows.next().map_err(explain)? {
        count += 1;
        for (position, column) in columns.iter_mut().enumerate() {
            bytes += column.push(row.get_ref(position).map_err(explain)?) as u64;
            ensure!(
                count <= max_rows && bytes <= MAX_RESULT_BYTES,
                "The result is larger than a query may give: {} rows or {}. Add a LIMIT, choose fewer columns, or \
                 check that each JOIN has its ON.",
                words::count(max_rows),
                words::bytes(MAX_RESULT_BYTES)
            );
        }
    }
    let names = distinct_names(typed.column_names());
    Table::new(columns.into_iter().zip(names).map(|(column, name)| column.finish(&name)).collect())
}

fn connect(tables: &[(&str, &Table)], meanings: Meanings) -> rusqlite::Result<Connection> {
    let connection = Connection::open_in_memory()?;
    connection.execute_batch(&format!("PRAGMA temp_store = MEMORY; PRAGMA hard_heap_limit = {MAX_WORKING_BYTES}"))?;
    connection.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0)?;
    connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, MAX_CELL_BYTES as i32)?;
    // Otherwise a misspelt "name" would silently be taken for text.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, false)?;
    functions::register(&connection)?;
    if meanings == Meanings::Ignored {
        connection.create_collation("instant", |a, b| a.cmp(b))?;
    } else {
        functions::register_meanings(&connection)?;
    }
    tables.iter().try_for_each(|(name, table)| tables::expose(&connection, name, table))?;
    Ok(connection)
}

/// SQL takes "Total" and "total" for one name. Later ones get a number that no other name has.
fn distinct_names<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let names: Vec<_> = names.map(|name| if name.is_empty() { "column" } else { name }).collect();
    let mut taken: HashSet<_> = names.iter().map(|name| name.to_ascii_lowercase()).collect();
    let mut seen = HashSet::new();
    let distinct = |name: &str| {
        let mut numbered = (2..).map(|number| format!("{name}_{number}"));
        let repeated = !seen.insert(name.to_ascii_lowercase());
        let other = repeated.then(|| numbered.find(|other| taken.insert(other.to_ascii_lowercase())));
        other.flatten().unwrap_or_else(|| name.to_owned())
    };
    names.into_iter().map(distinct).collect()
}

#[cfg(test)]
mod tests;

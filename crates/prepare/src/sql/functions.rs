//! The functions added to SQLite. `kindling_recipe::explore::SQL_FUNCTIONS` describes them to the person.

pub(super) mod dates;
pub(super) mod letters;
mod lists;
mod maths;
mod numerals;
mod patterns;
mod totals;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use kindling_recipe::words::quoted;
use rusqlite::functions::{Context, FunctionFlags, SqlFnOutput};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Error, Result, ffi};

pub(super) use self::maths::is_maths;
use super::MAX_CELL_BYTES;

const PURE: FunctionFlags = FunctionFlags::SQLITE_UTF8.union(FunctionFlags::SQLITE_DETERMINISTIC);

pub(super) fn register(connection: &Connection) -> Result<()> {
    lists::register(connection)?;
    maths::register(connection)?;
    patterns::register(connection)?;
    totals::register(connection)
}

/// Those that know what text stands for. Some take the place of SQLite's own.
pub(super) fn register_meanings(connection: &Connection) -> Result<()> {
    dates::register(connection)?;
    letters::register(connection)?;
    numerals::register(connection)
}

/// Adds a function that gives NULL if any argument is NULL.
fn scalar<T: rusqlite::ToSql>(
    connection: &Connection,
    name: &str,
    arguments: RangeInclusive<i32>,
    function: impl Fn(&Context) -> Result<Option<T>> + Clone + Send + 'static,
) -> Result<()>
where
    Option<T>: SqlFnOutput,
{
    arguments.into_iter().try_for_each(|count| {
        let function = function.clone();
        connection.create_scalar_function(name, count, PURE, move |call| {
            if call.iter().any(|value| value == ValueRef::Null) { Ok(None) } else { function(call) }
        })
    })
}

fn failure(message: String) -> Error {
    Error::UserFunctionError(message.into())
}

/// Stops a value that is still growing before it takes all the memory.
fn check_size(bytes: usize) -> Result<()> {
    if bytes as u64 > MAX_CELL_BYTES {
        return Err(Error::SqliteFailure(ffi::Error::new(ffi::SQLITE_TOOBIG), None));
    }
    Ok(())
}

pub(super) fn text_of(value: ValueRef<'_>) -> Cow<'_, str> {
    match value {
        ValueRef::Null => "".into(),
        ValueRef::Integer(whole) => whole.to_string().into(),
        ValueRef::Real(number) => number.to_string().into(),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => String::from_utf8_lossy(bytes),
    }
}

fn text<'a>(call: &'a Context, argument: usize) -> Cow<'a, str> {
    text_of(call.get_raw(argument))
}

fn number(call: &Context, argument: usize) -> Result<f64> {
    match call.get_raw(argument) {
        ValueRef::Integer(whole) => Ok(whole as f64),
        ValueRef::Real(number) => Ok(number),
        other => {
            let text = text_of(other);
            text.trim().parse().map_err(|_| failure(format!("a function needs a number but got {}", quoted(&text))))
        }
    }
}

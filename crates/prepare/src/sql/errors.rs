//! SQLite's complaints in plain words.

use kindling_recipe::Error;
use kindling_recipe::explore::SQL_FUNCTIONS;
use kindling_recipe::words::{self, did_you_mean, quoted};
use kindling_table::{Column, Table};
use rusqlite::ErrorCode;

use super::text::{ONLY_READING, is_blank, pieces, quoted_name};
use super::{MAX_CELL_BYTES, MAX_COLUMNS, MAX_WORKING_BYTES};

/// The words of other dialects, and what to write instead.
const FOREIGN: [(&str, &str); 8] = [
    (
        "year month day hour minute quarter week extract date_part datepart to_char date_format",
        "strftime('%Y', x) for a date's year, with '%m', '%d' or '%H' for its other parts",
    ),
    ("datediff date_diff timestampdiff", "later - earlier for the days between two dates"),
    ("interval dateadd date_add date_sub add_months", "x + 7 for seven days later, or date(x, '+1 month')"),
    ("date_trunc", "date(x, 'start of month')"),
    ("now today getdate curdate", "date('now') or datetime('now')"),
    ("date timestamp", "a date by itself in single quotes, as in '2024-01-31'"),
    ("::", "CAST(x AS type)"),
    ("ilike", "LIKE, which ignores letter case"),
];

pub(super) fn explain(error: rusqlite::Error, sql: &str, tables: &[(&str, &Table)]) -> Error {
    let code = error.sqlite_error_code();
    let (message, offset) = match error {
        rusqlite::Error::SqlInputError { msg, offset, .. } => (msg, usize::try_from(offset).ok()),
        other => (other.to_string(), None),
    };
    let after = |start: &str| message.strip_prefix(start);
    Error::new(if code == Some(ErrorCode::OutOfMemory) {
        let limit = words::bytes(MAX_WORKING_BYTES);
        format!("The query needs more than {limit} of memory. Sort or group fewer rows or columns.")
    } else if code == Some(ErrorCode::TooBig) {
        format!("A value in the query is longer than {}, the most for one cell.", words::bytes(MAX_CELL_BYTES))
    } else if let Some(name) = after("no such table: ") {
        no_table(name, tables)
    } else if let Some((word, instead)) = foreign_word(&message, offset, sql) {
        format!("{} is not written so in this SQL. Write {instead}.", quoted(word))
    } else if let Some(name) = after("no such column: ") {
        no_column(name, sql, tables)
    } else if let Some(name) = after("no such function: ") {
        let known = SQL_FUNCTIONS.iter().filter_map(|(signature, _)| Some(signature.split_once('(')?.0));
        format!("There is no function {}.{}", quoted(name), did_you_mean(name, known))
    } else if let Some(name) = after("ambiguous column name: ") {
        format!("More than one table has a column {}. Put the table's name and a dot before it.", quoted(name))
    } else if let Some(name) = after("wrong number of arguments to function ") {
        let name = name.trim_end_matches(')').to_lowercase();
        let usage = SQL_FUNCTIONS.iter().find(|(signature, _)| signature.starts_with(&name));
        let usage = usage.map(|(signature, _)| format!(" Write {signature}.")).unwrap_or_default();
        format!("{name}) is given the wrong number of values.{usage}")
    } else if let Some(word) = after("near \"").and_then(|rest| rest.strip_suffix("\": syntax error")) {
        let before = offset.and_then(|offset| sql.get(..offset)).filter(|_| sql.trim().contains('\n'));
        let line = before.map(|before| format!(" on line {}", before.matches('\n').count() + 1)).unwrap_or_default();
        format!(
            "The query cannot be understood at {}{line}. Look for a missing or extra comma or bracket. A name that \
             has spaces or is an SQL word goes in double quotes.",
            quoted(word)
        )
    } else if let Some(token) = after("unrecognized token: ") {
        format!("The query cannot be understood at {}. Is a quotation mark missing?", quoted(unquoted(token)))
    } else if message.ends_with("may not be modified") {
        ONLY_READING.into()
    } else if message.starts_with("too many columns") {
        format!("The result has more than {} columns, the limit.", words::count(MAX_COLUMNS))
    } else if message == "incomplete input" {
        "The query ends too soon. Is a closing bracket or a name missing?".into()
    } else if message.starts_with("misuse of aggregate") {
        "A total such as count() or sum() cannot stand there. To choose groups by a total, use HAVING, not WHERE."
            .into()
    } else {
        format!("The query failed: {}.", message.trim_end_matches('.'))
    })
}

/// The word of another dialect that SQLite stopped at or just after.
fn foreign_word<'a>(message: &'a str, offset: Option<usize>, sql: &'a str) -> Option<(&'a str, &'static str)> {
    let word = if let Some(name) = message.strip_prefix("no such function: ") {
        name
    } else if message.eq_ignore_ascii_case("no such column: interval") {
        "interval"
    } else if message.ends_with("syntax error") || message.starts_with("unrecognized token") {
        let (before, after) = sql.split_at_checked(offset?)?;
        let before: Vec<_> = pieces(before).filter(|piece| !is_blank(piece)).collect();
        let is = |piece: &str, words: &[&str]| words.iter().any(|word| piece.eq_ignore_ascii_case(word));
        match (&before[..], pieces(after).next()?) {
            (_, next) if is(next, &["::", "ilike"]) => next,
            ([.., word, "(", _], _) if is(word, &["extract"]) => *word,
            ([.., word], _) | ([.., word, _], _) if is(word, &["interval", "ilike"]) => *word,
            ([.., word], next) if is(word, &["date", "timestamp"]) && next.starts_with('\'') => *word,
            _ => return None,
        }
    } else {
        return None;
    };
    let known = FOREIGN.iter().find(|(words, _)| words.split(' ').any(|known| known.eq_ignore_ascii_case(word)));
    known.map(|&(_, instead)| (word, instead))
}

fn no_table(name: &str, tables: &[(&str, &Table)]) -> String {
    let names: Vec<_> = tables.iter().map(|&(name, _)| name).collect();
    let mut advice = nearest(name, &names);
    if advice.is_empty() && !names.is_empty() {
        advice = format!(" You can use {}.", words::list(names.iter().map(|name| quoted(name))));
    }
    format!("There is no table {}.{advice}", quoted(name))
}

fn no_column(complaint: &str, sql: &str, tables: &[(&str, &Table)]) -> String {
    let in_double_quotes = complaint.split_once(" - should this be");
    let name = in_double_quotes.map_or(complaint, |(name, _)| unquoted(name));
    let sql = sql.to_lowercase();
    let used = tables.iter().filter(|(name, _)| sql.contains(&name.to_lowercase().replace('"', "\"\"")));
    let names: Vec<_> = used.flat_map(|(_, table)| table.columns()).map(Column::name).collect();
    let without_table = name.split_once('.').filter(|_| in_double_quotes.is_none()).map(|(_, column)| column);
    let advice = match without_table {
        _ if names.contains(&name) && without_table.is_some() => format!(" Write it as {}.", quoted_name(name)),
        _ if names.contains(&without_table.unwrap_or(name)) => " Check which table it belongs to.".into(),
        _ => nearest(without_table.unwrap_or(name), &names),
    };
    format!("There is no column {}.{advice} Text goes in single quotes: 'like this'.", quoted(name))
}

/// The likeliest name, and how to write it if it needs quotes.
fn nearest(given: &str, names: &[&str]) -> String {
    let question = did_you_mean(given, names.iter().copied());
    let needs_quotes = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_digit()) || name.contains(|c: char| !c.is_alphanumeric() && c != '_')
    };
    match names.iter().find(|name| needs_quotes(name) && question.contains(&quoted(name))) {
        Some(name) => format!("{question} Write it as {}.", quoted_name(name)),
        None => question,
    }
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text)
}

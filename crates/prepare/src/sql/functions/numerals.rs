//! Numbers and truth values that are held as text.

use kindling_recipe::read::DecimalMark;
use kindling_recipe::words::quoted;
use rusqlite::functions::Context;
use rusqlite::types::{Value, ValueRef};
use rusqlite::{Connection, Result};

use super::{failure, scalar, text};
use crate::sql::LONG_WHOLE;
use crate::sql::meaning::{clock_seconds, number, truth};

pub(super) fn register(connection: &Connection) -> Result<()> {
    scalar(connection, "to_number", 1..=1, |call| Ok(read(call, "any")))?;
    // For rewritten queries, which say how the text is spelt.
    scalar(connection, "number_or_null", 2..=2, |call| Ok(read(call, &text(call, 1))))?;
    scalar(connection, "number_or_text", 2..=2, |call| {
        Ok(read(call, &text(call, 1)).or_else(|| Some(Value::Text(text(call, 0).into_owned()))))
    })?;
    scalar(connection, "number_or_error", 2..=2, |call| match (read(call, &text(call, 1)), text(call, 0)) {
        (None, text) if !text.trim().is_empty() => Err(failure(format!(
            "it needs a number but got {}. Write to_number(x) to take such text for missing, or compare it with text \
             in single quotes",
            quoted(&text)
        ))),
        (value, _) => Ok(value),
    })?;
    for &mark in DecimalMark::ALL {
        // Words come first, as missing cells do.
        connection.create_collation(format!("numerals_{}", mark.key()).as_str(), move |a, b| {
            let size = |text| number(text, mark).unwrap_or(f64::NEG_INFINITY);
            size(a).total_cmp(&size(b)).then_with(|| a.cmp(b))
        })?;
    }
    Ok(())
}

/// `spelling` is the key of a decimal mark, or "any" for yes and no too.
fn read(call: &Context, spelling: &str) -> Option<Value> {
    let text = match call.get_raw(0) {
        ValueRef::Integer(whole) => return Some(Value::Integer(whole)),
        ValueRef::Real(number) => return Some(Value::Real(number)),
        _ => text(call, 0),
    };
    let whole = text.trim().parse().ok().or_else(|| truth(&text).filter(|_| spelling == "any").map(i64::from));
    whole.map(Value::Integer).or_else(|| {
        let mark = if spelling == DecimalMark::Comma.key() { DecimalMark::Comma } else { DecimalMark::Point };
        let number = number(&text, mark).or_else(|| clock_seconds(&text))?;
        let is_whole = number.fract() == 0.0 && number.abs() < LONG_WHOLE;
        Some(if is_whole { Value::Integer(number as i64) } else { Value::Real(number) })
    })
}

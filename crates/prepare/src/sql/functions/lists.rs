//! Lists, which are JSON arrays in text.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::HashSet;

use kindling_recipe::words::quoted;
use rusqlite::functions::{Aggregate, Context};
use rusqlite::types::{Value as Sql, ValueRef};
use rusqlite::{Connection, Result};
use serde_json::Value as Json;

use super::{PURE, check_size, failure, number, scalar, text, text_of};

pub(super) fn register(connection: &Connection) -> Result<()> {
    scalar(connection, "split", 2..=2, |call| {
        let (text, separator) = (text(call, 0), text(call, 1));
        // An empty separator gives the letters, and an empty text no items.
        let keep = |part: &&str| !part.is_empty() || !(separator.is_empty() || text.is_empty());
        Ok(list_of_texts(text.split(&*separator).filter(keep)))
    })?;
    scalar(connection, "list_length", 1..=1, |call| Ok(Some(list(call)?.len() as i64)))?;
    scalar(connection, "list_element", 2..=2, |call| {
        let (items, place) = (list(call)?, number(call, 1)?);
        let index = if place < 0.0 { items.len() as f64 + place } else { place - 1.0 };
        Ok(items.get(index as usize).filter(|_| index >= 0.0).map(to_sql))
    })?;
    scalar(connection, "list_contains", 2..=2, |call| {
        let wanted = text(call, 1);
        Ok(Some(list(call)?.iter().any(|item| !item.is_null() && item_text(item) == wanted)))
    })?;
    scalar(connection, "list_join", 2..=2, |call| {
        let (items, separator) = (list(call)?, text(call, 1));
        check_size(items.len().saturating_mul(separator.len()))?;
        Ok(Some(items.iter().filter(|item| !item.is_null()).map(item_text).collect::<Vec<_>>().join(&separator)))
    })?;
    scalar(connection, "list_distinct", 1..=1, |call| {
        let (mut items, mut seen) = (list(call)?, HashSet::new());
        items.retain(|item| seen.insert(item.to_string()));
        Ok(Some(Json::Array(items).to_string()))
    })?;
    scalar(connection, "list_sort", 1..=1, |call| {
        let mut items = list(call)?;
        items.sort_by(compare);
        Ok(Some(Json::Array(items).to_string()))
    })?;
    connection.create_aggregate_function("collect_list", 1, PURE, Collect)
}

pub(super) fn list_of_texts<'a>(texts: impl Iterator<Item = &'a str>) -> Option<String> {
    serde_json::to_string(&texts.collect::<Vec<_>>()).ok()
}

fn list(call: &Context) -> Result<Vec<Json>> {
    let text = text(call, 0);
    serde_json::from_str(&text)
        .map_err(|_| failure(format!("{} is not a list such as [\"a\",\"b\"]; split() makes one", quoted(&text))))
}

fn item_text(item: &Json) -> Cow<'_, str> {
    match item {
        Json::String(text) => text.into(),
        Json::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string().into(),
        other => other.to_string().into(),
    }
}

fn to_sql(item: &Json) -> Sql {
    match item {
        Json::Null => Sql::Null,
        Json::Bool(holds) => Sql::Integer(i64::from(*holds)),
        _ if let Some(whole) = item.as_i64() => Sql::Integer(whole),
        _ if item.is_f64() => item.as_f64().map_or(Sql::Null, Sql::Real),
        _ => Sql::Text(item_text(item).into_owned()),
    }
}

/// Numbers by size, then text, then nulls.
fn compare(a: &Json, b: &Json) -> Ordering {
    let size = |item: &Json| item.as_f64().unwrap_or(f64::INFINITY);
    a.is_null().cmp(&b.is_null()).then(size(a).total_cmp(&size(b))).then_with(|| item_text(a).cmp(&item_text(b)))
}

/// Writes a group's values as a list while they arrive.
struct Collect;

impl Aggregate<String, String> for Collect {
    fn init(&self, _: &mut Context) -> Result<String> {
        Ok(String::new())
    }

    fn step(&self, call: &mut Context, items: &mut String) -> Result<()> {
        let item = match call.get_raw(0) {
            ValueRef::Null => return Ok(()),
            ValueRef::Integer(whole) => Json::from(whole),
            ValueRef::Real(number) => Json::from(number),
            other => Json::from(text_of(other)),
        };
        items.push_str(&format!("{item},"));
        check_size(items.len())
    }

    fn finalize(&self, _: &mut Context, items: Option<String>) -> Result<String> {
        Ok(format!("[{}]", items.unwrap_or_default().trim_end_matches(',')))
    }
}

//! Regular expressions.

use std::sync::Arc;

use kindling_recipe::words::{plural, quoted};
use regex::Regex;
use rusqlite::functions::Context;
use rusqlite::{Connection, Result};

use super::lists::list_of_texts;
use super::{check_size, failure, number, scalar, text};

pub(super) fn register(connection: &Connection) -> Result<()> {
    // SQLite turns `text REGEXP pattern` into regexp(pattern, text).
    scalar(connection, "regexp", 2..=2, |call| Ok(Some(pattern(call, 0)?.is_match(&text(call, 1)))))?;
    scalar(connection, "regexp_extract", 2..=3, |call| {
        let (pattern, text) = (pattern(call, 1)?, text(call, 0));
        let group = group(call, &pattern)?;
        Ok(pattern.captures(&text).and_then(|found| Some(found.get(group)?.as_str().to_owned())))
    })?;
    scalar(connection, "regexp_extract_all", 2..=3, |call| {
        let (pattern, text) = (pattern(call, 1)?, text(call, 0));
        let group = group(call, &pattern)?;
        Ok(list_of_texts(pattern.captures_iter(&text).filter_map(|found| Some(found.get(group)?.as_str()))))
    })?;
    scalar(connection, "regexp_split", 2..=2, |call| Ok(list_of_texts(pattern(call, 1)?.split(&text(call, 0)))))?;
    scalar(connection, "regexp_replace", 3..=3, |call| {
        replace(&*pattern(call, 1)?, &text(call, 0), &text(call, 2)).map(Some)
    })
}

/// Compiled once for a query, where it is a constant.
fn pattern(call: &Context, argument: usize) -> Result<Arc<Regex>> {
    let source = text(call, argument);
    call.get_or_create_aux(argument as i32, |_| {
        Regex::new(&source).map_err(|error| {
            let error = error.to_string();
            let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("{} is not a regular expression ({cause})", quoted(&source))
        })
    })
}

/// The group asked for; otherwise the first, or the whole match if the pattern has none.
fn group(call: &Context, pattern: &Regex) -> Result<usize> {
    let groups = pattern.captures_len() - 1;
    let group = if call.len() > 2 { number(call, 2)? } else { groups.min(1) as f64 };
    if !(0.0..=groups as f64).contains(&group) {
        let (pattern, groups) = (quoted(pattern.as_str()), plural(groups, "group"));
        return Err(failure(format!("{pattern} has {groups} in brackets, so there is no group {group}")));
    }
    Ok(group as usize)
}

/// `$1` is the first group even in `$1_x`, which the library would take for a group named "1_x".
fn replace(pattern: &Regex, text: &str, replacement: &str) -> Result<String> {
    let (mut replaced, mut copied) = (String::new(), 0);
    for found in pattern.captures_iter(text) {
        replaced.push_str(&text[copied..found.get_match().start()]);
        copied = found.get_match().end();
        let mut letters = replacement.chars().peekable();
        while let Some(letter) = letters.next() {
            match letters.next_if(|&next| letter == '$' && (next == '$' || next.is_ascii_digit())) {
                Some(digit @ '0'..='9') => {
                    replaced.push_str(found.get(digit as usize - '0' as usize).map_or("", |group| group.as_str()));
                }
                _ => replaced.push(letter),
            }
            check_size(replaced.len())?;
        }
    }
    Ok(replaced + &text[copied..])
}

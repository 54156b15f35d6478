//! Letter case in every script. SQLite's own functions know only A to Z.

use rusqlite::{Connection, Result};

use super::{failure, scalar, text};

pub(super) fn register(connection: &Connection) -> Result<()> {
    scalar(connection, "lower", 1..=1, |call| Ok(Some(text(call, 0).to_lowercase())))?;
    scalar(connection, "upper", 1..=1, |call| Ok(Some(text(call, 0).to_uppercase())))?;
    // SQLite turns `text LIKE pattern ESCAPE sign` into like(pattern, text, sign).
    scalar(connection, "like", 2..=3, |call| {
        let sign = (call.len() > 2).then(|| text(call, 2).parse::<char>());
        let sign = sign.transpose().map_err(|_| failure("ESCAPE takes a single character".into()))?;
        Ok(Some(is_like(&text(call, 1), &text(call, 0), sign)))
    })?;
    connection.create_collation("nocase", |a, b| a.chars().map(folded).cmp(b.chars().map(folded)))
}

/// One letter for all of its cases.
pub(in crate::sql) fn folded(letter: char) -> char {
    match letter {
        _ if letter.is_ascii() => letter.to_ascii_lowercase(),
        'ς' => 'σ',
        _ => letter.to_lowercase().next().unwrap_or(letter),
    }
}

fn is_like(text: &str, pattern: &str, escape: Option<char>) -> bool {
    let (mut text, mut pattern) = (text.chars(), pattern.chars());
    // After a mismatch the last % takes one more letter. No earlier one needs to.
    let mut retry = None;
    loop {
        let fits = match pattern.next() {
            sign @ Some(_) if sign == escape => {
                pattern.next().is_some_and(|wanted| text.next().map(folded) == Some(folded(wanted)))
            }
            Some('%') if pattern.as_str().is_empty() => return true,
            Some('%') => {
                retry = Some((text.clone(), pattern.clone()));
                true
            }
            Some('_') => text.next().is_some(),
            Some(wanted) => text.next().map(folded) == Some(folded(wanted)),
            None if text.as_str().is_empty() => return true,
            None => false,
        };
        if !fits {
            let Some((rest, after)) = &mut retry else { return false };
            if rest.next().is_none() {
                return false;
            }
            (text, pattern) = (rest.clone(), after.clone());
        }
    }
}

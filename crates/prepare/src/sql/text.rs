//! What is decided from a query's text, before SQLite sees it.

use kindling_recipe::{Result, ensure};

/// Refuses all but one reading statement. SQLite acts on some others, such as PRAGMA, as soon as it parses them.
pub(super) fn check(sql: &str) -> Result<()> {
    ensure!(!sql.contains('\0'), "The query holds a null character. Type it again.");
    let mut pieces = pieces(sql).filter(|piece| !is_blank(piece));
    let first = pieces.next().unwrap_or_default();
    ensure!(!first.is_empty(), "The query is empty. Try: SELECT * FROM a table.");
    ensure!(
        ["select", "with", "values"].iter().any(|word| first.eq_ignore_ascii_case(word)),
        "{ONLY_READING} This one starts with {}.",
        kindling_recipe::words::quoted(first)
    );
    ensure!(
        pieces.skip_while(|&piece| piece != ";").all(|piece| piece == ";"),
        "There is more after the semicolon. Run one query at a time; WITH can name its steps."
    );
    Ok(())
}

pub(super) const ONLY_READING: &str = "A query can only read tables, so it must be a SELECT.";

/// SQLite takes 7 / 2 to be 3. Whether a column happens to hold whole numbers must not change a formula's meaning.
pub(super) fn with_true_division(sql: &str) -> String {
    pieces(sql).map(|piece| if piece == "/" { "*1.0/" } else { piece }).collect()
}

pub(super) fn quoted_name(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\"").replace('\0', " "))
}

fn is_blank(piece: &str) -> bool {
    piece.trim().is_empty() || piece.starts_with("--") || piece.starts_with("/*")
}

/// Words, quoted stretches, comments and single signs, which together are the whole text.
fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let through = |start: usize, end: &str| rest[start..].find(end).map_or(rest.len(), |at| start + at + end.len());
        let length = match first {
            '\'' | '"' | '`' => through(1, &rest[..1]),
            '[' => through(1, "]"),
            '-' if rest.starts_with("--") => through(2, "\n"),
            '/' if rest.starts_with("/*") => through(2, "*/"),
            _ if first.is_alphanumeric() => rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let piece;
        (piece, rest) = rest.split_at(length);
        Some(piece)
    })
}

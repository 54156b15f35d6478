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

pub(super) fn is_blank(piece: &str) -> bool {
    piece.trim_ascii().is_empty() || piece == "\u{feff}" || piece.starts_with("--") || piece.starts_with("/*")
}

/// SQLite's tokens, spaces and comments, which together are the whole text.
pub(super) fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    const LONG_SIGNS: [&str; 12] = ["->>", "->", "||", "<=", ">=", "<>", "!=", "==", "<<", ">>", "::", "\u{feff}"];
    std::iter::from_fn(move || {
        let through = |start: usize, end: &str| rest[start..].find(end).map_or(rest.len(), |at| start + at + end.len());
        let length = match rest.as_bytes() {
            [] => return None,
            [b'\'' | b'"' | b'`', ..] => {
                // Inside quotes, a doubled quote stands for one.
                let mut end = through(1, &rest[..1]);
                while rest[end..].starts_with(&rest[..1]) {
                    end = through(end + 1, &rest[..1]);
                }
                end
            }
            [b'x' | b'X', b'\'', ..] => through(2, "'"),
            [b'[', ..] => through(1, "]"),
            [b'-', b'-', ..] => through(2, "\n"),
            [b'/', b'*', ..] => through(2, "*/"),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number_length(rest.as_bytes()),
            _ if let Some(sign) = LONG_SIGNS.iter().find(|sign| rest.starts_with(**sign)) => sign.len(),
            bytes => bytes.iter().take_while(|&&byte| is_in_word(byte)).count().max(1),
        };
        let piece;
        (piece, rest) = rest.split_at(length);
        Some(piece)
    })
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$') || !byte.is_ascii()
}

fn number_length(bytes: &[u8]) -> usize {
    let is_hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let goes_on = |pair: &&[u8]| match **pair {
        [b'e' | b'E', b'+' | b'-'] => !is_hexadecimal,
        _ => pair[1] == b'.' || is_in_word(pair[1]),
    };
    1 + bytes.windows(2).take_while(goes_on).count()
}

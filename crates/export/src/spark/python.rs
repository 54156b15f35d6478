//! Writing Python. People's text enters a script only through [`text`] and [`comment`].

const WIDTH: usize = 120;

/// Those that end a line, or change the order in which one is shown.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// A string literal, on one line.
pub(super) fn text(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => literal.extend(['\\', c]),
            '\t' => literal += "\\t",
            _ if is_hidden(c) => literal += &format!("\\u{:04x}", c as u32),
            _ => literal.push(c),
        }
    }
    literal + "\""
}

pub(super) fn texts<S: AsRef<str>>(all: &[S]) -> String {
    format!("[{}]", all.iter().map(|one| text(one.as_ref())).collect::<Vec<_>>().join(", "))
}

pub(super) fn switch(on: bool) -> &'static str {
    if on { "True" } else { "False" }
}

/// Whole lines of comment. `bullet` starts the first.
pub(super) fn comment(text: &str, bullet: &str) -> String {
    let (mut lines, mut line) = (String::new(), format!("# {bullet}"));
    for word in text.split(|c| c == ' ' || is_hidden(c)).filter(|word| !word.is_empty()) {
        if line.chars().count() + word.chars().count() > WIDTH {
            lines += &format!("{}\n", line.trim_end());
            line = format!("# {}", " ".repeat(bullet.len()));
        }
        line += &format!("{word} ");
    }
    format!("{lines}{}\n", line.trim_end())
}

/// Whether the code calls this name, or takes something from it.
pub(super) fn mentions(code: &str, name: &str) -> bool {
    code.match_indices(name).any(|(at, _)| {
        !code[..at].ends_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '.'))
            && code[at + name.len()..].starts_with(['(', '.'])
    })
}

/// Appends a line of code, broken after commas within brackets if it is too long.
pub(super) fn wrap(line: &str, out: &mut String) {
    let indent = " ".repeat(line.len() - line.trim_start().len() + 4);
    let (mut width, mut start) = (0, 0);
    for end in breaks(line).into_iter().chain([line.len()]) {
        let mut piece = &line[start..end];
        if start > 0 && width + piece.chars().count() > WIDTH {
            *out += &format!("\n{indent}");
            (width, piece) = (indent.len(), piece.trim_start());
        }
        *out += piece;
        (width, start) = (width + piece.chars().count(), end);
    }
    out.push('\n');
}

fn breaks(line: &str) -> Vec<usize> {
    let (mut places, mut depth, mut quote, mut is_escaped) = (Vec::new(), 0, None, false);
    for (at, c) in line.char_indices() {
        match (quote, c) {
            _ if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(opened), _) if c == opened => quote = None,
            (Some(_), _) => {}
            (None, '#') => break,
            (None, '"' | '\'') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, ',') if depth > 0 => places.push(at + 1),
            _ => {}
        }
    }
    places
}

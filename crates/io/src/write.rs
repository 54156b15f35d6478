use std::io::{self, Write};

use kindling_recipe::read::ColumnType;
use kindling_table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CsvStyle {
    /// Every value as it is, for other programs.
    Exact,
    /// For a double click: a byte-order mark, times that are recognised, and no text that would run as a formula.
    Spreadsheet,
}

pub fn write_csv(table: &Table, mut out: impl Write, style: CsvStyle) -> io::Result<()> {
    write_lines(table, &mut out, style, true)
}

/// Goes on with an exact CSV of the same columns.
pub fn append_csv(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    write_lines(table, out, CsvStyle::Exact, false)
}

pub fn to_csv(table: &Table, style: CsvStyle) -> String {
    let mut bytes = Vec::new();
    write_csv(table, &mut bytes, style)
        .ok()
        .and_then(|()| String::from_utf8(bytes).ok())
        .expect("memory takes any text")
}

fn write_lines(table: &Table, out: &mut dyn Write, style: CsvStyle, with_header: bool) -> io::Result<()> {
    const BUFFER: usize = 1 << 16;
    let spreadsheet = style == CsvStyle::Spreadsheet;
    let mut text = String::from(if spreadsheet { "\u{feff}" } else { "" });
    for row in with_header.then_some(None).into_iter().chain((0..table.rows()).map(Some)) {
        let line_start = text.len();
        for (position, column) in table.columns().iter().enumerate() {
            if position > 0 {
                text.push(',');
            }
            match (row, column.kind()) {
                (None, _) => write_text(column.name(), style, &mut text),
                (Some(row), ColumnType::Date) if spreadsheet => {
                    text.push_str(&column.text(row).unwrap_or_default().replace('T', " "));
                }
                (Some(row), ColumnType::Number | ColumnType::Date) => column.write(row, &mut text),
                (Some(row), _) => write_text(&column.text(row).unwrap_or_default(), style, &mut text),
            }
        }
        // Most programs skip a blank line.
        if text.len() == line_start {
            text.push_str("\"\"");
        }
        text.push_str(if spreadsheet { "\r\n" } else { "\n" });
        if text.len() >= BUFFER {
            out.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    out.write_all(text.as_bytes())?;
    out.flush()
}

fn write_text(text: &str, style: CsvStyle, out: &mut String) {
    let guard = if style == CsvStyle::Spreadsheet && looks_like_formula(text) { "'" } else { "" };
    // Other separators are quoted too, so that no reader takes one of them for this file's.
    let needs_quotes = text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t' | b'|'))
        || text.starts_with([' ', '#', '\'', '\u{feff}'])
        || !guard.is_empty();
    if needs_quotes {
        out.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        out.push_str(text);
    }
}

/// Whether a spreadsheet might run this text. Apostrophes in front count too, so that taking one off is exact.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    let text = text.trim_start_matches(['\'', ' ']);
    let is_number = || text.len() > 1 && text[1..].bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    text.starts_with(['=', '@', '\t', '\r']) || (text.starts_with(['+', '-']) && !is_number())
}

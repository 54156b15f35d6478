//! What lies between tokens: spaces, invisible characters and common HTML tags.

use super::{is_among, run};

const BLOCK_TAGS: &[&str] = &["br", "p", "div", "li", "ul", "ol", "h1", "h2", "h3", "h4", "hr", "tr", "td", "table"];
const INLINE_TAGS: &[&str] = &["a", "b", "i", "u", "em", "strong", "span", "font", "img"];
const LONGEST_TAG: usize = 300;
/// A shorter line, in bytes, was ended on purpose: it is a heading, or an item. A longer one may only be wrapped.
const SHORT_LINE: usize = 40;

#[derive(Default)]
pub(super) struct Gaps {
    line_start: usize,
}

impl Gaps {
    /// Where the next token starts, and whether a new paragraph does.
    pub(super) fn skip(&mut self, text: &str, mut at: usize) -> (usize, bool) {
        let (line_length, mut breaks) = (at - self.line_start, 0);
        while let Some(c) = text[at..].chars().next() {
            at += match c {
                ' ' => 1,
                '\n' | '\u{c}' | '\u{2029}' => {
                    breaks += if c == '\n' { 1 } else { 2 };
                    c.len_utf8()
                }
                '<' if let Some((length, is_block)) = tag(&text[at..]) => {
                    breaks += 2 * usize::from(is_block);
                    length
                }
                '&' if text[at..].starts_with("&nbsp;") => 6,
                _ if c.is_whitespace() || c.is_control() || matches!(c, '\u{200b}' | '\u{feff}') => c.len_utf8(),
                _ => break,
            };
        }
        if breaks == 0 {
            return (at, false);
        }
        self.line_start = at;
        let rest = &text[at..];
        let is_item = rest.starts_with('•') || rest.starts_with("- ") || rest.starts_with("* ");
        (at, breaks > 1 || is_item || (line_length < SHORT_LINE && rest.starts_with(char::is_uppercase)))
    }
}

/// Its length, and whether it ends a paragraph.
fn tag(rest: &str) -> Option<(usize, bool)> {
    let near = &rest[..rest.floor_char_boundary(LONGEST_TAG)];
    let start = if near.starts_with("</") { 2 } else { 1 };
    let end = run(near, start, |c| c.is_ascii_alphanumeric());
    let is_block = is_among(&near[start..end], BLOCK_TAGS);
    if !(is_block || is_among(&near[start..end], INLINE_TAGS)) {
        return None;
    }
    let (inside, _) = near[end..].split_once('>')?;
    let is_tag = matches!(inside, "" | "/" | " /") || (inside.starts_with(' ') && inside.contains('='));
    is_tag.then_some((end + inside.len() + 1, is_block))
}

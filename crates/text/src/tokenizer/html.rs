//! Removes HTML, and remembers where the rest came from. It forgives text that only looks like HTML, as in “a < b”.

const LONGEST_ENTITY: usize = 10;
/// What opens and closes the parts that a browser does not show.
const HIDDEN: [(&str, &str); 3] = [("<!--", "-->"), ("<script", "</script>"), ("<style", "</style>")];

#[derive(Default)]
pub(super) struct Plain {
    pub text: String,
    /// The places here and in the original that follow each replacement.
    shifts: Vec<(usize, usize)>,
}

impl Plain {
    pub(super) fn read(&mut self, original: &str, remove_html: bool) {
        self.text.clear();
        self.shifts.clear();
        let mut copied = 0;
        if remove_html {
            for at in memchr::memchr2_iter(b'<', b'&', original.as_bytes()) {
                let rest = &original[at..];
                if at >= copied
                    && let Some((length, character)) = tag(rest).map(|length| (length, ' ')).or_else(|| entity(rest))
                {
                    self.text.push_str(&original[copied..at]);
                    self.text.push(character);
                    copied = at + length;
                    self.shifts.push((self.text.len(), copied));
                }
            }
        }
        self.text.push_str(&original[copied..]);
    }

    /// The place in the original of a place in the text.
    #[inline]
    pub(super) fn origin(&self, place: usize) -> usize {
        let passed = self.shifts.partition_point(|&(here, _)| here <= place);
        self.shifts[..passed].last().map_or(place, |&(here, there)| there + (place - here))
    }
}

/// The length of the tag, or the hidden part, that the text starts with.
fn tag(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let is = |bytes: &[u8], wanted: &str| bytes.eq_ignore_ascii_case(wanted.as_bytes());
    let hidden = HIDDEN.iter().find(|(open, _)| text.as_bytes().get(..open.len()).is_some_and(|start| is(start, open)));
    let name = inside.strip_prefix(['/', '!', '?']).unwrap_or(inside);
    let after_name = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == ':' || c == '-');
    let is_named = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && after_name.starts_with(|c: char| c.is_whitespace() || c == '/' || c == '>');
    match hidden {
        Some((open, close)) if inside.starts_with('!') || (is_named && text.len() - after_name.len() == open.len()) => {
            let end = text.as_bytes().windows(close.len()).position(|window| is(window, close));
            Some(end.map_or(text.len(), |end| end + close.len()))
        }
        _ if is_named => inside.find(['<', '>']).filter(|&end| inside[end..].starts_with('>')).map(|end| end + 2),
        _ => None,
    }
}

/// The length and the character of the entity that the text starts with. An unknown one is a space.
fn entity(text: &str) -> Option<(usize, char)> {
    let rest = text.strip_prefix('&')?;
    let name = &rest[..rest.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')?];
    let is_named = name.len() > 1 && name.trim_start_matches('#').bytes().all(|byte| byte.is_ascii_alphanumeric());
    let entity = is_named.then_some(&text[..name.len() + 2])?;
    // Saved models learned their words with only these of the named characters.
    let character = match html_escape::decode_html_entities(entity).parse().unwrap_or(' ') {
        character if name.starts_with('#') => character,
        character @ ('&' | '<' | '>' | '"' | '\'' | 'À'..='ÿ') => character,
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        _ => ' ',
    };
    Some((entity.len(), character))
}

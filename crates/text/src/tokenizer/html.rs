//! Removes HTML, and remembers where the rest came from. It forgives text that only looks like HTML, as in “a < b”.

/// The names of the characters from `À` to `ÿ`.
const LATIN_NAMES: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
    Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
    agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde \
    ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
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
    let character = match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" | "ldquo" | "rdquo" => Some('"'),
        "apos" | "lsquo" | "rsquo" => Some('\''),
        _ if name.starts_with("#x") || name.starts_with("#X") => {
            char::from_u32(u32::from_str_radix(&name[2..], 16).ok()?)
        }
        _ if name.starts_with('#') => char::from_u32(name[1..].parse().ok()?),
        _ if name.len() < 2 || !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => return None,
        _ => ('À'..='ÿ').zip(LATIN_NAMES.split(' ')).find(|&(_, known)| known == name).map(|(letter, _)| letter),
    };
    Some((name.len() + 2, character.unwrap_or(' ')))
}

//! Cells that each hold a list of items, such as a basket or a path.

use kindling_recipe::read::ColumnType;

use crate::Expected;

/// What the one column of a file of baskets or paths is called.
pub const ITEMS: &str = "items";

impl Expected {
    /// A file that has none of the expected names is then read as baskets or paths, whatever it looks like.
    pub fn or_items(mut self) -> Self {
        self.types.entry(ITEMS.into()).or_insert(ColumnType::Text);
        self
    }
}

/// What stands between the items of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemSeparator {
    Spaces,
    Mark(&'static str),
}

impl ItemSeparator {
    pub const COMMAS: Self = Self::Mark(",");
    const MARKS: [&str; 6] = ["\t", ";", "|", " > ", "→", ","];
    const SAMPLE: usize = 2000;

    /// The mark that the first lists use most; or else commas if any list has one; or else spaces.
    pub fn of<'a>(lists: impl Iterator<Item = &'a str> + Clone) -> Self {
        let sample = lists.clone().take(Self::SAMPLE);
        let users = |mark: &'static str| (sample.clone().filter(|list| list.trim().contains(mark)).count(), mark);
        let usual = Self::MARKS.into_iter().map(users).max_by_key(|&(users, _)| users);
        match usual.filter(|&(users, _)| users * 10 > sample.count()) {
            Some((_, mark)) => Self::Mark(mark),
            None if lists.into_iter().any(|list| list.contains(',')) => Self::COMMAS,
            None => Self::Spaces,
        }
    }

    /// Without the spaces or quotes around them, nor the brackets of `['a', 'b']` or `{a,b}`. Some may be empty.
    #[inline]
    pub fn each<'a>(self, list: &'a str, mut visit: impl FnMut(&'a str)) {
        let Self::Mark(mark) = self else { return list.split_ascii_whitespace().for_each(visit) };
        let is_bracketed = |inner: &&str| !inner.contains([']', '}']);
        let inner = list.trim().strip_prefix(['[', '{']).and_then(|rest| rest.strip_suffix([']', '}']));
        let mut rest = Some(inner.filter(is_bracketed).unwrap_or(list));
        while let Some(text) = rest {
            let item;
            (item, rest) = unquoted(text, mark).unwrap_or_else(|| first(text, mark));
            visit(item);
        }
    }

    pub fn split(self, list: &str) -> Vec<&str> {
        let mut items = Vec::new();
        self.each(list, |item| items.push(item));
        items
    }
}

/// The first item, and what follows the mark after it.
#[inline]
fn first<'a>(text: &'a str, mark: &str) -> (&'a str, Option<&'a str>) {
    let found = match mark.as_bytes() {
        &[byte] => text.bytes().position(|other| other == byte),
        _ => text.find(mark),
    };
    (text[..found.unwrap_or(text.len())].trim(), found.map(|place| &text[place + mark.len()..]))
}

/// Likewise, if that item is in quotes.
#[inline]
fn unquoted<'a>(text: &'a str, mark: &str) -> Option<(&'a str, Option<&'a str>)> {
    const LONGEST: usize = 500;
    let text = text.trim_start_matches(' ');
    let quote = text.bytes().next().filter(|byte| matches!(byte, b'"' | b'\''))?;
    let mut closers = text.bytes().enumerate().take(LONGEST).skip(1).filter(|&(_, byte)| byte == quote);
    closers.find_map(|(end, _)| {
        let after = &text[end + 1..];
        let rest = after.strip_prefix(mark).or_else(|| after.trim_start_matches(' ').strip_prefix(mark));
        (rest.is_some() || after.trim_start().is_empty()).then(|| (text[1..end].trim(), rest))
    })
}

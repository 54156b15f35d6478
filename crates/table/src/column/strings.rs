use std::borrow::Cow;

use foldhash::HashMap;

use super::Packed;

/// Texts end to end in one allocation. An empty one is missing.
#[derive(Clone, Debug)]
pub struct Strings {
    pub(crate) text: String,
    pub(crate) ends: Packed,
}

impl Strings {
    pub fn with_capacity(rows: usize, bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ends: Packed::with_capacity(rows) }
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len() as i64);
    }

    /// All the texts, with nothing between them.
    pub fn joined(&self) -> &str {
        &self.text
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn missing(&self) -> usize {
        let mut start = 0;
        self.ends.iter().filter(|&end| std::mem::replace(&mut start, end) == end).count()
    }

    #[inline]
    pub fn get(&self, row: usize) -> &str {
        let start = row.checked_sub(1).map_or(0, |before| self.ends.get(before));
        &self.text[start as usize..self.ends.get(row) as usize]
    }
}

/// The distinct labels of a column, in the order they first appear, and which of them each row has.
#[derive(Clone, Debug)]
pub struct Categories {
    pub(crate) levels: Vec<String>,
    /// 0 is missing; 1 is the first level.
    pub(crate) codes: Packed,
}

impl Categories {
    pub(crate) fn from_texts<'a>(texts: impl Iterator<Item = Cow<'a, str>>) -> Self {
        let mut known = HashMap::default();
        let mut levels = Vec::new();
        let code = |text: Cow<'a, str>| match text.is_empty() {
            true => 0,
            false => *known.entry(text).or_insert_with_key(|text| {
                levels.push(text.to_string());
                levels.len() as i64
            }),
        };
        let codes = texts.map(code).collect();
        Self { levels, codes }
    }

    /// Each has at least one row.
    pub fn levels(&self) -> &[String] {
        &self.levels
    }

    /// An index into the levels, or `None` if the cell is missing.
    #[inline]
    pub fn code(&self, row: usize) -> Option<u32> {
        (self.codes.get(row) as u32).checked_sub(1)
    }

    pub fn codes(&self) -> impl ExactSizeIterator<Item = Option<u32>> + '_ {
        (0..self.codes.len()).map(|row| self.code(row))
    }

    pub(crate) fn level(&self, row: usize) -> Option<&str> {
        self.code(row).map(|code| self.levels[code as usize].as_str())
    }
}

use std::ops::Range;

use kindling_recipe::read::ReadOptions;
use kindling_recipe::words::rounded;
use kindling_time::Instant;

use super::{Expected, TypeInference, TypingContext};
use crate::Column;
use crate::column::write_shortest;
use crate::values::is_missing_value;

/// A cell as a file gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Empty,
    /// Still to be interpreted: it may spell a number, a date, or that it is missing.
    Text(&'a str),
    Number(f64),
    /// A share that is shown as a percentage: 0.15 for 15%.
    Percent(f64),
    Date(Instant),
}

impl Cell<'_> {
    /// From seconds since 1970. Empty if they are no [`Instant`].
    pub fn date(seconds: f64) -> Self {
        Instant::from_seconds(seconds).map_or(Self::Empty, Self::Date)
    }

    pub fn to_text(self) -> String {
        let mut text = String::new();
        match self {
            Self::Text(given) => text.push_str(given),
            Self::Number(value) if value.is_finite() => write_shortest(value, &mut text),
            Self::Percent(share) if share.is_finite() => {
                write_shortest(rounded(share * 100.0, 15), &mut text);
                text.push('%');
            }
            Self::Date(instant) => return instant.to_string(),
            Self::Empty | Self::Number(_) | Self::Percent(_) => {}
        }
        text
    }
}

/// Takes cells one by one, and infers the type from all of them.
///
/// Cells wait as they were spelt, each after a byte with its length, so that no early guess has to be undone. They fill
/// pages that never move: a vector that doubles would leave holes in wasm's memory.
#[derive(Default)]
pub struct ColumnBuilder {
    full: Vec<Vec<u8>>,
    page: Vec<u8>,
    used: usize,
    len: usize,
    /// The file says that the cells are text, so digits among them are codes.
    pub is_declared_text: bool,
}

/// A place between two cells of a [`ColumnBuilder`]. The default is its start.
#[derive(Clone, Copy, Default)]
pub struct Bookmark {
    page: usize,
    offset: usize,
}

/// In place of a length: four bytes of length follow.
const LONG: u8 = 255;
/// In place of a length: a true number follows, whatever the file's decimal mark.
const EXACT: u8 = 254;

/// A cell that waits in a builder.
#[derive(Clone, Copy)]
pub(super) struct Raw<'a> {
    pub bytes: &'a [u8],
    pub is_exact: bool,
    /// Its bytes and whatever follows them, if it is shorter than that. Code that reads these needs no loop.
    pub short: Option<&'a [u8; 16]>,
}

impl<'a> Raw<'a> {
    pub fn text(self) -> &'a str {
        str::from_utf8(self.bytes).unwrap_or_default()
    }

    /// A short cell as two words, which are quicker to hash and to compare than its bytes.
    #[inline(always)]
    pub fn packed(self) -> Option<(u64, u64)> {
        const KEPT: &[u8] = [[u8::MAX; 16], [0; 16]].as_flattened();
        let length = self.bytes.len();
        let kept: &[u8; 16] = KEPT.get(15_usize.checked_sub(length)? + 1..)?.first_chunk()?;
        let bytes = self.short.copied().unwrap_or_else(|| std::array::from_fn(|at| *self.bytes.get(at).unwrap_or(&0)));
        let both = u128::from_le_bytes(bytes) & u128::from_le_bytes(*kept);
        Some((both as u64, (both >> 64) as u64 | (length as u64) << 56))
    }
}

struct Page<'a>(&'a [u8]);

impl<'a> Iterator for Page<'a> {
    type Item = Raw<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Raw<'a>> {
        let (length, is_exact, after) = match self.0 {
            [length @ ..EXACT, after @ ..] => (usize::from(*length), false, after),
            [EXACT, length, after @ ..] => (usize::from(*length), true, after),
            [_, a, b, c, d, after @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]) as usize, false, after),
            _ => return None,
        };
        let bytes;
        (bytes, self.0) = after.split_at(length);
        Some(Raw { bytes, is_exact, short: after.first_chunk().filter(|_| length < 16) })
    }
}

impl ColumnBuilder {
    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        match cell {
            Cell::Text(text) if text.len() < usize::from(EXACT) => self.append([text.len() as u8], text.as_bytes()),
            _ => self.push_unusual(cell),
        }
    }

    /// Pushes these stretches of a text. Copying more than a short cell has is quicker than asking how long it is.
    #[inline(always)]
    pub fn extend(&mut self, text: &str, cells: impl Iterator<Item = Range<usize>>) {
        const COPIED: usize = 32;
        let (mut used, mut len, mut page) = (self.used, self.len, self.page.as_mut_slice());
        for cell in cells {
            let length = cell.end - cell.start;
            if length <= COPIED
                && let Some(from) = text.as_bytes().get(cell.start..cell.start + COPIED)
                && let Some([header, to @ ..]) = page.get_mut(used..used + 1 + COPIED)
            {
                *header = length as u8;
                to.copy_from_slice(from);
                (used, len) = (used + 1 + length, len + 1);
            } else {
                (self.used, self.len) = (used, len);
                self.push(Cell::Text(&text[cell]));
                (used, len, page) = (self.used, self.len, self.page.as_mut_slice());
            }
        }
        (self.used, self.len) = (used, len);
    }

    fn push_unusual(&mut self, cell: Cell) {
        match cell {
            Cell::Empty => self.append([0], &[]),
            Cell::Text(text) => {
                let [a, b, c, d] = (text.len() as u32).to_le_bytes();
                self.append([LONG, a, b, c, d], text.as_bytes());
            }
            Cell::Number(_) | Cell::Percent(_) | Cell::Date(_) => {
                let text = cell.to_text();
                self.append([EXACT, text.len() as u8], text.as_bytes());
            }
        }
    }

    #[inline(always)]
    fn append<const N: usize>(&mut self, header: [u8; N], bytes: &[u8]) {
        let size = N + bytes.len();
        if self.page.len() - self.used < size {
            self.turn_page(size);
        }
        let (start, rest) = self.page[self.used..self.used + size].split_at_mut(N);
        start.copy_from_slice(&header);
        copy_short(bytes, rest);
        self.used += size;
        self.len += 1;
    }

    #[cold]
    fn turn_page(&mut self, needed: usize) {
        let size = (self.page.len() + self.page.len() / 2).clamp(32, 1 << 16).max(needed);
        let mut full = std::mem::replace(&mut self.page, vec![0; size]);
        full.truncate(std::mem::take(&mut self.used));
        full.shrink_to_fit();
        self.full.push(full);
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// At least as many as the cells' texts have.
    pub fn bytes(&self) -> usize {
        self.full.iter().map(Vec::len).sum::<usize>() + self.used - self.len
    }

    pub fn is_blank(&self) -> bool {
        self.cells().all(|cell| cell.bytes.trim_ascii().is_empty())
    }

    fn pages(&self) -> impl Iterator<Item = Page<'_>> {
        self.full.iter().map(Vec::as_slice).chain([&self.page[..self.used]]).map(Page)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Raw<'_>> {
        self.pages().flatten()
    }

    /// The cells after the bookmark, which moves to the end.
    pub fn cells_since(&self, bookmark: &mut Bookmark) -> impl Iterator<Item = Cell<'_>> + use<'_> {
        let Bookmark { page, mut offset } =
            std::mem::replace(bookmark, Bookmark { page: self.full.len(), offset: self.used });
        let cells = self.pages().skip(page).flat_map(move |page| Page(&page.0[std::mem::take(&mut offset)..]));
        cells.map(|raw| match raw.is_exact.then(|| raw.text().parse()) {
            Some(Ok(number)) => Cell::Number(number),
            _ => Cell::Text(raw.text()),
        })
    }

    /// Adds the other's cells after its own.
    pub fn append_column(&mut self, mut other: Self) {
        self.page.truncate(self.used);
        self.page.shrink_to_fit();
        self.full.push(std::mem::replace(&mut self.page, other.page));
        self.full.append(&mut other.full);
        (self.used, self.len) = (other.used, self.len + other.len);
        self.is_declared_text |= other.is_declared_text;
    }

    /// The first cell that is neither blank nor a spelling of "missing", trimmed.
    pub(super) fn first_value(&self) -> Option<&str> {
        self.cells().map(|cell| cell.text().trim()).find(|text| !text.is_empty() && !is_missing_value(text))
    }

    /// For hot loops: a call for each page, as a browser optimises a function only for its next call.
    pub(super) fn all<'a>(&'a self, mut visit: impl FnMut(Raw<'a>) -> bool) -> bool {
        #[inline(never)]
        fn all_of<'a>(page: Page<'a>, visit: &mut impl FnMut(Raw<'a>) -> bool) -> bool {
            // Not `Iterator::all`, through which the visitor is not inlined.
            for cell in page {
                if !visit(cell) {
                    return false;
                }
            }
            true
        }
        self.pages().all(|page| all_of(page, &mut visit))
    }

    pub fn finish(self, name: impl AsRef<str>) -> Column {
        let context =
            TypingContext { options: &ReadOptions::default(), expected: &Expected::default(), rows_before: 0 };
        let mut inference = TypeInference::new(context, None);
        let draft = inference.draft(name.as_ref(), &self);
        inference.settle(name.as_ref(), draft)
    }
}

/// A copy of unknown length is a slow call out of wasm. Two overlapping copies of fixed length are not.
#[inline(always)]
fn copy_short(from: &[u8], to: &mut [u8]) {
    #[inline(always)]
    fn both_ends<const N: usize>(from: &[u8], to: &mut [u8]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..last + N].copy_from_slice(&from[last..last + N]);
    }
    match from.len() {
        0 => {}
        length @ 1..4 => (to[0], to[length / 2], to[length - 1]) = (from[0], from[length / 2], from[length - 1]),
        4..8 => both_ends::<4>(from, to),
        8..16 => both_ends::<8>(from, to),
        16..=32 => both_ends::<16>(from, to),
        _ => to.copy_from_slice(from),
    }
}

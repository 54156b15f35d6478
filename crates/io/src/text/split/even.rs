//! The quick way through rows with nothing unusual in them. It gives the same cells as [`Splitter::next_row`].

use wide::u8x16;

use super::Splitter;
use crate::grid::{Block, Span};

/// So much text, its marks and its cells stay in the processor's cache while each column takes its share.
const WINDOW: usize = 1 << 15;

/// Where the separators, quotes and line ends of a window are.
#[derive(Default)]
pub(super) struct Marks {
    places: Vec<u32>,
    /// Of the places that are found, and of those that are passed.
    found: usize,
    passed: usize,
}

impl Marks {
    /// Keeps those of whole lines.
    #[inline(never)]
    fn find(&mut self, text: &[u8], from: usize, [separator, quote]: [u8; 2]) {
        self.places.resize(WINDOW + 12, 0);
        let wanted = [separator, quote, b'\n', b'\r'].map(u8x16::splat);
        let (stretches, _) = text[from..text.len().min(from + WINDOW)].as_chunks::<64>();
        let mut found = 0;
        for (stretch, start) in stretches.iter().zip((from as u32..).step_by(64)) {
            let mut bits = 0;
            for (&bytes, shift) in stretch.as_chunks::<16>().0.iter().zip([0, 16, 32, 48]) {
                let [a, b, c, d] = wanted.map(|wanted| u8x16::from(bytes).simd_eq(wanted));
                bits |= u64::from((a | b | c | d).to_bitmask()) << shift;
            }
            // More are written than there are, which spares a branch for each.
            let count = bits.count_ones() as usize;
            for places in self.places[found..found + count.next_multiple_of(12)].as_chunks_mut::<12>().0 {
                for place in places {
                    *place = start + bits.trailing_zeros();
                    bits &= bits.wrapping_sub(1);
                }
            }
            found += count;
        }
        let last = self.places[..found].iter().rposition(|&place| matches!(text[place as usize], b'\n' | b'\r'));
        (self.found, self.passed) = (last.map_or(0, |last| last + 1), 0);
    }

    fn pass(&mut self, at: usize) {
        self.passed += self.places[self.passed..self.found].iter().take_while(|&&place| (place as usize) < at).count();
    }
}

impl<'a> Splitter<'a> {
    /// Replaces the block's rows with the next ones, as far as each is one line with the usual number of cells, and
    /// none has a quote but those around a cell. False if the next row is not so.
    #[inline(never)]
    pub fn even_rows(&mut self, block: &mut Block<'a>) -> bool {
        let Some(separator) = self.dialect.separator.filter(|&separator| separator.is_ascii() && separator != ' ')
        else {
            return false;
        };
        let (separator, Some(quote)) = (separator as u8, self.dialect.quote) else { return false };
        if separator == quote || self.dialect.width == 0 {
            return false;
        }
        let text = self.text.as_bytes();
        self.marks.pass(self.at);
        if self.marks.passed == self.marks.found {
            self.marks.find(text, self.at, [separator, quote]);
        }
        (block.text, block.width, block.first_line) = (self.text, self.dialect.width, self.line);
        let marks = &self.marks.places[self.marks.passed..self.marks.found];
        block.cells.resize(block.cells.len().max(marks.len()), Span::default());

        let mut row = EvenRow { text, marks, at: self.at, separator, quote, dialect: self.dialect };
        block.rows = 0;
        for cells in block.cells.chunks_exact_mut(block.width) {
            if row.cut(cells).is_none() {
                break;
            }
            self.at = row.at;
            self.marks.passed = self.marks.found - row.marks.len();
            block.rows += 1;
        }
        self.line += block.rows;
        block.rows > 0
    }
}

struct EvenRow<'a> {
    text: &'a [u8],
    /// Those from `at` on.
    marks: &'a [u32],
    at: usize,
    separator: u8,
    quote: u8,
    dialect: super::Dialect,
}

impl EvenRow<'_> {
    /// Fills `cells` and moves on to the next row, if this one is even.
    #[inline(always)]
    fn cut(&mut self, cells: &mut [Span]) -> Option<()> {
        let mut after = self.separator;
        for cell in cells {
            if after != self.separator {
                return None;
            }
            let (mut start, mut end);
            (start, (end, after)) = (self.at, self.next_mark()?);
            self.at = end + 1;
            if after == self.quote {
                (end, after) = self.close_quote(start, end)?;
                (start, self.at) = (start + 1, end + 2);
            } else if self.dialect.is_padded {
                start += self.text[start..end].iter().take_while(|&&byte| byte == b' ').count();
            }
            *cell = Span { start: start as u32, end: end as u32 };
        }
        if after == b'\r' {
            let more = super::line_end(&self.text[self.at - 1..]) - 1;
            (self.at, self.marks) = (self.at + more, self.marks.get(more..)?);
        }
        (after != self.separator).then_some(())
    }

    #[inline(always)]
    fn next_mark(&mut self) -> Option<(usize, u8)> {
        let place = *self.marks.split_off_first()? as usize;
        Some((place, *self.text.get(place)?))
    }

    /// Where the quote that opens a cell is closed, and the separator or line end that follows.
    #[inline(always)]
    fn close_quote(&mut self, start: usize, opener: usize) -> Option<(usize, u8)> {
        let (mut closer, mut mark) = self.next_mark()?;
        while mark == self.separator {
            (closer, mark) = self.next_mark()?;
        }
        let (next, after) = self.next_mark()?;
        let may_be_guarded = self.dialect.is_guarded && self.text[opener + 1] == b'\'';
        let is_plain = opener == start && mark == self.quote && next == closer + 1 && after != self.quote;
        (is_plain && !may_be_guarded).then_some((closer, after))
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus as Random;

    use super::super::Dialect;
    use super::*;

    const USUAL: &[&str] = &["", "7", " padded", "Größe", "\"a,b\"", "\"\"", "\" x\"", "=1", "\"'=1\""];
    const ODD: &[&str] =
        &["\"", "\"a\"\"b\"", "\"two\nlines\"", " \"a\"", "\"a\" ", "=\"007\"", "5\"", ",", "\n", "\r"];

    #[test]
    fn both_ways_give_the_same_rows() {
        let mut random = Random::seed_from_u64(1);
        let mut taken_quickly = 0;
        for _ in 0..60 {
            let (width, line_end) =
                (random.random_range(1..6), *["\n", "\r\n", "\r", "\r\r\n"].choose(&mut random).unwrap());
            let mut cell = || *if random.random_bool(0.01) { ODD } else { USUAL }.choose(&mut random).unwrap();
            let text: String =
                (0..4000).map(|_| (0..width).map(|_| cell()).collect::<Vec<_>>().join(",") + line_end).collect();
            let (is_padded, is_guarded, is_last) = random.random();
            let dialect = Dialect { separator: Some(','), quote: Some(b'"'), is_padded, is_guarded, width };
            let [slow, quick] = [false, true].map(|is_quick| {
                let mut splitter = Splitter::new(&text, is_last, dialect);
                let (mut rows, mut block, mut cells) = (Vec::new(), Block::default(), Vec::new());
                loop {
                    while is_quick && splitter.even_rows(&mut block) {
                        taken_quickly += block.rows;
                        let row = |row| (block.first_line + row, block.row(row).map(String::from).collect::<Vec<_>>());
                        rows.extend((0..block.rows).map(row));
                    }
                    let Some(line) = splitter.next_row(&mut cells) else { return (rows, splitter.at) };
                    rows.push((line, cells.iter().map(|cell| cell.to_string()).collect()));
                }
            });
            assert!(slow == quick, "{dialect:?}");
        }
        assert!(taken_quickly > 150_000, "{taken_quickly}");
    }
}

//! Many rows at once, so that each column can take its cells in one tight loop.

use std::ops::Range;

/// Rows of one width, on one line each.
#[derive(Default)]
pub(crate) struct Block<'a> {
    pub text: &'a str,
    pub first_line: usize,
    pub width: usize,
    pub rows: usize,
    /// Row after row, and then spare ones.
    pub cells: Vec<Span>,
}

/// Where in the text a cell is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline(always)]
    fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.cells[row * self.width..][..self.width].iter().map(|cell| &self.text[cell.range()])
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> &'a str {
        &self.text[self.cells[row * self.width + column].range()]
    }

    #[inline(always)]
    pub fn column(&self, column: usize, rows: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        rows.map(move |row| self.cells[row * self.width + column].range())
    }
}

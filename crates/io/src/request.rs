use kindling_recipe::read::ReadOptions;
use kindling_table::{Expected, TypingContext};

use crate::read::PieceSink;

/// What a reader is asked for: `options` must be obeyed, and `expected` holds unless the file proves otherwise.
#[derive(Clone, Copy)]
pub(crate) struct ReadRequest<'a> {
    pub options: &'a ReadOptions,
    pub expected: &'a Expected,
    /// Takes the rows in pieces, from a reader that can give them so.
    pub sink: Option<&'a dyn PieceSink>,
}

impl ReadRequest<'_> {
    /// How many rows have gone in earlier pieces.
    pub fn rows_before(&self) -> usize {
        self.sink.map_or(0, PieceSink::rows)
    }

    pub fn max_rows(&self) -> usize {
        self.options.max_rows.map_or(usize::MAX, |rows| rows.max(1) as usize)
    }

    pub fn typing(&self) -> TypingContext<'_> {
        TypingContext { options: self.options, expected: self.expected, rows_before: self.rows_before() }
    }
}

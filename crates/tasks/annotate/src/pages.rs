//! A column of texts as pages to read: several short texts on one, or a long text over many.

use std::ops::{ControlFlow, Range};

use kindling_table::Column;

/// Well under a page, so that a passage starts on every page.
const PASSAGE_BYTES: usize = 1500;
const PAGE_BYTES: usize = 2500;
/// The room that a passage's title takes.
const TITLE_BYTES: usize = 120;

pub(super) struct PageSpan {
    pub row: usize,
    pub bytes: Range<usize>,
}

/// Gives each passage with its text and its page, from 0.
fn walk(column: &Column, mut visit: impl FnMut(PageSpan, &str, usize) -> ControlFlow<()>) -> ControlFlow<()> {
    let mut filled = 0;
    for row in 0..column.len() {
        let (text, mut start) = (column.text(row).unwrap_or_default(), 0);
        while start < text.len() {
            let bytes = start..start + passage_length(&text[start..]);
            visit(PageSpan { row, bytes: bytes.clone() }, &text[bytes.clone()], filled / PAGE_BYTES)?;
            (start, filled) = (bytes.end, filled + bytes.len() + TITLE_BYTES);
        }
    }
    ControlFlow::Continue(())
}

/// Up to the end of a sentence if there is one, or else of a word.
fn passage_length(text: &str) -> usize {
    let head = &text[..text.floor_char_boundary(PASSAGE_BYTES)];
    let ends_sentence = |&(at, _): &(usize, &str)| {
        let before = &head.as_bytes()[..at];
        before.last().is_some_and(|last| b".!?".contains(last))
            && before.iter().rev().skip(1).take(4).all(u8::is_ascii_lowercase)
    };
    let spaces = || head.rmatch_indices([' ', '\n']).filter(|_| head.len() < text.len());
    spaces().find(ends_sentence).or_else(|| spaces().next()).map_or(head.len(), |(at, _)| at + 1)
}

pub(super) fn count(column: &Column) -> usize {
    let mut pages = 1;
    let _ = walk(column, |_, _, page| {
        pages = page + 1;
        ControlFlow::Continue(())
    });
    pages
}

/// The passages of a page or, given words to look for, about a page of those that have them from there on.
pub(super) fn read(column: &Column, wanted_page: usize, wanted_words: &str) -> Vec<PageSpan> {
    let (wanted_words, mut found, mut filled) = (wanted_words.to_lowercase(), Vec::new(), 0);
    let _ = walk(column, |passage, text, page| {
        if if wanted_words.is_empty() { page > wanted_page } else { filled >= PAGE_BYTES } {
            return ControlFlow::Break(());
        }
        if page >= wanted_page && text.to_lowercase().contains(&wanted_words) {
            filled += text.len() + TITLE_BYTES;
            found.push(passage);
        }
        ControlFlow::Continue(())
    });
    found
}

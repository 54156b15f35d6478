//! Where the grid's rows and columns lie, in pixels. The heights are those in grid.css.

use std::ops::Range;

use kindling_recipe::read::{ColumnType, TableInfo};
use kindling_recipe::words::count;

pub const ROW_HEIGHT: f64 = 34.0;
pub const HEADER_HEIGHT: f64 = 132.0;
/// Browsers cap an element's height; the lowest cap is about twice this.
const TALLEST_SCROLL: f64 = 8e6;
/// The card's borders and a scroll bar.
const FRAME_HEIGHT: f64 = 18.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Rows {
    pub total: usize,
    pub viewport: f64,
}

impl Rows {
    fn full_height(self) -> f64 {
        HEADER_HEIGHT + self.total.max(1) as f64 * ROW_HEIGHT
    }

    pub fn scroll_height(self) -> f64 {
        self.full_height().min(TALLEST_SCROLL)
    }

    /// The height at which nothing needs scrolling.
    pub fn natural_height(self) -> f64 {
        self.scroll_height() + FRAME_HEIGHT
    }

    /// How far the rows move for a pixel of scrolling.
    pub fn stretch(self) -> f64 {
        ((self.full_height() - self.viewport) / (self.scroll_height() - self.viewport).max(1.0)).max(1.0)
    }

    fn top(self, scroll: f64) -> f64 {
        (scroll * self.stretch()).min(self.full_height() - self.viewport).max(0.0)
    }

    pub fn on_screen(self, scroll: f64) -> Range<usize> {
        let first = (self.top(scroll) / ROW_HEIGHT) as usize;
        let fitting = ((self.viewport - HEADER_HEIGHT) / ROW_HEIGHT) as usize + 2;
        first.min(self.total)..(first + fitting).min(self.total)
    }

    /// How much of the first row on screen lies under the header.
    pub fn hidden_of_first(self, scroll: f64) -> f64 {
        (self.top(scroll) % ROW_HEIGHT).round()
    }
}

#[derive(Clone, PartialEq)]
pub struct Columns {
    pub number_width: f64,
    /// Where each column starts, not counting the row numbers, and where the last one ends.
    edges: Vec<f64>,
}

impl Columns {
    /// Columns that would leave room are widened to fill it.
    pub fn new(info: &TableInfo, viewport: f64) -> Self {
        let number_width = 24.0 + 8.0 * count(info.rows).len() as f64;
        let texts = info.columns.iter().filter(|column| column.kind == ColumnType::Text).count();
        let widths = info.columns.iter().map(|column| {
            let for_cells = match column.kind {
                ColumnType::Text if texts == 1 => 320.0,
                ColumnType::Text => 200.0,
                ColumnType::Date => 168.0,
                _ => 128.0,
            };
            (34.0 + 8.0 * column.name.chars().count().min(24) as f64).max(for_cells)
        });
        let widening = ((viewport - number_width) / widths.clone().sum::<f64>()).max(1.0);
        let ends = widths.scan(0.0, |end, width| {
            *end += width * widening;
            Some((*end + 1e-6_f64).floor())
        });
        Self { number_width, edges: std::iter::once(0.0).chain(ends).collect() }
    }

    pub fn offset(&self, column: usize) -> f64 {
        self.edges[column]
    }

    pub fn width(&self, column: usize) -> f64 {
        self.edges[column + 1] - self.edges[column]
    }

    /// Of these columns and the row numbers.
    pub fn span(&self, columns: Range<usize>) -> f64 {
        self.number_width + self.edges[columns.end] - self.edges[columns.start]
    }

    pub fn total_width(&self) -> f64 {
        self.span(0..self.edges.len() - 1)
    }

    /// With one to spare on each side, so that the keyboard can reach it.
    pub fn on_screen(&self, scroll: f64, viewport: f64) -> Range<usize> {
        let first = self.edges.partition_point(|&edge| edge <= scroll).saturating_sub(2);
        let end = self.edges.partition_point(|&edge| edge < scroll + viewport) + 1;
        first..end.min(self.edges.len() - 1)
    }
}

/// The range widened to whole steps and one more on each side, so that it changes seldom and ahead of need.
pub fn with_margin(range: Range<usize>, step: usize) -> Range<usize> {
    (range.start / step).saturating_sub(1) * step..(range.end / step + 2) * step
}

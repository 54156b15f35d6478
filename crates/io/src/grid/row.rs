use std::borrow::Cow;

use kindling_table::{Cell, CellKind};

/// What a reader's rows are made of.
pub(crate) trait AsCell {
    fn as_cell(&self) -> Cell<'_>;

    #[inline]
    fn is_blank(&self) -> bool {
        match self.as_cell() {
            Cell::Empty => true,
            Cell::Text(text) => text.trim_ascii_start().is_empty(),
            Cell::Number(_) | Cell::Percent(_) | Cell::Date(_) => false,
        }
    }
}

impl AsCell for Cell<'_> {
    fn as_cell(&self) -> Cell<'_> {
        *self
    }
}

impl AsCell for Cow<'_, str> {
    #[inline(always)]
    fn as_cell(&self) -> Cell<'_> {
        Cell::Text(self)
    }
}

/// A cell that is kept until it is known what its row is.
pub(super) struct Kept {
    text: String,
    value: Option<Cell<'static>>,
}

impl AsCell for Kept {
    fn as_cell(&self) -> Cell<'_> {
        self.value.unwrap_or(Cell::Text(&self.text))
    }
}

/// A row with something in it.
pub(super) struct Row {
    pub line: usize,
    /// How many empty rows come just before it.
    pub gap: usize,
    pub cells: Vec<Kept>,
}

impl Row {
    pub fn new(line: usize, gap: usize, cells: &[impl AsCell]) -> Self {
        let keep = |cell: Cell| {
            let value = match cell {
                Cell::Number(value) => Some(Cell::Number(value)),
                Cell::Percent(share) => Some(Cell::Percent(share)),
                Cell::Date(instant) => Some(Cell::Date(instant)),
                Cell::Empty | Cell::Text(_) => None,
            };
            Kept { text: cell.to_text(), value }
        };
        Self { line, gap, cells: cells.iter().map(|cell| keep(cell.as_cell())).collect() }
    }

    /// Trimmed; empty past the row's end.
    pub fn text(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", |cell| cell.text.trim())
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.trim())
    }

    pub fn look(&self, position: usize) -> CellKind {
        CellKind::of(self.text(position))
    }

    /// How many cells have something in them.
    pub fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    /// The first cell with something in it, and where it is.
    pub fn lead(&self) -> (usize, &str) {
        self.texts().enumerate().find(|(_, text)| !text.is_empty()).unwrap_or_default()
    }

    /// The whole row, to quote in a note.
    pub fn shown(&self) -> String {
        let texts: Vec<&str> = self.texts().filter(|text| !text.is_empty()).take(30).collect();
        kindling_recipe::words::quoted(&texts.join(", "))
    }
}

/// The text after a comment sign, if it starts with one.
pub(crate) fn comment(text: &str) -> Option<&str> {
    ["#", "%", "//"].iter().find_map(|sign| text.strip_prefix(sign))
}

/// A line that is drawn around a table or under its header: "+-----+-----+", "|:---|---:|", or Markdown's fence.
pub(super) fn is_rule(cells: &[impl AsCell]) -> bool {
    let is_drawn = |text: &str| {
        text.starts_with("```") || (text.trim().len() > 3 && text.bytes().all(|byte| b"-=+:| ".contains(&byte)))
    };
    let is_thin = |text: &str| cells.len() > 1 && text.trim() == "---";
    let mut filled = cells.iter().filter(|cell| !cell.is_blank());
    filled.all(|cell| matches!(cell.as_cell(), Cell::Text(text) if is_drawn(text) || is_thin(text)))
}

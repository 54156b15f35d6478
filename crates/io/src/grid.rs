//! From rows of cells, as a text file or a sheet has them, to a table: titles, header, units, data, totals, footnotes.

mod block;
mod body;
mod header;
mod layout;
mod row;
mod totals;

use kindling_recipe::progress::Watcher;
use kindling_recipe::read::Reading;
use kindling_recipe::words::count;
use kindling_recipe::{Error, Result};
use kindling_table::limits::check_shape;
use kindling_table::{Cell, ColumnBuilder, Table};

pub(crate) use self::block::{Block, Span};
use self::body::Body;
pub(crate) use self::layout::usual;
pub(crate) use self::row::{AsCell, comment};
use self::row::{Row, is_rule};
use crate::request::ReadRequest;

/// The layout is decided from this many rows, or from fewer if they are very large.
const HEAD_ROWS: usize = 300;
const HEAD_CELLS: usize = 500_000;

pub(crate) struct Grid<'a> {
    request: ReadRequest<'a>,
    reading: Reading,
    head: Vec<Row>,
    head_cells: usize,
    body: Option<Body>,
    gap: usize,
}

impl<'a> Grid<'a> {
    pub fn new(request: ReadRequest<'a>) -> Self {
        Self { request, reading: Reading::default(), head: Vec::new(), head_cells: 0, body: None, gap: 0 }
    }

    /// False once it has `max_rows` rows and has seen that there are more.
    pub fn wants_more(&self) -> bool {
        self.body.as_ref().is_none_or(Body::wants_more)
    }

    /// `line` counts from 1, as the person's own program shows it. Push empty rows too: they set titles and notes apart.
    #[inline]
    pub fn push<C: AsCell>(&mut self, line: usize, cells: &[C]) -> Result<()> {
        if cells.iter().all(AsCell::is_blank) {
            self.gap += 1;
            return Ok(());
        }
        let gap = std::mem::take(&mut self.gap);
        if let Some(body) = &mut self.body {
            return body.push(line, gap, cells);
        }
        if line >= self.request.options.header_row.unwrap_or_default() as usize
            && !(self.head.len() < 3 && is_rule(cells))
        {
            check_shape(1, cells.len())?;
            self.head.push(Row::new(line, gap, cells));
            self.head_cells += cells.len();
        }
        if self.head.len() == HEAD_ROWS || self.head_cells > HEAD_CELLS {
            self.body = Some(self.start_body()?);
        }
        Ok(())
    }

    /// As pushing each of its rows, for as long as more are wanted.
    pub fn push_block(&mut self, block: &Block) -> Result<()> {
        let (mut row, mut cells) = (0, Vec::new());
        while row < block.rows && self.wants_more() {
            if let Some(body) = self.body.as_mut().filter(|_| self.gap == 0) {
                row += body.push_plain(block, row)?;
            }
            if row < block.rows {
                cells.clear();
                cells.extend(block.row(row).map(Cell::Text));
                self.push(block.first_line + row, &cells)?;
                row += 1;
            }
        }
        Ok(())
    }

    fn start_body(&mut self) -> Result<Body> {
        let head = std::mem::take(&mut self.head);
        if head.is_empty() {
            return Err(Error::unreadable(match self.request.options.header_row {
                Some(line @ 2..) => {
                    format!("It ends before line {}, which is set as the header row.", count(line as usize))
                }
                _ => "It is empty: no cell has anything in it.".into(),
            }));
        }
        let layout = layout::find(&head, self.request, &mut self.reading);
        let data = &head[layout.start..];
        let mut body = Body::new(layout, self.request);
        data.iter().try_for_each(|row| body.push(row.line, row.gap, &row.cells))?;
        Ok(body)
    }

    /// The cells that wait, once the layout is known.
    pub fn columns(&self) -> &[ColumnBuilder] {
        self.body.as_ref().map_or(&[], Body::columns)
    }

    /// The rows of [`Self::columns`] as a table. The grid goes on without them.
    pub fn take_piece(&mut self, reading: &mut Reading) -> Result<Table> {
        let columns = self.body.as_mut().map(|body| body.take_piece(self.request)).unwrap_or_default();
        self.request.type_columns(columns, reading, &mut |_| {})
    }

    /// Adds to `reading` the header row, the decimal mark and date order, notes and doubts.
    pub fn finish(mut self, reading: &mut Reading, watch: Watcher) -> Result<Table> {
        let body = self.body.take().map_or_else(|| self.start_body(), Ok)?;
        reading.used.header_row = self.reading.used.header_row;
        reading.used.header_rows = self.reading.used.header_rows;
        reading.decisions.append(&mut self.reading.decisions);
        reading.overrides.append(&mut self.reading.overrides);
        reading.quirks.has_broken_name = self.reading.quirks.has_broken_name;
        reading.notes.append(&mut self.reading.notes);
        reading.doubts.append(&mut self.reading.doubts);
        let columns = body.finish(self.request, reading)?;
        self.request.type_columns(columns, reading, watch)
    }
}

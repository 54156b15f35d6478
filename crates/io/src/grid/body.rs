//! The rows below the header, on their way into columns.

use kindling_recipe::Result;
use kindling_recipe::read::{Inclusion, Override, Reading};
use kindling_recipe::words::{count, list, plural};
use kindling_table::limits::check_shape;
use kindling_table::{Cell, CellKind, ColumnBuilder, default_name};

use super::Block;
use super::layout::Layout;
use super::row::{AsCell, Row, comment, is_rule};
use super::totals::Totals;
use crate::request::{ReadRequest, Untyped};

const MAX_FOOTNOTES: usize = 30;
const NOTE_STARTS: &[&str] = &["*", "†", "©", "(", "[", "source", "note", "quelle", "generated", "exported", "end of"];

/// How often something happened, and where first.
#[derive(Default)]
struct Sightings {
    count: usize,
    line: usize,
    cells: usize,
}

impl Sightings {
    fn add(&mut self, line: usize, cells: usize) {
        if self.count == 0 {
            (self.line, self.cells) = (line, cells);
        }
        self.count += 1;
    }
}

pub(super) struct Body {
    layout: Layout,
    columns: Vec<ColumnBuilder>,
    /// How many cells a row should have.
    width: usize,
    rows: usize,
    most_rows: usize,
    /// How many of the rows have been taken away, and which columns had something in them.
    taken: usize,
    was_filled: Vec<bool>,
    totals: Totals,
    /// The line of the last total, unless data has come since.
    last_total: Option<usize>,
    skips_notes: bool,
    /// Rows that are footnotes if no data follows them.
    held: Vec<Row>,
    /// Such rows had data after them, so they are usual in this table.
    has_inner_singles: bool,
    is_cut: bool,
    empty: usize,
    short: Sightings,
    long: Sightings,
    comments: Sightings,
    headers: Sightings,
}

impl Body {
    pub fn new(layout: Layout, request: ReadRequest) -> Self {
        let named = |names: &Vec<String>| names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let usual = layout.looks.len();
        let width = layout.names.as_ref().map_or(usual, |names| named(names).max(usual.min(names.len())));
        Self {
            columns: (0..width).map(|_| ColumnBuilder::default()).collect(),
            totals: Totals::new(&layout.looks[..usual.min(width)], request.options.totals),
            last_total: None,
            skips_notes: request.options.notes != Some(Inclusion::Keep),
            layout,
            width,
            rows: 0,
            most_rows: request.max_rows(),
            taken: 0,
            was_filled: Vec::new(),
            held: Vec::new(),
            has_inner_singles: false,
            is_cut: false,
            empty: 0,
            short: Sightings::default(),
            long: Sightings::default(),
            comments: Sightings::default(),
            headers: Sightings::default(),
        }
    }

    pub fn wants_more(&self) -> bool {
        !self.is_cut
    }

    /// `cells` has something in it, and follows `gap` empty rows.
    #[inline]
    pub fn push(&mut self, line: usize, gap: usize, cells: &[impl AsCell]) -> Result<()> {
        if self.totals.is_candidate(|at| cells.get(at).map_or(Cell::Empty, AsCell::as_cell))
            && !self.repeats_header(cells.iter().map(AsCell::as_cell))
            && self.totals.take(Row::new(line, gap, cells), gap > 0 && self.empty == 0, self.rows, &self.columns)
        {
            self.last_total = Some(line);
            return Ok(());
        }
        if self.last_total.is_some() && self.totals.take_statistic(Row::new(line, gap, cells)) {
            return Ok(());
        }
        let mut filled = cells.iter().filter(|cell| !cell.is_blank());
        if let Some(Cell::Text(lead)) = filled.next().map(AsCell::as_cell).filter(|_| self.skips_notes) {
            let is_single = self.width > 1 && filled.next().is_none();
            let is_misshapen = cells.len() != self.width;
            if (is_single || is_misshapen) && comment(lead).is_some() && (is_misshapen || self.layout.has_comments) {
                self.comments.add(line, 0);
                return Ok(());
            }
            if self.repeats_header(cells.iter().map(AsCell::as_cell)) {
                self.headers.add(line, 0);
                return Ok(());
            }
            let follows_note = gap > 0 || !self.held.is_empty() || self.last_total.is_some();
            let may_end = is_single || (is_misshapen && follows_note);
            if may_end && self.held.len() < MAX_FOOTNOTES {
                self.held.push(Row::new(line, gap, cells));
                return Ok(());
            }
        }
        if !self.held.is_empty() {
            self.release(self.held.len())?;
        }
        self.add(line, gap, cells)
    }

    /// Takes the block's rows from `first` on, as far as [`Self::push`] would simply add them, and tells how many.
    #[inline(never)]
    pub fn push_plain(&mut self, block: &Block, first: usize) -> Result<usize> {
        let may_end = !self.held.is_empty() || self.last_total.is_some();
        if block.width != self.width || self.columns.len() != self.width || may_end {
            return Ok(0);
        }
        let is_plain = |&row: &usize| {
            let mut filled = block.row(row).filter(|&text| !Cell::Text(text).is_blank());
            filled.next().is_some()
                && (self.width == 1 || filled.next().is_some())
                && !self.totals.is_candidate(|at| Cell::Text(block.cell(row, at)))
                && !self.repeats_header(block.row(row).map(Cell::Text))
        };
        let count = (first..block.rows).take(self.most_rows - self.rows).take_while(is_plain).count();
        check_shape(self.rows - self.taken + count, self.width)?;
        for (place, column) in self.columns.iter_mut().enumerate() {
            column.extend(block.text, block.column(place, first..first + count));
        }
        self.rows += count;
        Ok(count)
    }

    #[inline(always)]
    fn repeats_header<'a>(&self, cells: impl ExactSizeIterator<Item = Cell<'a>>) -> bool {
        let is_name = |cell: Cell, name: &str| match cell {
            // Most rows are told apart by one byte.
            Cell::Text(text) => {
                text.trim_ascii_end()
                    .as_bytes()
                    .last()
                    .is_none_or(|last| name.as_bytes().last().is_none_or(|end| end == last))
                    && text.trim_start_matches('\u{feff}').trim_ascii() == name
            }
            _ => cell == Cell::Empty && name.is_empty(),
        };
        self.layout.names.as_ref().is_some_and(|names| {
            names.len() == cells.len()
                && cells.zip(names).all(|(cell, name)| is_name(cell, name))
                && names
                    .iter()
                    .zip(&self.layout.looks)
                    .any(|(name, look)| look.is_value() && CellKind::of(name) == CellKind::Words)
        })
    }

    /// The first `count` held rows are data after all.
    fn release(&mut self, count: usize) -> Result<()> {
        for row in self.held.drain(..count).collect::<Vec<_>>() {
            self.has_inner_singles |= row.filled() == 1;
            self.add(row.line, row.gap, &row.cells)?;
        }
        Ok(())
    }

    #[inline]
    fn add(&mut self, line: usize, gap: usize, cells: &[impl AsCell]) -> Result<()> {
        if self.rows == self.most_rows {
            self.is_cut = true;
            return Ok(());
        }
        if cells.len() < self.width {
            self.short.add(line, cells.len());
        } else if let Some(last) = cells[self.width..].iter().rposition(|cell| !cell.is_blank()) {
            self.long.add(line, self.width + last + 1);
            self.widen(self.width + last + 1)?;
        }
        check_shape(self.rows - self.taken + 1, self.columns.len())?;
        self.columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell.as_cell()));
        self.columns.iter_mut().skip(cells.len()).for_each(|column| column.push(Cell::Text("")));
        self.empty += if self.rows > 0 { gap } else { 0 };
        self.rows += 1;
        self.last_total = None;
        Ok(())
    }

    /// Cells past the last column are kept in new ones.
    fn widen(&mut self, width: usize) -> Result<()> {
        check_shape(self.rows - self.taken + 1, width)?;
        while self.columns.len() < width {
            let mut column = ColumnBuilder::default();
            (self.taken..self.rows).for_each(|_| column.push(Cell::Text("")));
            self.columns.push(column);
        }
        Ok(())
    }

    /// Whether this held row starts what is below the table.
    fn ends_table(&self, row: &Row) -> bool {
        let (position, lead) = row.lead();
        let holds_values = |position: usize| self.layout.looks.get(position).is_some_and(|look| look.is_value());
        let is_marked = NOTE_STARTS.iter().any(|start| lead.to_lowercase().starts_with(start)) && lead.contains(' ');
        let follows_end = (row.gap > 0 && self.empty == 0) || self.last_total.is_some_and(|line| line < row.line);
        let is_set_apart = follows_end && (row.filled() == 1 || row.cells.len() < self.width);
        (row.cells.len() < self.width && is_rule(&row.cells))
            || row.look(position) == CellKind::Words
                && (is_set_apart
                    || (row.filled() == 1 && (holds_values(position) || (is_marked && !self.has_inner_singles))))
    }

    pub fn finish(mut self, request: ReadRequest, reading: &mut Reading) -> Result<Untyped> {
        let end = self.held.iter().position(|row| self.rows > 0 && self.ends_table(row));
        self.release(end.unwrap_or(self.held.len()))?;
        self.tell(reading);
        Ok(self.take_columns(request))
    }

    pub fn columns(&self) -> &[ColumnBuilder] {
        &self.columns
    }

    /// The rows that have come since the last call, as named columns.
    pub fn take_piece(&mut self, request: ReadRequest) -> Untyped {
        self.totals.carry_over(&self.columns);
        self.take_columns(request)
    }

    fn take_columns(&mut self, request: ReadRequest) -> Untyped {
        self.taken = self.rows;
        self.was_filled.resize(self.columns.len(), false);
        self.was_filled.iter_mut().zip(&self.columns).for_each(|(filled, column)| *filled |= !column.is_blank());

        let has_header = self.layout.names.is_some();
        let mut names = self.layout.names.clone().unwrap_or_default();
        names.resize(self.columns.len(), String::new());
        let mut columns: Vec<_> = names.into_iter().zip(self.columns.iter_mut().map(std::mem::take)).collect();
        // Margins, and separators at the ends of lines, are not columns.
        let is_used = |(position, (name, _)): (usize, &(String, ColumnBuilder))| {
            !name.is_empty()
                || self.was_filled[position]
                || request.expected.types.contains_key(&default_name(position))
        };
        columns.truncate(columns.iter().enumerate().rposition(is_used).map_or(0, |last| last + 1));
        if has_header {
            let mut position = 0..;
            columns.retain(|column| is_used((position.next().unwrap_or_default(), column)));
        } else {
            columns.drain(..columns.iter().enumerate().position(is_used).unwrap_or_default());
            columns.iter_mut().enumerate().for_each(|(position, (name, _))| *name = default_name(position));
        }
        columns
    }

    fn tell(&self, reading: &mut Reading) {
        self.totals.tell(self.rows, reading);
        let Reading { notes, doubts, .. } = reading;
        let mut left_out = Vec::new();
        if self.empty > 0 {
            notes.push(format!("Skipped {}.", plural(self.empty, "empty row")));
        }
        for (seen, noun) in [(&self.comments, "comment"), (&self.headers, "repeated header")] {
            if seen.count > 0 {
                left_out.push(plural(seen.count, noun));
                notes.push(format!(
                    "Skipped {} among the rows, from line {} on.",
                    plural(seen.count, noun),
                    count(seen.line)
                ));
            }
        }
        if let Some(first) = self.held.first().filter(|_| !self.is_cut) {
            let (rows, line) = (plural(self.held.len(), "footnote"), count(first.line));
            notes.push(format!("Skipped {rows} at the end, from line {line} on: {}.", first.shown()));
            left_out.push(rows);
        }
        let ragged = |seen: &Sightings| {
            let others = match seen.count - 1 {
                0 => String::new(),
                others => format!(", and there are more like it ({} in all)", count(others + 1)),
            };
            format!(
                "Line {} has {} but the table has {}{others}.",
                count(seen.line),
                plural(seen.cells, "cell"),
                plural(self.width, "column")
            )
        };
        if self.short.count > 0 {
            doubts.push(format!("{} The last cells are taken to be the missing ones.", ragged(&self.short)));
        }
        if self.long.count > 0 {
            doubts.push(format!(
                "{} The extra cells are kept in new columns. If a separator is part of a value there, put that value in \
                 quotes.",
                ragged(&self.long)
            ));
        }
        if !left_out.is_empty() {
            reading.used.notes = Some(Inclusion::Skip);
            let keep = Override::new("Keep the notes as rows", |read| read.notes = Some(Inclusion::Keep));
            reading.decide(format!("{} left out", list(left_out)), keep);
        }
    }
}

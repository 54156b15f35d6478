//! Finding how a text file is laid out, from its start.

use std::borrow::Cow;

use kindling_recipe::read::{Format, ReadOptions};
use kindling_table::CellKind;

use super::split::{Dialect, Splitter};
use crate::grid::{AsCell, comment, usual};

/// Where several fit as well, the first wins: a file with semicolons often has commas in its numbers too.
const SEPARATORS: [char; 6] = ['\t', ';', '|', ',', '\u{1f}', '\u{1}'];
const SAMPLE_ROWS: usize = 300;

/// The start of a file.
#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    pub text: &'a str,
    pub is_whole: bool,
    /// The file's name says that it is a table.
    pub is_named_table: bool,
    pub options: &'a ReadOptions,
}

/// The start, cut by one dialect. Empty rows and comments are left out.
struct Trial<'a> {
    dialect: Dialect,
    rows: Vec<Vec<Cow<'a, str>>>,
}

impl<'a> Start<'a> {
    /// `None` if it is no table, but lines of text.
    pub fn dialect(self, separator: Option<char>) -> Option<Dialect> {
        if separator.is_some() {
            return Some(self.refined(self.trial(separator, b'"')));
        }
        let whole_lines = self.trial(None, b'"');
        let mut best: Option<(f64, Trial)> = None;
        for separator in SEPARATORS.into_iter().filter(|&separator| self.text.contains(separator)) {
            let trial = self.trial(Some(separator), b'"');
            let score = trial.score();
            if score > best.as_ref().map_or(0.0, |best| best.0) {
                best = Some((score, trial));
            }
        }
        let best = best.map(|(_, trial)| trial);
        let table = best.filter(|trial| !whole_lines.is_named_values() || trial.dialect.separator != Some(','));
        let spaced = || Some(self.trial(Some(' '), b'"')).filter(|trial| trial.fits_spaces(&whole_lines, self));
        match table.or_else(spaced) {
            Some(trial) => Some(self.refined(trial)),
            None => self.is_one_column(&whole_lines).then_some(whole_lines.dialect),
        }
    }

    fn trial(self, separator: Option<char>, quote: u8) -> Trial<'a> {
        let dialect = Dialect { separator, quote: Some(quote), ..Dialect::default() };
        // A stray quote must not hide the rest, so the sample is treated as if nothing followed it.
        let cut = self.text.rfind(['\n', '\r']).filter(|_| !self.is_whole).unwrap_or(self.text.len());
        let mut splitter = Splitter::new(&self.text[..cut], true, dialect);
        let (mut rows, mut marked, mut cells) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(line) = splitter.next_row(&mut cells).filter(|_| rows.len() < SAMPLE_ROWS) {
            if line >= self.options.header_row.unwrap_or_default() as usize && !cells.iter().all(AsCell::is_blank) {
                let kept = if comment(&cells[0]).is_some() { &mut marked } else { &mut rows };
                kept.push(std::mem::take(&mut cells));
            }
        }
        // Colours and hashtags start as comments do.
        if rows.len() < 2 {
            rows.append(&mut marked);
        }
        Trial { dialect: Dialect { width: usual(rows.iter().map(Vec::len)), ..dialect }, rows }
    }

    /// With its kind of quote, and whether separators are padded.
    fn refined(self, mut trial: Trial<'a>) -> Dialect {
        let has_apostrophes = |row: &Vec<Cow<str>>| {
            row.iter().any(|cell| cell.trim_start().starts_with('\'')) && row.iter().any(|cell| cell.ends_with('\''))
        };
        if !self.text.contains('"') && trial.share(has_apostrophes) > 0.8 {
            trial = self.trial(trial.dialect.separator, b'\'');
        }
        let is_padded = trial.share(|row| row.len() > 1 && row[1..].iter().all(|cell| cell.starts_with(' '))) > 0.5;
        Dialect { is_padded, ..trial.dialect }
    }

    fn is_one_column(self, lines: &Trial) -> bool {
        let first = lines.rows.first().map_or("", |row| &row[0]);
        let words = |text: &str| text.split_whitespace().count();
        let has_name = !first.contains(SEPARATORS) && words(first) <= 4;
        self.options.format == Some(Format::Delimited)
            || self.options.header_row.is_some_and(|line| line > 0)
            || lines.share(|row| CellKind::of(&row[0]) != CellKind::Words) > 0.6
            || (self.is_named_table && (has_name || self.trial(Some(','), b'"').share(|row| row.len() == 1) == 1.0))
    }
}

impl<'a> Trial<'a> {
    fn share(&self, holds: impl Fn(&Vec<Cow<'a, str>>) -> bool) -> f64 {
        self.rows.iter().filter(|row| holds(row)).count() as f64 / self.rows.len().max(1) as f64
    }

    /// Higher for even rows of tidy cells; 0 if this is no table.
    fn score(&self) -> f64 {
        let titles = self.rows.iter().take_while(|row| row.len() == 1).count();
        let notes = self.rows[titles..].iter().rev().take_while(|row| row.len() == 1).count();
        let table = &self.rows[titles..self.rows.len() - notes];
        let Some(header) = table.first() else { return 0.0 };
        let width = usual(table.iter().map(Vec::len));
        let share = |holds: &dyn Fn(usize) -> bool| {
            table.iter().filter(|row| holds(row.len())).count() as f64 / table.len() as f64
        };
        let is_name = |cell: &Cow<str>| cell.split_whitespace().count() <= 4 && !cell.starts_with(' ');
        let is_even = width > 1 && share(&|len| len == width) >= 0.7;
        // Ragged rows still make a table if they stay near a header's width, or if a wide one follows narrow titles.
        let last = table.last().map_or(0, Vec::len);
        let is_ragged = (header.iter().all(is_name) && share(&|len| len > 1 && len <= header.len() + 1) >= 0.9)
            || (last == width && width > 2 && table.iter().rev().take_while(|row| row.len() == width).count() > 2);
        // Lines that only start with the separator are quoted or commented text.
        let is_margin = width == 2 && table.iter().filter(|row| row.len() == 2).all(|row| row[0].is_blank());
        if !(is_even || is_ragged) || is_margin || (titles + notes > 1 && titles + notes > 2 * table.len() - 2) {
            return 0.0;
        }
        let cells = || table.iter().take(50).flat_map(|row| row.iter().take(50));
        let is_tidy =
            |cell: &&Cow<str>| (!cell.contains(SEPARATORS) && !cell.contains('"')) || CellKind::of(cell).is_value();
        let tidy = cells().filter(is_tidy).count() as f64 / cells().count() as f64;
        // A tab is seldom part of a value, whatever else the cells hold.
        let tidy = if self.dialect.separator == Some('\t') { 1.0 } else { tidy };
        (self.share(|row| row.len() == width) + self.share(|row| row.len() > 1)) * (4.0 + tidy)
    }

    /// One name above numbers or dates, which may have commas or spaces in them.
    fn is_named_values(&self) -> bool {
        let [name, values @ ..] = &self.rows[..] else { return false };
        let is_value = |row: &Vec<Cow<str>>| CellKind::of(&row[0]) != CellKind::Words;
        !name[0].contains(',') && !is_value(name) && !values.is_empty() && values.iter().all(is_value)
    }

    /// Any text has spaces, so the rows must be very even, and not be a column of names or dates.
    fn fits_spaces(&self, lines: &Trial, start: Start) -> bool {
        let width = self.dialect.width;
        let has_values = self.share(|row| row.iter().take(50).any(|cell| CellKind::of(cell).is_value())) > 0.5;
        let is_one_column =
            self.rows.first().is_some_and(|row| row.len() == 1) && (start.is_named_table || lines.is_named_values());
        let uneven = self.rows.iter().filter(|row| row.len() != width).count();
        width > 1
            && uneven <= (self.rows.len() / 10).max(usize::from(self.rows.len() > 3))
            && !is_one_column
            && lines.share(|row| CellKind::of(&row[0]) == CellKind::Date) < 0.5
            && (has_values || (self.rows.len() >= 20 && !start.is_named_table))
    }
}

//! Rows of totals and subtotals. A label only makes a row a candidate: it is a total because it adds up.

use kindling_recipe::read::{ColumnType, DecimalMark, Inclusion, Override, Reading};
use kindling_recipe::words::{count, plural};
use kindling_table::{Bookmark, Cell, CellKind, ColumnBuilder, Expected, parse_cell};

use super::row::{AsCell, Row};

/// In lower case. A label is one of these, or starts or ends with one.
const WORDS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "sub-total",
    "sub total",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "gesamtsumme",
    "zwischensumme",
    "insgesamt",
    "ergebnis",
    "gesamtergebnis",
    "totaal",
    "subtotaal",
    "totale",
    "somme",
    "sous-total",
    "total général",
    "total general",
    "suma",
    "razem",
];
const OTHER_SCRIPTS: &[&str] =
    &["Итого", "ИТОГО", "итого", "Всего", "合计", "总计", "小计", "合計", "小計", "총계", "합계"];
const STATISTICS: &[&str] = &["average", "avg", "mean", "median", "count", "mittelwert", "durchschnitt"];
/// Labels are looked for in so many columns, and so many are added up.
const LABEL_COLUMNS: usize = 3;
const SUMMED_COLUMNS: usize = 12;
/// After so many candidates that were data, only those that are laid out as totals are checked.
const PATIENCE: usize = 20;
/// How many groups back the start of a total is looked for.
const MAX_GROUPS: usize = 200;

/// Of one column, from its first row on.
#[derive(Clone, Copy, Default)]
struct Sum {
    /// With a decimal point, and with a decimal comma: which it has is not known yet.
    values: [f64; 2],
    /// Zeros do not count, as they make anything add up.
    addends: usize,
}

pub(super) struct Totals {
    choice: Option<Inclusion>,
    looks: Vec<CellKind>,
    labelled: Vec<usize>,
    summed: Vec<usize>,
    /// Columns are added up only when a candidate comes, and have been as far as these.
    bookmarks: Vec<Bookmark>,
    sums: Vec<Sum>,
    /// The sums where each group that is still open began. The first is the whole table.
    starts: Vec<Vec<Sum>>,
    skipped: Rows,
    /// Candidates that did not add up, and those of them that are laid out as totals.
    kept: usize,
    suspects: Rows,
    /// The only one with just the word "Total", and how many rows came before it.
    lone: Option<(Row, usize)>,
}

#[derive(Default)]
struct Rows {
    count: usize,
    first: Option<Row>,
}

impl Rows {
    fn add(&mut self, row: Row) {
        self.count += 1;
        self.first.get_or_insert(row);
    }
}

impl Totals {
    pub fn new(looks: &[CellKind], choice: Option<Inclusion>) -> Self {
        let is_number = |at: &usize| looks[*at] == CellKind::Number;
        let summed: Vec<usize> = (0..looks.len()).filter(is_number).take(SUMMED_COLUMNS).collect();
        let first = looks.iter().position(|&look| look != CellKind::Missing).unwrap_or_default();
        let labelled = (first..looks.len()).filter(|at| *at == first || !is_number(at)).take(LABEL_COLUMNS);
        let has_totals = !summed.is_empty() && looks.len() > 1 && choice != Some(Inclusion::Keep);
        Self {
            choice,
            looks: looks.into(),
            labelled: labelled.filter(|_| has_totals).collect(),
            bookmarks: vec![Bookmark::default(); summed.len()],
            sums: vec![Sum::default(); summed.len()],
            starts: vec![vec![Sum::default(); summed.len()]],
            summed,
            skipped: Rows::default(),
            kept: 0,
            suspects: Rows::default(),
            lone: None,
        }
    }

    /// Whether the row has the label of a total, or no label at all. It is asked of every row.
    #[inline(always)]
    pub fn is_candidate<'a>(&self, cell: impl Fn(usize) -> Cell<'a>) -> bool {
        let mut is_unlabelled = !self.labelled.is_empty();
        for &position in &self.labelled {
            match cell(position) {
                Cell::Empty | Cell::Text("") => {}
                Cell::Text(text) if is_label(text) => return true,
                _ => is_unlabelled = false,
            }
        }
        is_unlabelled && self.kept < PATIENCE
    }

    /// Whether this candidate is a total of the `rows` that `columns` have had. `is_set_apart`: by an empty row.
    pub fn take(&mut self, row: Row, is_set_apart: bool, rows: usize, columns: &[ColumnBuilder]) -> bool {
        let label = self.labelled.iter().copied().find(|&at| is_label(row.text(at)));
        let is_bare = label.is_some_and(|at| is_word(row.text(at)));
        let has_gaps = self.labelled.iter().any(|&at| row.text(at).is_empty() && self.looks[at] != CellKind::Missing);
        let is_laid_out = label.is_some() && (has_gaps || is_set_apart);
        // A word in a column of numbers or dates is no data, whatever the figures beside it.
        let is_misplaced = is_bare && rows > 0 && label.is_some_and(|at| self.looks[at].is_value());
        let is_asked = self.choice == Some(Inclusion::Skip) && (is_bare || is_laid_out);

        let mut start = None;
        if is_laid_out || is_misplaced || self.kept < PATIENCE {
            self.catch_up(columns);
            let least = if is_laid_out || (label.is_some() && self.skipped.count > 1) { 1 } else { 2 };
            let mut groups = (0..self.starts.len()).rev().take(MAX_GROUPS).chain([0]);
            start = groups.find(|&group| self.adds_up(&row, &self.starts[group], least, label.is_some()));
        }
        let is_total = start.is_some() || is_misplaced || is_asked || (is_bare && is_set_apart && rows > 0);
        if is_total || is_laid_out {
            let end = start.map_or(self.starts.len(), |group| group + 1);
            self.starts.truncate(end);
            self.starts.push(self.sums.clone());
        }
        if is_total {
            self.skipped.add(row);
            return true;
        }
        self.kept += 1;
        if is_laid_out {
            // Its figures are about to be added with the data's, but the next group starts after them.
            let figures: Vec<_> = self.summed.iter().map(|&at| figure(&row, at)).collect();
            let start = self.starts.last_mut().into_iter().flatten();
            start.zip(figures).for_each(|(sum, figure)| sum.add(figure));
            self.suspects.add(row);
        } else {
            self.lone = (is_bare && self.kept == 1).then_some((row, rows));
        }
        false
    }

    /// Whether this row, which follows a total, is more of the same summary: "Average".
    pub fn take_statistic(&mut self, row: Row) -> bool {
        let label = row.lead().1.trim_end_matches(':');
        let is_statistic = STATISTICS.iter().any(|word| word.eq_ignore_ascii_case(label));
        if is_statistic {
            self.skipped.add(row);
        }
        is_statistic
    }

    fn adds_up(&self, row: &Row, start: &[Sum], least_addends: usize, is_labelled: bool) -> bool {
        let (mut figures, mut agreeing, mut most_addends) = (0, 0, 0);
        for ((&position, now), start) in self.summed.iter().zip(&self.sums).zip(start) {
            let Some(figure) = figure(row, position) else { continue };
            let addends = now.addends.saturating_sub(start.addends);
            // Each of the figures may have been rounded.
            let agrees = |mark: usize| {
                let slack = (0.005 * figure[mark].abs()).min(0.5 * (addends + 1) as f64);
                (now.values[mark] - start.values[mark] - figure[mark]).abs() <= slack
            };
            figures += 1;
            if addends >= least_addends && (agrees(0) || agrees(1)) {
                (agreeing, most_addends) = (agreeing + 1, most_addends.max(addends));
            }
        }
        // Prices and shares do not add up, but among a few small numbers one column may do so by chance.
        match is_labelled {
            true => agreeing > 0 && (2 * agreeing >= figures || most_addends >= 4),
            false => agreeing == figures && most_addends + agreeing > 4,
        }
    }

    fn catch_up(&mut self, columns: &[ColumnBuilder]) {
        for ((&position, sum), bookmark) in self.summed.iter().zip(&mut self.sums).zip(&mut self.bookmarks) {
            let Some(column) = columns.get(position) else { continue };
            column.cells_since(bookmark).for_each(|cell| sum.add(number(cell)));
        }
    }

    /// These columns are about to be emptied, and more rows may follow.
    pub fn carry_over(&mut self, columns: &[ColumnBuilder]) {
        if !self.labelled.is_empty() {
            self.catch_up(columns);
            self.bookmarks.fill(Bookmark::default());
        }
    }

    /// `rows` is how many the table has.
    pub fn tell(&self, rows: usize, reading: &mut Reading) {
        let keep = |label| Override::new(label, |read| read.totals = Some(Inclusion::Keep));
        if let Rows { count: skipped, first: Some(first) } = &self.skipped {
            let (skipped, line) = (plural(*skipped, "row"), count(first.line));
            reading.used.totals = Some(Inclusion::Skip);
            reading.notes.push(format!("Skipped {skipped} of totals, from line {line} on: {}.", first.shown()));
            reading.decide(format!("{skipped} of totals left out"), keep("Keep the totals"));
        }
        let at_an_end = self.lone.as_ref().filter(|(_, before)| *before == 0 || before + 1 == rows).map(|(row, _)| row);
        let suspect = self.suspects.first.as_ref().filter(|_| 2 * self.suspects.count > self.kept).or(at_an_end);
        if let Some(row) = suspect.filter(|_| self.choice.is_none()) {
            let doubt = format!(
                "Line {} ({}) is kept as data, as it is not the sum of rows above it. If it is a total, set totals \
                 to skip.",
                count(row.line),
                row.shown()
            );
            let skip = Override::new("Leave it out", |read| read.totals = Some(Inclusion::Skip));
            // Confirming it must not bring back the rows that did add up.
            let confirm = (self.skipped.count == 0).then(|| keep("It is data"));
            reading.doubt(doubt, confirm.into_iter().chain([skip]));
        }
    }
}

impl Sum {
    fn add(&mut self, number: Option<[f64; 2]>) {
        if let Some([point, comma]) = number.filter(|number| number[0] != 0.0) {
            *self = Self { values: [self.values[0] + point, self.values[1] + comma], addends: self.addends + 1 };
        }
    }
}

fn figure(row: &Row, position: usize) -> Option<[f64; 2]> {
    number(row.cells.get(position)?.as_cell())
}

/// By each decimal mark.
fn number(cell: Cell) -> Option<[f64; 2]> {
    let by =
        |text, mark| parse_cell(text, ColumnType::Number, &Expected { decimal: Some(mark), ..Expected::default() });
    match cell {
        Cell::Number(value) => Some([value; 2]),
        Cell::Percent(share) => Some([100.0 * share; 2]),
        Cell::Text(text) => Some([by(text, DecimalMark::Point)?, by(text, DecimalMark::Comma)?]),
        _ => None,
    }
}

/// "Total", "North Total", "Total for March", or the "All" of pandas' margins.
#[inline(always)]
fn is_label(text: &str) -> bool {
    let bytes = text.as_bytes().trim_ascii();
    let (Some(&start), Some(&end)) = (bytes.first_chunk::<3>(), bytes.last_chunk::<3>()) else { return false };
    // Nearly all cells are told apart by the letters at their ends.
    let (start, end) = (start.map(|byte| byte | 0x20), end.map(|byte| byte | 0x20));
    let may_be =
        matches!(&start, b"tot" | b"sub" | b"sum" | b"gra" | b"ges" | b"zwi" | b"ins" | b"erg" | b"som" | b"sou")
            || matches!(&end, b"tal" | b"als" | b"al:" | b"sum" | b"mme" | b"amt" | b"nis" | b"aal" | b"zem" | b"all")
            || (start[0] | end[2]) >= 0x80;
    may_be && bytes.len() <= 80 && has_word(text.trim().trim_end_matches(':'))
}

#[inline(never)]
fn has_word(text: &str) -> bool {
    let is_listed =
        |word: Option<&str>| word.is_some_and(|word| WORDS.iter().any(|one| one.eq_ignore_ascii_case(word)));
    is_word(text)
        || is_listed(text.split([' ', ':']).next())
        || is_listed(text.rsplit(' ').next())
        || OTHER_SCRIPTS.iter().any(|word| text.starts_with(word) || text.ends_with(word))
        || text == "All"
}

fn is_word(text: &str) -> bool {
    let text = text.trim_end_matches([':', ' ']);
    WORDS.iter().chain(OTHER_SCRIPTS).any(|word| word.eq_ignore_ascii_case(text))
}

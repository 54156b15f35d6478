//! From cells as a file spells them to typed columns.
//!
//! Each column is first drafted by itself. Where it fits two conventions (1.234, 01/02/2024), the other columns settle it.

mod builder;
mod clues;
mod expected;
mod infer;
mod labels;
mod remarks;
mod scan;

use std::collections::HashSet;

use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, Override, ReadOptions, Reading};
use kindling_recipe::words::{count, list, plural, quoted};
use kindling_time::{date_text, parse_date};

pub use self::builder::{Bookmark, Cell, ColumnBuilder};
pub use self::clues::name_words;
use self::clues::{Certainty, Named, are_monthly};
use self::expected::usual_order;
pub use self::expected::{Expected, Rules, parse_cell};
use self::remarks::{Remark, Remarks, set_type};
use self::scan::{Attempt, Convention, Scan, ScanCounts, Subject, Tolerance, clocks};
use crate::column::{Cells, Unit};
use crate::values::parse_amount;
use crate::{Column, Table};

/// The part of the progress bar that comes before typing.
pub const READING_SHARE: f64 = 0.6;

/// `options` must be obeyed, and `expected` holds unless the cells prove otherwise.
#[derive(Clone, Copy)]
pub struct TypingContext<'a> {
    pub options: &'a ReadOptions,
    pub expected: &'a Expected,
    /// How many rows of the same file came before these.
    pub rows_before: usize,
}

/// Types the columns, gives blank and repeated names new ones, and says in `reading` what was done.
pub fn type_columns(
    columns: Vec<(String, ColumnBuilder)>,
    context: TypingContext,
    reading: &mut Reading,
    watch: Watcher,
) -> Result<Table> {
    let (names, builders): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    let names = unique_names(names, reading);
    let mut inference = TypeInference::new(context, reading.used.separator);
    let mut drafts = Vec::with_capacity(names.len());
    for (name, builder) in names.iter().zip(builders) {
        drafts.push(inference.draft(name, &builder));
        watch(Progress::Share(READING_SHARE + (1.0 - READING_SHARE) * drafts.len() as f64 / names.len() as f64));
    }
    let columns = names.iter().zip(drafts).map(|(name, draft)| inference.settle(name, draft)).collect();
    reading.used.decimal = context.options.decimal.or(inference.marks.used());
    reading.used.date_order = context.options.date_order.or(inference.orders.used());
    reading.proven = (inference.marks.proven(), inference.orders.proven());
    let is_given = |name: &str| context.options.types.contains_key(name) || context.expected.types.contains_key(name);
    inference.remarks.tell(reading, is_given);
    Table::new(columns)
}

pub fn default_name(position: usize) -> String {
    format!("column_{}", position + 1)
}

fn unique_names(names: Vec<String>, reading: &mut Reading) -> Vec<String> {
    let given: HashSet<String> = names.iter().cloned().collect();
    let mut copies: foldhash::HashMap<String, usize> = Default::default();
    let mut renamed = Vec::new();
    let mut unique = |(position, name): (usize, String)| {
        let is_blank = name.is_empty();
        let base = if is_blank { default_name(position) } else { name };
        let copy = copies.entry(base.clone()).or_default();
        let name = loop {
            *copy += 1;
            let name = if *copy == 1 { base.clone() } else { format!("{base}_{copy}") };
            if (*copy == 1 && !is_blank) || !given.contains(&name) {
                break name;
            }
        };
        if is_blank || *copy > 1 {
            renamed.push(quoted(&name));
        }
        name
    };
    let names = names.into_iter().enumerate().map(&mut unique).collect();
    if !renamed.is_empty() {
        reading.notes.push(format!("Columns with a blank or repeated name are now called {}.", list(renamed)));
    }
    names
}

enum Draft {
    Numbers(Attempt<DecimalMark>),
    Dates(Attempt<DateOrder>),
    Clocks(Scan),
    Done(Cells),
}

/// What the columns say about a convention.
struct Votes<C> {
    proofs: [usize; 2],
    guess: Option<C>,
}

impl<C: Convention> Votes<C> {
    fn add(&mut self, attempt: &Attempt<C>) {
        if let Some(proven) = attempt.proof() {
            self.proofs[usize::from(proven == C::BOTH[1])] += 1;
        }
    }

    /// The convention that no column contradicts.
    fn proven(&self) -> Option<C> {
        match self.proofs {
            [(1..), 0] => Some(C::BOTH[0]),
            [0, (1..)] => Some(C::BOTH[1]),
            _ => None,
        }
    }

    fn used(&self) -> Option<C> {
        let [first, second] = self.proofs;
        self.guess.or((first + second > 0).then_some(C::BOTH[usize::from(second > first)]))
    }
}

struct TypeInference<'a> {
    context: TypingContext<'a>,
    separator: Option<char>,
    marks: Votes<DecimalMark>,
    orders: Votes<DateOrder>,
    remarks: Remarks,
}

impl<'a> TypeInference<'a> {
    fn new(context: TypingContext<'a>, separator: Option<char>) -> Self {
        let (marks, orders) = (Votes { proofs: [0; 2], guess: None }, Votes { proofs: [0; 2], guess: None });
        Self { context, separator, marks, orders, remarks: Remarks::default() }
    }

    fn draft(&mut self, name: &str, column: &ColumnBuilder) -> Draft {
        let TypingContext { options, expected, .. } = self.context;
        let forced = options.types.get(name).copied();
        let (named, unit) = (Named::of(name), expected.units.get(name).copied());
        let subject = Subject { cells: column, rules: expected.rules, unit, period: named.period, takes_counts: false };
        let to_the_end = Tolerance::AtMost(usize::MAX);
        let holds = |counts: &ScanCounts| forced.is_some() || counts.misfits <= counts.fits;
        let draft = match forced.or(expected.types.get(name).copied()) {
            Some(ColumnType::Number) => clocks::scan(subject, Tolerance::WhileFew).map(Draft::Clocks).or_else(|| {
                Some(Attempt::new(subject, options.decimal, to_the_end))
                    .filter(|a| holds(&a.best.counts))
                    .map(Draft::Numbers)
            }),
            Some(ColumnType::Date) => {
                Some(Attempt::new(Subject { takes_counts: true, ..subject }, options.date_order, to_the_end))
                    .filter(|a| holds(&a.best.counts))
                    .map(Draft::Dates)
            }
            Some(kind) => Some(self.labels(name, column, Some(kind), false)),
            None => None,
        };
        let draft = draft.unwrap_or_else(|| self.infer(name, subject, named));
        match &draft {
            Draft::Numbers(attempt) => self.marks.add(attempt),
            Draft::Dates(attempt) => self.orders.add(attempt),
            Draft::Clocks(_) | Draft::Done(_) => {}
        }
        draft
    }

    fn labels(&mut self, name: &str, column: &ColumnBuilder, kind: Option<ColumnType>, has_codes: bool) -> Draft {
        let mut remarks = Vec::new();
        let cells = labels::finish(column, kind, has_codes, self.context.expected.rules, &mut remarks);
        self.remarks.add(name, remarks);
        Draft::Done(cells)
    }

    fn settle(&mut self, name: &str, draft: Draft) -> Column {
        let expected = self.context.expected;
        let semicolons = (self.separator == Some(';')).then_some(DecimalMark::Comma);
        let (scan, kind) = match draft {
            Draft::Done(cells) => return Column::new(name, cells),
            Draft::Clocks(scan) => (scan, "time"),
            Draft::Numbers(attempt) => {
                let witness = attempt.best.counts.witness.clone().unwrap_or_default();
                let known = self.marks.proven().or(expected.decimal);
                let mark = known.or(semicolons).unwrap_or(DecimalMark::Point);
                if attempt.rival.is_some() && known.is_none() {
                    let read = |mark| parse_amount(&witness, mark).map_or(0.0, |spelt| spelt.number.value());
                    let other = if mark == DecimalMark::Point { DecimalMark::Comma } else { DecimalMark::Point };
                    let guesses = [mark, other]
                        .map(|mark| (read(mark), ReadOptions { decimal: Some(mark), ..ReadOptions::default() }));
                    self.doubt_guess(name, &witness, guesses, "decimal mark", other.key());
                }
                if attempt.proof() == Some(DecimalMark::Comma) && self.marks.proofs[0] > 0 {
                    self.remarks.doubt(format!(
                        "In {}, the comma in {} is read as a decimal mark, though other columns have points. If these are \
                         not numbers, set the column's type to category.",
                        quoted(name),
                        quoted(&witness)
                    ), [set_type("Keep them as labels", &[name], ColumnType::Category)]);
                }
                (choose(attempt, mark, &mut self.marks), "number")
            }
            Draft::Dates(attempt) => {
                let witness = attempt.best.counts.witness.clone().unwrap_or_default();
                let known = self.orders.proven().or(expected.date_order);
                let monthly = known.is_none().then(|| monthly_order(&attempt, Named::of(name))).flatten();
                let order = known.or(monthly.map(|(order, _)| order));
                let order = order.unwrap_or(usual_order(&witness, self.marks.proven().or(semicolons)));
                if attempt.rival.is_some() && known.is_none() && monthly != Some((order, Certainty::Sure)) {
                    let read =
                        |order| date_text(parse_date(&witness, order).map_or(0.0, |date| date.instant.seconds()));
                    let other = if order == DateOrder::DayFirst { DateOrder::MonthFirst } else { DateOrder::DayFirst };
                    self.doubt_guess(
                        name,
                        &witness,
                        [order, other].map(|order| {
                            (read(order), ReadOptions { date_order: Some(order), ..ReadOptions::default() })
                        }),
                        "date order",
                        &other.key().replace('_', " "),
                    );
                }
                (choose(attempt, order, &mut self.orders), "date")
            }
        };
        if let Some((row, text)) = &scan.counts.first_misfit {
            self.remarks.doubt(format!(
                "In {}, what is not a {kind} is read as missing: {}, such as {} in row {}. Set the column's type to \
                 category to keep every cell.",
                quoted(name),
                plural(scan.counts.misfits, "cell"),
                quoted(text),
                count(self.context.rows_before + row)
            ), [set_type("Keep every cell", &[name], ColumnType::Category)]);
        }
        self.remarks.add(name, scan.counts.remarks);
        let column = Column::new(name, scan.cells.expect("a draft holds only scans that reached the end"));
        self.remarks.add(name, unlike_percentages(&column, expected).into_iter().collect());
        column
    }

    fn doubt_guess(
        &mut self,
        name: &str,
        text: &str,
        guesses: [(impl std::fmt::Display, ReadOptions); 2],
        option: &str,
        other: &str,
    ) {
        let [(chosen, _), (possible, _)] = &guesses;
        let doubt = format!(
            "In {}, {} is read as {chosen}, but it could mean {possible}. If it does, set the {option} to {other}.",
            quoted(name),
            quoted(text)
        );
        self.remarks
            .doubt(doubt, guesses.map(|(value, read)| Override::new(format!("It is {value}"), |own| *own = read)));
    }
}

/// The order under which dates that fit both are a month apart, or several.
fn monthly_order(attempt: &Attempt<DateOrder>, named: Named) -> Option<(DateOrder, Certainty)> {
    let mut readings = DateOrder::BOTH.into_iter().zip([&attempt.best, attempt.rival.as_ref()?]);
    readings.find_map(|(order, scan)| match &scan.cells {
        Some(Cells::Dates(dates)) => {
            let local: Vec<f64> =
                (0..).zip(&dates.seconds).map(|(row, time)| time + f64::from(dates.offset(row))).collect();
            Some((order, are_monthly(&local, named)?))
        }
        _ => None,
    })
}

/// A share may be 0.15 in one file and 15% in the other, and nothing in the cells says so.
fn unlike_percentages(column: &Column, expected: &Expected) -> Option<Remark> {
    let is_known = expected.rules != Rules::First && expected.types.get(column.name()) == Some(&ColumnType::Number);
    let was_percent = expected.units.get(column.name()) == Some(&Unit::Percent);
    let sizes = || (0..column.len()).map(|row| column.number(row).abs()).filter(|size| *size > 0.0);
    match (was_percent, column.unit() == Some(Unit::Percent)) {
        (false, true) if is_known => Some(Remark::NewPercentSigns),
        (true, false) if sizes().reduce(f64::max).is_some_and(|most| most <= 1.0) => Some(Remark::NoPercentSigns),
        _ => None,
    }
}

fn choose<C: Convention>(attempt: Attempt<C>, wanted: C, votes: &mut Votes<C>) -> Scan {
    let Some(rival) = attempt.rival else { return attempt.best };
    votes.guess = Some(wanted);
    if wanted == attempt.convention { attempt.best } else { rival }
}

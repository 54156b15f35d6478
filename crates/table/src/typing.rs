//! From cells as a file spells them to typed columns.
//!
//! Each column is first drafted by itself. Where it fits two conventions (1.234, 01/02/2024), the other columns settle it.

mod builder;
mod labels;
mod remarks;
mod scan;

use std::collections::{BTreeMap, HashSet};

use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{ColumnType, DateOrder, DecimalMark, ReadOptions, Reading};
use kindling_recipe::words::{count, list, plural, quoted};
use kindling_time::{date_text, is_compact_date, parse_count, parse_date};
use serde::{Deserialize, Serialize};

pub use self::builder::{Bookmark, Cell, ColumnBuilder};
use self::remarks::{Remark, Remarks};
use self::scan::{Attempt, Convention, ScanCounts, Tolerance};
use crate::column::{Cells, Numbers};
use crate::values::parse_number;
use crate::{Column, Table};

/// The part of the progress bar that comes before typing.
pub const READING_SHARE: f64 = 0.6;

/// How a model's data was read, so that new files can be read the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Expected {
    #[serde(rename = "types")]
    pub types: BTreeMap<String, ColumnType>,
    #[serde(rename = "decimal")]
    pub decimal: Option<DecimalMark>,
    #[serde(rename = "date_order")]
    pub date_order: Option<DateOrder>,
}

impl Expected {
    pub fn new(table: &Table, reading: &Reading) -> Self {
        let types = table.columns().iter().map(|column| (column.name().to_owned(), column.kind())).collect();
        Self { types, decimal: reading.used.decimal, date_order: reading.used.date_order }
    }
}

/// `options` must be obeyed, and `expected` holds unless the cells prove otherwise.
#[derive(Clone, Copy)]
pub struct TypingContext<'a> {
    pub options: &'a ReadOptions,
    pub expected: &'a Expected,
    /// How many rows of the same file came before these.
    pub rows_before: usize,
}

/// One number or date as a person types it, by the expected convention unless only the other one fits.
pub fn parse_cell(text: &str, kind: ColumnType, expected: &Expected) -> Option<f64> {
    let text = text.trim();
    if kind == ColumnType::Date {
        let mut orders =
            expected.date_order.into_iter().chain([usual_order(text, expected.decimal)]).chain(DateOrder::BOTH);
        return orders.find_map(|order| parse_date(text, order)).map(|date| date.instant.seconds());
    }
    let mut marks = expected.decimal.into_iter().chain(DecimalMark::BOTH);
    marks.find_map(|mark| parse_number(text, mark)).map(|spelt| spelt.number.value())
}

/// Month first is written with slashes, where decimals have points.
fn usual_order(date: &str, decimal: Option<DecimalMark>) -> DateOrder {
    if date.contains('/') && decimal != Some(DecimalMark::Comma) { DateOrder::MonthFirst } else { DateOrder::DayFirst }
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
    inference.remarks.tell(reading);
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
        let to_the_end = Tolerance::AtMost(usize::MAX);
        let holds = |counts: &ScanCounts| forced.is_some() || counts.misfits <= counts.fits;
        let draft = match forced.or(expected.types.get(name).copied()) {
            Some(ColumnType::Number) => Some(Attempt::new(column, options.decimal, to_the_end))
                .filter(|a| holds(&a.best.counts))
                .map(Draft::Numbers),
            Some(ColumnType::Date) => Some(Attempt::new(column, options.date_order, to_the_end))
                .filter(|a| holds(&a.best.counts))
                .map(Draft::Dates),
            Some(kind) => Some(self.labels(name, column, Some(kind), false)),
            None => None,
        };
        let draft = draft.unwrap_or_else(|| self.infer(name, column));
        match &draft {
            Draft::Numbers(attempt) => self.marks.add(attempt),
            Draft::Dates(attempt) => self.orders.add(attempt),
            Draft::Done(_) => {}
        }
        draft
    }

    fn infer(&mut self, name: &str, column: &ColumnBuilder) -> Draft {
        let options = self.context.options;
        let Some(first) = column.cells().find(|cell| !cell.bytes.trim_ascii().is_empty()) else {
            return Draft::Done(Cells::Numbers(Numbers::from_floats(vec![f64::NAN; column.len()])));
        };
        if is_compact_date(first.bytes.trim_ascii()) {
            let dates = Attempt::new(column, options.date_order, Tolerance::AtMost(0));
            if dates.is_clean() && (dates.best.counts.fits >= 3 || name.to_lowercase().contains("dat")) {
                return Draft::Dates(dates);
            }
        }
        let mut numbers = Attempt::new(column, options.decimal, Tolerance::WhileFew);
        let has_codes = numbers.best.counts.has_codes;
        if numbers.is_clean() && !has_codes {
            let counted =
                || parse_count(first.text()).map(|(_, counted)| counted).filter(|&counted| counted != "years");
            let is_named_date = ["date", "datum", "timestamp"].iter().any(|word| name.to_lowercase().ends_with(word));
            self.remarks
                .add(name, is_named_date.then(counted).flatten().map(Remark::MayBeCounted).into_iter().collect());
            return Draft::Numbers(numbers);
        }
        (numbers.best.cells, numbers.rival) = (None, None);
        let dates = Attempt::new(column, options.date_order, Tolerance::WhileFew);
        if dates.is_clean() {
            return Draft::Dates(dates);
        }
        if numbers.is_clean() {
            self.remarks.add(name, vec![Remark::Codes]);
        } else if !has_codes {
            self.doubt_near_miss(name, &numbers, "number");
        }
        self.doubt_near_miss(name, &dates, "date");
        drop(dates);
        self.labels(name, column, None, has_codes)
    }

    /// No cell is blanked to make a type fit, but the person is told what stood in the way.
    fn doubt_near_miss<C>(&mut self, name: &str, attempt: &Attempt<C>, kind: &str) {
        let ScanCounts { fits, misfits, first_misfit: Some((row, text)), witness, .. } = &attempt.best.counts else {
            return;
        };
        let (name, row, text) = (quoted(name), count(self.context.rows_before + row), quoted(text));
        if let Some(witness) = witness.as_deref().filter(|_| attempt.is_mixed) {
            self.remarks.doubt(format!(
                "Column {name} is not read as {kind}s, because it spells them in two ways: {}, but {text} in row {row}. \
                 Correct the file, or set the column's type to {kind} to treat the rarer spelling as missing.",
                quoted(witness)
            ));
        } else if *fits >= 2 * misfits {
            self.remarks.doubt(format!(
                "Column {name} is mostly {kind}s, but is not read as {kind}s because of {}, such as {text} in row {row}. \
                 Set the column's type to {kind} to treat those as missing.",
                plural(*misfits, "other cell")
            ));
        }
    }

    fn labels(&mut self, name: &str, column: &ColumnBuilder, kind: Option<ColumnType>, has_codes: bool) -> Draft {
        let mut remarks = Vec::new();
        let cells = labels::finish(column, kind, has_codes, &mut remarks);
        self.remarks.add(name, remarks);
        Draft::Done(cells)
    }

    fn settle(&mut self, name: &str, draft: Draft) -> Column {
        let expected = self.context.expected;
        let semicolons = (self.separator == Some(';')).then_some(DecimalMark::Comma);
        let (scan, kind) = match draft {
            Draft::Done(cells) => return Column::new(name, cells),
            Draft::Numbers(attempt) => {
                let witness = attempt.best.counts.witness.clone().unwrap_or_default();
                let known = self.marks.proven().or(expected.decimal);
                let mark = known.or(semicolons).unwrap_or(DecimalMark::Point);
                if attempt.rival.is_some() && known.is_none() {
                    let read = |mark| parse_number(&witness, mark).map_or(0.0, |spelt| spelt.number.value());
                    let other = if mark == DecimalMark::Point { DecimalMark::Comma } else { DecimalMark::Point };
                    self.doubt_guess(name, &witness, [read(mark), read(other)], "decimal mark", other.key());
                }
                if attempt.proof() == Some(DecimalMark::Comma) && self.marks.proofs[0] > 0 {
                    self.remarks.doubt(format!(
                        "In {}, the comma in {} is read as a decimal mark, though other columns have points. If these are \
                         not numbers, set the column's type to category.",
                        quoted(name),
                        quoted(&witness)
                    ));
                }
                (choose(attempt, mark, &mut self.marks), "number")
            }
            Draft::Dates(attempt) => {
                let witness = attempt.best.counts.witness.clone().unwrap_or_default();
                let known = self.orders.proven().or(expected.date_order);
                let order = known.unwrap_or(usual_order(&witness, self.marks.proven().or(semicolons)));
                if attempt.rival.is_some() && known.is_none() {
                    let read =
                        |order| date_text(parse_date(&witness, order).map_or(0.0, |date| date.instant.seconds()));
                    let other = if order == DateOrder::DayFirst { DateOrder::MonthFirst } else { DateOrder::DayFirst };
                    self.doubt_guess(
                        name,
                        &witness,
                        [read(order), read(other)],
                        "date order",
                        &other.key().replace('_', " "),
                    );
                }
                (choose(attempt, order, &mut self.orders), "date")
            }
        };
        if let Some((row, text)) = &scan.counts.first_misfit {
            self.remarks.doubt(format!(
                "In {}, what is not a {kind} is read as missing: {}, such as {} in row {}.",
                quoted(name),
                plural(scan.counts.misfits, "cell"),
                quoted(text),
                count(self.context.rows_before + row)
            ));
        }
        self.remarks.add(name, scan.counts.remarks);
        Column::new(name, scan.cells.expect("a draft holds only scans that reached the end"))
    }

    fn doubt_guess(
        &mut self,
        name: &str,
        text: &str,
        readings: [impl std::fmt::Display; 2],
        option: &str,
        other: &str,
    ) {
        let [chosen, possible] = readings;
        self.remarks.doubt(format!(
            "In {}, {} is read as {chosen}, but it could mean {possible}. If it does, set the {option} to {other}.",
            quoted(name),
            quoted(text)
        ));
    }
}

fn choose<C: Convention>(attempt: Attempt<C>, wanted: C, votes: &mut Votes<C>) -> scan::Scan {
    let Some(rival) = attempt.rival else { return attempt.best };
    votes.guess = Some(wanted);
    if wanted == attempt.convention { attempt.best } else { rival }
}

//! A typed column and the compact forms that its cells are kept in.

mod dates;
mod numbers;
mod packed;
mod strings;

use std::borrow::Cow;
use std::sync::Arc;

use kindling_recipe::read::ColumnType;
use kindling_time::{DateStyle, Instant};

pub(crate) use self::dates::Dates;
pub use self::numbers::{Numbers, Unit};
pub(crate) use self::numbers::{Values, write_shortest};
pub(crate) use self::packed::Packed;
pub use self::strings::{Categories, Strings};
use crate::typing::Expected;

/// A clone shares the cells.
#[derive(Clone, Debug)]
pub struct Column {
    name: Arc<str>,
    missing: usize,
    pub(crate) cells: Arc<Cells>,
}

#[derive(Debug)]
pub(crate) enum Cells {
    Numbers(Numbers),
    Sparse { len: usize, rows: Vec<u32>, values: Vec<f64> },
    Dates(Dates),
    Categories(Categories),
    Texts(Strings),
    Ids(Strings),
}

/// The cells of a sparse column that are not zero, by rising row. A missing one is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Nonzeros<'a> {
    pub rows: &'a [u32],
    pub values: &'a [f64],
}

impl Column {
    pub(crate) fn new(name: impl AsRef<str>, cells: Cells) -> Self {
        let missing = match &cells {
            Cells::Sparse { values, .. } => values.iter().filter(|value| value.is_nan()).count(),
            Cells::Dates(dates) => dates.seconds.iter().filter(|value| value.is_nan()).count(),
            Cells::Numbers(numbers) => numbers.missing(),
            Cells::Categories(categories) => categories.codes.count(0),
            Cells::Texts(strings) | Cells::Ids(strings) => strings.missing(),
        };
        Self { name: name.as_ref().into(), missing, cells: Arc::new(cells) }
    }

    /// What is not finite is missing.
    pub fn from_numbers(name: impl AsRef<str>, values: Vec<f64>) -> Self {
        Self::new(name, Cells::Numbers(Numbers::from_floats(values)))
    }

    /// Each keeps its zone. If some have one, the others are in UTC.
    pub fn from_instants(name: impl AsRef<str>, instants: impl IntoIterator<Item = Option<Instant>>) -> Self {
        let mut dates = Dates::new();
        instants.into_iter().for_each(|instant| dates.push(instant));
        Self::new(name, Cells::Dates(dates.finished()))
    }

    /// From times that were computed as seconds since 1970. What is no [`Instant`] is missing.
    pub fn from_dates(name: impl AsRef<str>, seconds: Vec<f64>) -> Self {
        Self::from_instants(name, seconds.into_iter().map(Instant::from_seconds))
    }

    /// An empty text is missing, and so is one that should be a number or a date but is not.
    pub fn from_texts<'a>(
        name: impl AsRef<str>,
        kind: ColumnType,
        texts: impl IntoIterator<Item = Option<&'a str>>,
    ) -> Self {
        let texts = texts.into_iter().map(Option::unwrap_or_default);
        match kind {
            ColumnType::Number | ColumnType::Date => Self::parsed(name.as_ref(), kind, texts, &Expected::default()),
            ColumnType::Category => Self::new(name, Cells::Categories(Categories::from_texts(texts.map(Cow::from)))),
            ColumnType::Text | ColumnType::Id => {
                let mut strings = Strings::with_capacity(texts.size_hint().0, 0);
                texts.for_each(|text| strings.push(text));
                Self::new(name, if kind == ColumnType::Id { Cells::Ids(strings) } else { Cells::Texts(strings) })
            }
        }
    }

    /// Numbers that are zero but for `rows`, which must rise and be below `len`.
    pub fn from_sparse(name: impl AsRef<str>, len: usize, rows: Vec<u32>, mut values: Vec<f64>) -> Self {
        debug_assert!(rows.len() == values.len() && rows.is_sorted_by(|a, b| a < b));
        values.iter_mut().filter(|value| value.is_infinite()).for_each(|value| *value = f64::NAN);
        Self::new(name, Cells::Sparse { len, rows, values })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn renamed(&self, name: impl AsRef<str>) -> Self {
        Self { name: name.as_ref().into(), ..self.clone() }
    }

    pub fn kind(&self) -> ColumnType {
        match &*self.cells {
            Cells::Numbers(_) | Cells::Sparse { .. } => ColumnType::Number,
            Cells::Dates(_) => ColumnType::Date,
            Cells::Categories(_) => ColumnType::Category,
            Cells::Texts(_) => ColumnType::Text,
            Cells::Ids(_) => ColumnType::Id,
        }
    }

    pub fn len(&self) -> usize {
        match &*self.cells {
            Cells::Numbers(numbers) => numbers.len(),
            Cells::Sparse { len, .. } => *len,
            Cells::Dates(dates) => dates.seconds.len(),
            Cells::Categories(categories) => categories.codes.len(),
            Cells::Texts(strings) | Cells::Ids(strings) => strings.ends.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many cells are missing.
    pub fn missing(&self) -> usize {
        self.missing
    }

    #[inline]
    pub fn is_missing(&self, row: usize) -> bool {
        match &*self.cells {
            Cells::Numbers(numbers) => numbers.is_missing(row),
            Cells::Sparse { .. } | Cells::Dates(_) => self.number(row).is_nan(),
            Cells::Categories(categories) => categories.code(row).is_none(),
            Cells::Texts(strings) | Cells::Ids(strings) => strings.get(row).is_empty(),
        }
    }

    /// A date is seconds since 1970 in UTC. NaN if the cell is missing, or the column holds neither numbers nor dates.
    #[inline]
    pub fn number(&self, row: usize) -> f64 {
        match &*self.cells {
            Cells::Numbers(numbers) => numbers.get(row),
            Cells::Sparse { rows, values, .. } => rows.binary_search(&(row as u32)).map_or(0.0, |found| values[found]),
            Cells::Dates(dates) => dates.seconds[row],
            _ => f64::NAN,
        }
    }

    /// `None` if the cell is missing, or the column does not hold dates.
    #[inline]
    pub fn instant(&self, row: usize) -> Option<Instant> {
        let Cells::Dates(dates) = &*self.cells else { return None };
        dates.instant(row)
    }

    /// As [`Self::number`], but a date is what its own clock showed: its hour and its day are those that were written.
    #[inline]
    pub fn local_number(&self, row: usize) -> f64 {
        match &*self.cells {
            Cells::Dates(dates) => dates.seconds[row] + f64::from(dates.offset(row)),
            _ => self.number(row),
        }
    }

    /// With each date as its own clock showed it, and without zones.
    pub fn in_local_time(&self) -> Self {
        if !self.has_offsets() {
            return self.clone();
        }
        Self::from_dates(self.name(), (0..self.len()).map(|row| self.local_number(row)).collect())
    }

    /// With the same instants, all in UTC.
    pub fn in_utc(&self) -> Self {
        match &*self.cells {
            Cells::Dates(dates) if self.has_offsets() => {
                Self::new(self.name(), Cells::Dates(Dates { offsets: Vec::new(), ..dates.clone() }))
            }
            _ => self.clone(),
        }
    }

    /// Whether it has dates in a zone other than UTC.
    pub fn has_offsets(&self) -> bool {
        matches!(&*self.cells, Cells::Dates(dates) if !dates.offsets.is_empty())
    }

    /// `Some` for a column of dates.
    pub fn date_style(&self) -> Option<DateStyle> {
        if let Cells::Dates(dates) = &*self.cells { Some(dates.style) } else { None }
    }

    /// With its dates, if it has any, written in this style.
    pub fn with_date_style(&self, style: DateStyle) -> Self {
        let Cells::Dates(dates) = &*self.cells else { return self.clone() };
        Self::new(self.name(), Cells::Dates(Dates { style, ..dates.clone() }))
    }

    /// What its numbers were written as, if not as plain numbers.
    pub fn unit(&self) -> Option<Unit> {
        if let Cells::Numbers(numbers) = &*self.cells { numbers.unit } else { None }
    }

    /// Whether its numbers are seconds that are written as on a clock: times of day, or durations.
    pub fn holds_clocks(&self) -> bool {
        self.unit().is_some_and(Unit::is_clock)
    }

    /// [`Self::number`] of each of these rows, only faster.
    pub fn numbers_at(&self, rows: &[u32]) -> Vec<f64> {
        match &*self.cells {
            Cells::Numbers(numbers) => numbers.at(rows),
            _ => rows.iter().map(|&row| self.number(row as usize)).collect(),
        }
    }

    pub fn numbers(&self) -> Vec<f64> {
        match &*self.cells {
            Cells::Numbers(numbers) => (0..numbers.len()).map(|row| numbers.get(row)).collect(),
            Cells::Sparse { len, rows, values } => {
                let mut dense = vec![0.0; *len];
                rows.iter().zip(values).for_each(|(&row, &value)| dense[row as usize] = value);
                dense
            }
            Cells::Dates(dates) => dates.seconds.clone(),
            _ => vec![f64::NAN; self.len()],
        }
    }

    /// The cell as a clean CSV file has it, or `None` if it is missing.
    pub fn text(&self, row: usize) -> Option<Cow<'_, str>> {
        match &*self.cells {
            Cells::Categories(categories) => categories.level(row).map(Cow::from),
            Cells::Texts(strings) | Cells::Ids(strings) => {
                Some(strings.get(row).into()).filter(|text: &Cow<str>| !text.is_empty())
            }
            _ => {
                let mut text = String::new();
                self.write(row, &mut text);
                (!text.is_empty()).then(|| text.into())
            }
        }
    }

    /// Appends what [`text`](Self::text) gives.
    pub fn write(&self, row: usize, out: &mut String) {
        match &*self.cells {
            _ if self.is_missing(row) => {}
            Cells::Numbers(numbers) => numbers.write(row, out),
            Cells::Sparse { .. } => write_shortest(self.number(row), out),
            Cells::Dates(dates) => dates.instant(row).into_iter().for_each(|instant| instant.write(dates.style, out)),
            Cells::Categories(categories) => out.push_str(categories.level(row).unwrap_or_default()),
            Cells::Texts(strings) | Cells::Ids(strings) => out.push_str(strings.get(row)),
        }
    }

    /// `Some` for a column of categories.
    pub fn categories(&self) -> Option<&Categories> {
        match &*self.cells {
            Cells::Categories(categories) => Some(categories),
            _ => None,
        }
    }

    /// `Some` for a sparse column.
    pub fn nonzeros(&self) -> Option<Nonzeros<'_>> {
        match &*self.cells {
            Cells::Sparse { rows, values, .. } => Some(Nonzeros { rows, values }),
            _ => None,
        }
    }

    /// These rows, in this order.
    pub fn take(&self, rows: &[u32]) -> Self {
        let indexes = rows.iter().map(|&row| row as usize);
        let cells = match &*self.cells {
            Cells::Numbers(numbers) => Cells::Numbers(numbers.take(rows)),
            Cells::Sparse { .. } => {
                let cells = (0..).zip(indexes.map(|row| self.number(row)));
                let (kept, values) = cells.filter(|&(_, value)| value != 0.0).unzip();
                Cells::Sparse { len: rows.len(), rows: kept, values }
            }
            Cells::Dates(dates) => Cells::Dates(dates.take(rows)),
            Cells::Categories(all) => {
                Cells::Categories(Categories::from_texts(indexes.map(|row| all.level(row).unwrap_or_default().into())))
            }
            Cells::Texts(all) | Cells::Ids(all) => {
                return Self::from_texts(self.name(), self.kind(), indexes.map(|row| Some(all.get(row))));
            }
        };
        Self::new(self.name(), cells)
    }
}

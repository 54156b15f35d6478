//! A typed column and the compact forms that its cells are kept in.

mod numbers;
mod packed;
mod strings;

use std::borrow::Cow;
use std::sync::Arc;

use kindling_recipe::read::ColumnType;
use kindling_time::{DateStyle, Instant, Offset};

pub use self::numbers::Numbers;
pub(crate) use self::numbers::{Values, write_shortest};
pub(crate) use self::packed::Packed;
pub use self::strings::{Categories, Strings};
use crate::typing::{Expected, parse_cell};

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
    Dates { seconds: Vec<f64>, style: DateStyle },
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
            Cells::Dates { seconds, .. } => seconds.iter().filter(|value| value.is_nan()).count(),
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

    /// If any has a zone, the column keeps them all in UTC.
    pub fn from_instants(name: impl AsRef<str>, instants: impl IntoIterator<Item = Option<Instant>>) -> Self {
        let mut has_zone = false;
        let instants = instants.into_iter().inspect(|instant| has_zone |= instant.and_then(Instant::offset).is_some());
        let seconds: Vec<f64> = instants.map(|instant| instant.map_or(f64::NAN, Instant::seconds)).collect();
        Self::new(name, Cells::Dates { style: DateStyle::fitting(&seconds, has_zone), seconds })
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
        let expected = Expected::default();
        let parse = |text| parse_cell(text, kind, &expected).unwrap_or(f64::NAN);
        match kind {
            ColumnType::Number => Self::from_numbers(name, texts.map(parse).collect()),
            ColumnType::Date => Self::from_dates(name, texts.map(parse).collect()),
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
            Cells::Dates { .. } => ColumnType::Date,
            Cells::Categories(_) => ColumnType::Category,
            Cells::Texts(_) => ColumnType::Text,
            Cells::Ids(_) => ColumnType::Id,
        }
    }

    pub fn len(&self) -> usize {
        match &*self.cells {
            Cells::Numbers(numbers) => numbers.len(),
            Cells::Sparse { len, .. } => *len,
            Cells::Dates { seconds, .. } => seconds.len(),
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
            Cells::Sparse { .. } | Cells::Dates { .. } => self.number(row).is_nan(),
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
            Cells::Dates { seconds, .. } => seconds[row],
            _ => f64::NAN,
        }
    }

    /// `None` if the cell is missing, or the column does not hold dates.
    #[inline]
    pub fn instant(&self, row: usize) -> Option<Instant> {
        let Cells::Dates { seconds, style } = &*self.cells else { return None };
        Some(Instant::from_seconds(seconds[row])?.with_offset((*style == DateStyle::Zoned).then_some(Offset::UTC)))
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
            Cells::Dates { seconds, .. } => seconds.clone(),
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
            Cells::Dates { style, .. } => self.instant(row).into_iter().for_each(|instant| instant.write(*style, out)),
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
            Cells::Dates { seconds, style } => {
                Cells::Dates { seconds: indexes.map(|row| seconds[row]).collect(), style: *style }
            }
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

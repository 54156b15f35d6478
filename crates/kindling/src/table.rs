use std::io::{self, Write};

use kindling_io::CsvStyle;
use kindling_recipe::read::Reading;
use kindling_table::{Column, Expected, Rules};

use crate::{ColumnType, Input, Result};

/// Named, typed columns of equal length. A clone shares their cells.
///
/// ```
/// # fn main() -> kindling::Result<()> {
/// let table = kindling::Table::default()
///     .with_numbers("age", [31.0, f64::NAN])?
///     .with_texts("city", kindling::ColumnType::Category, [Some("Oslo"), Some("Lima")])?;
/// let mut csv = Vec::new();
/// table.write_csv(&mut csv).unwrap();
/// assert_eq!(csv, b"age,city\n31,Oslo\n,Lima\n");
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Table {
    #[doc(hidden)]
    pub columns: kindling_table::Table,
    #[doc(hidden)]
    pub reading: Reading,
    pub(crate) input: Option<Input>,
}

impl Table {
    /// Adds a column of numbers, in which NaN is missing.
    pub fn with_numbers(self, name: &str, cells: impl IntoIterator<Item = f64>) -> Result<Self> {
        self.with(Column::from_numbers(name, cells.into_iter().collect()))
    }

    /// Adds a column of any type, from its cells as they would be written in a file.
    pub fn with_texts<'a>(
        self,
        name: &str,
        kind: ColumnType,
        cells: impl IntoIterator<Item = Option<&'a str>>,
    ) -> Result<Self> {
        self.with(Column::from_texts(name, kind, cells))
    }

    /// How many rows it has.
    pub fn rows(&self) -> usize {
        self.columns.rows()
    }

    /// The name and type of each column, in order.
    pub fn schema(&self) -> impl Iterator<Item = (&str, ColumnType)> {
        self.columns.columns().iter().map(|column| (column.name(), column.kind()))
    }

    /// A column as numbers, with NaN where a cell is missing or no number. Dates are seconds since 1970.
    pub fn numbers(&self, column: &str) -> Result<Vec<f64>> {
        Ok(self.columns.column(column)?.numbers())
    }

    /// A column as text, with `None` where a cell is missing.
    pub fn texts(&self, column: &str) -> Result<Vec<Option<String>>> {
        let column = self.columns.column(column)?;
        Ok((0..column.len()).map(|row| column.text(row).map(String::from)).collect())
    }

    /// What the reader did to the file, such as skipping a title, a sentence each.
    pub fn notes(&self) -> &[String] {
        &self.reading.notes
    }

    /// What the reader had to guess, a sentence each. [`ReadOptions`](crate::ReadOptions) settle them.
    pub fn doubts(&self) -> &[String] {
        &self.reading.doubts
    }

    /// Writes UTF-8 CSV with exact values.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        kindling_io::write_csv(&self.columns, out, CsvStyle::Exact)
    }

    fn with(self, column: Column) -> Result<Self> {
        let columns = kindling_table::Table::new([self.columns.columns(), &[column]].concat())?;
        Ok(Self { columns, input: None, ..self })
    }

    /// A file that was read by itself may have been taken otherwise than a model or a recipe takes it: 03/04 for March,
    /// or a code for a number. Then it is read again.
    pub(crate) fn as_read_for(&self, purpose: impl FnOnce(Input) -> Input) -> Result<Self> {
        let Some(used) = &self.input else { return Ok(self.clone()) };
        let wanted = purpose(used.clone());
        let is_same =
            wanted.options == used.options && (wanted.expected == used.expected || self.meets(&wanted.expected));
        if is_same { Ok(self.clone()) } else { wanted.read() }
    }

    fn meets(&self, Expected { types, decimal, date_order, units, rules }: &Expected) -> bool {
        let mut shared = self.schema().filter_map(|(name, kind)| Some(*types.get(name)? == kind)).peekable();
        let used = &self.reading.used;
        let has_its_unit =
            |column: &Column| !types.contains_key(column.name()) || column.unit() == units.get(column.name()).copied();
        *rules == Rules::default()
            && self.columns.columns().iter().all(has_its_unit)
            && shared.peek().is_some()
            && shared.all(|is_alike| is_alike)
            && decimal.zip(used.decimal).is_none_or(|(one, other)| one == other)
            && date_order.zip(used.date_order).is_none_or(|(one, other)| one == other)
    }
}

#[doc(hidden)]
impl From<(kindling_table::Table, Reading)> for Table {
    fn from((columns, reading): (kindling_table::Table, Reading)) -> Self {
        Self { columns, reading, input: None }
    }
}

#[doc(hidden)]
impl From<kindling_table::Table> for Table {
    fn from(columns: kindling_table::Table) -> Self {
        (columns, Reading::default()).into()
    }
}

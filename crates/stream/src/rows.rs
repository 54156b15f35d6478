//! A micro-batch in the making. Every source gives a table, so that any saved model can score it.

use std::fmt::{Display, Write};

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_table::{Column, Table};

struct Cells {
    name: String,
    kind: ColumnType,
    numbers: Vec<f64>,
    text: String,
    ends: Vec<usize>,
}

/// Cells are written row by row, from left to right: numbers and dates with `number`, all others with `text`.
pub struct BatchBuilder {
    columns: Vec<Cells>,
    written: usize,
}

impl BatchBuilder {
    pub fn new<'a>(fields: impl IntoIterator<Item = (&'a str, ColumnType)>) -> Self {
        let cells = |(name, kind): (&str, _)| {
            let (numbers, text, ends) = Default::default();
            Cells { name: name.into(), kind, numbers, text, ends }
        };
        Self { columns: fields.into_iter().map(cells).collect(), written: 0 }
    }

    /// NaN is missing.
    pub fn number(&mut self, number: f64) -> &mut Self {
        self.next().numbers.push(number);
        self
    }

    /// An empty one is missing.
    pub fn text(&mut self, text: impl Display) -> &mut Self {
        let cells = self.next();
        // Writing to a string cannot fail.
        let _ = write!(cells.text, "{text}");
        cells.ends.push(cells.text.len());
        self
    }

    pub fn finish(self) -> Result<Table> {
        let column = |Cells { name, kind, numbers, text, ends }| match kind {
            ColumnType::Number => Column::from_numbers(name, numbers),
            ColumnType::Date => Column::from_dates(name, numbers),
            _ => {
                let mut start = 0;
                Column::from_texts(
                    name,
                    kind,
                    ends.iter().map(|&end| text.get(std::mem::replace(&mut start, end)..end)),
                )
            }
        };
        Table::new(self.columns.into_iter().map(column).collect())
    }

    fn next(&mut self) -> &mut Cells {
        let place = self.written % self.columns.len();
        self.written += 1;
        &mut self.columns[place]
    }
}

//! A row that is typed into a tool.

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tools::{Control, Field, Form};
use kindling_table::Table;

use super::Encoder;
use crate::model::summary::Summary;

const MOST_FIELDS: usize = 16;

impl Encoder {
    /// A field for each of the first inputs, keyed by its name and holding a typical value.
    pub fn fields(&self) -> Vec<Field> {
        let field = |summary: &Summary| {
            let input = summary.input(&self.expected);
            let control = match input.kind {
                ColumnType::Category => Control::Choice(input.choices.into_iter().map(|c| (c.clone(), c)).collect()),
                ColumnType::Text => Control::Paragraph,
                _ => Control::Line,
            };
            Field::new(&input.name, &input.name, control, input.typical)
        };
        self.summaries.iter().take(MOST_FIELDS).map(field).collect()
    }

    /// A table of one row. An empty field is missing, and an input that has no field is typical.
    pub fn row(&self, form: &Form) -> Result<Table> {
        let cell = |summary: &Summary| {
            let text = form.texts.get(&summary.name).cloned().unwrap_or_else(|| summary.typical(&self.expected));
            summary.read_field(text.trim(), &self.expected)
        };
        Table::new(self.summaries.iter().map(cell).collect::<Result<_>>()?)
    }
}

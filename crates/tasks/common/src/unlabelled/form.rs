//! A row that is typed into a tool.

use kindling_features::picture::pixels;
use kindling_features::summary::InputSummary;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Block, Figure, Images};
use kindling_recipe::tools::{Control, Field, Form, Tool};
use kindling_recipe::words::count;
use kindling_recipe::{Result, bail};
use kindling_runtime::ToolInputs;
use kindling_table::Table;

use super::PointEncoder;

const MAX_FIELDS: usize = 16;

impl PointEncoder {
    /// The tool for Try it. Nobody types a picture, so one is chosen from the table by its row.
    pub fn trial(&self, key: &str, title: &str) -> Tool {
        let (help, fields) = match self.picture {
            Some(_) => {
                ("Choose a picture by its row in the table.", vec![Field::new("row", "Row", Control::Line, "1")])
            }
            None if self.summaries.len() > MAX_FIELDS => {
                ("Change a value. The other columns are typical.", self.fields())
            }
            None => ("Change a value, or leave one empty if it is not known.", self.fields()),
        };
        Tool {
            key: key.into(),
            title: title.into(),
            help: help.into(),
            fields,
            needs_table: self.picture.is_some(),
            ..Tool::default()
        }
    }

    /// The row that the form of [`Self::trial`] describes.
    pub fn tried(&self, form: &Form, sources: ToolInputs) -> Result<Table> {
        let Some(table) = sources.table.filter(|_| self.picture.is_some()) else { return self.row(form) };
        match form.number("row").filter(|row| (1.0..=table.rows() as f64).contains(row)) {
            Some(row) => Ok(table.take(&[row as u32 - 1])),
            None => bail!("Type a row's number, from 1 to {}.", count(table.rows())),
        }
    }

    /// What a tried row looks like, if it is a picture.
    pub fn picture_of(&self, row: &Table) -> Option<Block> {
        let picture = self.picture.as_ref()?;
        let images = Images { side: picture.side, images: vec![(String::new(), pixels(picture, row, 0))] };
        Some(Block::new("The picture", "", Figure::Images(images)))
    }

    /// A field for each of the first inputs, keyed by its name and holding a typical value.
    pub fn fields(&self) -> Vec<Field> {
        let field = |summary: &InputSummary| {
            let input = summary.input(&self.expected);
            let control = match input.kind {
                ColumnType::Category => Control::Choice(input.choices.into_iter().map(|c| (c.clone(), c)).collect()),
                ColumnType::Text => Control::Paragraph,
                _ => Control::Line,
            };
            Field::new(&input.name, &input.name, control, input.typical)
        };
        self.summaries.iter().take(MAX_FIELDS).map(field).collect()
    }

    /// A table of one row. An empty field is missing, and an input that has no field is typical.
    pub fn row(&self, form: &Form) -> Result<Table> {
        let cell = |summary: &InputSummary| {
            let text = form.texts.get(&summary.name).cloned().unwrap_or_else(|| summary.typical(&self.expected));
            summary.read_field(text.trim(), &self.expected)
        };
        Table::new(self.summaries.iter().map(cell).collect::<Result<_>>()?)
    }
}

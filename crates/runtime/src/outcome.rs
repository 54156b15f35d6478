//! All that a run leaves.

use kindling_recipe::read::ReadOptions;
use kindling_recipe::report::Report;
use kindling_recipe::{Output, Result};
use kindling_table::Table;

use crate::{SavedModel, TaskModel, decode, encode};

#[derive(Clone, Debug)]
pub struct Outcome {
    pub report: Report,
    /// Its file.
    pub model: Option<Vec<u8>>,
    pub outputs: Vec<(Output, OutputData)>,
}

#[derive(Clone, Debug)]
pub enum OutputData {
    Table(Table),
    File(Vec<u8>),
}

/// What an output is called: its file, its title and its caption.
pub type Naming<'a> = [&'a str; 3];

impl Outcome {
    pub fn new(report: Report) -> Self {
        Self { report, model: None, outputs: Vec::new() }
    }

    pub fn with_model(self, model: impl TaskModel) -> Result<Self> {
        Ok(Self { model: Some(SavedModel::new(model).to_bytes()?), ..self })
    }

    /// The page shows it in a grid, at the end of the report's tab of the same title or else in a tab of its own.
    pub fn with_table(self, naming: Naming, table: Table) -> Self {
        self.with(naming, OutputData::Table(table), false)
    }

    /// A table with a row for each of the study's. Its first column has no gaps, as an empty row would be dropped.
    pub fn with_columns(self, naming: Naming, table: Table) -> Self {
        self.with(naming, OutputData::Table(table), true)
    }

    /// The page offers it under Export.
    pub fn with_file(self, naming: Naming, content: Vec<u8>) -> Self {
        self.with(naming, OutputData::File(content), false)
    }

    fn with(mut self, [file, title, caption]: Naming, data: OutputData, per_row: bool) -> Self {
        let read = match &data {
            OutputData::Table(table) => {
                Some(ReadOptions::exact(table.columns().iter().map(|column| (column.name().into(), column.kind()))))
            }
            OutputData::File(_) => None,
        };
        self.outputs
            .push((Output { file: file.into(), title: title.into(), caption: caption.into(), read, per_row }, data));
        self
    }

    /// The result table that is saved under this name.
    pub fn table(&self, file: &str) -> Option<&Table> {
        match self.outputs.iter().find(|(output, _)| output.file == file)? {
            (_, OutputData::Table(table)) => Some(table),
            _ => None,
        }
    }

    /// As a job's result: the model, each output, the rest, and the rest's length. A model may be large, and at the
    /// start it is never copied.
    pub(crate) fn pack(self) -> Result<Vec<u8>> {
        let (mut packed, mut outputs) = (self.model.unwrap_or_default(), Vec::new());
        for (output, data) in self.outputs {
            outputs.push((output, packed.len(), matches!(data, OutputData::Table(_))));
            match data {
                OutputData::Table(table) => table.write_snapshot(&mut packed)?,
                OutputData::File(content) => packed.extend(content),
            }
        }
        let rest = encode(&(self.report, outputs))?;
        packed.extend([&rest[..], &(rest.len() as u64).to_le_bytes()].concat());
        Ok(packed)
    }

    pub(crate) fn unpack(mut packed: Vec<u8>) -> Result<Self> {
        let mut cut = |size: usize| packed.split_off(packed.len().saturating_sub(size));
        let length = u64::from_le_bytes(cut(8).try_into().unwrap_or_default());
        let (report, listed): (Report, Vec<(Output, usize, bool)>) = decode(&cut(length as usize))?;
        let mut outputs = Vec::new();
        for (output, start, is_table) in listed.into_iter().rev() {
            let content = packed.get(start..).unwrap_or_default();
            let data = if is_table {
                OutputData::Table(Table::read_snapshot(content)?)
            } else {
                OutputData::File(content.into())
            };
            outputs.insert(0, (output, data));
            packed.truncate(start);
            packed.shrink_to_fit();
        }
        Ok(Self { report, model: Some(packed).filter(|file| !file.is_empty()), outputs })
    }
}

#[cfg(test)]
mod tests {
    use kindling_table::Column;

    use super::*;

    #[test]
    fn an_outcome_is_the_same_after_packing() {
        let table = Table::new(vec![Column::from_numbers("x", vec![0.1, -7.0])]).unwrap();
        for model in [None, Some(vec![7; 3])] {
            let outcome = Outcome { model, ..Outcome::new(Report::default()) }
                .with_file(["a", "A", ""], vec![1, 2])
                .with_columns(["b", "B", ""], table.clone())
                .with_file(["c", "C", ""], Vec::new());
            let copy = Outcome::unpack(outcome.clone().pack().unwrap()).unwrap();
            let listed = |outcome: &Outcome| {
                let file =
                    |data: &OutputData| if let OutputData::File(file) = data { Some(file.clone()) } else { None };
                outcome.outputs.iter().map(|(output, data)| (output.clone(), file(data))).collect::<Vec<_>>()
            };
            assert_eq!((&copy.model, listed(&copy)), (&outcome.model, listed(&outcome)));
            assert_eq!(copy.table("b").unwrap().columns()[0].numbers(), [0.1, -7.0]);
        }
        assert!(Outcome::unpack(vec![1, 2, 3]).is_err());
    }
}

//! All that a run leaves.

use kindling_recipe::read::{ColumnType, ReadOptions};
use kindling_recipe::report::Report;
use kindling_recipe::{Error, Output, Result};
use kindling_table::{CsvStyle, Table};

use crate::Model;
use crate::plan::{decode, encode};

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub report: Report,
    /// Its file.
    pub model: Option<Vec<u8>>,
    pub outputs: Vec<(Output, Vec<u8>)>,
}

/// What an output is called: its file, its title and its caption.
pub(crate) type Naming<'a> = [&'a str; 3];

impl Outcome {
    pub(crate) fn new(report: Report) -> Self {
        Self { report, model: None, outputs: Vec::new() }
    }

    pub(crate) fn with_model(self, model: impl Into<Model>) -> Result<Self> {
        Ok(Self { model: Some(model.into().to_bytes()?), ..self })
    }

    /// The page shows it in a grid, at the end of the report's tab of the same title or else in a tab of its own.
    pub(crate) fn with_table(self, naming: Naming, table: &Table) -> Result<Self> {
        self.with_csv(naming, table, false)
    }

    /// A table with a row for each of the study's. Its first column has no gaps, as an empty row would be dropped.
    pub(crate) fn with_columns(self, naming: Naming, table: &Table) -> Result<Self> {
        self.with_csv(naming, table, true)
    }

    /// The page offers it under Export.
    pub(crate) fn with_file(mut self, [file, title, caption]: Naming, content: Vec<u8>) -> Self {
        let (file, title, caption) = (file.into(), title.into(), caption.into());
        self.outputs.push((Output { file, title, caption, read: None, per_row: false }, content));
        self
    }

    fn with_csv(self, naming: Naming, table: &Table, per_row: bool) -> Result<Self> {
        let mut csv = Vec::new();
        table.write_csv(&mut csv, CsvStyle::Exact).map_err(|error| Error::new(error.to_string()))?;
        let types = table.columns().iter().map(|column| (column.name().to_owned(), column.kind()));
        Ok(self.with_written(naming, csv, types.collect(), per_row))
    }

    /// A table that is already CSV, with a header.
    pub(crate) fn with_written(
        self,
        naming: Naming,
        csv: Vec<u8>,
        types: Vec<(String, ColumnType)>,
        per_row: bool,
    ) -> Self {
        let mut outcome = self.with_file(naming, csv);
        if let Some((output, _)) = outcome.outputs.last_mut() {
            (output.read, output.per_row) = (Some(ReadOptions::exact(types)), per_row);
        }
        outcome
    }

    /// As a job's result: the files as they are, then the rest, then the rest's length. Files may be large, so the
    /// largest changes places with the first, and is never copied.
    pub(crate) fn pack(self) -> Result<Vec<u8>> {
        let (outputs, mut files): (Vec<_>, Vec<_>) = self.outputs.into_iter().unzip();
        let has_model = self.model.is_some();
        files.push(self.model.unwrap_or_default());
        let largest = (0..files.len()).max_by_key(|&place| files[place].len()).unwrap_or(0);
        files.swap(0, largest);
        let mut packed = files.remove(0);
        let sizes: Vec<usize> = files.iter().map(Vec::len).collect();
        let rest = encode(&(self.report, outputs, has_model, largest, sizes))?;
        let length = (rest.len() as u64).to_le_bytes().to_vec();
        files.extend([rest, length]);
        packed.reserve_exact(files.iter().map(Vec::len).sum());
        files.into_iter().for_each(|file| packed.extend(file));
        Ok(packed)
    }

    pub(crate) fn unpack(mut packed: Vec<u8>) -> Result<Self> {
        let mut cut = |size: usize| packed.split_off(packed.len().saturating_sub(size));
        let length = u64::from_le_bytes(cut(8).try_into().unwrap_or_default());
        let (report, outputs, has_model, largest, sizes): (Report, Vec<Output>, bool, usize, Vec<usize>) =
            decode(&cut(length as usize))?;
        let mut files: Vec<_> = sizes.into_iter().rev().map(cut).collect();
        files.push(packed);
        files.reverse();
        files.swap(0, largest);
        let model = files.pop().filter(|_| has_model);
        Ok(Self { report, model, outputs: outputs.into_iter().zip(files).collect() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outcome_is_the_same_after_packing_wherever_its_largest_file_is() {
        for sizes in [&[][..], &[0], &[9, 1, 2], &[1, 9, 2], &[1, 0, 9]] {
            for model in [None, Some(vec![7; 3]), Some(vec![7; 30])] {
                let add = |outcome: Outcome, &size: &u8| outcome.with_file(["a", "A", ""], vec![size; size.into()]);
                let outcome = sizes.iter().fold(Outcome { model, ..Outcome::new(Report::default()) }, add);
                assert_eq!(Outcome::unpack(outcome.clone().pack().unwrap()).unwrap(), outcome);
            }
        }
        assert!(Outcome::unpack(vec![1, 2, 3]).is_err());
    }
}

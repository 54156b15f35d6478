use std::fs;
use std::path::Path;

use kindling_runtime::SavedModel;

use crate::files::{cannot_open, write_file};
use crate::tasks::model_kinds;
use crate::{ErrorKind, ExportFormat, Recipe, Report, Result, Table};

/// What a run learnt. It takes raw rows, and its file opens in the page, in the command and in every later release.
///
/// ```
/// # fn main() -> kindling::Result<()> {
/// use kindling::{ExportFormat, Model, Part, Recipe};
///
/// let customers = kindling::read("examples/customers.csv")?;
/// let recipe = Recipe::classify("left").with_model(Part::new("random_forest").with("trees", 20));
/// let file = kindling::run(&recipe, &customers)?.model()?.to_bytes()?;
///
/// let model = Model::from_bytes(&file)?;
/// let scored = model.predict(&kindling::read("examples/new.csv")?)?;
/// assert!(scored.table.numbers("probability_yes")?[0] > 0.5);
/// assert!(String::from_utf8_lossy(&model.export(ExportFormat::Pyspark)?).contains("numTrees=20"));
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Model(#[doc(hidden)] pub SavedModel);

/// A model's answers for a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Predictions {
    /// A row for each of the table's, in order: `prediction`, and for a classifier `probability_<class>`.
    pub table: Table,
    /// Warnings about the rows and, if they had their true answers, the scores.
    pub report: Report,
}

impl Model {
    /// Opens a `.kindling` file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = fs::read(path).map_err(|error| cannot_open(path, &error))?;
        Self::from_bytes(&file).map_err(|error| error.within(path.display()))
    }

    /// Opens the content of a `.kindling` file. A damaged or crafted one is refused.
    pub fn from_bytes(file: &[u8]) -> Result<Self> {
        SavedModel::from_bytes(file, model_kinds()).map(Self).map_err(|error| error.of_kind(ErrorKind::InvalidModel))
    }

    /// Writes a `.kindling` file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let file = self.to_bytes()?;
        write_file(path.as_ref(), |out| out.write_all(&file))
    }

    /// The content of its `.kindling` file.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.0.to_bytes()
    }

    /// The recipe of its run, with what the run chose filled in. Some files of the first release have none.
    pub fn recipe(&self) -> Option<&Recipe> {
        self.0.origin().map(|origin| &origin.recipe)
    }

    /// Answers for each row. Columns are matched by name, and others are ignored.
    ///
    /// A table that came from a file is read again if its types, decimal mark or date order are not the model's.
    pub fn predict(&self, table: &Table) -> Result<Predictions> {
        let (answers, report) = self.0.score(&table.as_read_for(|input| input.for_model(self))?.columns)?;
        Ok(Predictions { table: answers.into(), report })
    }

    /// The content of a file for another program.
    pub fn export(&self, format: ExportFormat) -> Result<Vec<u8>> {
        kindling_export::model(&self.0, format).map_err(|error| error.of_kind(ErrorKind::Unsupported))
    }
}

//! What a run leaves to be used again: one kind for each task, behind one set of methods.

use std::any::Any;
use std::fmt::Debug;

use kindling_recipe::model::{ModelCard, Trial};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::report::Report;
use kindling_recipe::tools::{Answer, Form, Pick};
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Result, bail};
use kindling_table::{Expected, Table};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::ModelView;

/// What every kind of model can do.
pub trait TaskModel: Encode + Any + Debug + Send + Sync {
    /// Checks a loaded model. After this passes, no other method can panic, loop or allocate without bound.
    fn validate(&self) -> Result<()>;

    fn card(&self) -> ModelCard;

    /// The types of the columns of a file that is to be scored.
    fn expected(&self) -> Expected;

    /// How to read such a file, where the person has not said.
    fn read_options(&self, given: ReadOptions) -> ReadOptions {
        given
    }

    /// A row for each of the table's, with a column `prediction` where there is one answer.
    fn score(&self, table: &Table) -> Result<(Table, Report)>;

    /// Whether no row's answer depends on another row, so that a long file can be scored in pieces.
    fn scores_rows_alone(&self) -> bool {
        false
    }

    /// The answer of one of the card's tools.
    fn ask(&self, tool: &str, _form: &Form, _inputs: ToolInputs) -> Result<Answer> {
        Err(no_tool(tool))
    }

    /// About ten things to pick for a tool's field: those that match what was typed, or else the commonest.
    fn find(&self, _field: &str, _typed: &str) -> Vec<Pick> {
        Vec::new()
    }

    /// The answer for one row that was typed.
    fn try_row(&self, _fields: &[(String, String)]) -> Result<Trial> {
        bail!("This model does not predict a column.")
    }

    fn with_threshold(&self, _threshold: f64) -> Result<Box<dyn TaskModel>> {
        bail!("This model does not predict a column.")
    }

    /// `None` if no export can follow it.
    fn view(&self) -> Option<ModelView<'_>> {
        None
    }
}

pub fn no_tool(key: &str) -> Error {
    Error::new(format!("This model has no tool {}.", quoted(key)))
}

/// The tables that a tool declares that it needs. The first may have been read in another way since the run.
#[derive(Clone, Copy, Default)]
pub struct ToolInputs<'a> {
    pub table: Option<&'a Table>,
    pub output: Option<&'a Table>,
}

pub trait Stored: Serialize + DeserializeOwned {
    /// Its name in the model file. It never changes.
    const KIND: &'static str;
}

/// What a model's trait object needs of [`Stored`].
pub trait Encode {
    fn kind(&self) -> &'static str;

    fn encode(&self, file: &mut Vec<u8>) -> Result<()>;
}

impl<M: Stored> Encode for M {
    fn kind(&self) -> &'static str {
        M::KIND
    }

    fn encode(&self, file: &mut Vec<u8>) -> Result<()> {
        ciborium::into_writer(self, file).map_err(|error| Error::new(format!("The model cannot be saved: {error}.")))
    }
}

/// How to read one kind of model from a file.
#[derive(Clone, Copy, Debug)]
pub struct ModelKind {
    pub(crate) name: &'static str,
    pub(crate) decode: fn(&mut &[u8]) -> Option<Box<dyn TaskModel>>,
}

impl ModelKind {
    pub const fn of<M: TaskModel + Stored>() -> Option<Self> {
        Some(Self { name: M::KIND, decode: |body| Some(Box::new(ciborium::from_reader::<M, _>(body).ok()?)) })
    }
}

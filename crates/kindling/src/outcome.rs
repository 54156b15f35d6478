use std::io::{self, Write};

use kindling_recipe::Output;
use kindling_runtime::{OutputData, Study};

use crate::{Error, ErrorKind, Model, Report, Result, Table, bindings};

/// All that a run leaves.
///
/// ```
/// # fn main() -> kindling::Result<()> {
/// use kindling::{Recipe, Task};
///
/// let customers = kindling::read("examples/customers.csv")?;
/// let outcome = kindling::run(&Recipe::of(Task::Cluster).with("k", 3), &customers)?;
/// assert_eq!(outcome.table("clusters.csv").unwrap().rows(), customers.rows());
/// assert!(outcome.to_html()?.contains(&outcome.report.verdict));
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The verdict in plain words, the metrics, the warnings and the figures.
    pub report: Report,
    #[doc(hidden)]
    pub model_file: Option<Vec<u8>>,
    #[doc(hidden)]
    pub outputs: Vec<(Output, OutputData)>,
    /// Each job's label and seconds.
    #[doc(hidden)]
    pub timings: Vec<(String, f64)>,
    study: Study,
}

impl Outcome {
    pub(crate) fn new(outcome: kindling_runtime::Outcome, study: Study, timings: Vec<(String, f64)>) -> Self {
        Self { report: outcome.report, model_file: outcome.model, outputs: outcome.outputs, timings, study }
    }

    /// Its model. Every task but `stream` has one.
    pub fn model(&self) -> Result<Model> {
        let none = || Error::new("This task leaves no model.").of_kind(ErrorKind::Unsupported);
        Model::from_bytes(self.model_file.as_ref().ok_or_else(none)?)
    }

    /// The names of its result files, such as `clusters.csv`.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.outputs.iter().map(|(output, _)| &*output.file)
    }

    /// One of its [`files`](Self::files), if that is a table.
    pub fn table(&self, file: &str) -> Option<Table> {
        if let OutputData::Table(table) = self.output(file)? { Some(table.clone().into()) } else { None }
    }

    /// Writes one of its [`files`](Self::files).
    pub fn write_file(&self, file: &str, out: impl Write) -> io::Result<()> {
        bindings::write_output(self.output(file).ok_or(io::ErrorKind::NotFound)?, out)
    }

    /// The report with its charts, as one page to print or hand on.
    pub fn to_html(&self) -> Result<String> {
        let Study { recipe, table, .. } = &self.study;
        // A predictor has no tools that draw, and a large one takes a while to open.
        let model = (self.model_file.is_some() && !recipe.task.predicts()).then(|| self.model()).transpose()?;
        let output = |file: &str| self.table(file).map(|table| table.columns);
        Ok(bindings::html(self.report.clone(), recipe, Some(table), model.as_ref(), &output))
    }

    fn output(&self, file: &str) -> Option<&OutputData> {
        self.outputs.iter().find(|(output, _)| output.file == file).map(|(_, data)| data)
    }
}

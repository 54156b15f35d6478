//! The messages between the page and a worker: one enum each way.
//!
//! Anything large travels beside a message as a `Blob`, which the browser passes on without copying.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::explore::{Question, View, Window};
use crate::export::Format;
use crate::live::{Command, Frame};
use crate::model::{Advice, ModelCard, Trial};
use crate::progress::{JobTicket, Progress};
use crate::read::{ColumnInfo, ReadOptions, TableInfo};
use crate::report::{Block, Report};
use crate::tasks::Suggestions;
use crate::tools::{Answer, Form, Pick};
use crate::{Error, Output, Recipe, Task};

/// The page's name for a table, a model or a study that a worker holds.
pub type Handle = u32;

/// One of the files that lie end to end in a blob.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileEntry {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "size")]
    pub size: u64,
}

/// Each says which blob comes with it, and what the reply is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Makes something and keeps it until it is forgotten.
    Hold(Handle, Content),
    /// [`Reply::Done`].
    Forget(Handle),
    /// Which of these files belong together: [`Reply::Groups`].
    Group(Vec<String>),
    /// [`Reply::Window`].
    Window { table: Handle, view: View, rows: Range<usize>, columns: Range<usize> },
    /// [`Reply::Blocks`].
    Ask { table: Handle, question: Question },
    /// [`Reply::Advice`].
    Advise { table: Handle, target: Option<String>, task: Option<Task> },
    /// [`Reply::Suggestions`].
    Suggest(Handle),
    /// Whether a study could start: [`Reply::Done`].
    Check(Handle),
    /// A table with the columns of another after its own: [`Reply::Done`] and a snapshot.
    Beside { table: Handle, added: Handle },
    /// [`Reply::Preview`].
    Preview { table: Handle, recipe: Box<Recipe>, step: usize },
    /// A copy for another worker: [`Reply::Done`] and a blob.
    Snapshot(Handle),
    /// [`Reply::Done`] and a blob.
    Csv { table: Handle, view: View, for_spreadsheet: bool },
    /// Comes with a run's report as JSON: [`Reply::Done`] and the report as HTML. Result tables go by their files.
    Report { recipe: Box<Recipe>, table: Option<Handle>, model: Option<Handle>, outputs: Vec<(String, Handle)> },
    /// Comes with a block as JSON: [`Reply::Done`] and its CSV, or else its SVG.
    Render { as_csv: bool },
    /// [`Reply::Done`] and the result's snapshot.
    Query { sql: String, tables: Vec<(String, Handle)> },
    /// Starts the plan of a study: [`Reply::Plan`].
    Plan(Handle),
    /// Comes with the job's outcome unless it failed: [`Reply::Plan`].
    Accept { study: Handle, job: u32, failure: Option<Error> },
    /// Comes with the job: [`Reply::Done`] and its outcome. Once the run is stopped, only what keeps its best is done.
    Work { study: Handle, is_stopped: bool },
    /// [`Reply::Trial`].
    Try { model: Handle, row: Vec<(String, String)> },
    /// [`Reply::Answer`].
    Use { model: Handle, tool: String, form: Form, table: Option<Handle>, output: Option<Handle> },
    /// [`Reply::Picks`].
    Find { model: Handle, field: String, typed: String },
    /// [`Reply::Done`] and the changed model's file.
    SetThreshold { model: Handle, threshold: f64 },
    /// From a model, or from the study of a task that leaves none: [`Reply::Done`] and the file.
    Export { from: Handle, format: Format },
    /// Comes with the files: [`Reply::Scored`] and a snapshot of the predictions beside the rows.
    Score { model: Handle, files: Vec<FileEntry>, options: ReadOptions },
    /// A command of the Stream screen: [`Reply::Frame`]. A file may come with either.
    Stream { command: Command, table: Option<Handle>, model: Option<Handle> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    /// Comes with the files: [`Reply::Table`].
    Files { files: Vec<FileEntry>, options: ReadOptions },
    /// Comes with a snapshot: [`Reply::Table`].
    Snapshot,
    /// Comes with a model file: [`Reply::Model`].
    Model,
    /// A recipe with its tables, which are already held: [`Reply::Done`].
    Study { recipe: Box<Recipe>, table: Handle, second: Option<Handle> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply<B = Block> {
    /// The only reply that another follows.
    Progress(Vec<Progress>),
    Failed(Error),
    Done,
    Groups(Vec<Vec<usize>>),
    Table(Box<TableInfo>),
    Model(Box<ModelCard>),
    Window(Window),
    Blocks(Vec<B>),
    Advice(Advice),
    Preview(StepPreview<B>),
    Plan(PlanStep<B>),
    Suggestions(Suggestions),
    Trial(Trial),
    Answer(Box<Answer<B>>),
    Picks(Vec<Pick>),
    Scored(Box<Report<B>>),
    Frame(Box<Frame<B>>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepPreview<B = Block> {
    /// The columns that reach the step.
    pub columns: Vec<ColumnInfo>,
    /// Before and after, or why the step cannot run.
    pub blocks: Result<Vec<B>, Error>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PlanStep<B = Block> {
    /// Comes with a blob for each job.
    Working { jobs: Vec<JobTicket>, done: f64, interim: Option<Box<Report<B>>> },
    /// Comes with the report as JSON, a blob for each output, and then the model's file if there is one.
    Finished { summary: RunSummary, outputs: Vec<Output> },
}

/// The part of a report by which runs are listed and compared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct RunSummary {
    #[serde(rename = "verdict")]
    pub verdict: String,
    #[serde(rename = "learner")]
    pub learner: String,
    /// The metrics that are single numbers.
    #[serde(rename = "metrics")]
    pub metrics: std::collections::BTreeMap<String, f64>,
    #[serde(rename = "warnings")]
    pub warnings: usize,
}

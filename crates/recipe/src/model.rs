//! What the page knows of a model, and of a model still to be trained.

use serde::{Deserialize, Serialize};

use crate::Task;
use crate::read::ColumnType;
use crate::report::Passage;
use crate::tools::Tool;

/// The engine's first answer to "What do you want to do?".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    pub target: String,
    pub task: Task,
    /// Whether the other task is possible too.
    pub either_task: bool,
    /// "Two classes: no (73%), yes (27%)".
    pub description: String,
    /// Why this column cannot be predicted, if it cannot.
    pub obstacle: Option<String>,
    /// Rows whose target is missing.
    pub unlabelled: usize,
    pub left_out: Vec<LeftOut>,
}

/// A column that is not learnt from unless the recipe's `keep` names it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    pub column: String,
    /// Completes "It is left out: ...", as in "it is an identifier".
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelCard {
    pub task: Task,
    /// The column that it predicts, if it predicts one.
    pub target: String,
    /// "Boosted trees".
    pub learner: String,
    pub trained_rows: usize,
    pub classes: Vec<String>,
    /// With two classes: the probability from which the positive one is the answer.
    pub threshold: Option<f64>,
    /// The columns that it needs, those that matter most first.
    pub inputs: Vec<Input>,
    pub image: Option<ImageInputs>,
    /// What a file needs in order to be scored, and what each row then gets: a sentence or two.
    pub scoring: String,
    pub tools: Vec<Tool>,
}

impl ModelCard {
    /// Of a model that predicts no column.
    pub fn new(task: Task, learner: &str, trained_rows: usize, scoring: String, tools: Vec<Tool>) -> Self {
        let (target, classes, threshold, inputs, image) = Default::default();
        Self { task, target, learner: learner.into(), trained_rows, classes, threshold, inputs, image, scoring, tools }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Input {
    pub name: String,
    pub kind: ColumnType,
    /// The median or the commonest value, to start the form with.
    pub typical: String,
    /// A category's commonest values.
    pub choices: Vec<String>,
    /// "1 to 72".
    pub range: Option<String>,
}

/// Columns that are the pixels of a square picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ImageInputs {
    #[serde(rename = "side")]
    pub side: usize,
    /// Row by row, the model's inputs or not.
    #[serde(rename = "columns")]
    pub columns: Vec<String>,
    /// The values of the background and of full ink.
    #[serde(rename = "paper")]
    pub paper: f64,
    #[serde(rename = "ink")]
    pub ink: f64,
}

/// The answer to one row typed into Try it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    /// "yes, 78% likely", or "46,012".
    pub answer: String,
    /// The likeliest classes first.
    pub probabilities: Vec<(String, f64)>,
    /// The strongest first: ("contract is Monthly", 24.0).
    pub reasons: Vec<(String, f64)>,
    /// What the reasons' numbers are: "Points of probability for “yes”".
    pub reasons_unit: String,
    /// Each text that was typed, with the words that drove the answer marked.
    pub passages: Vec<Passage>,
    /// Such as "“Lima” was not among the cities in training."
    pub notes: Vec<String>,
}

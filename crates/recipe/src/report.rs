//! What a run found. The page draws blocks and knows nothing of algorithms.
//!
//! Reports are stored as JSON, so every number in one is finite.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Recipe;
use crate::settings::Values;

mod figures;
mod marked;
mod shapes;
pub use figures::*;
pub use marked::*;
pub use shapes::*;

/// The page has its own type for `B`, which passes a block on without decoding it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Report<B = Block> {
    /// "The best model is right for 81 of 100 rows".
    pub verdict: String,
    /// A sentence or two under the verdict.
    pub detail: String,
    pub metrics: BTreeMap<String, serde_json::Value>,
    pub warnings: Vec<Warning>,
    /// The page's tabs.
    pub sections: Vec<Section<B>>,
}

impl<B> Default for Report<B> {
    fn default() -> Self {
        let (verdict, detail, metrics, warnings, sections) = Default::default();
        Self { verdict, detail, metrics, warnings, sections }
    }
}

impl<B: Clone> Report<B> {
    /// The blocks of all its sections, for a view without tabs.
    pub fn blocks(&self) -> Vec<B> {
        self.sections.iter().flat_map(|section| section.blocks.clone()).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    pub code: String,
    /// Its first words, in bold: "It misses 46% of “yes”."
    pub title: String,
    /// Stands by itself, and names the column or class.
    pub message: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remedy: Option<Remedy>,
}

impl Warning {
    pub fn new(code: &str, title: impl Into<String>, message: impl Into<String>) -> Self {
        Self { code: code.into(), title: title.into(), message: message.into(), remedy: None }
    }

    pub fn with_remedy(self, remedy: impl Into<Option<Remedy>>) -> Self {
        Self { remedy: remedy.into(), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remedy {
    /// On its button: "Leave it out and retrain".
    pub label: String,
    pub action: Action,
}

impl Remedy {
    pub fn amend<const N: usize>(label: impl Into<String>, changes: [(&str, serde_json::Value); N]) -> Self {
        Self { label: label.into(), action: Action::Amend(changes.map(|(key, value)| (key.into(), value)).into()) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Retrain(Box<Recipe>),
    /// Trains again with these of the task's settings changed, and puts the result in the place of this one.
    Amend(Values),
    UseThreshold(f64),
    /// Adds the file that was scored to the project, to look at or to train on.
    OpenScoredFile,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Section<B = Block> {
    pub title: String,
    pub blocks: Vec<B>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Block {
    pub title: String,
    /// One line on how to read it.
    pub caption: String,
    /// Takes the whole width; others stand two abreast.
    pub wide: bool,
    pub figure: Figure,
}

impl Block {
    pub fn new(title: impl Into<String>, caption: impl Into<String>, figure: Figure) -> Self {
        Self { title: title.into(), caption: caption.into(), wide: false, figure }
    }

    pub fn wide(self) -> Self {
        Self { wide: true, ..self }
    }
}

//! Ways to question a finished model. The model declares their fields and answers in blocks, so the page draws any
//! tool without knowing its task.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::report::{Block, Remedy};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tool {
    pub key: String,
    /// "Nearest words".
    pub title: String,
    /// One line on what to do with it.
    pub help: String,
    /// The report's tab at whose top it stands, or a new tab. `None` is the narrow panel Try it.
    pub tab: Option<String>,
    pub fields: Vec<Field>,
    /// Whether it reads the table that the model learnt from. Without it, the tool is not offered.
    pub needs_table: bool,
    /// The run's result table that it reads, by file name. Likewise.
    pub needs_output: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub key: String,
    pub label: String,
    pub control: Control,
    /// What it holds at first, so that the tool opens with an answer.
    pub start: String,
}

impl Field {
    pub fn new(key: impl Into<String>, label: impl Into<String>, control: Control, start: impl Into<String>) -> Self {
        Self { key: key.into(), label: label.into(), control, start: start.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Control {
    Line,
    Paragraph,
    /// Keys with their labels.
    Choice(Vec<(String, String)>),
    /// Any column of the table that the model learnt from, or none.
    Column,
    /// One that `plays` has buttons to step and to run through its values.
    Slider {
        range: Steps,
        plays: bool,
    },
    /// Things found by searching the model, such as items.
    Picks(Picks),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Steps {
    pub low: f64,
    pub high: f64,
    pub step: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Picks {
    pub start: Vec<Pick>,
    /// Whether a new pick replaces the old one.
    pub single: bool,
    /// Whether they form a path, in which a thing may come again.
    pub ordered: bool,
    /// The scale on which each is rated. A new pick starts at its top.
    pub ratings: Option<Steps>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pick {
    #[serde(rename = "key")]
    pub key: String,
    #[serde(rename = "label")]
    pub label: String,
    #[serde(rename = "rating")]
    pub rating: Option<f64>,
}

/// What a tool's fields hold, by their keys.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Form {
    pub texts: BTreeMap<String, String>,
    pub picks: BTreeMap<String, Vec<Pick>>,
}

impl Form {
    /// As the tool opens.
    pub fn of(tool: &Tool) -> Self {
        let mut form = Self::default();
        for Field { key, control, start, .. } in &tool.fields {
            match control {
                Control::Picks(picks) => drop(form.picks.insert(key.clone(), picks.start.clone())),
                _ => drop(form.texts.insert(key.clone(), start.clone())),
            }
        }
        form
    }

    pub fn text(&self, key: &str) -> &str {
        self.texts.get(key).map_or("", String::as_str)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.text(key).trim().parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn picked(&self, key: &str) -> &[Pick] {
        self.picks.get(key).map_or(&[], Vec::as_slice)
    }
}

/// It follows each keystroke, so it takes well under a second to make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer<B = Block> {
    /// In large type: "Group 2". It may be empty.
    pub headline: String,
    /// A sentence under it, such as what to type, or that a word is unknown.
    pub detail: String,
    pub blocks: Vec<B>,
    pub remedy: Option<Remedy>,
}

impl Default for Answer {
    fn default() -> Self {
        Self { headline: String::new(), detail: String::new(), blocks: Vec::new(), remedy: None }
    }
}

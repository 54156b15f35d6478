//! What the screen shows. static/stream/protocol.d.ts says the same in TypeScript.

use kindling_recipe::report::Stat;
use serde::Serialize;

use super::command::Command;
use super::log::Entry;

#[derive(Serialize)]
pub(super) struct Frame {
    pub title: String,
    /// What is on the screen, and what to try.
    pub lead: &'static str,
    /// "Simulated".
    pub origin: &'static str,
    pub status: &'static str,
    pub playing: bool,
    pub buttons: Vec<Button>,
    /// Left out of a tick's frame unless it has changed.
    pub form: Option<Vec<Field>>,
    pub problem: Option<String>,
    pub note: Option<String>,
    pub stats: Vec<Stat>,
    pub panels: Vec<Panel>,
    /// What could be typed as an event.
    pub example: String,
    /// The ids of the supplies that the next commands need.
    pub table: Option<u32>,
    pub model: Option<u32>,
    /// The address to be connected to, and the most lines that a tick should bring.
    pub feed: Option<String>,
    pub appetite: usize,
}

#[derive(Serialize)]
pub(super) struct Button {
    pub label: String,
    pub help: &'static str,
    pub command: Command,
    pub primary: bool,
}

impl Button {
    pub fn new(label: impl Into<String>, help: &'static str, command: Command) -> Self {
        Self { label: label.into(), help, command, primary: false }
    }
}

#[derive(Serialize)]
pub(super) struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub value: String,
    /// Values with their labels. Without any, it is typed.
    pub choices: Vec<(String, String)>,
    /// The heading that it is folded away under. Empty for the bar.
    pub group: &'static str,
}

#[derive(Serialize)]
pub(super) struct Panel {
    /// It names the panel from frame to frame.
    pub key: &'static str,
    pub title: String,
    pub caption: String,
    pub content: Content,
    /// Shown while there is no content.
    pub empty: String,
    pub button: Option<Button>,
}

impl Panel {
    pub fn new(key: &'static str, title: impl Into<String>, content: Content, empty: impl Into<String>) -> Self {
        Self { key, title: title.into(), caption: String::new(), content, empty: empty.into(), button: None }
    }

    pub fn captioned(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Content {
    Chart(Chart),
    /// A label, a length and what is written beside it.
    Bars(Vec<(String, f64, String)>),
    Entries(Vec<Entry>),
}

#[derive(Serialize)]
pub(super) struct Chart {
    /// Seconds since 1970.
    pub times: Vec<f64>,
    /// Names, with a figure for each time. NaN is a gap.
    pub series: Vec<(String, Vec<f32>)>,
    pub is_share: bool,
    /// Moments with their names.
    pub marks: Vec<(f64, String)>,
}

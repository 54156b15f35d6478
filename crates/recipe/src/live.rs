//! The Stream screen's messages: the page sends a [`Command`], and the running stream answers with a [`Frame`].

use serde::{Deserialize, Serialize};

use crate::report::{Block, Stat};

const MAX_ENTRY_CHARACTERS: usize = 160;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Comes with the last checkpoint, if there is one.
    Open(ProjectItems),
    /// The project has changed.
    Update(ProjectItems),
    /// A setting, as its [`FormField`] holds it.
    Set {
        key: String,
        value: String,
    },
    /// Follows the commands above, with the table and the model that their frame asked for.
    Refresh,
    Play,
    Pause,
    Step,
    Reset,
    Inject(Injection),
    Retrain,
    /// A typed event, at a time in milliseconds since 1970.
    Send {
        text: String,
        now: i64,
    },
    Tick(Tick),
    Collect,
    /// Gives the collected events as CSV.
    TakeCollected,
    /// Gives the checkpoint.
    Checkpoint,
}

/// A change to a simulated stream.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Injection {
    /// Four times the events, for a few seconds.
    Burst,
    /// People behave in another way from now on.
    Drift,
    /// A bot, a flood of one hashtag or a stolen card, for a few seconds.
    Anomaly,
}

/// The project's tables and saved models: ids with names.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProjectItems {
    pub tables: Vec<(u32, String)>,
    pub models: Vec<(u32, String)>,
}

impl ProjectItems {
    pub fn table(&self, id: u32) -> Option<&str> {
        name_of(id, &self.tables)
    }

    pub fn model(&self, id: u32) -> Option<&str> {
        name_of(id, &self.models)
    }
}

fn name_of(id: u32, named: &[(u32, String)]) -> Option<&str> {
    named.iter().find(|(own, _)| *own == id).map(|(_, name)| &**name)
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tick {
    /// Real seconds since the last tick, and how many that one took to answer.
    pub elapsed: f64,
    pub took: f64,
    /// Milliseconds since 1970.
    pub now: i64,
    /// From a feed: the next lines, how many more are waiting, and how many were dropped since the last tick.
    pub lines: Vec<String>,
    pub waiting: usize,
    pub dropped: u64,
}

/// Every word and figure on the screen, and what the next command needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame<B = Block> {
    pub title: String,
    /// What is on the screen, and what to try.
    pub lead: String,
    /// "Simulated".
    pub origin: String,
    pub status: String,
    pub playing: bool,
    pub buttons: Vec<CommandButton>,
    /// Left out of a tick's frame unless it has changed.
    pub form: Option<Vec<FormField>>,
    /// Why the settings cannot work.
    pub problem: Option<String>,
    /// What went wrong with this command.
    pub note: Option<String>,
    pub stats: Vec<Stat>,
    pub panels: Vec<Panel<B>>,
    /// What could be typed as an event.
    pub example: String,
    /// The ids of the table and the model that the next commands need.
    pub table: Option<u32>,
    pub model: Option<u32>,
    /// The address to be connected to, and the most lines that a tick should bring.
    pub feed: Option<String>,
    pub batch_size: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CommandButton {
    pub label: String,
    pub help: String,
    pub command: Command,
    pub primary: bool,
}

impl CommandButton {
    pub fn new(label: &str, help: &str, command: Command) -> Self {
        Self { label: label.into(), help: help.into(), command, primary: false }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FormField {
    pub key: String,
    pub label: String,
    pub help: String,
    pub value: String,
    /// Values with their labels. Without any, it is typed.
    pub choices: Vec<(String, String)>,
    /// The heading that it is folded away under. Empty for the bar.
    pub group: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Panel<B = Block> {
    /// It names the panel from frame to frame.
    pub key: String,
    pub content: PanelContent<B>,
    pub button: Option<CommandButton>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PanelContent<B = Block> {
    Block(B),
    /// `empty` is shown while there are no entries. A figure without data is such a list too.
    List {
        title: String,
        caption: String,
        entries: Vec<LogEntry>,
        empty: String,
    },
}

/// Checkpoints store these.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LogEntry {
    #[serde(rename = "head")]
    pub head: String,
    #[serde(rename = "text")]
    pub text: String,
    /// What the model said, and whether it was right.
    #[serde(rename = "answer")]
    pub answer: Option<(String, Option<bool>)>,
}

impl LogEntry {
    pub fn new(head: String, mut text: String) -> Self {
        if let Some((end, _)) = text.char_indices().nth(MAX_ENTRY_CHARACTERS) {
            text.replace_range(end.., "…");
        }
        Self { head, text, answer: None }
    }
}

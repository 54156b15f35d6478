//! What the screen asks for. static/stream/protocol.d.ts says the same in TypeScript.

use kindling_stream::{Injection, Millis};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Command {
    /// Comes with the last checkpoint, if there is one.
    Open(Catalogue),
    Offer(Catalogue),
    Set {
        key: String,
        value: String,
    },
    /// Follows the commands above, with the supplies that their frame asked for.
    Look,
    Play,
    Pause,
    Step,
    Reset,
    Inject(Injection),
    Retrain,
    Send {
        text: String,
        now: Millis,
    },
    Tick(Tick),
    Collect,
    /// Gives the collected events as CSV.
    Collected,
    /// Gives the checkpoint.
    Checkpoint,
}

/// The project's tables and saved models: ids with names.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Catalogue {
    pub tables: Vec<(u32, String)>,
    pub models: Vec<(u32, String)>,
}

impl Catalogue {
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

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Tick {
    /// Real seconds since the last tick, and how many that one took to answer.
    pub elapsed: f64,
    pub took: f64,
    pub now: Millis,
    /// From a feed: the next lines, how many more are waiting, and how many were dropped since the last tick.
    pub lines: Vec<String>,
    pub waiting: usize,
    pub dropped: u64,
}

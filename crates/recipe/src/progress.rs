use serde::{Deserialize, Serialize};

/// What a long piece of work says while it runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Progress {
    /// The share of the work that is done, from 0 to 1.
    Share(f64),
    /// A point of a learning curve: the loss after this round, on the fitted rows and on rows kept aside.
    Round { round: u32, training: f64, validation: Option<f64> },
}

/// Where progress goes. It may be called often: the receiver thins it out.
pub type Watcher<'a> = &'a mut dyn FnMut(Progress);

/// One independent piece of a run, as its driver sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JobTicket {
    pub id: u32,
    /// "Boosted trees, fold 2 of 5".
    pub label: String,
    /// Its part of the whole run, from 0 to 1.
    pub share: f64,
}

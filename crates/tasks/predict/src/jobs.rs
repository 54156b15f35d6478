//! What the search asks of a trainer, and what comes back.

use kindling_numeric::packed;
use kindling_recipe::report::{Block, Warning};
use kindling_recipe::settings::Values;
use kindling_runtime::Encoded;
use kindling_task_common::evaluate::MetricScores;
use serde::{Deserialize, Serialize};

use super::candidate::Candidate;
use super::selection::EnsembleWeights;

#[derive(Serialize, Deserialize)]
pub(super) enum Job {
    /// Gives a [`Trial`].
    Trial { candidate: Candidate, fold: usize },
    /// Gives the warnings of the guards that must read all the data.
    Checks,
    /// Gives an [`Assessment`].
    Assess { entries: Vec<Entry>, choice: EnsembleWeights, may_blend: bool },
    /// Gives an [`Explanation`].
    Explain {
        members: Vec<Member>,
        /// The winner's, of the scored rows.
        #[serde(with = "packed")]
        predictions: Vec<f64>,
    },
    /// Gives a [`Final`].
    Final { members: Vec<(Candidate, f64)> },
    /// Gives a [`Final`] of the candidate's model of the last fold, as it is.
    Keep { candidate: Candidate, model: Encoded },
}

/// A candidate with its predictions of the scored rows.
#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    pub candidate: Candidate,
    #[serde(with = "packed")]
    pub predictions: Vec<f64>,
}

/// The winner, or a part of it, with its models of the explained folds.
#[derive(Serialize, Deserialize)]
pub(super) struct Member {
    pub weight: f64,
    pub models: Vec<Encoded>,
}

/// One candidate in one fold.
#[derive(Serialize, Deserialize)]
pub(super) struct Trial {
    /// Of the fold's scored rows, row by row.
    #[serde(with = "packed")]
    pub predictions: Vec<f64>,
    pub chosen: Values,
    /// On some of the rows that it learnt from.
    pub training: MetricScores,
    /// The pipeline and the fitted learner, if the fold is one that is explained.
    #[serde(with = "packed")]
    pub model: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Assessment {
    /// With intervals, and without the luck of having been chosen.
    pub scores: MetricScores,
    pub beats_baseline: bool,
    pub chart: Option<Block>,
    pub details: Vec<Block>,
    pub imbalance: Option<Warning>,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Explanation {
    /// Columns, those that matter most first.
    pub ranking: Vec<String>,
    pub importance: Option<Block>,
    pub blocks: Vec<Block>,
    pub mistakes: Vec<Block>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Final {
    pub rows: usize,
    #[serde(with = "packed")]
    pub model: Vec<u8>,
    /// What the saved model looks like inside.
    pub blocks: Vec<Block>,
    /// The most telling words of each text.
    pub words: Vec<Block>,
    /// How a test table is unlike the rows that it learnt from.
    pub drift: Option<(Warning, Block)>,
}

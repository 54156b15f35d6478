//! What a person can ask for. A task's module declares its words and its settings; the page needs no more.

pub mod annotate;
pub mod anomalies;
pub mod baskets;
pub mod cluster;
pub mod embed;
pub mod forecast;
pub mod graph;
pub mod recommend;
pub mod reduce;
pub mod sequences;
pub mod stream;
pub mod topics;

use serde::{Deserialize, Serialize};

use crate::export::Format;
use crate::model::LeftOut;
use crate::options::Options;
use crate::settings::{Setting, Settings, Values};

crate::choices! {
    Task {
        Classify = "classify" "Classification",
        Regress = "regress" "Regression",
        Embed = "embed" "Word vectors",
        Topics = "topics" "Topics",
        Annotate = "annotate" "Marked-up text",
        Cluster = "cluster" "Clustering",
        Reduce = "reduce" "Dimension reduction",
        Anomalies = "anomalies" "Odd rows",
        Forecast = "forecast" "Forecast",
        Recommend = "recommend" "Recommendation",
        Baskets = "baskets" "Bought together",
        Sequences = "sequences" "Click paths",
        Graph = "graph" "Network",
        Stream = "stream" "Stream",
    }
}

/// A task in the person's words.
#[derive(Debug)]
pub struct About {
    /// "Find groups".
    pub title: &'static str,
    /// "k-means, Gaussian mixtures".
    pub methods: &'static str,
    /// What it needs and what it gives, in one sentence.
    pub help: &'static str,
    /// A short paragraph for a newcomer.
    pub how_it_works: &'static str,
    /// Whether it learns from any columns, through feature steps.
    pub takes_features: bool,
    /// Whether it learns a model from the rows. The others count, measure or mark up what is there.
    pub trains: bool,
    /// Whether a file may be a list of items on each line.
    pub reads_lists: bool,
    pub exports: &'static [Format],
    /// What a worker holds for each row, beyond its cells. It decides how many workers a large table gets.
    pub bytes_a_row: u32,
    /// The keys of the settings that are in view from the start. The others are folded away.
    pub asks: &'static [&'static str],
    /// They stand at the top level of a recipe.
    pub settings: fn() -> Vec<Setting>,
}

const PREDICT: About = About {
    title: "Predict a column",
    methods: "Classification or regression",
    help: "Learns one column from the others, and then fills it in for new rows.",
    how_it_works: "Several kinds of model learn from most of the rows, and each is scored on rows that it has not \
                   seen, beside a baseline that always gives the same answer. The best one then learns from all \
                   the rows, and is the one that you try and keep.",
    takes_features: true,
    trains: true,
    reads_lists: false,
    exports: Format::ALL,
    bytes_a_row: 0,
    asks: &["budget"],
    settings: Options::declared,
};

impl Task {
    pub fn about(self) -> &'static About {
        match self {
            Self::Classify | Self::Regress => &PREDICT,
            Self::Embed => &embed::ABOUT,
            Self::Annotate => &annotate::ABOUT,
            Self::Cluster => &cluster::ABOUT,
            Self::Graph => &graph::ABOUT,
            Self::Reduce => &reduce::ABOUT,
            Self::Forecast => &forecast::ABOUT,
            Self::Recommend => &recommend::ABOUT,
            Self::Baskets => &baskets::ABOUT,
            Self::Sequences => &sequences::ABOUT,
            Self::Stream => &stream::ABOUT,
            Self::Anomalies => &anomalies::ABOUT,
            Self::Topics => &topics::ABOUT,
        }
    }

    /// Whether its recipe has a `target`, `models` and a `validation`.
    pub fn predicts(self) -> bool {
        matches!(self, Self::Classify | Self::Regress)
    }
}

/// The engine's first answers to "What do you want to do?", but for prediction, which has its own advice.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Suggestions {
    /// Every task, the likeliest first.
    pub tasks: Vec<(Task, Suggestion)>,
    /// What a task that takes features does not learn from.
    pub left_out: Vec<LeftOut>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Suggestion {
    /// 0: the table lacks what the task needs. 0.5: it suits, as most tables would. 1: it seems made for it.
    pub fit: f64,
    /// The settings to start the form with, such as the columns that the task needs.
    pub values: Values,
}

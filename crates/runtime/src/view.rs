//! What a model computes, in terms that an export can follow without knowing its task.

use kindling_features::Pipeline;
use kindling_features::past::LagFeatures;
use kindling_features::summary::InputSummary;
use kindling_learn::Fitted;
use kindling_learn::cluster::Clustering;
use kindling_learn::decompose::Components;
use kindling_learn::space::FeatureSpace;

pub struct ModelView<'a> {
    pub pipeline: &'a Pipeline,
    /// One for each of the pipeline's inputs.
    pub summaries: &'a [InputSummary],
    pub answering: Answering<'a>,
}

/// How a row's features become its answer.
pub enum Answering<'a> {
    /// Without classes, the answer is a number. With two, the threshold is about the `positive` one.
    Predict {
        past: &'a LagFeatures,
        fitted: &'a Fitted,
        classes: &'a [String],
        positive: usize,
        threshold: f64,
    },
    /// `places` has the place of each of the clustering's groups among the `names`.
    Cluster {
        space: &'a FeatureSpace,
        clustering: &'a Clustering,
        cosine: bool,
        names: Vec<String>,
        places: &'a [u32],
    },
    Project {
        space: &'a FeatureSpace,
        components: &'a Components,
    },
}

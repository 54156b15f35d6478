//! What a fitted model computes, as plain numbers, for writing it in another format.

use kindling_recipe::learners::Activation;

pub use crate::bayes::{ColumnLikelihood, Likelihood, MAX_Z_SCORE};
use crate::cluster::Centroids;
pub use crate::cluster::Gaussian;
use crate::{Fitted, LinkFunction, SplitCondition, StackMember};

/// How a learner gets from a row's cells to its outputs: the probability of each class, or the number.
pub enum LearnerView<'a> {
    Constant(&'a [f64]),
    /// A linear model is a network of one layer. The activation comes between layers.
    Network {
        terms: InputTerms,
        layers: Vec<DenseLayer>,
        activation: Activation,
        link: LinkFunction,
    },
    /// The scores are `base + scale * sum`. Several scores without a link are then scaled to add up to 1.
    Trees {
        trees: Box<dyn Iterator<Item = TreeView<'a>> + 'a>,
        base: &'a [f64],
        scale: f64,
        link: LinkFunction,
    },
    /// Columns of words are left out.
    Bayes {
        priors: &'a [f64],
        columns: &'a [ColumnLikelihood],
    },
    /// A model of two classes for each class, whose second probabilities are scaled to add up to 1.
    OneVsRest(&'a [Fitted]),
    Average(&'a [StackMember]),
    /// The cells of `meta` are the members' outputs side by side, as `(output - origin) / unit`.
    Stacked {
        members: &'a [StackMember],
        meta: &'a Fitted,
        origin: f64,
        unit: f64,
    },
}

/// Numbers that are made from a row's cells. None is missing, or further from 0 than `largest`.
pub struct InputTerms {
    /// Each with the column that it reads.
    pub terms: Vec<(usize, InputTerm)>,
    pub largest: f64,
}

#[derive(Clone, Copy)]
pub enum InputTerm {
    /// `(cell - origin) * factor`, in which a missing cell counts as `mean`.
    Number { origin: f64, factor: f64, mean: f64 },
    /// 1 if the cell has this code, and otherwise 0.
    Level(u32),
    /// 1 if the cell is missing, and otherwise 0.
    Missing,
}

pub struct DenseLayer {
    /// For each input, its weight in each output.
    pub weights: Vec<f64>,
    pub biases: Vec<f64>,
}

pub struct TreeView<'a> {
    pub root: NodeView<'a>,
    /// A leaf adds its numbers to the sums from this one on.
    pub first_output: usize,
}

pub enum NodeView<'a> {
    Leaf(&'a [f32]),
    /// With the branch for yes and the branch for no.
    Split(SplitCondition, Box<[NodeView<'a>; 2]>),
}

/// How a clustering picks a point's cluster.
pub enum ClusteringView<'a> {
    Nearest,
    /// In turn, each moves those points of a cluster that are nearer the second of two centroids to a new cluster.
    Splits(Vec<(u32, &'a Centroids)>),
    Mixture(&'a [Gaussian]),
}

//! What a fitted learner can tell about itself.

use ndarray::{Array1, Array2, Axis};
use serde::{Deserialize, Serialize};

/// Why one row got its prediction: for each output, `base` plus every column's value gives its score.
#[derive(Clone, Debug, PartialEq)]
pub struct Contributions {
    pub base: Vec<f64>,
    /// Columns of the features, by outputs.
    pub values: Array2<f64>,
    pub link: LinkFunction,
}

impl Contributions {
    /// The same, as parts of the probabilities or the number. All columns are turned up together in small steps, and
    /// each is credited with its part of each step (integrated gradients; Sundararajan, Taly and Yan, 2017).
    pub fn after_link(self) -> Self {
        const STEPS: u32 = 64;
        if self.link == LinkFunction::Identity {
            return self;
        }
        let totals = self.values.sum_axis(Axis(0));
        let chances_at = |share: f64| {
            let mut chances: Vec<f64> =
                self.base.iter().zip(&totals).map(|(base, total)| base + share * total).collect();
            self.link.apply(&mut chances);
            chances
        };
        let mut values = Array2::zeros(self.values.dim());
        for step in 0..STEPS {
            let chances = chances_at((f64::from(step) + 0.5) / f64::from(STEPS));
            for (mut credits, pulls) in values.rows_mut().into_iter().zip(self.values.rows()) {
                let mean_pull: f64 = pulls.iter().zip(&chances).map(|(pull, chance)| pull * chance).sum();
                for ((credit, pull), chance) in credits.iter_mut().zip(pulls).zip(&chances) {
                    *credit += chance * (pull - mean_pull) / f64::from(STEPS);
                }
            }
        }
        // The base takes up the small error of the steps, so that the sum is exact.
        let base = Array1::from(chances_at(1.0)) - values.sum_axis(Axis(0));
        Self { base: base.to_vec(), values, link: LinkFunction::Identity }
    }
}

/// How scores become a prediction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LinkFunction {
    /// The scores are the number or the probabilities themselves.
    #[serde(rename = "Identity")]
    Identity,
    /// The probabilities are in proportion to e to the power of the scores.
    #[serde(rename = "Softmax")]
    Softmax,
}

impl LinkFunction {
    pub fn apply(self, scores: &mut [f64]) {
        if self == Self::Softmax {
            let highest = scores.iter().copied().fold(f64::MIN, f64::max);
            scores.iter_mut().for_each(|score| *score = libm::exp(*score - highest));
            let total: f64 = scores.iter().sum();
            scores.iter_mut().for_each(|score| *score /= total);
        }
    }
}

/// The loss after one round of fitting, on the fitted rows and on rows held out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RoundLoss {
    #[serde(rename = "training")]
    pub training: f64,
    #[serde(rename = "validation")]
    pub validation: Option<f64>,
}

/// The weight of a number column, or of one level of a category.
#[derive(Clone, Debug, PartialEq)]
pub struct Coefficient {
    pub column: usize,
    pub level: Option<u32>,
    /// For each output, the change in its score for one unit of the column.
    pub per_unit: Vec<f64>,
    /// The same for one standard deviation, so that columns can be compared.
    pub standardized: Vec<f64>,
}

/// The top levels of a tree.
#[derive(Clone, Debug, PartialEq)]
pub struct TreeOutline {
    /// How many rows reached this node in training.
    pub rows: usize,
    /// What the tree says of those rows on average, for each output.
    pub prediction: Vec<f64>,
    /// The question, with the branch for yes and the branch for no. `None` at a leaf, and where the drawing stops.
    pub split: Option<(SplitCondition, Box<[TreeOutline; 2]>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SplitCondition {
    /// Is the number at most `threshold`? A missing one counts as `missing`.
    AtMost { column: usize, threshold: f32, missing: bool },
    /// Is the category one of `levels`? A missing one counts as `missing`.
    OneOf { column: usize, levels: Vec<u32>, missing: bool },
    /// Is the cell missing?
    Missing { column: usize },
}

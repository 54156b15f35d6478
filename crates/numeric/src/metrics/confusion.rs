use ndarray::{Array2, ArrayView2};

use super::{Weights, ratio, weight, weighted_mean};

/// How often each class was taken for each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Confusion(Array2<f64>);

/// One class against the rest, or the mean of those.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClassScores {
    /// The weight of the rows that really are of the class.
    pub support: f64,
    pub precision: Option<f64>,
    pub recall: Option<f64>,
    pub false_positive_rate: Option<f64>,
    pub f1: Option<f64>,
}

impl Confusion {
    /// Rows with a label or a prediction that is not below `classes` are left out.
    pub fn new(labels: &[u32], predicted: &[u32], classes: usize, weights: Weights) -> Self {
        let mut counts = Array2::zeros((classes, classes));
        for (row, (&label, &guess)) in labels.iter().zip(predicted).enumerate() {
            if let Some(count) = counts.get_mut((label as usize, guess as usize)) {
                *count += weight(weights, row);
            }
        }
        Self(counts)
    }

    /// A row for each actual class, a column for each predicted one.
    pub fn counts(&self) -> ArrayView2<'_, f64> {
        self.0.view()
    }

    pub fn by_class(&self) -> Vec<ClassScores> {
        let total = self.0.sum();
        let scores = |class| {
            let (right, support, claimed) =
                (self.0[(class, class)], self.0.row(class).sum(), self.0.column(class).sum());
            ClassScores {
                support,
                precision: ratio(right, claimed),
                recall: ratio(right, support),
                false_positive_rate: ratio(claimed - right, total - support),
                f1: ratio(2.0 * right, support + claimed),
            }
        };
        (0..self.0.nrows()).map(scores).collect()
    }

    /// The classes' scores weighted by their support. A class that is never predicted has a precision of 0 here:
    /// leaving it out would reward a model for ignoring it.
    pub fn weighted(&self) -> ClassScores {
        let classes = self.by_class();
        let mean = |score: fn(&ClassScores) -> Option<f64>| {
            weighted_mean(classes.iter().filter_map(|class| Some((score(class)?, class.support))))
        };
        ClassScores {
            support: self.0.sum(),
            precision: mean(|class| class.precision.or(Some(0.0))),
            recall: mean(|class| class.recall),
            false_positive_rate: mean(|class| class.false_positive_rate),
            f1: mean(|class| class.f1),
        }
    }
}

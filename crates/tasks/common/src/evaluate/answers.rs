use kindling_learn::Targets;
use kindling_numeric::metrics::{Weights, likeliest};
use ndarray::ArrayView2;

/// What is known to be true of some rows.
#[derive(Clone, Debug)]
pub struct GroundTruth {
    pub truth: TrueValues,
    pub weights: Option<Vec<f64>>,
}

#[derive(Clone, Debug)]
pub enum TrueValues {
    /// A label is a place in the classes' names.
    Classes {
        classes: Classes,
        labels: Vec<u32>,
    },
    Numbers(Vec<f64>),
}

#[derive(Clone, Debug)]
pub struct Classes {
    pub names: Vec<String>,
    /// With two classes: the one that the threshold, precision and recall are about.
    pub positive: usize,
    /// `None` is one half.
    pub threshold: Option<f64>,
}

impl Classes {
    /// The positive class, if there are two.
    pub fn binary(&self) -> Option<usize> {
        (self.names.len() == 2).then_some(self.positive)
    }

    /// The class that is answered for each row of probabilities.
    pub fn decide(&self, probabilities: ArrayView2<f64>) -> Vec<u32> {
        let Some(positive) = self.binary() else { return likeliest(probabilities) };
        let decide = |&p: &f64| if p >= self.threshold.unwrap_or(0.5) { positive } else { 1 - positive } as u32;
        probabilities.column(positive).iter().map(decide).collect()
    }
}

impl GroundTruth {
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn len(&self) -> usize {
        match &self.truth {
            TrueValues::Classes { labels, .. } => labels.len(),
            TrueValues::Numbers(numbers) => numbers.len(),
        }
    }

    /// The name of the class that counts, where there are two.
    pub fn positive_class(&self) -> Option<&str> {
        self.classes().and_then(|classes| Some(classes.names[classes.binary()?].as_str()))
    }

    pub fn classes(&self) -> Option<&Classes> {
        match &self.truth {
            TrueValues::Classes { classes, .. } => Some(classes),
            TrueValues::Numbers(_) => None,
        }
    }

    /// The columns of a prediction.
    pub fn outputs(&self) -> usize {
        self.classes().map_or(1, |classes| classes.names.len())
    }

    /// A row's class. Numbers are all of class 0.
    pub fn label(&self, row: usize) -> usize {
        match &self.truth {
            TrueValues::Classes { labels, .. } => labels[row] as usize,
            TrueValues::Numbers(_) => 0,
        }
    }

    pub fn weights(&self) -> Weights<'_> {
        self.weights.as_deref()
    }

    pub fn weight(&self, row: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[row])
    }

    /// How many rows each class has.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.outputs()];
        (0..self.len()).for_each(|row| counts[self.label(row)] += 1);
        counts
    }

    /// Each class's share of the weight, or the weighted mean of the numbers.
    pub fn prior(&self) -> Vec<f64> {
        let total: f64 = (0..self.len()).map(|row| self.weight(row)).sum();
        let mut sums = vec![0.0; self.outputs()];
        for row in 0..self.len() {
            let amount = if let TrueValues::Numbers(numbers) = &self.truth { numbers[row] } else { 1.0 };
            sums[self.label(row)] += amount * self.weight(row);
        }
        sums.into_iter().map(|sum| sum / total).collect()
    }

    pub fn targets(&self) -> Targets<'_> {
        match &self.truth {
            TrueValues::Classes { classes, labels } => Targets::Classes { labels, count: classes.names.len() },
            TrueValues::Numbers(numbers) => Targets::Numbers(numbers),
        }
    }

    pub fn take(&self, rows: &[u32]) -> Self {
        let truth = match &self.truth {
            TrueValues::Classes { classes, labels } => {
                TrueValues::Classes { classes: classes.clone(), labels: pick(labels, rows) }
            }
            TrueValues::Numbers(numbers) => TrueValues::Numbers(pick(numbers, rows)),
        };
        Self { truth, weights: self.weights.as_ref().map(|weights| pick(weights, rows)) }
    }
}

pub fn pick<T: Copy>(items: &[T], places: &[u32]) -> Vec<T> {
    places.iter().map(|&place| items[place as usize]).collect()
}

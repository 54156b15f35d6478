use std::collections::BTreeMap;

use kindling_numeric::metrics::{self, Confusion};
use kindling_recipe::Metric;
use ndarray::ArrayView2;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{GroundTruth, TrueValues, rounded};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    /// The 95% interval.
    pub interval: Option<[f64; 2]>,
}

/// The metrics that are defined for some predictions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MetricScores(BTreeMap<Metric, Estimate>);

impl MetricScores {
    pub fn of(answers: &GroundTruth, predictions: ArrayView2<f64>) -> Self {
        let weights = answers.weights();
        let values = match &answers.truth {
            TrueValues::Classes { classes, labels } => {
                let decided = classes.decide(predictions);
                let confusion = Confusion::new(labels, &decided, classes.names.len(), weights);
                let class = classes.binary().map_or_else(|| confusion.weighted(), |class| confusion.by_class()[class]);
                vec![
                    (Metric::Accuracy, metrics::accuracy(labels, &decided, weights)),
                    (Metric::Auc, metrics::auc(labels, predictions, weights)),
                    (Metric::Precision, class.precision.or(Some(0.0))),
                    (Metric::Recall, class.recall),
                    (Metric::F1, class.f1),
                    (Metric::LogLoss, metrics::log_loss(labels, predictions, weights)),
                ]
            }
            TrueValues::Numbers(actual) => {
                let predicted = predictions.column(0).to_vec();
                vec![
                    (Metric::Mae, metrics::mae(actual, &predicted, weights)),
                    (Metric::Rmse, metrics::rmse(actual, &predicted, weights)),
                    (Metric::R2, metrics::r2(actual, &predicted, weights)),
                    (Metric::Mse, metrics::mse(actual, &predicted, weights)),
                ]
            }
        };
        values
            .into_iter()
            .filter_map(|(metric, value)| Some((metric, Estimate { value: value?, interval: None })))
            .collect()
    }

    pub fn get(&self, metric: Metric) -> Option<Estimate> {
        self.0.get(&metric).copied()
    }

    pub fn value(&self, metric: Metric) -> Option<f64> {
        self.get(metric).map(|estimate| estimate.value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Metric, Estimate)> {
        self.0.iter().map(|(metric, estimate)| (*metric, *estimate))
    }

    /// `accuracy`, and `accuracy_interval` where there is one.
    pub fn to_json(&self) -> BTreeMap<String, Value> {
        let mut json = BTreeMap::new();
        for (metric, Estimate { value, interval }) in self.iter() {
            let key = metric.key();
            json.insert(key.into(), json!(rounded(value, 6)));
            json.extend(interval.map(|ends| (format!("{key}_interval"), json!(ends.map(|end| rounded(end, 6))))));
        }
        json
    }
}

impl FromIterator<(Metric, Estimate)> for MetricScores {
    fn from_iter<I: IntoIterator<Item = (Metric, Estimate)>>(estimates: I) -> Self {
        Self(estimates.into_iter().collect())
    }
}

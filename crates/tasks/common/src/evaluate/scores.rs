use std::collections::BTreeMap;

use kindling_learn::metrics::{self, Confusion};
use kindling_recipe::words::{number, quoted};
use ndarray::ArrayView2;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Answers, Truth, rounded};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Metric {
    Accuracy,
    Auc,
    Precision,
    Recall,
    F1,
    LogLoss,
    Mae,
    Rmse,
    R2,
    Mse,
}

impl Metric {
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Accuracy => ("accuracy", "Accuracy"),
            Self::Auc => ("auc", "AUC"),
            Self::Precision => ("precision", "Precision"),
            Self::Recall => ("recall", "Recall"),
            Self::F1 => ("f1", "F1"),
            Self::LogLoss => ("log_loss", "Log loss"),
            Self::Mae => ("mae", "MAE"),
            Self::Rmse => ("rmse", "RMSE"),
            Self::R2 => ("r2", "R²"),
            Self::Mse => ("mse", "MSE"),
        }
    }

    pub fn label(self) -> &'static str {
        self.names().1
    }

    pub fn is_error(self) -> bool {
        matches!(self, Self::LogLoss | Self::Mae | Self::Rmse | Self::Mse)
    }

    /// The nearest value that it can have.
    pub fn clamp(self, value: f64) -> f64 {
        match self {
            _ if self.is_error() => value.max(0.0),
            Self::R2 => value.min(1.0),
            _ => value.clamp(0.0, 1.0),
        }
    }

    pub fn show(self, value: f64) -> String {
        match self {
            Self::Accuracy | Self::Precision | Self::Recall => format!("{:.1}%", value * 100.0),
            // Adding 0 turns -0 into 0.
            Self::Auc | Self::F1 | Self::LogLoss | Self::R2 if value.abs() < 100.0 => {
                format!("{:.3}", (value * 1e3).round() / 1e3 + 0.0)
            }
            _ if value.abs() >= 1e11 => format!("{value:.2e}"),
            _ => number(value),
        }
    }

    pub fn help(self, answers: &Answers) -> String {
        let positive = answers.classes().and_then(|classes| Some(quoted(&classes.names[classes.binary()?])));
        let fixed = match (self, positive) {
            (Self::Precision, Some(class)) => return format!("When it says {class}, how often that is right."),
            (Self::Recall, Some(class)) => return format!("How many of the real {class} rows it finds."),
            (Self::Precision, None) => "When it names a class, how often that is right, averaged over the classes.",
            (Self::Recall, None) => "How many of a class's rows it finds, averaged over the classes.",
            (Self::Accuracy, _) => "The share of rows that it gets right.",
            (Self::Auc, _) => "How well it ranks the rows: 0.5 is guessing, 1 is perfect.",
            (Self::F1, _) => "Precision and recall in one number: 1 is perfect.",
            (Self::LogLoss, _) => "Punishes being sure and wrong: lower is better, 0 is perfect.",
            (Self::Mae, _) => "The average size of an error.",
            (Self::Rmse, _) => "Like the average error, but large errors count for more.",
            (Self::R2, _) => "The share of the variation that it explains: 0 is none, 1 is all.",
            (Self::Mse, _) => "The average squared error.",
        };
        fixed.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    /// The 95% interval.
    pub interval: Option<[f64; 2]>,
}

/// The metrics that are defined for some predictions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Scores(BTreeMap<Metric, Estimate>);

impl Scores {
    pub fn of(answers: &Answers, predictions: ArrayView2<f64>) -> Self {
        let weights = answers.weights();
        let values = match &answers.truth {
            Truth::Classes { classes, labels } => {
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
            Truth::Numbers(actual) => {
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
            let key = metric.names().0;
            json.insert(key.into(), json!(rounded(value, 6)));
            json.extend(interval.map(|ends| (format!("{key}_interval"), json!(ends.map(|end| rounded(end, 6))))));
        }
        json
    }
}

impl FromIterator<(Metric, Estimate)> for Scores {
    fn from_iter<I: IntoIterator<Item = (Metric, Estimate)>>(estimates: I) -> Self {
        Self(estimates.into_iter().collect())
    }
}

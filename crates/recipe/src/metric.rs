//! The scores of predictions: their names, their meanings and how they are spelt.

use serde::{Deserialize, Serialize};

use crate::words::{number, quoted};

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

    /// In a report's `metrics`.
    pub fn key(self) -> &'static str {
        self.names().0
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

    /// `positive` is the class that counts, of two.
    pub fn help(self, positive: Option<&str>) -> String {
        let fixed = match (self, positive.map(quoted)) {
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

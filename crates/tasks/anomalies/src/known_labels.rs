//! Which rows are known to be anomalous.

use kindling_features::cells::{distinct, every_row};
use kindling_features::labels;
use kindling_numeric::metrics::Ranking;
use kindling_recipe::tasks::anomalies::AnomalySettings;
use kindling_recipe::words::{did_you_mean, quoted};
use kindling_recipe::{Result, bail, ensure};
use kindling_table::Table;
use serde::{Deserialize, Serialize};

const MAX_LABELS: usize = 50;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct KnownLabels {
    #[serde(rename = "column")]
    pub column: String,
    #[serde(rename = "label")]
    label: String,
    /// Whether the anomalies are those with the label, or those with any other.
    #[serde(rename = "label_is_odd")]
    label_is_anomaly: bool,
}

impl KnownLabels {
    pub(super) fn new(table: &Table, settings: &AnomalySettings) -> Result<Option<Self>> {
        let Some(column) = settings.label.as_ref().map(|name| table.column(&name.0)).transpose()? else {
            return Ok(None);
        };
        ensure!(
            (2..=MAX_LABELS).contains(&distinct(column, MAX_LABELS + 1)),
            "{} must have from 2 to {MAX_LABELS} different values to tell odd rows from usual ones. Choose another \
             column as “Known labels”, or none.",
            quoted(column.name())
        );
        let counted = labels::counted(column, &every_row(table.rows()));
        let known = || counted.iter().map(|(label, _)| &**label);
        let (label, label_is_anomaly) =
            match (settings.odd_label.as_deref().filter(|anomalies| !anomalies.is_empty()), &counted[..]) {
                (Some(anomalies), _) if known().any(|label| labels::key(label) == labels::key(anomalies)) => {
                    (anomalies, true)
                }
                (Some(anomalies), _) => {
                    let hint = did_you_mean(anomalies, known());
                    bail!("No row of {} has the “Odd label” {}.{hint}", quoted(column.name()), quoted(anomalies))
                }
                (None, [_, (rarer, _)]) => (&**rarer, true),
                (None, _) => (known().next().unwrap_or_default(), false),
            };
        Ok(Some(Self { column: column.name().into(), label: label.into(), label_is_anomaly }))
    }

    /// "rows whose “class” is “fraud”".
    pub(super) fn rows(&self) -> String {
        let not = if self.label_is_anomaly { "" } else { "not " };
        format!("rows whose {} is {not}{}", quoted(&self.column), quoted(&self.label))
    }

    /// The score of each row that has a label, and whether it is truly anomalous.
    pub(super) fn beside(&self, table: &Table, scores: &[f64]) -> Option<Vec<(f64, bool)>> {
        let column = table.column(&self.column).ok().filter(|column| column.len() == scores.len())?;
        let matches = labels::places([&self.label], column, &every_row(column.len()));
        let labelled = (0..column.len()).filter(|&row| !column.is_missing(row));
        Some(labelled.map(|row| (scores[row], matches[row].is_some() == self.label_is_anomaly)).collect())
    }

    pub(super) fn rank(&self, table: &Table, scores: &[f64]) -> Option<Ranking> {
        Some(Ranking::new(self.beside(table, scores)?, None))
    }
}

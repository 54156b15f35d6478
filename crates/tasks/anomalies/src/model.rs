//! A saved isolation forest, with what it needs to give reasons.

use std::collections::BTreeMap;

use kindling_features::checks::ensure_valid;
use kindling_learn::isolation::IsolationForest;
use kindling_learn::{Features, Row};
use kindling_recipe::model::ModelCard;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Report;
use kindling_recipe::tools::{Answer, Form};
use kindling_recipe::words::{count, number, percent, plural};
use kindling_recipe::{Result, Task};
use kindling_runtime::{Stored, TaskModel, ToolInputs};
use kindling_table::{Column, Expected, Table};
use kindling_task_common::unlabelled::{Coordinate, PointEncoder};
use serde::{Deserialize, Serialize};

use super::known_labels::KnownLabels;
use super::tools;
use super::usual_ranges::UsualRange;

/// Scores have four decimals, so that a threshold means the same in the files as in the report.
pub(super) const SCORE_STEPS: f64 = 10_000.0;
const MAX_REASONS: usize = 3;
/// A column is named if it does at least this share of what the strongest does.
const WEAKEST_REASON: f64 = 0.33;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct AnomalyModel {
    #[serde(rename = "encoder")]
    pub(super) encoder: PointEncoder,
    #[serde(rename = "forest")]
    pub(super) forest: IsolationForest,
    /// One for each of the encoder's inputs.
    #[serde(rename = "norms")]
    pub(super) usual_ranges: Vec<UsualRange>,
    #[serde(rename = "threshold")]
    pub(super) threshold: f64,
    #[serde(rename = "rows")]
    pub(super) rows: usize,
    /// The training rows' scores at each whole percentile, from the least to the greatest.
    #[serde(rename = "percentiles")]
    pub(super) percentiles: Vec<f64>,
    #[serde(rename = "truth")]
    pub(super) known_labels: Option<KnownLabels>,
}

pub(super) fn rounded(score: f32) -> f64 {
    (f64::from(score) * SCORE_STEPS).round() / SCORE_STEPS
}

/// "12 of 699 rows are odd".
pub(super) fn count_sentence(anomalies: usize, rows: usize) -> String {
    match anomalies {
        0 => format!("None of {} is odd", plural(rows, "row")),
        1 => format!("1 of {} is odd", plural(rows, "row")),
        _ => format!("{} of {} are odd", count(anomalies), plural(rows, "row")),
    }
}

impl AnomalyModel {
    pub(super) fn scores(&self, points: &Features) -> Vec<f64> {
        self.forest.score(points, &mut |_| {}).into_iter().map(rounded).collect()
    }

    pub(super) fn is_anomaly(&self, score: f64) -> bool {
        score >= self.threshold
    }

    pub(super) fn explainer<'a>(&'a self, table: &'a Table) -> Result<Explainer<'a>> {
        let columns = self.encoder.inputs().iter().map(|input| table.column(&input.name)).collect::<Result<_>>()?;
        Ok(Explainer { model: self, terms: self.encoder.terms(), columns })
    }

    /// The column `verdict` says whether each row is anomalous.
    pub(super) fn columns(&self, verdict: &str, scores: &[f64], reasons: &[String]) -> Result<Table> {
        let verdicts = scores.iter().map(|&score| Some(if self.is_anomaly(score) { "odd" } else { "usual" }));
        Table::new(vec![
            Column::from_texts(verdict, ColumnType::Category, verdicts),
            Column::from_numbers("score", scores.to_vec()),
            Column::from_texts("reasons", ColumnType::Text, reasons.iter().map(|reasons| Some(&**reasons))),
        ])
    }
}

/// Says what sets rows of one table apart.
pub(super) struct Explainer<'a> {
    model: &'a AnomalyModel,
    terms: Vec<Coordinate>,
    columns: Vec<&'a Column>,
}

impl Explainer<'_> {
    /// The inputs that shorten the point's paths, each with its share of that, the largest first.
    pub(super) fn shares(&self, point: Row) -> Vec<(usize, f64)> {
        let mut parts = BTreeMap::<usize, f64>::new();
        self.model.forest.path_contributions(point, |coordinate, part| {
            let inputs = &self.terms[coordinate].inputs;
            inputs.iter().for_each(|&input| *parts.entry(input).or_default() += f64::from(part) / inputs.len() as f64);
        });
        parts.retain(|_, part| *part > 0.0);
        let whole: f64 = parts.values().sum();
        let mut shares: Vec<_> = parts.into_iter().map(|(input, part)| (input, part / whole)).collect();
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        shares
    }

    /// The strongest of a row's shares, in words.
    pub(super) fn reasons(&self, shares: &[(usize, f64)], row: usize) -> String {
        let strong = shares.iter().take(MAX_REASONS).filter(|(_, share)| *share >= WEAKEST_REASON * shares[0].1);
        let told = strong.map(|&(input, _)| self.model.usual_ranges[input].describe(self.columns[input], row));
        told.collect::<Vec<_>>().join("; ")
    }

    pub(super) fn name(&self, input: usize) -> String {
        self.columns[input].name().into()
    }
}

impl Stored for AnomalyModel {
    const KIND: &'static str = "anomalies";
}

impl TaskModel for AnomalyModel {
    fn validate(&self) -> Result<()> {
        self.encoder.validate()?;
        ensure_valid(
            self.forest.is_valid(self.encoder.width()) && self.usual_ranges.len() == self.encoder.inputs().len(),
        )?;
        ensure_valid(self.percentiles.len() == 101)?;
        ensure_valid(self.percentiles.iter().chain([&self.threshold]).all(|score| (0.0..=1.0).contains(score)))
    }

    fn card(&self) -> ModelCard {
        let scoring = format!(
            "{} Each row gets a score. From {} on it is odd, and gets the reasons too.",
            self.encoder.needs(),
            number(self.threshold)
        );
        ModelCard::new(Task::Anomalies, "Isolation forest", self.rows, scoring, tools::declare(self))
    }

    fn expected(&self) -> Expected {
        self.encoder.expected()
    }

    fn scores_rows_alone(&self) -> bool {
        true
    }

    fn score(&self, table: &Table) -> Result<(Table, Report)> {
        let (explainer, mut scores, mut reasons) = (self.explainer(table), Vec::new(), Vec::new());
        let warnings = self.encoder.encode_all(table, |points| {
            for (place, score) in self.scores(points).into_iter().enumerate() {
                let explain = |by: &Explainer| by.reasons(&by.shares(points.row(place)), scores.len());
                reasons.push(explainer.iter().find(|_| self.is_anomaly(score)).map(explain).unwrap_or_default());
                scores.push(score);
            }
        })?;
        let anomalies = scores.iter().filter(|&&score| self.is_anomaly(score)).count();
        let detail = format!("That is {} of them.", percent(anomalies as f64 / scores.len().max(1) as f64));
        let report = Report { verdict: count_sentence(anomalies, scores.len()), detail, warnings, ..Report::default() };
        Ok((self.columns("prediction", &scores, &reasons)?, report))
    }

    fn ask(&self, tool: &str, form: &Form, sources: ToolInputs) -> Result<Answer> {
        tools::ask(self, tool, form, sources)
    }
}

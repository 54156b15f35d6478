//! Scoring a file: its predictions, how good they are if it has the answers, and what is odd about it.

use kindling_features::cells::{RowSelector, conform, every_row, sample};
use kindling_features::inputs::{read_inputs, unseen_warnings};
use kindling_features::summary::{InputSummary, SAMPLE_ROWS};
use kindling_features::{ColumnSpec, labels};
use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::report::{Action, Block, Figure, Heading, Remedy, Report, Section, TextTable, Warning};
use kindling_recipe::words::{list, number, percent, plural, quoted, quoted_list};
use kindling_table::{Column, Table};
use kindling_task_common::evaluate::{GroundTruth, TrueValues, evaluate};
use ndarray::{Array2, Axis};

use super::Predictor;

/// The most columns that the table of drift lists.
const MAX_DRIFTED: usize = 20;

impl Predictor {
    /// The predictions, and a report with metrics if the table has the answers.
    pub(super) fn score_rows(&self, table: &Table) -> Result<(Table, Report)> {
        let (inputs, mut warnings) = self.read_inputs(table)?;
        let outputs = self.outputs(&inputs)?;
        let predictions = self.tabulate(&outputs)?;
        let mut report = match self.answers(table, &mut warnings) {
            Some((answers, rows)) => evaluate(&answers, outputs.select(Axis(0), &rows).view()),
            None => self.report_without_answers(&predictions.columns()[0], &outputs),
        };
        if let Some((warning, block)) = self.drift(&inputs, "This file")? {
            report.warnings.push(warning);
            report.sections.push(Section { title: "Unlike the training data".into(), blocks: vec![block] });
        }
        report.warnings.extend(warnings);
        report.warnings.extend(unseen_warnings(&self.pipeline, &inputs)?);
        Ok((predictions, report))
    }

    pub(crate) fn read_inputs(&self, table: &Table) -> Result<(Table, Vec<Warning>)> {
        let table = self.past.extend(table, &self.expected)?;
        let (inputs, mut warnings) = read_inputs(&self.pipeline, &self.expected, &table)?;
        warnings.extend(self.past.warning(&table));
        Ok((inputs, warnings))
    }

    /// The answers that the table has, and their rows.
    fn answers(&self, table: &Table, warnings: &mut Vec<Warning>) -> Option<(GroundTruth, Vec<usize>)> {
        let column = &table.columns()[table.position(&self.target)?];
        let (truth, rows): (TrueValues, Vec<usize>) = match self.classes() {
            Some(classes) => {
                let found = self.classes_in(column).into_iter().zip(0..).filter_map(|(class, row)| Some((class?, row)));
                let (labels, rows) = found.unzip();
                (TrueValues::Classes { classes, labels }, rows)
            }
            None => {
                let numbers = conform(column, ColumnType::Number, &self.expected).numbers();
                let (numbers, rows) = numbers.into_iter().zip(0..).filter(|(value, _)| !value.is_nan()).unzip();
                (TrueValues::Numbers(numbers), rows)
            }
        };
        let mut unknown = (0..column.len()).filter(|row| !column.is_missing(*row) && rows.binary_search(row).is_err());
        if let Some(first) = unknown.next() {
            let message = format!(
                "In {}, {} has an answer that the model cannot give, such as {}. Such rows have predictions, but are \
                 left out of the scores.",
                plural(unknown.count() + 1, "row"),
                quoted(&self.target),
                quoted(&column.text(first).unwrap_or_default())
            );
            warnings.push(Warning::new("unknown_answer", "Some answers are new to the model.", message));
        }
        (!rows.is_empty()).then_some((GroundTruth { truth, weights: None }, rows))
    }

    /// Classes that are numbers match by value, so that 1.0 is the class 1.
    fn classes_in(&self, column: &Column) -> Vec<Option<u32>> {
        let respell = |class: &String| match class.parse::<f64>() {
            Ok(value) if column.kind() == ColumnType::Number => (value + 0.0).to_string(),
            _ => class.clone(),
        };
        labels::places(&self.classes.iter().map(respell).collect::<Vec<_>>(), column, &every_row(column.len()))
    }

    fn report_without_answers(&self, predictions: &Column, outputs: &Array2<f64>) -> Report {
        let rows = predictions.len();
        let found = match outputs.column(0).mean() {
            None => String::new(),
            Some(mean) if self.classes.is_empty() => format!("The predictions average {}. ", number(mean)),
            Some(_) => {
                let share =
                    |(class, n): (String, usize)| format!("{} {}", percent(n as f64 / rows as f64), quoted(&class));
                format!(
                    "The predictions are {}. ",
                    list(labels::counted(predictions, &every_row(rows)).into_iter().map(share))
                )
            }
        };
        Report {
            verdict: format!("Predicted {} for {}", quoted(&self.target), plural(rows, "row")),
            detail: format!("{found}The file has no answers in {} to check them against.", quoted(&self.target)),
            ..Report::default()
        }
    }

    /// The columns that are unlike the training data, those that matter most first.
    pub(crate) fn drift(&self, inputs: &Table, subject: &str) -> Result<Option<(Warning, Block)>> {
        let rows = every_row(inputs.rows());
        let sampled = sample(&rows, SAMPLE_ROWS);
        let selector = RowSelector::new(&sampled);
        let mut drifted = Vec::new();
        for summary in &self.summaries {
            let distance = summary.drift(&selector.take(inputs.column(&summary.name)?), self.summaries.len());
            drifted.extend(distance.map(|distance| (summary, distance)));
        }
        if drifted.is_empty() {
            return Ok(None);
        }
        let names = quoted_list(drifted.iter().map(|(summary, _)| &summary.name));
        let message = format!(
            "{subject} is unlike the training data in {names}, so its predictions may be less reliable than the \
             model's scores suggest. Check the units and the source, or train on data like this."
        );
        let remedy = Some(Remedy { label: "Open this file".into(), action: Action::OpenScoredFile });
        let warning =
            Warning::new("data_drift", format!("{subject} is unlike the training data."), message).with_remedy(remedy);

        drifted.truncate(MAX_DRIFTED);
        let fields: Vec<_> =
            drifted.iter().map(|(then, _)| ColumnSpec { name: then.name.clone(), kind: then.kind }).collect();
        let compared =
            drifted.iter().zip(InputSummary::of_all(&fields, inputs, &rows)?).map(|((then, distance), now)| {
                vec![then.name.clone(), then.describe(), now.describe(), percent(*distance)].into()
            });
        let mut headings = Vec::from(["Column", "In training", "In this file"].map(Heading::text));
        headings.push(Heading::number("Difference", "The share of rows that would have to change to match training."));
        let table = Figure::Table(TextTable { headings, rows: compared.collect() });
        let block = Block::new("Columns that differ", "Those that matter most to the model come first.", table).wide();
        Ok(Some((warning, block)))
    }
}

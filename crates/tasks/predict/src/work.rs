//! Rough costs, known before any work is done. They share out the budget and the progress bar.
//!
//! A unit of work is about one simple step on one cell. Only ratios matter, and nothing is ever timed.

use kindling_features::MAX_TERMS;
use kindling_learn::{Fitted, Size};
use kindling_recipe::learners::Learner;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{bytes, plural};
use kindling_recipe::{Catalogue, Error, Part, Result};
use kindling_table::{Column, Table};
use serde_json::Value;

use super::problem::Problem;

/// For the features and the fit together. A browser gives a worker 4 GB, and the table is in there too.
const MEMORY_LIMIT: u64 = if cfg!(target_pointer_width = "32") { 3_000_000_000 } else { 64_000_000_000 };

/// In natural text, a term that is not too rare to keep is in about this many rows.
const CELLS_FOR_A_TERM: f64 = 10.0;
/// A table is wide past this many columns times scores.
pub(super) const WIDE: f64 = 300.0;

/// The size of a problem, but for its rows.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub columns: f64,
    /// The cells that a row holds.
    pub cells: f64,
    /// The columns, with one for each value of a category.
    width: f64,
    /// How many of the cells are the terms of texts, and how many distinct terms there may be.
    term_cells: f64,
    pub terms: f64,
    outputs: f64,
}

impl Shape {
    pub(super) fn of(problem: &Problem) -> Self {
        let levels = |column: &Column| column.categories().map_or(1, |all| all.levels().len().min(100));
        let makes_dense = |step: &Part| matches!(&*step.kind, "pca" | "svd" | "document_vectors");
        let term_cells: f64 = problem.source_columns().filter_map(terms_in_a_row).sum();
        let terms = (problem.final_rows() as f64 * term_cells / CELLS_FOR_A_TERM).min(MAX_TERMS as f64);
        Self {
            term_cells,
            terms: if problem.recipe.features.iter().any(makes_dense) { 0.0 } else { terms },
            columns: problem.sources.len() as f64,
            cells: cells_in_a_row(&problem.all.table, &problem.sources).max(1.0),
            width: problem.source_columns().map(levels).sum::<usize>() as f64,
            outputs: problem.all.answers.outputs() as f64,
        }
    }

    /// Two classes need only one score.
    pub(super) fn scores(self) -> f64 {
        if self.outputs > 2.0 { self.outputs } else { 1.0 }
    }

    pub(super) fn is_wide(self) -> bool {
        (self.columns + self.term_cells) * self.scores() > WIDE
    }

    /// The terms that trees and neural nets use.
    fn common_terms(self) -> f64 {
        self.terms.min(Size::MAX_WORDS as f64)
    }

    /// The work of making the features and fitting a model.
    pub(super) fn work(self, model: &Part, rows: usize) -> f64 {
        let rows = rows as f64;
        1e5 + rows * (self.cells * 20.0 + self.term_cells * 150.0) + self.fitting(model, rows)
    }

    /// The final fit has no settings left to search for, which spares it about half of the work.
    pub(super) fn final_work(self, model: &Part, rows: usize) -> f64 {
        self.work(model, rows) / 2.0
    }

    fn fitting(self, model: &Part, rows: f64) -> f64 {
        let declared = Learner::entry(&model.kind).map(|entry| entry.settings).unwrap_or_default();
        let value = |key: &str| {
            let default = declared.iter().find(|setting| setting.key == key).map(|setting| &setting.default);
            model.values.get(key).filter(|value| !value.is_null()).or(default)
        };
        let setting = |key: &str| value(key).and_then(Value::as_f64);
        // What is left to a learner it chooses by fits of its own, and by more of them on few rows.
        let own_fits = |key: &str| match setting(key) {
            Some(_) => 1.0,
            None if rows < 2000.0 => 5.0,
            None => 2.0,
        };
        let depth = libm::log2(rows.max(2.0));
        match &*model.kind {
            "boosted_trees" => {
                let leaves = setting("leaves").unwrap_or(31.0).min(rows / 20.0).max(2.0);
                let rate = setting("learning_rate").unwrap_or(if rows * self.scores() < 1e5 { 0.05 } else { 0.1 });
                let rounds = setting("trees").unwrap_or(40.0 + (depth - 4.0).max(2.0) * 1.5 / rate);
                let share = setting("column_sample").unwrap_or(1.0);
                let bins = setting("bins").unwrap_or(255.0).min(rows / 2.0).min(100.0);
                // Every column is summed, sampled or not. Only on a wide table does that outweigh the rest.
                let summed = if self.is_wide() { 1.0 } else { share };
                let slots = self.columns.min(self.cells * 4.0) * bins + self.common_terms() * 10.0;
                let tree = rows * (20.0 + libm::log2(leaves) * (3.0 + 0.4 * self.cells * summed))
                    + leaves * slots * (5.0 * share + summed);
                own_fits("trees") * rounds * self.scores() * tree
            }
            "random_forest" => {
                let columns = self.columns + self.common_terms();
                let asked = if self.outputs > 1.0 { columns.sqrt() } else { columns / 3.0 };
                setting("trees").unwrap_or(100.0) * rows * depth * (10.0 + 4.0 * asked)
            }
            "decision_tree" => own_fits("pruning") * rows * depth * (10.0 + 3.0 * self.cells),
            "naive_bayes" => rows * self.cells * 20.0,
            "neural_net" => {
                let layers = value("layers").and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_f64);
                let inputs = if self.cells < self.columns { self.cells } else { self.width + 4.0 * self.term_cells };
                let (weights, last) = layers.fold((0.0, inputs), |(sum, from), to| (sum + from * to, to));
                setting("passes").map_or((30.0 * rows).max(50_000.0), |passes| passes * rows)
                    * (weights + last * self.outputs)
                    * 0.4
            }
            "one_vs_rest" => {
                let binary = Self { outputs: 2.0, ..self };
                self.scores()
                    * value("base").and_then(Part::from_value).map_or(rows, |base| binary.fitting(&base, rows))
            }
            "stack" => {
                let members =
                    value("members").and_then(Value::as_array).into_iter().flatten().filter_map(Part::from_value);
                let given: f64 = members.map(|member| self.fitting(&member, rows)).sum();
                let costliest = Part::new(if self.terms > 0.0 { "linear_svm" } else { "boosted_trees" });
                5.0 * if given > 0.0 { given } else { 1.5 * self.fitting(&costliest, rows) }
            }
            _ => {
                let pass =
                    rows * (20.0 + 0.4 * self.cells) * self.scores() + rows * self.term_cells + 40.0 * self.terms;
                own_fits("penalty") * 100.0 * pass
            }
        }
    }

    /// Refuses a model that could not learn from this many rows within a worker's memory.
    pub(super) fn check_memory(self, model: &Part, rows: usize) -> Result<()> {
        let learner = Learner::from_part(model)?;
        let cells = (rows as f64 * self.cells) as u64;
        let columns = self.columns + self.common_terms();
        let size = Size { rows: rows as u64, columns: columns as u64, cells, outputs: self.outputs as u64 };
        let needed = Fitted::memory(&learner, size).saturating_add(cells * if self.cells < columns { 8 } else { 4 });
        if needed <= MEMORY_LIMIT {
            return Ok(());
        }
        Err(Error::too_large(format!(
            "{} would need about {} of memory for {} of {}, and the limit is {}. Use fewer rows or columns.",
            learner.label(),
            bytes(needed),
            plural(rows, "row"),
            plural(self.columns as usize, "column"),
            bytes(MEMORY_LIMIT)
        )))
    }
}

/// How many cells a row holds on average: fewer than its columns if they are sparse, and more if they are text.
pub(super) fn cells_in_a_row(table: &Table, names: &[String]) -> f64 {
    let share = |column: &Column| column.nonzeros().map_or(1.0, |cells| cells.rows.len() as f64 / column.len() as f64);
    let cells = |column: &Column| terms_in_a_row(column).unwrap_or_else(|| share(column));
    names.iter().filter_map(|name| table.column(name).ok()).map(cells).sum()
}

/// For a column of text, about how many words and word pairs a row has.
fn terms_in_a_row(column: &Column) -> Option<f64> {
    const BYTES_IN_A_TERM: f64 = 4.5;
    const MAX_BYTES: usize = 100_000;
    (column.kind() == ColumnType::Text).then(|| {
        let bytes = |row| column.text(row).map_or(0.0, |text| text.len().min(MAX_BYTES) as f64);
        (0..column.len()).map(bytes).sum::<f64>() / column.len() as f64 / BYTES_IN_A_TERM
    })
}

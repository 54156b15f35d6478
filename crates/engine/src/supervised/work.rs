//! Rough costs, known before any work is done. They share out the budget and the progress bar.
//!
//! A unit of work is about one simple step on one cell. Only ratios matter, and nothing is ever timed.

use kindling_learn::{Fitted, Size};
use kindling_recipe::learners::Learner;
use kindling_recipe::words::{bytes, plural};
use kindling_recipe::{Catalogue, Error, Part, Result};
use kindling_table::Column;
use serde_json::Value;

use super::problem::{Problem, cells_in_a_row};

/// For the features and the fit together. A browser gives a worker 4 GB, and the table is in there too.
const MEMORY_LIMIT: u64 = if cfg!(target_pointer_width = "32") { 3_000_000_000 } else { 64_000_000_000 };

/// The size of a problem, but for its rows.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub columns: f64,
    /// The cells that a row holds.
    pub cells: f64,
    /// The columns, with one for each value of a category.
    width: f64,
    outputs: f64,
}

impl Shape {
    pub(super) fn of(problem: &Problem) -> Self {
        let levels = |column: &Column| column.categories().map_or(1, |all| all.levels().len().min(100));
        Self {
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

    /// The work of making the features and fitting a model.
    pub(super) fn work(self, model: &Part, rows: usize) -> f64 {
        let rows = rows as f64;
        1e5 + rows * self.cells * 20.0 + self.fitting(model, rows)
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
                let tree = rows * (20.0 + libm::log2(leaves) * (3.0 + 0.4 * self.cells * share))
                    + leaves * self.columns.min(self.cells * 4.0) * share * bins * 6.0;
                own_fits("trees") * rounds * self.scores() * tree
            }
            "random_forest" => {
                let asked = if self.outputs > 1.0 { self.columns.sqrt() } else { self.columns / 3.0 };
                setting("trees").unwrap_or(100.0) * rows * depth * (10.0 + 4.0 * asked)
            }
            "decision_tree" => own_fits("pruning") * rows * depth * (10.0 + 3.0 * self.cells),
            "naive_bayes" => rows * self.cells * 20.0,
            "neural_net" => {
                let layers = value("layers").and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_f64);
                let inputs = if self.cells < self.columns { self.cells } else { self.width };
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
                5.0 * if given > 0.0 { given } else { 1.5 * self.fitting(&Part::new("boosted_trees"), rows) }
            }
            _ => own_fits("penalty") * 100.0 * rows * (20.0 + 0.4 * self.cells) * self.scores(),
        }
    }

    /// Refuses a model that could not learn from this many rows within a worker's memory.
    pub(super) fn check_memory(self, model: &Part, rows: usize) -> Result<()> {
        let learner = Learner::from_part(model)?;
        let cells = (rows as f64 * self.cells) as u64;
        let size = Size { rows: rows as u64, columns: self.columns as u64, cells, outputs: self.outputs as u64 };
        let needed =
            Fitted::memory(&learner, size).saturating_add(cells * if self.cells < self.columns { 8 } else { 4 });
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

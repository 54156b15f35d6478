//! Rough costs, known before any work is done. They share out the budget and the progress bar.

use kindling_features::MAX_TERMS;
use kindling_learn::profile::DataShape;
use kindling_learn::{DataSize, Fitted};
use kindling_recipe::learners::Learner;
use kindling_recipe::read::ColumnType;
use kindling_recipe::words::{bytes, plural};
use kindling_recipe::{Catalogue, Error, Part, Result};
use kindling_table::{Column, Table};

use super::problem::Problem;

/// For the features and the fit together. A browser gives a worker 4 GB, and the table is in there too.
const MEMORY_LIMIT: u64 = if cfg!(target_pointer_width = "32") { 3_000_000_000 } else { 64_000_000_000 };

/// In natural text, a term that is not too rare to keep is in about this many rows.
const CELLS_FOR_A_TERM: f64 = 10.0;

pub(super) fn shape_of(problem: &Problem) -> DataShape {
    let levels = |column: &Column| column.categories().map_or(1, |all| all.levels().len().min(100));
    let makes_dense = |step: &Part| matches!(&*step.kind, "pca" | "svd" | "document_vectors");
    let term_cells: f64 = problem.source_columns().filter_map(terms_in_a_row).sum();
    let terms = (problem.final_rows() as f64 * term_cells / CELLS_FOR_A_TERM).min(MAX_TERMS as f64);
    DataShape {
        term_cells,
        terms: if problem.recipe.features.iter().any(makes_dense) { 0.0 } else { terms },
        columns: problem.sources.len() as f64,
        cells: cells_in_a_row(&problem.all.table, &problem.sources).max(1.0),
        width: problem.source_columns().map(levels).sum::<usize>() as f64,
        outputs: problem.all.answers.outputs() as f64,
    }
}

/// The work of making the features and fitting a model.
pub(super) fn work(shape: DataShape, model: &Part, rows: usize) -> f64 {
    let rows = rows as f64;
    1e5 + rows * (shape.cells * 20.0 + shape.term_cells * 150.0) + shape.cost(model, rows)
}

/// The final fit has no hyperparameters left to search for, which spares it about half of the work.
pub(super) fn final_work(shape: DataShape, model: &Part, rows: usize) -> f64 {
    work(shape, model, rows) / 2.0
}

/// Refuses a model that could not learn from this many rows within a worker's memory.
pub(super) fn check_memory(shape: DataShape, model: &Part, rows: usize) -> Result<()> {
    let learner = Learner::from_part(model)?;
    let cells = (rows as f64 * shape.cells) as u64;
    let columns = shape.columns + shape.common_terms();
    let size = DataSize { rows: rows as u64, columns: columns as u64, cells, outputs: shape.outputs as u64 };
    let needed = Fitted::memory(&learner, size).saturating_add(cells * if shape.cells < columns { 8 } else { 4 });
    if needed <= MEMORY_LIMIT {
        return Ok(());
    }
    Err(Error::too_large(format!(
        "{} would need about {} of memory for {} of {}, and the limit is {}. Use fewer rows or columns.",
        learner.label(),
        bytes(needed),
        plural(rows, "row"),
        plural(shape.columns as usize, "column"),
        bytes(MEMORY_LIMIT)
    )))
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

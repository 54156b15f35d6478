//! What the command and the page's worker need beyond the library. Like all that the documentation hides, it may
//! change in any release.

use std::io::{self, Write};

pub use kindling_annotate::English;
pub use kindling_features::{columns_before, preview};
use kindling_io::CsvStyle;
use kindling_recipe::progress::Watcher;
pub use kindling_runtime::{JobRunner, Outcome, OutputData, Plan, ToolInputs};
pub use kindling_task_predict::advise;

pub use crate::files::{cannot_open, cannot_write, write_file};
pub use crate::input::read_pipe;
pub use crate::tasks::{runner, suggest};
use crate::{Model, Recipe, Report, Result, Table};

pub fn sql(query: &str, tables: &[(&str, &Table)], watch: Watcher) -> Result<Table> {
    let tables: Vec<_> = tables.iter().map(|&(name, table)| (name, &table.columns)).collect();
    Ok(kindling_prepare::query(query, &tables, watch)?.into())
}

/// A report as a page, with the charts that its model's tools draw. `output` gives a result table by its file's name.
pub fn html(
    mut report: Report,
    recipe: &Recipe,
    table: Option<&kindling_table::Table>,
    model: Option<&Model>,
    output: &dyn Fn(&str) -> Option<kindling_table::Table>,
) -> String {
    if let Some(model) = model {
        model.0.add_answers(&mut report, table, output);
    }
    kindling_report::html(&report, recipe, table)
}

/// Only here does a result table become CSV.
pub fn write_output(data: &OutputData, mut out: impl Write) -> io::Result<()> {
    match data {
        OutputData::Table(table) => kindling_io::write_csv(table, out, CsvStyle::Exact),
        OutputData::File(content) => out.write_all(content),
    }
}

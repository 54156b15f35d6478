use std::fs;
use std::path::PathBuf;

use kindling_engine::Model;
use kindling_recipe::Result;

use crate::input::{ReadFlags, cannot_open, read_table_like};
use crate::output::{print_table, tell, warn};

#[derive(clap::Args)]
pub struct Arguments {
    /// A model.kindling, from `kindling run` or from the page
    model: PathBuf,
    /// The rows to predict, or - for standard input. Columns are matched by name
    file: PathBuf,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let saved = fs::read(&arguments.model).map_err(|error| cannot_open(&arguments.model, &error))?;
    let model = Model::from_bytes(&saved).map_err(|error| error.within(arguments.model.display()))?;
    let (options, expected) = model.reading(arguments.read.options());
    let (table, reading) = read_table_like(&arguments.file, &options, &expected)?;
    let (predictions, report) = model.score(&table)?;
    // They say if a row was left out, after which the predictions no longer line up with the file's lines.
    reading.notes.iter().for_each(|note| tell(format_args!("Note: {note}")));
    report.warnings.iter().for_each(|warning| warn(&warning.message));
    if !report.metrics.is_empty() {
        tell(format_args!("{}. {}", report.verdict, report.detail));
    }
    print_table(&predictions)
}

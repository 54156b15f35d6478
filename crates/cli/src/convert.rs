use std::path::PathBuf;

use kindling_recipe::Result;

use crate::input::{ReadFlags, read_table};
use crate::output::{print_table, tell};

#[derive(clap::Args)]
pub struct Arguments {
    /// A file, a folder with a subfolder for each label, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let (table, reading) = read_table(&arguments.file, &arguments.read.options())?;
    // A CSV has no place to say what was left out or changed.
    reading.notes.iter().for_each(|note| tell(format_args!("Note: {note}")));
    print_table(&table)
}

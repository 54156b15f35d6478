use std::path::PathBuf;

use kindling::Result;
use kindling_recipe::read::sql_name;

use crate::files::{is_standard_input, read_table};
use crate::flags::ReadFlags;
use crate::output::print_table;

#[derive(clap::Args)]
pub struct Arguments {
    /// One SELECT, in SQLite's dialect
    query: String,
    /// Each is a table named by its stem: sales.csv.gz is sales, and - is stdin
    files: Vec<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let named = |path: &PathBuf| {
        let name = if is_standard_input(path) { "stdin".into() } else { sql_name(&path.to_string_lossy()) };
        Ok((name, read_table(&arguments.read.input(path)?)?))
    };
    let tables = arguments.files.iter().map(named).collect::<Result<Vec<_>>>()?;
    let tables: Vec<_> = tables.iter().map(|(name, table)| (name.as_str(), table)).collect();
    print_table(&kindling::sql(&arguments.query, &tables)?)
}

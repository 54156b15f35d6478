use std::path::PathBuf;

use kindling_recipe::Result;
use kindling_recipe::read::{Reading, TableInfo};
use serde_json::json;

use crate::input::{ReadFlags, read_table};
use crate::output::print;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file, a folder with a subfolder for each label, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let (table, reading) = read_table(&arguments.file, &arguments.read.options())?;
    let TableInfo { rows, columns, reading: Reading { used, sheets, summary, notes, doubts, .. } } =
        table.info(reading);
    let notes = [vec![summary], notes, doubts.clone()].concat();
    let description =
        json!({ "rows": rows, "columns": columns, "notes": notes, "doubts": doubts, "read": used, "sheets": sheets });
    print(|out| writeln!(out, "{description:#}"))
}

use kindling::Result;

use crate::files::read_table;
use crate::flags::OneTable;
use crate::output::{note, print_table};

pub fn run(OneTable { file, read }: OneTable) -> Result<()> {
    let table = read_table(&read.input(&file)?)?;
    // A CSV has no place to say what was left out or changed.
    table.notes().iter().for_each(note);
    print_table(&table)
}

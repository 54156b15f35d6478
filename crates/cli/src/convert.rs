use kindling_recipe::Result;

use crate::flags::OneTable;
use crate::input::read_table;
use crate::output::{note, print_table};

pub fn run(OneTable { file, read }: OneTable) -> Result<()> {
    let (table, reading) = read_table(&file, &read.options())?;
    // A CSV has no place to say what was left out or changed.
    reading.notes.iter().for_each(note);
    print_table(&table)
}

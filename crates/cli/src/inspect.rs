use kindling_recipe::Result;
use kindling_recipe::read::{Reading, TableInfo};
use serde_json::json;

use crate::flags::OneTable;
use crate::input::read_table;
use crate::output::print;

pub fn run(OneTable { file, read }: OneTable) -> Result<()> {
    let (table, reading) = read_table(&file, &read.options())?;
    let TableInfo { rows, columns, reading: Reading { used, sheets, summary, notes, doubts, .. } } =
        table.info(reading);
    let notes = [vec![summary], notes, doubts.clone()].concat();
    let description =
        json!({ "rows": rows, "columns": columns, "notes": notes, "doubts": doubts, "read": used, "sheets": sheets });
    print(|out| writeln!(out, "{description:#}"))
}

use kindling::Result;
use kindling_recipe::read::{Reading, TableInfo};
use serde_json::json;

use crate::files::read_table;
use crate::flags::OneTable;
use crate::output::print;

pub fn run(OneTable { file, read }: OneTable) -> Result<()> {
    let table = read_table(&read.input(&file)?)?;
    let TableInfo { rows, columns, reading: Reading { used, sheets, summary, notes, doubts, .. } } =
        table.columns.info(table.reading);
    let notes = [vec![summary], notes, doubts.clone()].concat();
    let description =
        json!({ "rows": rows, "columns": columns, "notes": notes, "doubts": doubts, "read": used, "sheets": sheets });
    print(|out| writeln!(out, "{description:#}"))
}

//! The windows, and the rows that were late or rejected.

use kindling_recipe::Result;
use kindling_recipe::read::ColumnType;
use kindling_recipe::tasks::stream::Stream;
use kindling_runtime::Outcome;
use kindling_stream::{Arrival, seconds};
use kindling_table::{Column, Table};

use super::replay::{Replay, WindowRow};

pub(super) fn add(outcome: Outcome, replay: &Replay, table: &Table, settings: &Stream) -> Result<Outcome> {
    let caption = "Each key's totals in each window. A window holds its start but not its end.";
    let mut outcome = outcome.with_table(["windows.csv", "Windows", caption], windows_table(replay, settings)?);
    if !replay.late.is_empty() {
        let late = || replay.late.iter();
        let missed = late().map(|late| Some(if late.arrival == Arrival::TooLate { "all" } else { "some" }));
        let notes = vec![
            Column::from_numbers("seconds_behind", late().map(|late| seconds(late.delay)).collect()),
            Column::from_texts("windows_missed", ColumnType::Category, missed),
        ];
        let naming = ["late.csv", "Late events", "The rows that came after a window of theirs had closed."];
        outcome = outcome.with_table(naming, listed(table, late().map(|late| late.row).collect(), notes)?);
    }
    if !replay.rejected.is_empty() {
        let (rows, faults): (_, Vec<_>) = replay.rejected.iter().map(|(row, fault)| (*row, Some(&**fault))).unzip();
        let rejected = listed(table, rows, vec![Column::from_texts("fault", ColumnType::Text, faults)])?;
        outcome = outcome.with_table(["rejected.csv", "Rejected", "The rows without a time."], rejected);
    }
    Ok(outcome)
}

fn windows_table(Replay { lines, keys, clock, .. }: &Replay, settings: &Stream) -> Result<Table> {
    let each = |figure: fn(&WindowRow) -> f64| lines.iter().map(figure).collect();
    let names = lines.iter().map(|line| keys.get_index(line.key as usize).map(|(key, _)| &**key));
    let mut columns = vec![
        Column::from_instants("start", lines.iter().map(|line| clock.instant(line.start))),
        Column::from_instants("end", lines.iter().map(|line| clock.instant(line.end))),
        Column::from_texts("key", ColumnType::Category, names),
        Column::from_numbers("count", each(|line| line.totals.count as f64)),
    ];
    if settings.value.is_some() {
        columns.push(Column::from_numbers("sum", each(|line| line.totals.sum)));
        columns.push(Column::from_numbers("mean", each(|line| line.totals.mean())));
    }
    if settings.moving_average > 1 {
        columns.push(Column::from_numbers("moving_average", each(|line| line.figure)));
    }
    Table::new(columns)
}

/// These rows of the table, after their numbers and the notes on them.
fn listed(table: &Table, rows: Vec<u32>, mut columns: Vec<Column>) -> Result<Table> {
    columns.insert(0, Column::from_numbers("row", rows.iter().map(|&row| f64::from(row) + 1.0).collect()));
    for column in table.take(&rows).columns() {
        let mut name = column.name().to_owned();
        while columns.iter().any(|other| other.name() == name) {
            name.push('_');
        }
        columns.push(column.renamed(name));
    }
    Table::new(columns)
}

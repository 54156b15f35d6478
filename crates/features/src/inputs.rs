//! Reading a pipeline's inputs from a file that is to be scored.

use kindling_recipe::read::ColumnType;
use kindling_recipe::report::Warning;
use kindling_recipe::words::{plural, quoted, quoted_list};
use kindling_recipe::{Result, ensure};
use kindling_table::spellings::truth;
use kindling_table::{Column, Expected, Table};

use crate::Pipeline;
use crate::cells::every_row;

/// The most columns that get a warning of one kind each.
const MAX_WARNINGS: usize = 5;

/// The inputs with the types that they had in training. A few unreadable cells are a warning; most, an error.
pub fn read_inputs(pipeline: &Pipeline, expected: &Expected, table: &Table) -> Result<(Table, Vec<Warning>)> {
    let selected = pipeline.select(table, expected)?;
    let with_flags = |read: &Column| {
        let given = table.column(read.name()).ok().filter(|_| read.kind() == ColumnType::Number);
        given.and_then(answers_as_numbers).unwrap_or_else(|| read.clone())
    };
    let inputs = Table::new(selected.columns().iter().map(with_flags).collect())?;
    let mut warnings = Vec::new();
    for read in inputs.columns() {
        let given = table.column(read.name())?;
        let lost = read.missing().saturating_sub(given.missing());
        if lost == 0 {
            continue;
        }
        let row = (0..read.len()).find(|&row| read.is_missing(row) && !given.is_missing(row)).unwrap_or(0);
        let (name, kind) = (quoted(read.name()), read.kind().label().to_lowercase());
        let fault = format!(
            "The model needs a {kind} in {name}, but in {} there is something else, such as {} in row {}.",
            plural(lost, "row"),
            quoted(&given.text(row).unwrap_or_default()),
            row + 1
        );
        ensure!(lost <= read.len() - read.missing(), "{fault} Check that it is the right column.");
        let message = format!("{fault} Such a cell is treated as missing.");
        warnings.push(Warning::new("unreadable_cells", format!("Some of {name} cannot be read."), message));
    }
    warnings.truncate(MAX_WARNINGS);
    Ok((inputs, warnings))
}

/// Yes and no as 1 and 0, if the column holds nothing else.
fn answers_as_numbers(column: &Column) -> Option<Column> {
    let categories = column.categories()?;
    let truths: Vec<bool> = categories.levels().iter().map(|level| truth(level)).collect::<Option<_>>()?;
    let numbers = categories.codes().map(|code| code.map_or(f64::NAN, |code| f64::from(truths[code as usize])));
    Some(Column::from_numbers(column.name(), numbers.collect()))
}

pub fn unseen_warnings(pipeline: &Pipeline, inputs: &Table) -> Result<Vec<Warning>> {
    let mut warnings = Vec::new();
    for (column, unseen) in pipeline.unseen(inputs, &every_row(inputs.rows()))?.iter().take(MAX_WARNINGS) {
        let examples = quoted_list(&unseen.examples);
        let message = format!(
            "In {}, {} has a value that the model did not meet in training, such as {examples}. Such a value is \
                 treated as missing.",
            plural(unseen.rows, "row"),
            quoted(column)
        );
        warnings.push(Warning::new("unseen_category", format!("{} has new values.", quoted(column)), message));
    }
    Ok(warnings)
}

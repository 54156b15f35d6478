//! From files to a table.

use kindling_recipe::progress::Watcher;
use kindling_recipe::read::{ReadOptions, Reading};
use kindling_recipe::{Error, Result};

use crate::{Cell, ColumnBuilder, Expected, Source, Table};

/// Which of the files that were dropped together make one table.
pub fn group_files(names: &[String]) -> Vec<Vec<usize>> {
    (0..names.len()).map(|index| vec![index]).collect()
}

pub fn read(files: &[&dyn Source], options: &ReadOptions, watch: Watcher) -> Result<(Table, Reading)> {
    read_like(files, options, &Expected::default(), watch)
}

/// Reads as a model's data was read, unless the file proves otherwise.
pub fn read_like(files: &[&dyn Source], _: &ReadOptions, _: &Expected, _: Watcher) -> Result<(Table, Reading)> {
    let text = files[0].open().and_then(std::io::read_to_string).map_err(|error| Error::new(error.to_string()))?;
    let mut lines = text.lines();
    let mut columns: Vec<_> =
        lines.next().unwrap_or("").split(',').map(|name| (name, ColumnBuilder::default())).collect();
    for line in lines {
        let mut cells = line.split(',');
        columns.iter_mut().for_each(|(_, builder)| builder.push(cells.next().map_or(Cell::Empty, Cell::Text)));
    }
    Ok((Table::new(columns.into_iter().map(|(name, builder)| builder.finish(name)).collect())?, Reading::default()))
}

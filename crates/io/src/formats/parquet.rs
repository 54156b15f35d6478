//! Parquet, a column at a time.

use kindling_io_binary::ParquetFile;
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{Inclusion, Override, Reading};
use kindling_table::{READING_SHARE, Table};

use super::fields::Fields;
use crate::read::Input;
use crate::request::ReadRequest;

pub(super) fn read(file: &Input, request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    let mut file = ParquetFile::open(file.seekable(&mut |_| {})?, request.max_rows(), request.expected.rules)?;
    let (mut fields, width) = (Fields::default(), file.width());
    for position in 0..width {
        if file.is_row_numbers(position) && width > 1 && !keeps_index(file.name(position), request) {
            if reading.used.index.replace(Inclusion::Skip).is_none() {
                let keep = Override::new("Keep the row numbers", |read| read.index = Some(Inclusion::Keep));
                reading.decide("pandas' row numbers left out".into(), keep);
            }
            continue;
        }
        let (column, mut row) = (fields.add(file.name(position)), 0);
        if file.holds_text(position) {
            fields.declare_text(column);
        }
        file.read_column(position, &mut |cell| {
            row += 1;
            fields.set_at(column, row - 1, cell)
        })?;
        watch(Progress::Share(READING_SHARE * (position + 1) as f64 / width as f64));
    }
    reading.summary = "Read as Parquet".into();
    fields.finish(file.rows(), request, reading, watch)
}

/// A model may have been trained with it.
fn keeps_index(name: &str, request: ReadRequest) -> bool {
    request.options.index.map_or(request.expected.types.contains_key(name), |index| index == Inclusion::Keep)
}

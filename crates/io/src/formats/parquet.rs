//! Parquet, a column at a time.

use kindling_io_binary::ParquetFile;
use kindling_recipe::Result;
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::Reading;
use kindling_table::{READING_SHARE, Table};

use super::fields::Fields;
use crate::read::Input;
use crate::request::ReadRequest;

pub(super) fn read(file: &Input, request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    let mut file = ParquetFile::open(file.seekable(&mut |_| {})?, request.max_rows())?;
    let (mut fields, width) = (Fields::default(), file.width());
    for position in 0..width {
        let (column, mut row) = (fields.add(file.name(position)), 0);
        file.read_column(position, &mut |cell| {
            row += 1;
            fields.set_at(column, row - 1, cell)
        })?;
        watch(Progress::Share(READING_SHARE * (position + 1) as f64 / width as f64));
    }
    reading.summary = "Read as Parquet".into();
    fields.finish(file.rows(), request, reading, watch)
}

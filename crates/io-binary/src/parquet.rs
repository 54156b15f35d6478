//! Parquet, a column at a time.

mod checks;
mod declared;
mod leaves;
mod pages;
mod pandas;
mod schema;
mod values;

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;
use std::io::{Read, SeekFrom};

use kindling_recipe::words::{self, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::limits::{MAX_BYTES, check_length, check_shape};
use kindling_table::{Cell, Rules};
use parquet::basic::{CompressionCodec, ConvertedType};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData, ParquetMetaDataOptions, ParquetMetaDataReader};

use self::declared::{Declared, declared};
use self::leaves::{Leaf, ListWriter, leaves};
use self::pages::Pages;
use self::pandas::Periods;
use self::values::{Meaning, Stored};
use crate::ReadSeek;

const MAX_FOOTER_BYTES: u64 = 100_000_000;
const BATCH_ROWS: usize = 4_096;

pub struct ParquetFile<'a> {
    file: Box<dyn ReadSeek + 'a>,
    metadata: ParquetMetaData,
    leaves: Vec<Leaf>,
    /// How many rows are read of each row group.
    group_rows: Vec<usize>,
    pandas_types: BTreeMap<String, String>,
    declared: HashMap<String, Declared>,
    rules: Rules,
}

impl<'a> ParquetFile<'a> {
    #[inline(never)]
    pub fn open(mut file: Box<dyn ReadSeek + 'a>, max_rows: usize, rules: Rules) -> Result<Self> {
        let metadata = footer(&mut *file)?;
        let leaves = leaves(metadata.file_metadata().schema());
        let (mut group_rows, mut rows) = (Vec::new(), 0);
        for group in metadata.row_groups() {
            let wanted = u64::try_from(group.num_rows()).map_err(damaged)?.min((max_rows - rows) as u64) as usize;
            group_rows.push(wanted);
            rows += wanted;
        }
        check_shape(rows, leaves.len())?;
        let pandas_types = pandas::types(metadata.file_metadata());
        let declared = if rules == Rules::First { HashMap::new() } else { declared(&metadata) };
        Ok(Self { file, metadata, leaves, group_rows, pandas_types, declared, rules })
    }

    pub fn rows(&self) -> usize {
        self.group_rows.iter().sum()
    }

    pub fn width(&self) -> usize {
        self.leaves.len()
    }

    pub fn name(&self, position: usize) -> &str {
        &self.leaves[position].name
    }

    /// Whether it is pandas' index, without a name and of whole numbers: where each row stood before it was filtered.
    pub fn is_row_numbers(&self, position: usize) -> bool {
        let name = self.name(position);
        name.starts_with("__index_level_") && self.pandas_types.get(name).is_some_and(|kind| kind.contains("int"))
    }

    /// Whether the file declares the column as text.
    pub fn holds_text(&self, position: usize) -> bool {
        let column = self.metadata.file_metadata().schema_descr().columns().get(position);
        column.is_some_and(|column| matches!(column.converted_type(), ConvertedType::UTF8 | ConvertedType::ENUM))
    }

    /// Gives `take` a cell for each row.
    #[inline(never)]
    pub fn read_column(&mut self, position: usize, take: &mut dyn FnMut(Cell) -> Result<()>) -> Result<()> {
        let periods = self
            .pandas_types
            .get(self.name(position))
            .and_then(|kind| Periods::of(kind))
            .filter(|_| self.rules != Rules::First);
        let take = &mut |cell: Cell| take(periods.map_or(cell, |periods| periods.start(cell)));
        let declared = self.declared.get(&self.leaves[position].name);
        let take = &mut |cell: Cell| match (cell, declared) {
            (Cell::Date(instant), Some(Declared::Zoned(zone))) => {
                take(zone.instant(instant.seconds()).map_or(cell, Cell::Date))
            }
            _ => take(cell),
        };
        for (group, &rows) in self.metadata.row_groups().iter().zip(&self.group_rows).filter(|(_, rows)| **rows > 0) {
            let chunk = group.columns().get(position).ok_or_else(|| damaged("a column is missing"))?;
            let meaning = Meaning::of(chunk.column_descr(), declared, self.rules);
            read_chunk(&mut *self.file, chunk, &self.leaves[position], meaning, rows, take)?;
        }
        Ok(())
    }
}

fn footer(file: &mut dyn ReadSeek) -> Result<ParquetMetaData> {
    let size = file.seek(SeekFrom::End(0)).map_err(damaged)?;
    if size < 4 || !bytes_at(file, 0, 4)?.starts_with(b"PAR") {
        return Err(Error::unreadable("It is not a Parquet file. Choose another format."));
    }
    let cut_off = || damaged("its end is missing, so it may have been cut off");
    let tail = bytes_at(file, size.checked_sub(8).ok_or_else(cut_off)?, 8)?;
    let length = match tail.split_first_chunk() {
        Some((&length, b"PAR1")) => u64::from(u32::from_le_bytes(length)),
        Some((_, b"PARE")) => return Err(Error::new("It is encrypted. Save a copy that is not.")),
        _ => return Err(cut_off()),
    };
    let start = (size - 8).checked_sub(length).filter(|_| length <= MAX_FOOTER_BYTES).ok_or_else(cut_off)?;
    let footer = bytes_at(file, start, length)?;
    schema::check(&footer)?;
    // Only the schema that was checked is built, even if a second one follows.
    let options =
        ParquetMetaDataOptions::new().with_schema(ParquetMetaDataReader::decode_schema(&footer).map_err(damaged)?);
    ParquetMetaDataReader::decode_metadata_with_options(&footer, Some(&options)).map_err(damaged)
}

/// Takes memory only as the bytes arrive.
fn bytes_at(file: &mut dyn ReadSeek, start: u64, length: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start)).and_then(|_| file.take(length).read_to_end(&mut bytes)).map_err(damaged)?;
    if (bytes.len() as u64) < length { Err(damaged("a column lies past its end")) } else { Ok(bytes) }
}

/// Gives exactly `rows` cells to `take`.
fn read_chunk(
    file: &mut dyn ReadSeek,
    chunk: &ColumnChunkMetaData,
    leaf: &Leaf,
    meaning: Meaning,
    rows: usize,
    take: &mut dyn FnMut(Cell) -> Result<()>,
) -> Result<()> {
    if let codec @ (CompressionCodec::LZO | CompressionCodec::LZ4) = chunk.compression_codec() {
        let advice = "Save it with Snappy, gzip, Zstandard, Brotli or LZ4_RAW";
        return Err(Error::new(format!("It uses the old {codec:?} compression. {advice}.")));
    }
    // Some writers give 0 for a dictionary that is not there.
    let start = chunk.dictionary_page_offset().filter(|&offset| offset > 0).unwrap_or(chunk.data_page_offset());
    let [start, packed, unpacked] = [start, chunk.compressed_size(), chunk.uncompressed_size()].map(|size| size as u64);
    if packed.max(unpacked) > MAX_BYTES {
        let (name, limit) = (quoted(&leaf.name), words::bytes(MAX_BYTES));
        return Err(Error::new(format!("{name} has a part of over {limit}. Save the file with smaller row groups.")));
    }
    let pages = Pages::new(chunk, bytes_at(file, start, packed)?, unpacked as usize).map_err(damaged)?;
    let column = chunk.column_descr();
    let mut cells = Cells { leaf, meaning, present: column.max_def_level(), take };
    match get_column_reader(chunk.column_descr_ptr(), Box::new(pages)) {
        ColumnReader::BoolColumnReader(reader) => cells.read(reader, rows),
        ColumnReader::Int32ColumnReader(reader) => cells.read(reader, rows),
        ColumnReader::Int64ColumnReader(reader) => cells.read(reader, rows),
        ColumnReader::Int96ColumnReader(reader) => cells.read(reader, rows),
        ColumnReader::FloatColumnReader(reader) => cells.read(reader, rows),
        ColumnReader::DoubleColumnReader(reader) => cells.read(reader, rows),
        ColumnReader::ByteArrayColumnReader(reader) => cells.read(reader, rows),
        ColumnReader::FixedLenByteArrayColumnReader(reader) => cells.read(reader, rows),
    }
}

struct Cells<'a> {
    leaf: &'a Leaf,
    meaning: Meaning,
    /// The definition level of a value that is not null.
    present: i16,
    take: &'a mut dyn FnMut(Cell) -> Result<()>,
}

impl Cells<'_> {
    fn read<T: DataType<T: Stored>>(&mut self, mut reader: ColumnReaderImpl<T>, mut rows: usize) -> Result<()> {
        let (mut room, mut list) = (String::new(), ListWriter::default());
        while rows > 0 {
            let (mut definitions, mut repetitions, mut values) = (Vec::new(), Vec::new(), Vec::new());
            let batch =
                reader.read_records(rows.min(BATCH_ROWS), Some(&mut definitions), Some(&mut repetitions), &mut values);
            let (records, _, levels) = batch.map_err(damaged)?;
            if records == 0 {
                return Err(damaged(format!("{} has too few rows", quoted(&self.leaf.name))));
            }
            // Values that no row starts, or more rows than were asked for, would shift the rows that follow.
            let starts =
                if repetitions.is_empty() { levels } else { repetitions.iter().filter(|&&level| level == 0).count() };
            if starts != records || records > rows || repetitions.first().is_some_and(|&level| level != 0) {
                return Err(damaged(format!("the lists of {} do not match its rows", quoted(&self.leaf.name))));
            }
            rows -= records;
            let mut values = values.iter();
            for place in 0..levels {
                let definition = definitions.get(place).copied().unwrap_or(0);
                let value = if definition == self.present { values.next() } else { None };
                let cell = value.map_or(Cell::Empty, |value| value.cell(self.meaning, &mut room));
                let Some(&repetition) = repetitions.get(place) else {
                    (self.take)(cell)?;
                    continue;
                };
                list.push(&self.leaf.lists, repetition, definition, cell);
                check_length(list.len())?;
                if repetitions.get(place + 1).is_none_or(|&next| next == 0) {
                    (self.take)(list.finish().as_deref().map_or(Cell::Empty, Cell::Text))?;
                }
            }
        }
        Ok(())
    }
}

fn damaged(cause: impl Display) -> Error {
    crate::damaged(cause.to_string().trim_start_matches("Parquet error: "))
}

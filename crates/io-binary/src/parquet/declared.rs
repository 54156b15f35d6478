//! Types that Parquet lacks, and that Arrow and Spark note beside its schema: durations, and the zones of timestamps.

use std::collections::HashMap;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use kindling_table::limits::MAX_COLUMNS;
use kindling_time::Zone;
use parquet::file::metadata::ParquetMetaData;
use serde_json::Value;

/// A longer name of a column or a zone is not looked at, since all the fields may share one.
const MAX_NAME_BYTES: usize = 1000;
const ARROW_TIMESTAMP: u8 = 10;
const ARROW_DURATION: u8 = 18;

pub(super) enum Declared {
    Duration { per_second: i64 },
    Zoned(Zone),
}

/// By the names of the columns. A note that cannot be read is passed over.
pub(super) fn declared(metadata: &ParquetMetaData) -> HashMap<String, Declared> {
    let note = |key: &str| {
        metadata.file_metadata().key_value_metadata()?.iter().find(|note| note.key == key)?.value.as_deref()
    };
    let by_spark = || note("org.apache.spark.sql.parquet.row.metadata").and_then(of_spark);
    note("ARROW:schema").and_then(of_arrow).or_else(by_spark).unwrap_or_default()
}

fn of_spark(schema: &str) -> Option<HashMap<String, Declared>> {
    let duration = |field: &Value| {
        let units = field["type"].as_str()?.strip_prefix("interval ")?;
        let name = field["name"].as_str().filter(|_| !units.starts_with("year") && !units.starts_with("month"))?;
        Some((name.into(), Declared::Duration { per_second: 1_000_000 }))
    };
    Some(serde_json::from_str::<Value>(schema).ok()?["fields"].as_array()?.iter().filter_map(duration).collect())
}

/// The numbers of the fields are those of Arrow's Message.fbs and Schema.fbs.
fn of_arrow(encoded: &str) -> Option<HashMap<String, Declared>> {
    let framed = BASE64_STANDARD.decode(encoded).ok()?;
    let message = Flat { buffer: framed.strip_prefix(&[0xff; 4]).unwrap_or(&framed).get(4..)?, at: 0 }.target()?;
    let fields = message.field(2)?.target()?.field(1)?.target()?;
    let declared = |place: usize| {
        let field = fields.after(4 + 4 * place)?.target()?;
        let details = field.field(3)?.target()?;
        let declared = match field.field(2)?.bytes()? {
            [ARROW_DURATION] => {
                let unit = details.field(0).and_then(Flat::bytes).map_or(1, |[unit]| unit.min(3));
                Declared::Duration { per_second: 1000_i64.pow(unit.into()) }
            }
            [ARROW_TIMESTAMP] => Declared::Zoned(Zone::named(details.field(1)?.text().filter(|&zone| zone != "UTC")?)?),
            _ => return None,
        };
        Some((field.field(0)?.text()?.into(), declared))
    };
    Some((0..fields.size()?.min(MAX_COLUMNS)).filter_map(declared).collect())
}

/// A place in a FlatBuffer.
#[derive(Clone, Copy)]
struct Flat<'a> {
    buffer: &'a [u8],
    at: usize,
}

impl<'a> Flat<'a> {
    fn bytes<const N: usize>(self) -> Option<[u8; N]> {
        self.buffer.get(self.at..)?.first_chunk().copied()
    }

    fn size(self) -> Option<usize> {
        self.bytes().map(|size| u32::from_le_bytes(size) as usize)
    }

    fn after(self, bytes: usize) -> Option<Self> {
        Some(Self { at: self.at.checked_add(bytes)?, ..self })
    }

    /// What the offset here points to.
    fn target(self) -> Option<Self> {
        self.after(self.size()?)
    }

    /// Of the table that starts here. `None` if it is left at its default.
    fn field(self, number: usize) -> Option<Self> {
        let back = i32::from_le_bytes(self.bytes()?) as isize;
        let layout = Self { at: self.at.checked_add_signed(back.checked_neg()?)?, ..self };
        let word = |at: usize| Some(usize::from(u16::from_le_bytes(layout.after(at)?.bytes()?)));
        let (length, entry) = (word(0)?, 4 + 2 * number);
        self.after(word(entry).filter(|&offset| offset > 0 && entry < length)?)
    }

    fn text(self) -> Option<&'a str> {
        let start = self.target()?;
        let length = start.size().filter(|&length| length <= MAX_NAME_BYTES)?;
        str::from_utf8(self.buffer.get(start.after(4)?.at..)?.get(..length)?).ok()
    }
}

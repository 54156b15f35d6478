//! What Parquet's stored values mean.

use std::fmt::Write;

use kindling_table::limits::LONG_DIGITS;
use kindling_table::{Cell, Rules};
use kindling_time::{DAY, clock_text};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::data_type::{ByteArray, FixedLenByteArray, Int96};
use parquet::schema::types::ColumnDescriptor;

use super::declared::Declared;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Decimal {
        places: i32,
    },
    Days,
    Moment {
        per_second: i64,
    },
    /// A time of day or a duration.
    Clock {
        per_second: i64,
    },
    /// The same, to the second.
    RoundedClock {
        per_second: i64,
    },
    /// Months, days and milliseconds.
    Interval,
    HalfFloat,
    Uuid,
}

impl Meaning {
    pub fn of(column: &ColumnDescriptor, declared: Option<&Declared>, rules: Rules) -> Self {
        match (Self::in_schema(column), declared, rules) {
            (Self::Clock { per_second }, _, Rules::First) => Self::RoundedClock { per_second },
            (Self::Interval, _, Rules::First) => Self::Plain,
            (Self::Plain, Some(&Declared::Duration { per_second }), _) => Self::Clock { per_second },
            (meaning, ..) => meaning,
        }
    }

    fn in_schema(column: &ColumnDescriptor) -> Self {
        let per_second = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(moment)), _) => Self::Moment { per_second: per_second(&moment.unit) },
            (Some(LogicalType::Time(time)), _) => Self::Clock { per_second: per_second(&time.unit) },
            (Some(LogicalType::Float16), _) => Self::HalfFloat,
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (_, ConvertedType::TIMESTAMP_MILLIS) => Self::Moment { per_second: 1_000 },
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::Moment { per_second: 1_000_000 },
            (_, ConvertedType::TIME_MILLIS) => Self::Clock { per_second: 1_000 },
            (_, ConvertedType::TIME_MICROS) => Self::Clock { per_second: 1_000_000 },
            (_, ConvertedType::INTERVAL) => Self::Interval,
            (_, ConvertedType::DATE) => Self::Days,
            (_, ConvertedType::DECIMAL) => Self::Decimal { places: column.type_scale() },
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => Self::Plain,
        }
    }

    fn of_integer(self, stored: i128, room: &mut String) -> Cell<'_> {
        let seconds = |per_second: i64| {
            let (stored, unit) = (stored as i64, per_second as f64);
            stored.div_euclid(per_second) as f64 + stored.rem_euclid(per_second) as f64 / unit
        };
        match self {
            Self::Days => Cell::date(stored as f64 * DAY),
            Self::Moment { per_second } => Cell::date(seconds(per_second)),
            Self::Clock { per_second } => written(room, clock_text(seconds(per_second))),
            Self::RoundedClock { per_second } => written(room, clock_text(seconds(per_second).round())),
            Self::Decimal { places } if places != 0 => parsed(room, format_args!("{stored}e{}", -i64::from(places))),
            _ if stored.unsigned_abs() >= 10_u128.pow(LONG_DIGITS as u32 - 1) => written(room, stored),
            _ => Cell::Number(stored as i64 as f64),
        }
    }
}

pub(super) trait Stored {
    /// `room` holds the cell's text if it has to be written.
    fn cell<'a>(&'a self, meaning: Meaning, room: &'a mut String) -> Cell<'a>;
}

impl Stored for bool {
    fn cell<'a>(&'a self, _: Meaning, _: &'a mut String) -> Cell<'a> {
        Cell::Text(if *self { "true" } else { "false" })
    }
}

impl Stored for i32 {
    fn cell<'a>(&'a self, meaning: Meaning, room: &'a mut String) -> Cell<'a> {
        meaning.of_integer(if meaning == Meaning::Unsigned { (*self as u32).into() } else { (*self).into() }, room)
    }
}

impl Stored for i64 {
    fn cell<'a>(&'a self, meaning: Meaning, room: &'a mut String) -> Cell<'a> {
        meaning.of_integer(if meaning == Meaning::Unsigned { (*self as u64).into() } else { (*self).into() }, room)
    }
}

/// The timestamps of Spark and Impala: nanoseconds of the day, then a Julian day.
impl Stored for Int96 {
    fn cell<'a>(&'a self, _: Meaning, _: &'a mut String) -> Cell<'a> {
        const JULIAN_1970: f64 = 2_440_588.0;
        let &[low, high, day] = self.data() else { return Cell::Empty };
        Cell::date((f64::from(day) - JULIAN_1970) * DAY + (u64::from(high) << 32 | u64::from(low)) as f64 / 1e9)
    }
}

/// Through its shortest digits, so that 0.1 does not become 0.10000000149.
impl Stored for f32 {
    fn cell<'a>(&'a self, _: Meaning, room: &'a mut String) -> Cell<'a> {
        parsed(room, self)
    }
}

impl Stored for f64 {
    fn cell<'a>(&'a self, _: Meaning, _: &'a mut String) -> Cell<'a> {
        Cell::Number(*self)
    }
}

impl Stored for ByteArray {
    fn cell<'a>(&'a self, meaning: Meaning, room: &'a mut String) -> Cell<'a> {
        let bytes = self.data();
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        match (meaning, bytes) {
            (Meaning::Decimal { places }, [first, rest @ ..]) => {
                let push = |sum: i128, byte: &u8| sum.checked_mul(256)?.checked_add((*byte).into());
                match rest.iter().try_fold(i128::from(*first as i8), push) {
                    Some(digits) => meaning.of_integer(digits, room),
                    None => {
                        let digits =
                            rest.iter().fold(f64::from(*first as i8), |sum, &byte| sum * 256.0 + f64::from(byte));
                        Cell::Number(digits / libm::pow(10.0, places.into()))
                    }
                }
            }
            // A month is 30 days, as in the databases that write these.
            (Meaning::Interval, _) if let (&[months, days, milliseconds], []) = bytes.as_chunks() => {
                let [months, days, milliseconds] =
                    [months, days, milliseconds].map(|part| f64::from(i32::from_le_bytes(part)));
                written(room, clock_text((30.0 * months + days) * DAY + milliseconds / 1e3))
            }
            (Meaning::HalfFloat, &[low, high]) => parsed(room, half::f16::from_le_bytes([low, high])),
            (Meaning::Uuid, _) if bytes.len() == 16 => {
                written(room, [0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hex(&bytes[part])).join("-"))
            }
            _ if let Ok(text) = str::from_utf8(bytes) => Cell::Text(text),
            // A key is worth keeping; a picture is not.
            _ if bytes.len() <= 32 => written(room, format_args!("0x{}", hex(bytes))),
            _ => written(room, format_args!("({} bytes)", bytes.len())),
        }
    }
}

impl Stored for FixedLenByteArray {
    fn cell<'a>(&'a self, meaning: Meaning, room: &'a mut String) -> Cell<'a> {
        ByteArray::cell(self, meaning, room)
    }
}

fn written(room: &mut String, value: impl std::fmt::Display) -> Cell<'_> {
    room.clear();
    // Writing to a string cannot fail.
    let _ = write!(room, "{value}");
    Cell::Text(room)
}

fn parsed(room: &mut String, value: impl std::fmt::Display) -> Cell<'static> {
    written(room, value);
    room.parse().map_or(Cell::Empty, Cell::Number)
}

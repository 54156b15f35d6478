//! Checks that a page holds what it says. The library takes that on trust, and a panic cannot be caught in wasm.

use kindling_table::limits::SHRUNK;
use parquet::basic::{Encoding, Type};
use parquet::column::page::Page;
use parquet::schema::types::ColumnDescriptor;

/// A few bytes can stand for any number of values, and the library makes room for them all.
const MAX_PAGE_VALUES: u32 = 50_000_000 / SHRUNK as u32;

/// `None` if the unpacked page is damaged.
pub(super) fn check(page: &Page, column: &ColumnDescriptor, has_dictionary: bool) -> Option<()> {
    let count = (page.num_values() <= MAX_PAGE_VALUES).then_some(page.num_values() as usize)?;
    let mut bytes = Cursor(page.buffer());
    let present = match *page {
        Page::DictionaryPage { .. } => {
            return (count <= 8 * bytes.0.len()).then(|| values(bytes, Encoding::PLAIN, column, count))?;
        }
        Page::DataPage { rep_level_encoding, def_level_encoding, .. } => {
            let mut levels = |encoding, highest: i16| match encoding {
                _ if highest == 0 => Some(count),
                Encoding::RLE => bytes.with_length()?.runs(bits_for(highest), count, highest as u64),
                _ => None,
            };
            levels(rep_level_encoding, column.max_rep_level())?;
            levels(def_level_encoding, column.max_def_level())?
        }
        Page::DataPageV2 { rep_levels_byte_len, def_levels_byte_len, .. } => {
            let mut levels = |length: u32, highest: i16| {
                let levels = Cursor(bytes.take(length as usize)?);
                if highest == 0 { Some(count) } else { levels.runs(bits_for(highest), count, highest as u64) }
            };
            levels(rep_levels_byte_len, column.max_rep_level())?;
            levels(def_levels_byte_len, column.max_def_level())?
        }
    };
    let by_dictionary = matches!(page.encoding(), Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY);
    (has_dictionary || !by_dictionary).then(|| values(bytes, page.encoding(), column, present))?
}

fn values(mut bytes: Cursor, encoding: Encoding, column: &ColumnDescriptor, count: usize) -> Option<()> {
    let width = match column.physical_type() {
        Type::INT32 | Type::FLOAT => 4,
        Type::FIXED_LEN_BYTE_ARRAY => usize::try_from(column.type_length()).ok().filter(|&width| width > 0)?,
        _ => 8,
    };
    match encoding {
        Encoding::PLAIN if column.physical_type() == Type::BYTE_ARRAY => {
            (0..count).try_for_each(|_| bytes.with_length().map(drop))
        }
        Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY if count > 0 => {
            let bits = usize::from(bytes.take(1)?[0]);
            (bits <= 32).then(|| bytes.runs(bits, count, 0).map(drop))?
        }
        Encoding::RLE => bytes.with_length()?.runs(1, count, 0).map(drop),
        Encoding::BYTE_STREAM_SPLIT => bytes.take(count.checked_mul(width)?).map(drop),
        Encoding::DELTA_BINARY_PACKED => bytes.deltas(count).map(drop),
        Encoding::DELTA_LENGTH_BYTE_ARRAY | Encoding::DELTA_BYTE_ARRAY => {
            if encoding == Encoding::DELTA_BYTE_ARRAY {
                bytes.deltas(count)?;
            }
            let lengths = bytes.deltas(count)?;
            lengths.into_iter().try_for_each(|length| bytes.take(usize::try_from(length).ok()?).map(drop))
        }
        _ => Some(()),
    }
}

fn bits_for(highest: i16) -> usize {
    (i16::BITS - highest.leading_zeros()) as usize
}

/// The value at this place among values of `bits` bits each. What lies past the end is zero.
fn unpacked(bytes: &[u8], bits: usize, place: usize) -> u64 {
    let start = place as u64 * bits as u64;
    let window = bytes.iter().skip((start / 8) as usize).take(bits / 8 + 2).rev();
    let window = window.fold(0_u128, |window, &byte| window << 8 | u128::from(byte));
    (window >> (start % 8) & ((1 << bits) - 1)) as u64
}

pub(super) struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    /// The bytes after a four-byte length.
    fn with_length(&mut self) -> Option<Self> {
        let length = u32::from_le_bytes(*self.take(4)?.first_chunk()?);
        self.take(length as usize).map(Self)
    }

    pub fn varint(&mut self) -> Option<u64> {
        let length = self.0.iter().take(10).position(|&byte| byte < 0x80)? + 1;
        Some(self.take(length)?.iter().rev().fold(0, |value, &byte| value << 7 | u64::from(byte & 0x7f)))
    }

    fn size(&mut self) -> Option<usize> {
        self.varint().filter(|&size| size <= 2 * u64::from(MAX_PAGE_VALUES)).map(|size| size as usize)
    }

    pub fn signed(&mut self) -> Option<i32> {
        self.varint().map(|zigzag| ((zigzag >> 1) ^ (zigzag & 1).wrapping_neg()) as i32)
    }

    /// Walks `count` values in repeated and bit-packed runs. Gives how many equal `highest`, unless that is 0.
    fn runs(mut self, bits: usize, mut count: usize, highest: u64) -> Option<usize> {
        let mut found = 0;
        while count > 0 {
            let header = self.size().filter(|&header| header > 1)?;
            let is_packed = header % 2 == 1;
            let length = (header / 2 * if is_packed { 8 } else { 1 }).min(count);
            // The last packed run may be cut to the values that it holds.
            let bytes = self.take(if is_packed { (length * bits).div_ceil(8) } else { bits.div_ceil(8) })?;
            found += match is_packed {
                _ if highest == 0 => 0,
                true => (0..length).filter(|&place| unpacked(bytes, bits, place) == highest).count(),
                false => length * usize::from(unpacked(bytes, 8 * bytes.len(), 0) == highest),
            };
            count -= length;
        }
        Some(found)
    }

    /// The low 32 bits of exactly `count` delta-packed integers.
    fn deltas(&mut self, count: usize) -> Option<Vec<i32>> {
        let (block, parts, stated) = (self.size()?, self.size()?, self.size()?);
        let part = block.checked_div(parts).filter(|&part| part > 0 && stated == count)?;
        let (mut last, mut values) = (self.signed()?, Vec::new());
        values.extend((count > 0).then_some(last));
        while values.len() < count {
            let least = self.signed()?;
            for &bits in self.take(parts)? {
                let (bits, wanted) = (usize::from(bits), part.min(count - values.len()));
                if wanted > 0 {
                    let bytes = self.take(part.checked_mul(bits).filter(|_| bits <= 64)? / 8)?;
                    values.extend((0..wanted).map(|place| {
                        last = last.wrapping_add(least).wrapping_add(unpacked(bytes, bits, place) as i32);
                        last
                    }));
                }
            }
        }
        Some(values)
    }
}
